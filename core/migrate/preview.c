/* Writes a table as it will be. */
#include "core/migrate/preview.h"

#include "core/catalog/model.h"
#include "core/sql/marks.h"
#include "core/sql/mentions.h"

static const char *const row_id_names[] = {"rowid", "_rowid_", "oid"};

collato_text free_row_id_name(const struct catalog_table *table)
{
    for (size_t i = 0; i < COUNT_OF(row_id_names); i++) {
        if (model_column_named(table, text_of(row_id_names[i])) == NO_COLUMN) {
            return text_of(row_id_names[i]);
        }
    }
    return NO_TEXT;
}

struct preview preview_start(struct planner *planner, const struct table_impact *impact, const char *name)
{
    bool *used = ARENA_ARRAY(planner->arena, bool, impact->table->column_count + COUNT_OF(row_id_names));
    return (struct preview){.planner = planner, .impact = impact, .name = name, .used = used};
}

static void use_mentioned(struct preview *preview, collato_text sql);

void preview_use_column(struct preview *preview, size_t column)
{
    if (!preview->used[column]) {
        preview->used[column] = true;
        if (preview->impact->columns[column].value_causes) {
            use_mentioned(preview, preview->impact->columns[column].generator.sql);
        }
    }
}

static void use_mentioned(struct preview *preview, collato_text sql)
{
    const struct catalog_table *table = preview->impact->table;
    for (size_t i = 0; i < table->column_count; i++) {
        if (!preview->used[i] && expression_mentions(sql, table->columns[i].name)) {
            preview_use_column(preview, i);
        }
    }
    for (size_t i = 0; i < COUNT_OF(row_id_names) && !table->without_rowid; i++) {
        collato_text name = text_of(row_id_names[i]);
        preview->used[table->column_count + i] |=
            expression_mentions(sql, name) && model_column_named(table, name) == NO_COLUMN;
    }
}

static void add_key_name(struct preview *preview, collato_text name)
{
    struct arena *arena = preview->planner->arena;
    collato_text copy = arena_copy(arena, name);
    *ARENA_APPEND(arena, preview->key_names, preview->key_count) = copy;
}

static void use_key_column(struct preview *preview, size_t column)
{
    preview_use_column(preview, column);
    add_key_name(preview, preview->impact->table->columns[column].name);
}

void preview_use_key(struct preview *preview)
{
    const struct catalog_table *table = preview->impact->table;
    const struct catalog_index *primary_key = primary_key_of(table);
    collato_text row_id = free_row_id_name(table);
    if (table->rowid_column != NO_COLUMN) {
        use_key_column(preview, table->rowid_column);
    } else if (!table->without_rowid && row_id.data) {
        use_mentioned(preview, row_id);
        add_key_name(preview, row_id);
    } else {
        for (size_t i = 0; primary_key && i < primary_key->term_count; i++) {
            if (primary_key->terms[i].column != NO_COLUMN) {
                use_key_column(preview, primary_key->terms[i].column);
            }
        }
    }
}

void preview_add_column(struct preview *preview, struct buffer *sql, size_t column)
{
    preview_use_column(preview, column);
    buffer_add_name(sql, preview->impact->table->columns[column].name);
}

static bool is_parenthesized(collato_text sql)
{
    struct token token = token_next_significant(sql, 0);
    size_t depth = token.kind == TOKEN_OPEN;
    bool opened = depth > 0;
    while (depth > 0 && token.kind != TOKEN_END) {
        token = token_next_significant(sql, token.span.end);
        depth += token.kind == TOKEN_OPEN;
        depth -= token.kind == TOKEN_CLOSE;
    }
    return opened && token_next_significant(sql, token.span.end).kind == TOKEN_END;
}

/* A column's qualifiers go, since the preview has another name, and so do mere comments, which could hide the bracket.
 */
void preview_add_expression(struct preview *preview, struct buffer *sql, struct row_expression expression)
{
    use_mentioned(preview, expression.sql);
    /* A second pair of parentheses would hide a SQLITE_MARK before the first. */
    bool bare = !is_parenthesized(expression.sql);
    buffer_format(sql, "%s%s", expression.ours ? "" : SQLITE_MARK, bare ? "(" : "");
    struct token token = token_next_significant(expression.sql, 0);
    while (token.kind != TOKEN_END) {
        struct token next = token_next_significant(expression.sql, token.span.end);
        if (token.kind != TOKEN_DOT && next.kind != TOKEN_DOT) {
            buffer_add_string(sql, marks_sqlite_before(expression.sql, token.span.start) ? SQLITE_MARK : "");
            buffer_add(sql, text_slice(expression.sql, token.span));
            buffer_add_string(sql, next.kind != TOKEN_END && next.span.start > token.span.end ? " " : "");
        }
        token = next;
    }
    buffer_add_string(sql, bare ? ")" : "");
}

void add_collate_clause(struct buffer *sql, const struct catalog_collation *collation)
{
    buffer_add_string(sql, " COLLATE ");
    buffer_add_name(sql, collation->name);
}

/* A suspect table is read straight through, since any other way would search an index that may be wrong. */
void preview_add_table(const struct table_impact *impact, struct buffer *sql)
{
    const struct catalog_table *table = impact->table;
    if (table->schema.length > 0) {
        buffer_add_name(sql, table->schema);
        buffer_add_byte(sql, '.');
    }
    buffer_add_name(sql, table->name);
    if (impact->suspicion != SUSPECT_NOTHING) {
        const struct catalog_index *primary_key = table->without_rowid ? primary_key_of(table) : NULL;
        buffer_add_string(sql, primary_key ? " INDEXED BY " : " NOT INDEXED");
        if (primary_key) {
            buffer_add_name(sql, primary_key->name);
        }
    }
}

/* What storing `value` in a column makes of it. Text becomes a number only if it spells one. */
static const char *stored_value(enum affinity affinity)
{
    switch (affinity) {
    case AFFINITY_TEXT:
        return "CASE WHEN typeof(value) COLLATE BINARY = 'blob' THEN value ELSE CAST(value AS TEXT) END";
    case AFFINITY_REAL:
        return "CASE WHEN CAST(value AS NUMERIC) = value THEN CAST(value AS REAL) ELSE value END";
    case AFFINITY_INTEGER:
    case AFFINITY_NUMERIC:
        return "CASE value WHEN CAST(value AS INTEGER) THEN CAST(value AS INTEGER) "
               "WHEN CAST(value AS NUMERIC) THEN CAST(value AS NUMERIC) ELSE value END";
    default:
        return "value";
    }
}

/* A generated value must also compare as its column would, and a CAST would convert what storing leaves alone. But a
 * subquery has the value of its first row and the affinity of its last arm. */
static void add_generated(struct preview *preview, struct buffer *sql, size_t position)
{
    static const char *const types[] = {
        [AFFINITY_NONE] = "BLOB",       [AFFINITY_BLOB] = "BLOB",       [AFFINITY_TEXT] = "TEXT",
        [AFFINITY_NUMERIC] = "NUMERIC", [AFFINITY_INTEGER] = "INTEGER", [AFFINITY_REAL] = "REAL"};
    enum affinity affinity = preview->impact->table->columns[position].affinity;
    buffer_format(sql, "(SELECT %s FROM (SELECT +", stored_value(affinity));
    preview_add_expression(preview, sql, preview->impact->columns[position].generator);
    buffer_format(sql, " AS value) UNION ALL SELECT CAST(NULL AS %s))", types[affinity]);
}

static void add_result(struct preview *preview, struct buffer *sql, size_t position)
{
    const struct catalog_column *column = &preview->impact->table->columns[position];
    const struct column_impact *impact = &preview->impact->columns[position];
    if (impact->value_causes) {
        add_generated(preview, sql, position);
    } else {
        buffer_add_string(sql, impact->becomes_text ? "CAST(" : "");
        buffer_add_name(sql, column->name);
        buffer_add_string(sql, impact->becomes_text ? " AS TEXT)" : "");
    }
    if (impact->order_causes || impact->value_causes) {
        add_collate_clause(sql, impact->collation);
        buffer_add_string(sql, " AS ");
        buffer_add_name(sql, column->name);
    }
}

/* Adds the used columns of one level, each after a comma. */
static void add_results(struct preview *preview, struct buffer *sql, size_t level)
{
    const struct catalog_table *table = preview->impact->table;
    for (size_t i = 0; level == 0 && i < COUNT_OF(row_id_names); i++) {
        if (preview->used[table->column_count + i]) {
            buffer_format(sql, ", %s AS %s", row_id_names[i], row_id_names[i]);
        }
    }
    for (size_t i = 0; i < table->column_count; i++) {
        if (preview->used[i] && preview->impact->columns[i].level == level) {
            buffer_add_string(sql, ", ");
            add_result(preview, sql, i);
        }
    }
}

collato_text preview_add_definition(struct preview *preview, struct buffer *sql)
{
    const struct table_impact *impact = preview->impact;
    size_t top_level = 0;
    for (size_t i = 0; i < impact->table->column_count; i++) {
        top_level = impact->columns[i].level > top_level ? impact->columns[i].level : top_level;
    }
    struct buffer results = {.arena = preview->planner->arena};
    add_results(preview, &results, 0);
    buffer_format(sql, "%s0 AS (SELECT %s FROM ", preview->name, results.length ? results.data + 2 : "1");
    preview_add_table(impact, sql);
    buffer_add_byte(sql, ')');
    size_t last = 0;
    for (size_t level = 1; level <= top_level; level++) {
        buffer_set_length(&results, 0);
        add_results(preview, &results, level);
        if (results.length > 0) {
            buffer_format(sql, ", %s%zu AS (SELECT *%s FROM %s%zu)", preview->name, last + 1, results.data,
                          preview->name, last);
            last++;
        }
    }
    return arena_format(preview->planner->arena, "%s%zu", preview->name, last);
}
