/* Tells SQLite that a migration has given orphans a parent.
 *
 * SQLite doesn't look at deferred foreign keys when it commits. It counts violations as rows are written, so one that
 * a new collation cures would still fail the commit. Nothing sets that count, but the orphans of a scratch table move
 * it: it is run down to zero, and then up again by as many as may be left. */
#include "core/sqlite/migration/run.h"

#define SCRATCH "collato_orphans"

static bool is_pending(const struct run *run)
{
    int pending = 0;
    int unused = 0;
    sqlite3_db_status(run->connection->db, SQLITE_DBSTATUS_DEFERRED_FKS, &pending, &unused, 0);
    return pending;
}

collato_status deferred_count_orphans(struct run *run, int64_t *out)
{
    *out = 0;
    if (!is_pending(run)) {
        return COLLATO_OK;
    }
    collato_error *failure = NULL;
    collato_status status = query_integer(run->connection, out, &failure,
                                          "SELECT count(*) FROM pragma_database_list AS file "
                                          "CROSS JOIN pragma_foreign_key_check(NULL, file.name)");
    if (status == COLLATO_OK || is_machine_fault(status)) {
        error_forward(run->error, failure);
        return status;
    }
    error_free(failure);
    *out = -1;
    return COLLATO_OK;
}

static void enforce_keys(const struct run *run, bool enforced)
{
    sqlite3_db_config(run->connection->db, SQLITE_DBCONFIG_ENABLE_FKEY, (int)enforced, NULL);
}

static collato_status add_orphans(struct run *run, int64_t count)
{
    return query_run(run->connection, run->error,
                     "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT %lld) "
                     "INSERT INTO temp." SCRATCH "(parent) SELECT 0 FROM n",
                     (long long)count);
}

static collato_status recount(struct run *run, int64_t before, int64_t after)
{
    collato_status status =
        query_run(run->connection, run->error,
                  "CREATE TEMP TABLE " SCRATCH "(id INTEGER PRIMARY KEY, parent REFERENCES " SCRATCH
                  " DEFERRABLE INITIALLY DEFERRED); CREATE INDEX " SCRATCH "_index ON " SCRATCH "(parent)");
    enforce_keys(run, false);
    status = status ? status : add_orphans(run, before);
    enforce_keys(run, true);
    int64_t counted = 0;
    while (status == COLLATO_OK && counted < before && is_pending(run)) {
        status = query_run(run->connection, run->error, "DELETE FROM temp." SCRATCH " WHERE id = %lld",
                           (long long)++counted);
    }
    /* Orphans from before the transaction were never counted, and curing one must not pass a new one. */
    status = status ? status : add_orphans(run, after < counted ? after : counted);
    enforce_keys(run, false);
    status = status ? status : query_run(run->connection, run->error, "DROP TABLE temp." SCRATCH);
    enforce_keys(run, true);
    return status;
}

collato_status deferred_settle(struct run *run, int64_t orphans_before)
{
    int64_t orphans = 0;
    collato_status status = orphans_before > 0 ? deferred_count_orphans(run, &orphans) : COLLATO_OK;
    return status == COLLATO_OK && orphans >= 0 && orphans < orphans_before ? recount(run, orphans_before, orphans)
                                                                            : status;
}
