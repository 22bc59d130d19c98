/* Checking a schema and queries, and explaining a statement. Nothing here runs the SQL that it is given. */
#ifndef COLLATO_CHECK_H
#define COLLATO_CHECK_H

#include <collato/catalog.h>

COLLATO_BEGIN_DECLARATIONS

/** A database that is being checked. */
typedef struct collato_checker collato_checker;

/** All that a check found: diagnostics, and an error for each statement or schema object that could not be read. */
typedef struct collato_report collato_report;

/** What one statement compares, and how SQLite would run it. */
typedef struct collato_explanation collato_explanation;

/** A place where a statement compares, sorts or groups text. */
typedef struct collato_explained_comparison {
    collato_span span;      /**< In the SQL that was explained. */
    collato_text operation; /**< Such as "comparison" or "ORDER BY". */
    collato_text collation;
    collato_text reason; /**< Why it has that collation, such as "implicit, from users.name". */
} collato_explained_comparison;

/** A line of SQLite's query plan. */
typedef struct collato_plan_step {
    size_t depth; /**< 0, or one more than the step that it is part of. */
    collato_text detail;
} collato_plan_step;

/** Opens an existing database file read-only, ":memory:", or a postgresql:// URL, whose schema it reads once. */
COLLATO_API COLLATO_BLOCKING collato_status collato_checker_open(
    const char *location COLLATO_LENGTH(location_len), size_t location_len,
    collato_checker **out COLLATO_OUT COLLATO_OWNED, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Checks what a connection sees, starting from its severities. The connection must outlive the checker. */
COLLATO_API collato_status collato_checker_open_on(collato_connection *connection COLLATO_RETAINED,
                                                   collato_checker **out COLLATO_OUT COLLATO_OWNED,
                                                   collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Releases a checker. Its reports and explanations stay valid. */
COLLATO_API void collato_checker_close(collato_checker *checker COLLATO_RELEASED COLLATO_NULLABLE);

/** Silences a code, or gives it another severity, in what this checker reports from now on. */
COLLATO_API collato_status
collato_checker_set_severity(collato_checker *checker, collato_code code, collato_severity severity,
                             collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Checks every table, index, foreign key, view and trigger. Findings are no failure: they are in the report. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_checker_check_schema(collato_checker *checker, collato_report **out COLLATO_OUT COLLATO_OWNED,
                             collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Checks each statement of a script, which may have parameters, and goes on after one that is wrong. The source of
 * each finding is the whole script. */
COLLATO_API COLLATO_BLOCKING collato_status collato_checker_check_sql(
    collato_checker *checker, const char *sql COLLATO_LENGTH(sql_len), size_t sql_len,
    collato_report **out COLLATO_OUT COLLATO_OWNED, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Explains exactly one statement. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_checker_explain(collato_checker *checker, const char *sql COLLATO_LENGTH(sql_len), size_t sql_len,
                        collato_explanation **out COLLATO_OUT COLLATO_OWNED,
                        collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Checks a catalog by itself, such as an ORM's model, for what needs neither queries nor a database: foreign keys,
 * ASCII-only columns and unversioned collations. */
COLLATO_API collato_status collato_catalog_check(const collato_catalog *catalog,
                                                 collato_diagnostics **out COLLATO_OUT COLLATO_OWNED,
                                                 collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** The report's diagnostics, in the order of the statements or schema objects. */
COLLATO_API const collato_diagnostics *collato_report_diagnostics(const collato_report *report);

/** The number of statements or schema objects that could not be checked. */
COLLATO_API size_t collato_report_error_count(const collato_report *report);

/** Why one of them could not be checked, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_error *collato_report_error_at(const collato_report *report,
                                                                          size_t position);

/** Releases a report. */
COLLATO_API void collato_report_free(collato_report *report COLLATO_RELEASED COLLATO_NULLABLE);

/** The number of places where the statement compares text. */
COLLATO_API size_t collato_explanation_comparison_count(const collato_explanation *explanation);

/** One of those places, in the order of the source, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_explained_comparison *
collato_explanation_comparison_at(const collato_explanation *explanation, size_t position);

/** The SQL that SQLite is given, with the collations' stored names. None for a statement that SQLite lacks. */
COLLATO_API collato_text collato_explanation_lowered_sql(const collato_explanation *explanation);

/** The number of lines in the query plan. */
COLLATO_API size_t collato_explanation_step_count(const collato_explanation *explanation);

/** A line of the query plan, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_plan_step *
collato_explanation_step_at(const collato_explanation *explanation, size_t position);

/** The statement's diagnostics. */
COLLATO_API const collato_diagnostics *collato_explanation_diagnostics(const collato_explanation *explanation);

/** Releases an explanation. */
COLLATO_API void collato_explanation_free(collato_explanation *explanation COLLATO_RELEASED COLLATO_NULLABLE);

COLLATO_END_DECLARATIONS

#endif
