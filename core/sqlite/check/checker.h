/* Checking and explaining on a connection. Call the functions here between connection_enter and connection_leave. */
#ifndef CORE_SQLITE_CHECK_CHECKER_H
#define CORE_SQLITE_CHECK_CHECKER_H

#include "core/analysis/findings.h"
#include "core/base/name_map.h"
#include "core/sqlite/check/plan.h"

struct collato_checker {
    collato_connection *connection;
    bool owns_connection;
    /* In place of a connection, a PostgreSQL server and its catalog: see core/postgres/check/check.h. */
    struct collato_postgres *server;
    struct collato_catalog *server_catalog;
    struct severities severities;
    struct arena arena;
    struct name_map uncreated; /* The tables and views that checked scripts would create. */
};

/* It lives on the heap, and all that it points to is in the arena of its diagnostics. */
struct collato_explanation {
    collato_diagnostics diagnostics;
    collato_explained_comparison *comparisons;
    size_t comparison_count;
    collato_text lowered_sql;
    struct plan plan;
};

/* One statement on its way through a check. Start it as all zeros. */
struct examination {
    struct arena arena;
    struct statement *statement;
    struct lowered lowered;          /* All zeros for a statement that is not given to SQLite. */
    struct plan plan;                /* Only if it was asked for or needed. */
    collato_diagnostics diagnostics; /* With their codes' own severities. */
};

/* Takes the first statement of `sql` as far as SQLite's prepare. The diagnostics stand even if that fails. */
collato_status examine_statement(collato_checker *checker, struct examination *examination, collato_text sql,
                                 bool with_plan, collato_error **error);
/* The same for a row of a file's sqlite_schema. */
collato_status examine_stored(collato_checker *checker, struct examination *examination, collato_text schema,
                              collato_text sql, collato_error **error);
void examination_free(struct examination *examination);

collato_status check_schema(collato_checker *checker, collato_report *report, collato_error **error);
collato_status check_script(collato_checker *checker, collato_text sql, collato_report *report, collato_error **error);
collato_status explain_statement(collato_checker *checker, collato_text sql, collato_explanation *explanation,
                                 collato_error **error);

#endif
