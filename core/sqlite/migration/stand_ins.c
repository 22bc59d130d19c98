/* Lets a drifted table without row ids be read for its repair.
 *
 * SQLite won't open such a table unless its key's collations exist, though reading it from end to end compares nothing.
 * So during a run their old names answer with a comparator that only stops the statement. */
#include "core/sqlite/migration/run.h"
#include "core/sqlite/schema_edit.h"

typedef int comparator(void *context, int a_size, const void *a, int b_size, const void *b);

static int refuse_to_compare(void *context, int a_size, const void *a, int b_size, const void *b)
{
    (void)a_size, (void)a, (void)b_size, (void)b;
    sqlite3_interrupt(context);
    return 0;
}

static bool has_drifted_key(const struct catalog_table *table)
{
    const struct catalog_index *key = table->without_rowid ? primary_key_of(table) : NULL;
    for (size_t i = 0; key && i < key->term_count; i++) {
        if (key->terms[i].collation->drifted) {
            return true;
        }
    }
    return false;
}

/* Without a comparator this takes the names away again, which can't fail while no statement runs. */
static int define_key(sqlite3 *db, const struct catalog_table *table, comparator *compare)
{
    const struct catalog_index *key = primary_key_of(table);
    int code = SQLITE_OK;
    for (size_t i = 0; i < key->term_count; i++) {
        const struct catalog_collation *collation = key->terms[i].collation;
        int result = collation->drifted ? sqlite3_create_collation(db, collation->stored.data, SQLITE_UTF8, db, compare)
                                        : SQLITE_OK;
        code = code == SQLITE_OK ? result : code;
    }
    return code;
}

/* Once SQLite has missed an index's collation, it shuns the index until it reads the schema again. */
static collato_status forget_misses(struct run *run, collato_text schema)
{
    if (run->request->flags & COLLATO_MIGRATION_DRY_RUN) {
        return query_run(run->connection, run->error, "PRAGMA writable_schema = RESET");
    }
    return schema_touch(run->connection, schema, run->error);
}

collato_status stand_ins_register(struct run *run)
{
    collato_status status = COLLATO_OK;
    for (size_t i = 0; i < run->input.table_count && status == COLLATO_OK; i++) {
        const struct catalog_table *table = run->input.tables[i];
        if (!has_drifted_key(table)) {
            continue;
        }
        run->stand_ins = true;
        status = define_key(run->connection->db, table, refuse_to_compare) == SQLITE_OK
                     ? forget_misses(run, table->schema)
                     : connection_error(run->connection, run->error);
    }
    return status;
}

void stand_ins_remove(struct run *run)
{
    for (size_t i = 0; run->stand_ins && i < run->input.table_count; i++) {
        if (has_drifted_key(run->input.tables[i])) {
            define_key(run->connection->db, run->input.tables[i], NULL);
        }
    }
}
