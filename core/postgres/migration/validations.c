/* The queries that find, before a change, the rows that it would leave breaking a constraint. Each reads a preview: the
 * table as a subquery in which the changed columns have their new collations. */
#include "core/postgres/migration/planning.h"
#include "core/translate/postgresql/collations.h"

#include <stdlib.h>

static const char PREVIEW[] =
    "SELECT format('(SELECT ctid, tableoid, %s FROM %s%s)',"
    "  string_agg(CASE WHEN clause IS NULL THEN quote_ident(a.attname)"
    "    ELSE format('%1$I%2$s COLLATE %3$s AS %1$I', a.attname, \"cast\", clause) END, ', ' ORDER BY a.attnum),"
    "  CASE relkind WHEN 'r' THEN 'ONLY ' END, c.oid::regclass) "
    "FROM pg_class c JOIN pg_attribute a ON attrelid = c.oid"
    "  LEFT JOIN columns ON relid = c.oid AND columns.attnum = a.attnum "
    "WHERE c.oid = $1::oid AND a.attnum > 0 AND NOT attisdropped GROUP BY c.oid";

static const char PRIMARY_KEY[] =
    "SELECT attname FROM pg_constraint, unnest(conkey) WITH ORDINALITY AS k(number, position), pg_attribute "
    "WHERE conrelid = $1::oid AND contype = 'p' AND attrelid = conrelid AND attnum = number ORDER BY position";

/* Each of the three below starts with these columns. */
enum {
    TABLE_OID,
    SCHEMA,
    TABLE,
    CONSTRAINT,
    VALUE_COUNT,
    VALUES,
    CONDITION,
    MORE
};

/* An exclusion constraint has `clash`, the condition on which two rows break it. */
static const char INDEXES[] =
    "SELECT c.oid, nspname, c.relname, format('%s (%s)', CASE WHEN indisprimary THEN 'PRIMARY KEY'"
    "    ELSE format('%s %I', CASE WHEN indisexclusion THEN 'EXCLUDE' ELSE 'UNIQUE INDEX' END, x.relname) END, shown),"
    "  indnkeyatts, named, coalesce(pg_get_expr(indpred, indrelid), 'true'), x.relname, indisunique,"
    "  indnullsnotdistinct, clash "
    "FROM indexes JOIN pg_class x USING (oid) JOIN pg_index i ON indexrelid = x.oid"
    "  JOIN pg_class c ON c.oid = indrelid JOIN pg_namespace n ON n.oid = c.relnamespace"
    "  LEFT JOIN pg_constraint e ON conindid = x.oid AND conexclop IS NOT NULL, LATERAL ("
    "  SELECT string_agg(term, ', ' ORDER BY k),"
    "    string_agg(format('%s%s AS term%s', term,"
    "      CASE WHEN coalesce(attcollation <> indcollation[k - 1], " TERM_NAMES_COLLATION ")"
    "        OR (', ' || term) ~ '" HELPER_TERM "$'"
    "        THEN ' COLLATE ' || nullif(indcollation[k - 1], 0)::regcollation END, k), ', ' ORDER BY k),"
    "    string_agg('other.term' || k || ' OPERATOR(' || oprnamespace::regnamespace || '.' || oprname"
    "      || ') keyed.term' || k, ' AND ')"
    "  FROM generate_series(1, indnkeyatts) AS k CROSS JOIN pg_get_indexdef(indexrelid, k, true) AS term"
    "    LEFT JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[k - 1]"
    "    LEFT JOIN pg_operator p ON p.oid = conexclop[k]) AS terms(shown, named, clash) "
    "WHERE NOT x.relispartition ORDER BY x.oid";

/* A partitioned table's checks are on each partition too. */
static const char CHECKS[] =
    "SELECT c.oid, nspname, relname, format('CHECK %I (%s)', conname, pg_get_expr(conbin, conrelid, true)),"
    "  cardinality(conkey), (SELECT string_agg(quote_ident(attname), ', ' ORDER BY attnum) FROM pg_attribute"
    "    WHERE attrelid = conrelid AND attnum = ANY (conkey)), format('NOT (%s)', pg_get_expr(conbin, conrelid)) "
    "FROM constraints JOIN pg_constraint k USING (oid)"
    "  JOIN pg_class c ON c.oid = conrelid JOIN pg_namespace n ON n.oid = relnamespace "
    "WHERE contype = 'c' AND convalidated AND relkind = 'r' ORDER BY k.oid";

/* The parent's collation decides. Under a deterministic one each child has its parent's bytes, and can't lose it. */
static const char FOREIGN_KEYS[] =
    "SELECT c.oid, nspname, relname, pg_get_constraintdef(f.oid, true), cardinality(conkey), children, equal,"
    "  confrelid "
    "FROM pg_constraint f JOIN pg_class c ON c.oid = conrelid JOIN pg_namespace n ON n.oid = relnamespace, LATERAL ("
    "  SELECT string_agg(quote_ident(child.attname), ', ' ORDER BY position),"
    "    string_agg(format('parent.%I%s = previewed.%I', parent.attname,"
    "      ' COLLATE ' || coalesce(clause, nullif(parent.attcollation, 0)::regcollation::text),"
    "      child.attname), ' AND ')"
    "  FROM unnest(conkey, confkey) WITH ORDINALITY AS k(child, parent, position)"
    "    JOIN pg_attribute child ON child.attrelid = conrelid AND child.attnum = k.child"
    "    JOIN pg_attribute parent ON parent.attrelid = confrelid AND parent.attnum = k.parent"
    "    LEFT JOIN columns ON relid = confrelid AND columns.attnum = k.parent) AS pairs(children, equal) "
    "WHERE contype = 'f' AND convalidated AND conparentid = 0"
    "  AND EXISTS (SELECT FROM columns WHERE relid = confrelid AND attnum = ANY (confkey) AND was_loose) "
    "ORDER BY f.oid";

/* INDEXES goes on with these. */
enum {
    INDEX_NAME = MORE,
    IS_UNIQUE,
    NULLS_ARE_EQUAL,
    CLASH
};

/* A validation while it is being written. */
struct draft {
    struct plan_validation validation;
    collato_text preview;
    struct buffer keys; /* "id AS key1, " */
};

static collato_text preview_of(const struct planning *planning, enum moment moment, collato_text table_oid)
{
    return planning_query(planning, moment, PREVIEW, PARAMETERS(table_oid.data)).cells[0];
}

/* A row is named by its primary key, or else by its place in the table. */
static struct draft start_draft(const struct planning *planning, enum moment moment, collato_validation_kind kind,
                                const collato_text *row)
{
    static collato_text place = {"ctid", 4};
    struct rows key = task_query(planning->task, PRIMARY_KEY, PARAMETERS(row[TABLE_OID].data));
    struct draft draft = {.validation = {.info = {.kind = kind,
                                                  .schema = row[SCHEMA],
                                                  .table = row[TABLE],
                                                  .constraint = row[CONSTRAINT],
                                                  .key_count = key.count ? key.count : 1,
                                                  .value_count = strtoul(row[VALUE_COUNT].data, NULL, 10)},
                                         .key_names = key.count ? key.cells : &place,
                                         .blocking = true},
                          .preview = preview_of(planning, moment, row[TABLE_OID]),
                          .keys = {.arena = planning->task->arena}};
    for (size_t i = 0; i < draft.validation.info.key_count; i++) {
        server_add_name(&draft.keys, draft.validation.key_names[i]);
        buffer_format(&draft.keys, " AS key%zu, ", i + 1);
    }
    return draft;
}

/* What a refused migration created is rolled back, so a query that its user can run must create the collations. */
static void keep(struct planning *planning, struct draft *draft, collato_text query)
{
    struct arena *arena = planning->task->arena;
    draft->validation.info.query = arena_format(arena, "%s%s", buffer_text(&planning->definitions).data, query.data);
    *ARENA_APPEND(arena, planning->plan->validations, planning->plan->validation_count) = draft->validation;
}

static collato_text numbered(struct arena *arena, const char *word, size_t count)
{
    struct buffer list = {.arena = arena};
    for (size_t i = 1; i <= count; i++) {
        buffer_format(&list, "%s%s%zu", i > 1 ? ", " : "", word, i);
    }
    return buffer_text(&list);
}

static collato_text select_rows(const struct draft *draft, const collato_text *row, collato_text condition)
{
    return arena_format(draft->keys.arena, "SELECT %s%s FROM %s AS previewed WHERE %s", draft->keys.data,
                        row[VALUES].data, draft->preview.data, condition.data);
}

static void add_unique_index(struct planning *planning, const collato_text *row)
{
    struct arena *arena = planning->task->arena;
    struct draft draft = start_draft(planning, AFTER, COLLATO_VALIDATION_DUPLICATES, row);
    const char *keys = numbered(arena, "key", draft.validation.info.key_count).data;
    const char *terms = numbered(arena, "term", draft.validation.info.value_count).data;
    const char *present = is_true(row[NULLS_ARE_EQUAL]) ? "" : arena_format(arena, " AND (%s) IS NOT NULL", terms).data;
    keep(planning, &draft,
         arena_format(arena,
                      "SELECT dense_rank() OVER (ORDER BY %s) AS duplicate, %s, %s "
                      "FROM (SELECT *, count(*) OVER (PARTITION BY %s) AS copies FROM (%s) AS keyed) AS counted "
                      "WHERE copies > 1%s ORDER BY 1, %s",
                      terms, keys, terms, terms, select_rows(&draft, row, row[CONDITION]).data, present, keys));
}

static void add_exclusion(struct planning *planning, const collato_text *row)
{
    struct arena *arena = planning->task->arena;
    struct draft draft = start_draft(planning, AFTER, COLLATO_VALIDATION_CHECK, row);
    keep(planning, &draft,
         arena_format(arena,
                      "WITH keyed AS (SELECT (tableoid, ctid)::text AS place, %s%s FROM %s AS previewed WHERE %s) "
                      "SELECT %s, %s FROM keyed "
                      "WHERE EXISTS (SELECT FROM keyed AS other WHERE %s AND other.place <> keyed.place)",
                      draft.keys.data, row[VALUES].data, draft.preview.data, row[CONDITION].data,
                      numbered(arena, "key", draft.validation.info.key_count).data,
                      numbered(arena, "term", draft.validation.info.value_count).data, row[CLASH].data));
}

static void add_index(struct planning *planning, const collato_text *row)
{
    *ARENA_APPEND(planning->task->arena, planning->plan->dependents, planning->plan->dependent_count) =
        (collato_dependent){COLLATO_DEPENDENT_INDEX, row[SCHEMA], row[TABLE], row[INDEX_NAME]};
    if (row[CLASH].data) {
        add_exclusion(planning, row);
    } else if (is_true(row[IS_UNIQUE])) {
        add_unique_index(planning, row);
    }
}

static collato_text select_orphans(const struct planning *planning, enum moment moment, const struct draft *draft,
                                   const collato_text *row)
{
    return select_rows(
        draft, row,
        arena_format(planning->task->arena, "(%s) IS NOT NULL AND NOT EXISTS (SELECT FROM %s AS parent WHERE %s)",
                     row[VALUES].data, preview_of(planning, moment, row[MORE]).data, row[CONDITION].data));
}

void planning_add_validations(struct planning *planning)
{
    struct rows indexes = planning_query(planning, AFTER, INDEXES, NO_PARAMETERS);
    for (size_t i = 0; i < indexes.count; i++) {
        add_index(planning, row_at(&indexes, i));
    }
    struct rows checks = planning_query(planning, AFTER, CHECKS, NO_PARAMETERS);
    for (size_t i = 0; i < checks.count; i++) {
        const collato_text *row = row_at(&checks, i);
        struct draft draft = start_draft(planning, AFTER, COLLATO_VALIDATION_CHECK, row);
        keep(planning, &draft, select_rows(&draft, row, row[CONDITION]));
    }
    struct rows keys = planning_query(planning, AFTER, FOREIGN_KEYS, NO_PARAMETERS);
    for (size_t i = 0; i < keys.count; i++) {
        struct draft draft = start_draft(planning, AFTER, COLLATO_VALIDATION_ORPHANS, row_at(&keys, i));
        keep(planning, &draft, select_orphans(planning, AFTER, &draft, row_at(&keys, i)));
    }
}

void planning_add_guards(struct planning *planning, enum moment moment, struct buffer *out)
{
    struct rows keys = planning_query(planning, moment, FOREIGN_KEYS, NO_PARAMETERS);
    for (size_t i = 0; i < keys.count; i++) {
        const collato_text *row = row_at(&keys, i);
        struct draft draft = start_draft(planning, moment, COLLATO_VALIDATION_ORPHANS, row);
        struct buffer body = {.arena = out->arena};
        buffer_format(&body, "BEGIN IF EXISTS (%s) THEN RAISE foreign_key_violation USING MESSAGE = ",
                      select_orphans(planning, moment, &draft, row).data);
        server_add_literal(&body, arena_format(out->arena, "rows of %s would lose the parent under %s", row[TABLE].data,
                                               row[CONSTRAINT].data));
        buffer_add_string(&body, "; END IF; END");
        add_block(out, buffer_text(&body));
    }
}
