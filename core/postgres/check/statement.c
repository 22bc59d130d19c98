/* Has the server plan a statement, in a transaction that can't write, and never run it. */
#include "core/postgres/check/examination.h"

#define PREPARE "PREPARE collato_checked AS "

/* The planner takes an index wherever one can serve, however small the table, and does not look at the parameters. */
#define BEGIN_PLANNING                                                                                                 \
    BEGIN_READING "; DEALLOCATE ALL; SET LOCAL plan_cache_mode = force_generic_plan; SET LOCAL lock_timeout = '5s';"   \
                  "SET LOCAL enable_seqscan = off; SET LOCAL enable_sort = off; SET LOCAL enable_hashjoin = off;"      \
                  "SET LOCAL enable_mergejoin = off;"                                                                  \
                  "SET LOCAL enable_partition_pruning = off; SET LOCAL max_parallel_workers_per_gather = 0"

/* A partition stands for its partitioned table, which is what a query names and an index is created on. */
static const char SCANS[] =
    "WITH nodes AS (SELECT node FROM jsonb_path_query($1::jsonb, 'strict $.**') AS node WHERE node ? 'Node Type') "
    "SELECT names[1], names[2], node->>'Alias', node ?| '{Index Cond, Recheck Cond, TID Cond}',"
    "  node->>'Filter', (SELECT string_agg(node->>'Join Filter', ' ') FROM nodes),"
    "  (SELECT string_agg(key, ' ') FROM nodes, jsonb_array_elements_text(node->'Sort Key') AS key"
    "    WHERE node->>'Node Type' <> 'Merge Append') "
    "FROM nodes JOIN pg_namespace n ON nspname = node->>'Schema'"
    "  JOIN pg_class c ON relnamespace = n.oid AND relname = (node->>'Relation Name')::name,"
    "  pg_identify_object_as_address(c.tableoid, coalesce(pg_partition_root(c.oid), c.oid), 0) AS root(type, names) "
    "WHERE node->>'Node Type' <> 'ModifyTable'";

/* The statement as the server takes it, with every parameter numbered. */
struct numbered {
    struct buffer sql;
    size_t *starts; /* Of each token, in that. */
    collato_text *names;
    size_t name_count;
};

/* Each bare ? is a new parameter. */
static size_t number_of(struct numbered *numbered, collato_text name)
{
    for (size_t i = 0; name.length > 1 && i < numbered->name_count; i++) {
        if (text_equals(numbered->names[i], name)) {
            return i + 1;
        }
    }
    *ARENA_APPEND(numbered->sql.arena, numbered->names, numbered->name_count) = name;
    return numbered->name_count;
}

static bool is_tested_for_null(const struct examination *examination, size_t position)
{
    size_t last = position + 2 + lexeme_is(lexeme_at(examination, position + 2), "not");
    return lexeme_is_among(lexeme_at(examination, position - 1), "( and or when where ") &&
           lexeme_is(lexeme_at(examination, position + 1), "is") && lexeme_is(lexeme_at(examination, last), "null");
}

/* In ":name IS NULL" the server can't tell the type that a client would send, so another unknown value stands in. */
static struct numbered number_parameters(const struct examination *examination)
{
    struct arena *arena = examination->task->arena;
    struct numbered numbered = {.sql.arena = arena, .starts = ARENA_ARRAY(arena, size_t, examination->lexeme_count)};
    buffer_add_string(&numbered.sql, PREPARE);
    for (size_t i = 0, copied = 0; i < examination->lexeme_count; i++) {
        struct lexeme lexeme = examination->lexemes[i];
        buffer_add(&numbered.sql, text_slice(examination->sql, (collato_span){copied, lexeme.span.start}));
        numbered.starts[i] = numbered.sql.length;
        if (lexeme.kind != LEXEME_PARAMETER) {
            buffer_add(&numbered.sql, lexeme.text);
        } else if (is_tested_for_null(examination, i)) {
            buffer_add_string(&numbered.sql, " current_schema()");
        } else {
            buffer_format(&numbered.sql, " $%zu", number_of(&numbered, lexeme.text));
        }
        copied = lexeme.span.end;
    }
    return numbered;
}

/* An error is moved from the numbered statement to its token in the source. */
static void prepare(const struct examination *examination)
{
    struct task *task = examination->task;
    struct numbered numbered = number_parameters(examination);
    struct rows rows;
    collato_status status = driver_run(task->server->driver, &(struct driver_query){.sql = numbered.sql.data},
                                       task->arena, &rows, task->error);
    if (status != COLLATO_OK && task->error && (*task->error)->source.data) {
        size_t token = 0;
        while (token + 1 < examination->lexeme_count && numbered.starts[token + 1] <= (*task->error)->span.start) {
            token++;
        }
        error_locate(task->error, examination->sql, examination->lexemes[token].span);
    }
    task_require(task, status);
}

static void read_plan(struct examination *examination)
{
    enum {
        SCHEMA,
        TABLE,
        ALIAS,
        USES_INDEX,
        FILTER,
        JOIN_FILTERS,
        SORT_KEYS
    };
    struct task *task = examination->task;
    collato_text explain =
        task_value(task,
                   "SELECT concat('EXPLAIN (VERBOSE, COSTS OFF, FORMAT JSON) EXECUTE collato_checked',"
                   "  '(' || (SELECT string_agg('NULL', ', ') FROM unnest(parameter_types)) || ')') "
                   "FROM pg_prepared_statements WHERE name = 'collato_checked'",
                   NO_PARAMETERS);
    struct rows rows = task_query(task, SCANS, PARAMETERS(task_value(task, explain.data, NO_PARAMETERS).data));
    for (size_t i = 0; i < rows.count; i++) {
        const collato_text *row = row_at(&rows, i);
        const struct model_table *table = model_table_named(examination->check->catalog, row[SCHEMA], row[TABLE]);
        if (table) {
            *ARENA_APPEND(task->arena, examination->scans, examination->scan_count) =
                (struct scan){&table->table, row[ALIAS], is_true(row[USES_INDEX]), row[FILTER]};
        }
        examination->join_filters = row[JOIN_FILTERS];
        examination->sort_keys = row[SORT_KEYS];
    }
}

static void examine(struct task *task)
{
    struct examination *examination = task->context;
    struct lexeme lexeme = {0};
    examination->task = task;
    do {
        lexeme = lexeme_after(examination->sql, lexeme);
        *ARENA_APPEND(task->arena, examination->lexemes, examination->lexeme_count) = lexeme;
    } while (lexeme.kind != LEXEME_END);
    prepare(examination);
    read_plan(examination);
    comparisons_examine(examination);
}

/* The commands that have no plan. Anything else goes to the server, so that a misspelt SELECT is an error. */
static bool is_command(struct lexeme first)
{
    return lexeme_is_among(first,
                           "abort alter analyse analyze begin call checkpoint close cluster comment commit copy "
                           "create deallocate declare discard do drop end execute explain fetch grant import listen "
                           "load lock move notify prepare reassign refresh reindex release reset revoke rollback "
                           "savepoint security set show start truncate unlisten vacuum ");
}

collato_status server_check_statement(const struct server_check *check, collato_text sql, collato_diagnostics *out,
                                      collato_error **error)
{
    if (memchr(text_data(sql), '\0', sql.length)) {
        return error_set(error, COLLATO_ERROR_SYNTAX, "PostgreSQL takes no NUL in a statement");
    }
    if (is_command(lexeme_after(sql, (struct lexeme){0}))) {
        return COLLATO_OK;
    }
    struct arena arena = {0};
    struct examination examination = {.check = check, .sql = sql, .out = out};
    collato_status status =
        task_run(&(struct task){check->server, &arena, error, examine, .context = &examination}, BEGIN_PLANNING);
    arena_free(&arena);
    return status;
}

static collato_status check_in_script(const struct server_check *check, collato_span span, collato_error **error)
{
    collato_report *report = check->report;
    collato_diagnostics found = {0};
    collato_error *refusal = NULL;
    collato_status status =
        server_check_statement(check, text_slice(buffer_text(&report->script), span), &found, &refusal);
    if (status != COLLATO_OK) {
        findings_move_error(report, refusal, span);
    }
    status = findings_take_error(report, status, refusal, error);
    for (size_t i = 0; status == COLLATO_OK && i < found.count; i++) {
        status = findings_add_in_script(report, check->severities, found.items[i], span.start) ? COLLATO_OK
                                                                                               : error_memory(error);
    }
    diagnostics_clear(&found);
    return status;
}

collato_status server_check_script(const struct server_check *check, collato_text script, collato_error **error)
{
    buffer_add(&check->report->script, script);
    collato_status status = check->report->script.failed ? error_memory(error) : COLLATO_OK;
    for (collato_span span = statement_after(script, 0); status == COLLATO_OK && span.end > span.start;
         span = statement_after(script, span.end)) {
        status = check_in_script(check, span, error);
    }
    return status;
}
