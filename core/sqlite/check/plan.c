/* Gets plans from EXPLAIN QUERY PLAN, and reads their lines:
 *
 *     SCAN users
 *     SCAN main.users USING COVERING INDEX by_name
 *     SEARCH u USING INDEX by_name (name=? AND age>?)
 *     SEARCH u EXISTS USING INDEX by_name (name=?)
 *     SEARCH u USING PRIMARY KEY (name=?)
 *     SEARCH u USING AUTOMATIC COVERING INDEX (name=?)
 *     USE TEMP B-TREE FOR ORDER BY
 */
#include "core/sqlite/check/plan.h"

#include "core/sql/lexer.h"
#include "core/sql/parser.h"
#include "core/sqlite/query.h"

enum plan_column {
    COLUMN_ID,
    COLUMN_PARENT,
    COLUMN_DETAIL = 3
};

struct planner {
    collato_connection *connection;
    struct arena *arena;
    struct plan *plan;
    int *ids; /* Of each step. */
    collato_error **error;
};

static bool add_step(struct planner *planner, sqlite3_stmt *query)
{
    struct plan *plan = planner->plan;
    collato_plan_step *steps = arena_grow(planner->arena, plan->steps, plan->count, sizeof *steps);
    int *ids = arena_grow(planner->arena, planner->ids, plan->count, sizeof *ids);
    collato_text detail = arena_copy(planner->arena, query_text(query, COLUMN_DETAIL));
    if (!steps || !ids || !detail.data) {
        return false;
    }
    int parent = sqlite3_column_int(query, COLUMN_PARENT);
    size_t above = parent != 0 ? plan->count : 0;
    while (above > 0 && ids[above - 1] != parent) {
        above--;
    }
    ids[plan->count] = sqlite3_column_int(query, COLUMN_ID);
    steps[plan->count++] = (collato_plan_step){above > 0 ? steps[above - 1].depth + 1 : 0, detail};
    plan->steps = steps;
    planner->ids = ids;
    return true;
}

static collato_status plan_sql(struct planner *planner, const char *start, collato_text sql)
{
    sqlite3_stmt *query;
    collato_status status = query_prepare(planner->connection, &query, planner->error, "EXPLAIN QUERY PLAN %s%.*s",
                                          start, TEXT_ARGUMENTS(sql));
    while (query_next(planner->connection, query, &status, planner->error)) {
        status = add_step(planner, query) ? COLLATO_OK : error_memory(planner->error);
    }
    sqlite3_finalize(query);
    return status;
}

/* The end of the NEW.column, OLD.column or RAISE(...) that starts with this token, or 0 if none does. */
static size_t end_of_trigger_value(collato_text sql, struct token token, struct arena *arena)
{
    struct token next = token_next_significant(sql, token.span.end);
    if (token.kind == KEYWORD_RAISE && next.kind == TOKEN_OPEN) {
        for (size_t depth = 1; depth > 0 && next.kind != TOKEN_END;) {
            next = token_next_significant(sql, next.span.end);
            depth += (size_t)(next.kind == TOKEN_OPEN) - (size_t)(next.kind == TOKEN_CLOSE);
        }
        return next.span.end;
    }
    collato_text name = next.kind == TOKEN_DOT ? token_unquoted(arena, text_slice(sql, token.span)) : NO_TEXT;
    bool is_row = name_equals(name, TEXT("new")) || name_equals(name, TEXT("old"));
    return is_row ? token_next_significant(sql, next.span.end).span.end : 0;
}

/* A trigger's steps don't show in the plan of what fires it, so each is planned alone, with parameters for what only
 * a trigger has. */
static collato_status plan_trigger_part(struct planner *planner, const char *start, collato_text sql)
{
    struct buffer alone = {.arena = planner->arena};
    size_t copied = 0;
    for (struct token token = token_next_significant(sql, 0); token.kind != TOKEN_END;) {
        size_t end = end_of_trigger_value(sql, token, planner->arena);
        if (end > 0) {
            buffer_add(&alone, text_slice(sql, (collato_span){copied, token.span.start}));
            buffer_add_string(&alone, "(?1)");
            copied = end;
        }
        token = token_next_significant(sql, end > 0 ? end : token.span.end);
    }
    buffer_add(&alone, text_slice(sql, (collato_span){copied, sql.length}));
    return alone.failed ? error_memory(planner->error) : plan_sql(planner, start, buffer_text(&alone));
}

collato_status plan_body(collato_connection *connection, struct arena *arena, collato_text sql, struct plan *out,
                         collato_error **error)
{
    struct planner planner = {connection, arena, out, NULL, error};
    *out = (struct plan){0};
    struct statement *statement;
    collato_status status = parse_statement(arena, sql, DIALECT_SQLITE, &statement, error);
    if (status != COLLATO_OK) {
        return status;
    }
    if (statement->kind == STATEMENT_CREATE_VIEW) {
        return plan_sql(&planner, "", text_slice(sql, statement->view->select->span));
    }
    const struct create_trigger *trigger = statement->trigger;
    if (trigger->when) {
        status = plan_trigger_part(&planner, "SELECT ", text_slice(sql, trigger->when->span));
    }
    for (size_t i = 0; status == COLLATO_OK && i < trigger->step_count; i++) {
        status = plan_trigger_part(&planner, "", text_slice(sql, trigger->steps[i]->span));
    }
    return status;
}

collato_status plan_statement(collato_connection *connection, struct arena *arena, const struct lowered *lowered,
                              struct plan *out, collato_error **error)
{
    const struct statement *statement = lowered->analysis->statement;
    struct planner planner = {connection, arena, out, NULL, error};
    *out = (struct plan){0};
    if (statement->kind == STATEMENT_CREATE_VIEW || statement->kind == STATEMENT_CREATE_TRIGGER) {
        return plan_body(connection, arena, lowered->sql, out, error);
    }
    static const size_t explain_words[] = {[EXPLAIN_NONE] = 0, [EXPLAIN_PROGRAM] = 1, [EXPLAIN_PLAN] = 3};
    size_t start = 0;
    for (size_t i = 0; i < explain_words[statement->explain]; i++) {
        start = token_next_significant(lowered->sql, start).span.end;
    }
    return plan_sql(&planner, "", text_slice(lowered->sql, (collato_span){start, lowered->sql.length}));
}

/* Steps over the start of a line if that is these words. */
static bool take(collato_text *line, collato_text words)
{
    if (!name_starts_with(*line, words)) {
        return false;
    }
    *line = text_slice(*line, (collato_span){words.length, line->length});
    return true;
}

/* The same for a name, which must not be the start of a longer one. */
static bool take_name(collato_text *line, collato_text name)
{
    collato_text rest = *line;
    bool taken = take(&rest, name) && (rest.length == 0 || rest.data[0] == ' ');
    *line = taken ? rest : *line;
    return taken;
}

static bool take_relation(collato_text *line, const struct relation *relation)
{
    return take_name(line, relation->name) ||
           (take(line, relation->table->schema) && take(line, TEXT(".")) && take_name(line, relation->name));
}

size_t plan_count_scans(const struct plan *plan, const struct relation *relation)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->count; i++) {
        collato_text line = plan->steps[i].detail;
        bool scans = take(&line, TEXT("SCAN "));
        if (!scans && take(&line, TEXT("SEARCH "))) {
            /* For min and max, SQLite calls a scan a search. */
            scans = !strchr(line.data, '(') || strstr(line.data, " USING AUTOMATIC ");
        }
        count += scans && (!relation || take_relation(&line, relation));
    }
    return count;
}

size_t plan_count_sorts(const struct plan *plan)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->count; i++) {
        collato_text line = plan->steps[i].detail;
        count += take(&line, TEXT("USE TEMP B-TREE "));
    }
    return count;
}

static size_t count_constraints(collato_text line)
{
    size_t count = take(&line, TEXT(" ("));
    for (const char *next = line.data; count > 0 && (next = strstr(next, " AND ")); next++) {
        count++;
    }
    return count;
}

static bool take_index(collato_text *line, const struct catalog_table *table, const struct catalog_index *index)
{
    take(line, TEXT(" EXISTS"));
    if (table->without_rowid && index->origin == INDEX_PRIMARY_KEY) {
        return line->length == 0 || take(line, TEXT(" USING PRIMARY KEY"));
    }
    return (take(line, TEXT(" USING INDEX ")) || take(line, TEXT(" USING COVERING INDEX "))) &&
           take_name(line, index->name);
}

/* Steps over the relation and the index, to the constraints. */
static bool take_use(collato_text *line, const struct relation *relation, const struct catalog_index *index)
{
    return take_relation(line, relation) && take_index(line, relation->table, index);
}

size_t plan_count_uses(const struct plan *plan, const struct relation *relation, const struct catalog_index *index,
                       size_t terms)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->count; i++) {
        collato_text line = plan->steps[i].detail;
        count += (take(&line, TEXT("SEARCH ")) || take(&line, TEXT("SCAN "))) && take_use(&line, relation, index) &&
                 count_constraints(line) >= terms;
    }
    return count;
}

bool plan_reads_end(const struct plan *plan, const struct relation *relation, const struct catalog_index *index,
                    size_t term)
{
    for (size_t i = 0; i < plan->count; i++) {
        collato_text line = plan->steps[i].detail;
        if (take(&line, TEXT("SEARCH ")) && take_use(&line, relation, index) && count_constraints(line) == term &&
            !strpbrk(line.data, "<>")) {
            return true;
        }
    }
    return false;
}
