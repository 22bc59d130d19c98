/* Stores a table's rows again, for a key in another order or new values of a stored generated column.
 *
 * The rows are copied into a twin that has the new layout, and no triggers, checks or foreign keys. Then the two tables
 * trade their b-trees in sqlite_schema, and the twin is dropped with the old ones. The table itself is never dropped,
 * renamed or written, so nothing fires or cascades, and all that refers to it stays. */
#include "core/sql/lexer.h"
#include "core/sqlite/migration/run.h"
#include "core/sqlite/schema_edit.h"

#include <stdio.h>

enum {
    TWIN_NAME_SIZE = 48
};

struct rewrite {
    struct run *run;
    const struct table_impact *impact;
    const char *schema;
    const char *table;
    char twin[TWIN_NAME_SIZE];
};

static collato_status name_twin(struct rewrite *rewrite)
{
    collato_status status = COLLATO_OK;
    int64_t taken = 1;
    for (unsigned number = 1; taken && status == COLLATO_OK; number++) {
        snprintf(rewrite->twin, sizeof rewrite->twin, "collato_twin_%u", number);
        status = query_integer(rewrite->run->connection, &taken, rewrite->run->error,
                               "SELECT 1 FROM \"%w\".sqlite_master WHERE name = %Q COLLATE NOCASE", rewrite->schema,
                               rewrite->twin);
    }
    return status;
}

static collato_status list_columns(const struct rewrite *rewrite, struct buffer *out)
{
    const struct catalog_table *table = rewrite->impact->table;
    if (!table->without_rowid && table->rowid_column == NO_COLUMN) {
        buffer_add(out, free_row_id_name(table));
        if (!free_row_id_name(table).data) {
            error_set(rewrite->run->error, COLLATO_ERROR_UNSUPPORTED,
                      "the row ids of %s can't be kept, since its columns hide rowid, _rowid_ and oid", rewrite->table);
            error_hint(rewrite->run->error, "rename one of those columns first");
            return COLLATO_ERROR_UNSUPPORTED;
        }
    }
    for (size_t i = 0; i < table->column_count; i++) {
        if (!table->columns[i].generated) {
            buffer_add_string(out, out->length ? ", " : "");
            buffer_add_name(out, table->columns[i].name);
        }
    }
    return COLLATO_OK;
}

/* The old rows are read straight through, and sorted into the new order so that each is appended. */
static void add_reading_order(const struct table_impact *impact, struct buffer *out)
{
    const struct catalog_index *key = primary_key_of(impact->table);
    if (!impact->table->without_rowid) {
        buffer_add_string(out, "NOT INDEXED");
        return;
    }
    buffer_add_string(out, "INDEXED BY ");
    buffer_add_name(out, key->name);
    for (size_t i = 0; i < key->term_count; i++) {
        const struct catalog_term *term = &key->terms[i];
        buffer_add_string(out, i ? ", " : " ORDER BY ");
        buffer_add_name(out, impact->table->columns[term->column].name);
        buffer_add_string(out, " COLLATE ");
        add_stored_name(out, term->declared ? term->collation : impact->columns[term->column].collation);
        buffer_add_string(out, term->descending ? " DESC" : "");
    }
}

static collato_status fill_twin(const struct rewrite *rewrite, collato_text sql)
{
    struct run *run = rewrite->run;
    struct buffer create = {.arena = &run->arena};
    struct buffer columns = {.arena = &run->arena};
    struct buffer order = {.arena = &run->arena};
    collato_status status =
        definition_add_layout(sql, text_of(rewrite->schema), text_of(rewrite->twin), &create, run->error);
    if (status == COLLATO_OK) {
        status = list_columns(rewrite, &columns);
    }
    add_reading_order(rewrite->impact, &order);
    if (status == COLLATO_OK && (columns.failed || order.failed)) {
        status = error_memory(run->error);
    }
    if (status == COLLATO_OK) {
        status = query_run(run->connection, run->error, "%s", create.data);
    }
    if (status == COLLATO_OK) {
        /* OR ABORT overrides the table's own ON CONFLICT, which could replace or drop a row. */
        status = query_run(run->connection, run->error,
                           "INSERT OR ABORT INTO \"%w\".%s (%s) SELECT %s FROM \"%w\".\"%w\" %s", rewrite->schema,
                           rewrite->twin, columns.data, columns.data, rewrite->schema, rewrite->table, order.data);
    }
    return status;
}

static collato_status read_root(const struct rewrite *rewrite, const char *table, int64_t *out)
{
    return query_integer(rewrite->run->connection, out, rewrite->run->error,
                         "SELECT rootpage FROM \"%w\".sqlite_master WHERE type = 'table' AND name = %Q",
                         rewrite->schema, table);
}

/* The two tables may have different numbers of keys, so the keys' indexes trade names instead of pages. Their rows are
 * made anew, since each must come after its table's. */
static void add_key_trade(const struct rewrite *rewrite, int64_t last_row, const char *from, const char *to,
                          sqlite3_str *script)
{
    sqlite3_str_appendf(script,
                        "INSERT INTO \"%w\".sqlite_master SELECT type, "
                        "'sqlite_autoindex_' || %Q || substr(name, length('sqlite_autoindex_' || tbl_name) + 1), "
                        "%Q, rootpage, NULL FROM \"%w\".sqlite_master "
                        "WHERE sql IS NULL AND tbl_name = %Q AND rowid <= %lld;"
                        "DELETE FROM \"%w\".sqlite_master WHERE sql IS NULL AND tbl_name = %Q AND rowid <= %lld;",
                        rewrite->schema, to, to, rewrite->schema, from, (long long)last_row, rewrite->schema, from,
                        (long long)last_row);
}

static void add_table_trade(const struct rewrite *rewrite, const char *table, int64_t root, collato_text sql,
                            sqlite3_str *script)
{
    sqlite3_str_appendf(script,
                        "UPDATE \"%w\".sqlite_master SET rootpage = %lld, sql = %.*Q "
                        "WHERE type = 'table' AND name = %Q;",
                        rewrite->schema, (long long)root, TEXT_ARGUMENTS(sql), table);
}

static collato_status trade_trees(const struct rewrite *rewrite, collato_text sql)
{
    struct run *run = rewrite->run;
    struct buffer old_layout = {.arena = &run->arena};
    int64_t old_root = 0;
    int64_t new_root = 0;
    int64_t last_row = 0;
    collato_status status =
        definition_add_layout(rewrite->impact->table->sql, NO_TEXT, text_of(rewrite->twin), &old_layout, run->error);
    if (status == COLLATO_OK) {
        status = read_root(rewrite, rewrite->table, &old_root);
    }
    if (status == COLLATO_OK) {
        status = read_root(rewrite, rewrite->twin, &new_root);
    }
    if (status == COLLATO_OK) {
        status = query_integer(run->connection, &last_row, run->error, "SELECT max(rowid) FROM \"%w\".sqlite_master",
                               rewrite->schema);
    }
    if (status != COLLATO_OK) {
        return status;
    }
    sqlite3_str *script = sqlite3_str_new(run->connection->db);
    add_table_trade(rewrite, rewrite->table, new_root, sql, script);
    add_table_trade(rewrite, rewrite->twin, old_root, buffer_text(&old_layout), script);
    add_key_trade(rewrite, last_row, rewrite->table, rewrite->twin, script);
    add_key_trade(rewrite, last_row, rewrite->twin, rewrite->table, script);
    char *text = sqlite3_str_finish(script);
    status = text ? schema_run_writable(run->connection, text_of(rewrite->schema), text, run->error)
                  : error_memory(run->error);
    sqlite3_free(text);
    return status;
}

collato_status rewrite_table(struct run *run, const struct table_impact *impact, collato_text sql)
{
    struct rewrite rewrite = {.run = run,
                              .impact = impact,
                              .schema = arena_copy(&run->arena, impact->table->schema).data,
                              .table = arena_copy(&run->arena, impact->table->name).data};
    collato_status status = rewrite.schema && rewrite.table ? name_twin(&rewrite) : error_memory(run->error);
    if (status == COLLATO_OK) {
        status = progress_step(run, "rewriting", impact->table->name, impact);
    }
    if (status == COLLATO_OK) {
        status = fill_twin(&rewrite, sql);
    }
    if (status == COLLATO_OK) {
        status = trade_trees(&rewrite, sql);
    }
    if (status == COLLATO_OK) {
        status = query_run(run->connection, run->error, "DROP TABLE \"%w\".%s", rewrite.schema, rewrite.twin);
    }
    return status == COLLATO_OK ? schema_refresh(run->connection, FRESH_AS_FILES, run->error) : status;
}
