/* Reads a server's schemas into a catalog, with one query for each kind of object. */
#include "core/postgres/server.h"
#include "core/translate/postgresql/collations.h"
#include "core/translate/postgresql/helpers.h"

/* The tables, numbered in the order in which the server searches for a name. */
#define WITH_TABLES                                                                                                    \
    "WITH RECURSIVE tables AS ("                                                                                       \
    "  SELECT c.oid, n.nspname, c.relname, c.relkind, row_number() OVER ("                                             \
    "    ORDER BY array_position(current_schemas(false), n.nspname), n.nspname, c.oid) AS place"                       \
    "  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace"                                                  \
    "  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND " USER_SCHEMA ") "

/* The columns for a collation's locale and rules differ between versions of the server, so they come from JSON. */
static const char COLLATIONS[] = WITH_TABLES
    "SELECT o.oid, o.collname, n.nspname, coalesce(d.datlocprovider, o.collprovider), o.collisdeterministic,"
    "  coalesce(j->>'colllocale', j->>'colliculocale', j->>'collcollate', j->>'datlocale', j->>'daticulocale',"
    "    j->>'datcollate'),"
    "  coalesce(j->>'collicurules', j->>'daticurules'), coalesce(d.datcollversion, o.collversion),"
    "  CASE WHEN d.oid IS NULL THEN pg_collation_actual_version(o.oid)"
    "    ELSE pg_database_collation_actual_version(d.oid) END "
    "FROM pg_collation o JOIN pg_namespace n ON n.oid = o.collnamespace"
    "  LEFT JOIN pg_database d ON o.oid = " DEFAULT_COLLATION " AND d.datname = current_database(),"
    "  coalesce(to_jsonb(d), to_jsonb(o)) AS j "
    "WHERE o.oid IN (" DEFAULT_COLLATION ", " C_COLLATION ") OR " USER_SCHEMA
    "  OR o.oid IN (SELECT attcollation FROM pg_attribute JOIN tables ON tables.oid = attrelid"
    "    UNION SELECT unnest(indcollation) FROM pg_index JOIN tables ON tables.oid = indrelid) "
    "ORDER BY pg_collation_is_visible(o.oid) DESC, o.oid";

static const char TABLES[] =
    WITH_TABLES "SELECT place, nspname, relname, relkind, CASE WHEN relkind IN ('v', 'm') THEN"
                "  format('CREATE %sVIEW %I.%I AS%s', CASE relkind WHEN 'm' THEN 'MATERIALIZED ' END, nspname, relname,"
                "    rtrim(pg_get_viewdef(oid, true), ';')) END, nspname <> ALL (current_schemas(false)) "
                "FROM tables ORDER BY place";

/* A domain compares as the type at its base does. */
static const char COLUMNS[] = WITH_TABLES
    ", strings(oid, base) AS (SELECT oid, typname FROM pg_type"
    "    WHERE typname IN ('text', 'varchar', 'bpchar', 'name', 'citext') AND typtype = 'b'"
    "  UNION ALL SELECT d.oid, base FROM pg_type d JOIN strings ON strings.oid = d.typbasetype) "
    "SELECT place, attname, format_type(atttypid, atttypmod), attcollation, attnotnull, attgenerated <> '', base "
    "FROM tables JOIN pg_attribute ON attrelid = tables.oid LEFT JOIN strings ON strings.oid = atttypid "
    "WHERE attnum > 0 AND NOT attisdropped ORDER BY place, attnum";

/* A term with pattern operators is in code point order, whatever its collation. */
static const char TERMS[] = WITH_TABLES
    "SELECT place, k, c.relname, m.amname = 'hash', i.indisunique, i.indisprimary,"
    "  EXISTS (SELECT FROM pg_constraint WHERE conrelid = i.indrelid AND conindid = c.oid AND contype = 'u'),"
    "  pg_get_expr(i.indpred, i.indrelid, true), a.attname, term, used,"
    "  CASE WHEN a.attname IS NULL THEN " TERM_NAMES_COLLATION " ELSE used <> a.attcollation END,"
    "  i.indoption[k - 1] & 1 = 1 "
    "FROM tables JOIN pg_index i ON i.indrelid = tables.oid JOIN pg_class c ON c.oid = i.indexrelid"
    "  JOIN pg_am m ON m.oid = c.relam CROSS JOIN generate_series(1, i.indnkeyatts) AS k"
    "  JOIN pg_opclass p ON p.oid = i.indclass[k - 1]"
    "  LEFT JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = i.indkey[k - 1],"
    "  pg_get_indexdef(c.oid, k, true) AS term,"
    "  coalesce(CASE WHEN p.opcname ~ '_pattern_ops$' THEN " C_COLLATION "::oid END, i.indcollation[k - 1]) AS used "
    "WHERE i.indisvalid AND m.amname IN ('btree', 'hash') ORDER BY place, c.oid, k";

static const char REFERENCES[] =
    WITH_TABLES "SELECT place, k.position, n.nspname, p.relname, child.attname, parent.attname "
                "FROM tables JOIN pg_constraint f ON f.conrelid = tables.oid JOIN pg_class p ON p.oid = f.confrelid"
                "  JOIN pg_namespace n ON n.oid = p.relnamespace"
                "  CROSS JOIN unnest(f.conkey, f.confkey) WITH ORDINALITY AS k(child, parent, position)"
                "  JOIN pg_attribute child ON child.attrelid = f.conrelid AND child.attnum = k.child"
                "  JOIN pg_attribute parent ON parent.attrelid = f.confrelid AND parent.attnum = k.parent "
                "WHERE f.contype = 'f' AND f.conparentid = 0 ORDER BY place, f.oid, k.position";

static const char TRIGGERS[] =
    WITH_TABLES "SELECT nspname, tgname, relname, pg_get_triggerdef(t.oid, true) "
                "FROM tables JOIN pg_trigger t ON tgrelid = tables.oid WHERE NOT tgisinternal ORDER BY place, tgname";

/* The result of a query whose first column is a table's place, read a table at a time. */
struct cursor {
    struct rows rows;
    size_t next;
};

struct reader {
    struct task *task;
    collato_catalog *catalog;
    struct rows collations;
    collato_text *collation_names; /* Beside those rows. */
};

static const collato_text *next_of_table(struct cursor *cursor, collato_text place)
{
    bool found = cursor->next < cursor->rows.count && text_equals(row_at(&cursor->rows, cursor->next)[0], place);
    return found ? row_at(&cursor->rows, cursor->next++) : NULL;
}

static bool is_our_name(struct task *task, collato_text name)
{
    collato_collation *collation = NULL;
    collato_status status = collation_open(name, &collation, NULL);
    bool ours = status == COLLATO_OK && text_equals(collation_name(collation), name);
    collation_release(collation);
    task_require(task, status == COLLATO_ERROR_MEMORY ? error_memory(task->error) : COLLATO_OK);
    return ours;
}

/* A collation that we created has Collato's name. Another has its own, with its schema if it could be mistaken. */
static collato_text name_for(const struct reader *reader, collato_text name, collato_text schema)
{
    size_t prefix = strlen(SERVER_PREFIX);
    collato_text chosen = name;
    if (text_starts_with(name, TEXT(SERVER_PREFIX)) && is_our_name(reader->task, text_of(name.data + prefix))) {
        chosen = text_of(name.data + prefix);
    } else if (is_our_name(reader->task, name)) {
        chosen = NO_TEXT;
    }
    return chosen.data && !model_collation_named(reader->catalog, chosen)
               ? chosen
               : arena_format(reader->task->arena, "%s.%s", schema.data, name.data);
}

static void read_collations(struct reader *reader)
{
    enum {
        OID,
        NAME,
        SCHEMA,
        PROVIDER,
        DETERMINISTIC,
        LOCALE,
        RULES,
        RECORDED,
        ACTUAL
    };
    struct task *task = reader->task;
    reader->collations = task_query(task, COLLATIONS, NO_PARAMETERS);
    reader->collation_names = ARENA_ARRAY(task->arena, collato_text, reader->collations.count);
    for (size_t i = 0; i < reader->collations.count; i++) {
        const collato_text *row = row_at(&reader->collations, i);
        char provider = row[PROVIDER].data[0];
        reader->collation_names[i] = name_for(reader, row[NAME], row[SCHEMA]);
        collato_collation_info info = {.name = reader->collation_names[i],
                                       .provider = provider == 'i'   ? COLLATO_PROVIDER_ICU
                                                   : provider == 'c' ? COLLATO_PROVIDER_LIBC
                                                                     : COLLATO_PROVIDER_BUILTIN,
                                       .flags = is_true(row[DETERMINISTIC]) ? 0 : COLLATO_COLLATION_NONDETERMINISTIC,
                                       .locale = row[LOCALE],
                                       .rules = row[RULES],
                                       .server_name = row[NAME],
                                       .recorded_version = row[RECORDED],
                                       .actual_version = row[ACTUAL]};
        task_require(task, model_add_collation(reader->catalog, &info, task->error));
    }
}

/* No text for a type without a collation. */
static collato_text collation_with_oid(const struct reader *reader, collato_text oid)
{
    for (size_t i = 0; i < reader->collations.count; i++) {
        if (text_equals(row_at(&reader->collations, i)[0], oid)) {
            return reader->collation_names[i];
        }
    }
    return NO_TEXT;
}

static collato_text citext_collation(const struct reader *reader)
{
    collato_collation_info info = {.name = TEXT("citext"),
                                   .provider = COLLATO_PROVIDER_CITEXT,
                                   .flags = COLLATO_COLLATION_NONDETERMINISTIC,
                                   .server_name = TEXT("default")};
    if (!model_collation_named(reader->catalog, info.name)) {
        task_require(reader->task, model_add_collation(reader->catalog, &info, reader->task->error));
    }
    return info.name;
}

static struct model_table *last_table(const struct reader *reader)
{
    return reader->catalog->tables[reader->catalog->table_count - 1];
}

static void add_column(const struct reader *reader, const collato_text *row)
{
    enum {
        NAME = 1,
        TYPE,
        COLLATION,
        NOT_NULL,
        GENERATED,
        BASE_TYPE
    };
    collato_column_info info = {.name = row[NAME],
                                .type = row[TYPE],
                                .flags = (is_true(row[NOT_NULL]) ? COLLATO_COLUMN_NOT_NULL : 0) |
                                         (is_true(row[GENERATED]) ? COLLATO_COLUMN_GENERATED : 0)};
    if (text_equals(row[BASE_TYPE], TEXT("citext"))) {
        info.collation = citext_collation(reader);
    } else if (!text_equals(row[COLLATION], TEXT(DEFAULT_COLLATION))) {
        info.collation = collation_with_oid(reader, row[COLLATION]);
    }
    task_require(reader->task, model_add_column(reader->catalog, &info, reader->task->error));
    /* The model goes by the type's name, which says nothing of a domain. */
    struct catalog_table *table = &last_table(reader)->table;
    struct catalog_column *column = &table->columns[table->column_count - 1];
    column->affinity = row[BASE_TYPE].data ? AFFINITY_TEXT : AFFINITY_NUMERIC;
    column->padded = text_equals(row[BASE_TYPE], TEXT("bpchar"));
}

/* The model takes an expression's collation for declared, since it can't derive one. */
static void mark_last_term_inherited(struct model_table *table)
{
    size_t index = table->table.index_count - 1;
    size_t term = table->table.indexes[index].term_count - 1;
    table->table.indexes[index].terms[term].declared = false;
    table->indexes[index].terms[term].provenance = COLLATO_PROVENANCE_INHERITED;
}

static void add_term(const struct reader *reader, const collato_text *row)
{
    enum {
        POSITION = 1,
        NAME,
        HASH,
        UNIQUE,
        PRIMARY,
        CONSTRAINT,
        CONDITION,
        COLUMN,
        EXPRESSION,
        COLLATION,
        DECLARED,
        DESCENDING
    };
    struct task *task = reader->task;
    if (text_equals(row[POSITION], TEXT("1"))) {
        collato_index_info index = {.name = row[NAME],
                                    .kind = is_true(row[HASH]) ? COLLATO_KIND_HASH : COLLATO_KIND_BTREE,
                                    .role = is_true(row[PRIMARY])      ? COLLATO_ROLE_PRIMARY_KEY
                                            : is_true(row[CONSTRAINT]) ? COLLATO_ROLE_UNIQUE_CONSTRAINT
                                            : is_true(row[UNIQUE])     ? COLLATO_ROLE_UNIQUE_INDEX
                                                                       : COLLATO_ROLE_INDEX,
                                    .condition = row[CONDITION]};
        task_require(task, model_add_index(reader->catalog, &index, task->error));
    }
    bool inherits_from_column = row[COLUMN].data && !is_true(row[DECLARED]);
    collato_term_info term = {.column = row[COLUMN],
                              .expression = row[COLUMN].data ? NO_TEXT : row[EXPRESSION],
                              .collation = inherits_from_column ? NO_TEXT : collation_with_oid(reader, row[COLLATION]),
                              .flags = is_true(row[DESCENDING]) ? COLLATO_TERM_DESCENDING : 0};
    task_require(task, model_add_term(reader->catalog, &term, task->error));
    if (!is_true(row[DECLARED])) {
        mark_last_term_inherited(last_table(reader));
    }
}

static void add_reference(const struct reader *reader, const collato_text *row)
{
    enum {
        POSITION = 1,
        SCHEMA,
        PARENT,
        COLUMN,
        PARENT_COLUMN
    };
    struct task *task = reader->task;
    if (text_equals(row[POSITION], TEXT("1"))) {
        collato_foreign_key_info key = {.parent_schema = row[SCHEMA], .parent = row[PARENT]};
        task_require(task, model_add_foreign_key(reader->catalog, &key, task->error));
    }
    collato_reference_info reference = {.column = row[COLUMN], .parent_column = row[PARENT_COLUMN]};
    task_require(task, model_add_reference(reader->catalog, &reference, task->error));
}

static void read_tables(const struct reader *reader)
{
    enum {
        PLACE,
        SCHEMA,
        NAME,
        KIND,
        SQL,
        OFF_PATH
    };
    struct task *task = reader->task;
    struct rows tables = task_query(task, TABLES, NO_PARAMETERS);
    struct {
        struct cursor cursor;
        void (*add)(const struct reader *reader, const collato_text *row);
    } parts[] = {{{task_query(task, COLUMNS, NO_PARAMETERS), 0}, add_column},
                 {{task_query(task, TERMS, NO_PARAMETERS), 0}, add_term},
                 {{task_query(task, REFERENCES, NO_PARAMETERS), 0}, add_reference}};
    for (size_t i = 0; i < tables.count; i++) {
        const collato_text *table = row_at(&tables, i);
        collato_table_info info = {.schema = table[SCHEMA],
                                   .name = table[NAME],
                                   .sql = table[SQL],
                                   .kind = table[SQL].data              ? COLLATO_TABLE_VIEW
                                           : table[KIND].data[0] == 'f' ? COLLATO_TABLE_VIRTUAL
                                                                        : COLLATO_TABLE_ORDINARY};
        task_require(task, model_add_table(reader->catalog, &info, task->error));
        last_table(reader)->off_path = is_true(table[OFF_PATH]);
        for (size_t j = 0; j < COUNT_OF(parts); j++) {
            for (const collato_text *row; (row = next_of_table(&parts[j].cursor, table[PLACE]));) {
                parts[j].add(reader, row);
            }
        }
    }
}

static bool has_helpers(struct task *task)
{
    return task_value(task, "SELECT to_regprocedure('" HELPERS_VERSION_FUNCTION "')", NO_PARAMETERS).data &&
           is_true(task_value(task, "SELECT " HELPERS_VERSION_FUNCTION " >= " HELPERS_VERSION, NO_PARAMETERS));
}

void task_read_catalog(struct task *task, collato_catalog **out)
{
    collato_catalog_info info = {.dialect = COLLATO_DIALECT_POSTGRESQL,
                                 .flags = has_helpers(task) ? COLLATO_CATALOG_HAS_HELPERS : 0,
                                 .server_version = task->server->version};
    task_require(task, model_create(&info, out, task->error));
    struct reader reader = {.task = task, .catalog = *out};
    read_collations(&reader);
    read_tables(&reader);
    struct rows triggers = task_query(task, TRIGGERS, NO_PARAMETERS);
    for (size_t i = 0; i < triggers.count; i++) {
        const collato_text *row = row_at(&triggers, i);
        collato_trigger_info trigger = {.schema = row[0], .name = row[1], .table = row[2], .sql = row[3]};
        task_require(task, model_add_trigger(*out, &trigger, task->error));
    }
}

static void read_catalog(struct task *task)
{
    task_read_catalog(task, task->context);
}

collato_status server_catalog(collato_postgres *server, collato_catalog **out, collato_error **error)
{
    struct arena arena = {0};
    *out = NULL;
    collato_status status =
        task_run(&(struct task){server, &arena, error, read_catalog, .context = out}, BEGIN_READING);
    if (status != COLLATO_OK) {
        model_free(*out);
        *out = NULL;
    }
    arena_free(&arena);
    return status;
}
