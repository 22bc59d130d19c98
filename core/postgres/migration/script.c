/* Puts a plan together, and writes its SQL in both directions. */
#include "core/postgres/migration/planning.h"
#include "core/translate/postgresql/collations.h"

/* A script must mean the same in the session that runs it. A row that a policy hides could be a duplicate, so hiding
 * one is an error. */
static const char SETTINGS[] =
    "SELECT format(E'SET LOCAL client_encoding = UTF8;\\nSET LOCAL standard_conforming_strings = on;\\n"
    "SET LOCAL search_path = %s;\\nSET LOCAL default_tablespace = %L;\\n"
    "SET LOCAL lock_timeout = %L;\\nSET LOCAL row_security = off;\\n',"
    "  (SELECT coalesce(string_agg(quote_ident(name), ', '), quote_literal(''))"
    "    FROM unnest(current_schemas(false)) AS name), '',"
    "  coalesce(nullif(current_setting('lock_timeout'), '0'), '5s'))";

/* A name could hold any delimiter, so it grows until the body lacks it. */
void add_block(struct buffer *out, collato_text body)
{
    collato_text tag = TEXT("$collato");
    while (strstr(body.data, tag.data)) {
        tag = arena_format(out->arena, "%s_", tag.data);
    }
    buffer_format(out, "DO %s$\n%s\n%s$;\n", tag.data, body.data, tag.data);
}

static void add_table_name(struct buffer *out, const struct target *target)
{
    server_add_table_name(out, target->table->schema, target->table->name);
}

static void add_alteration(struct buffer *out, const struct target *target, enum moment moment)
{
    buffer_add_string(out, " ALTER COLUMN ");
    server_add_name(out, target->column->name);
    buffer_format(out, " TYPE %s COLLATE %s", target->states[moment].type.data, target->states[moment].collation.data);
}

static collato_text statement_for(const struct planning *planning, const struct target *target, enum moment moment)
{
    struct buffer sql = {.arena = planning->task->arena};
    buffer_add_string(&sql, "ALTER TABLE ");
    add_table_name(&sql, target);
    add_alteration(&sql, target, moment);
    return buffer_text(&sql);
}

static void list_changes(struct planning *planning)
{
    struct arena *arena = planning->task->arena;
    for (const struct target *target = planning->targets; target < planning->targets + planning->target_count;
         target++) {
        if (target->changes) {
            collato_column_change change = {.schema = arena_copy(arena, target->table->schema),
                                            .table = arena_copy(arena, target->table->name),
                                            .column = arena_copy(arena, target->column->name),
                                            .type = target->states[AFTER].type,
                                            .old_collation = arena_copy(arena, target->column->collation->name),
                                            .new_collation = target->wanted,
                                            .forward_sql = statement_for(planning, target, AFTER),
                                            .reverse_sql = statement_for(planning, target, BEFORE)};
            *ARENA_APPEND(arena, planning->plan->changes, planning->plan->change_count) = change;
        }
    }
}

static bool is_first_of_table(const struct planning *planning, const struct target *target)
{
    for (const struct target *earlier = planning->targets; earlier < target; earlier++) {
        if (earlier->changes && earlier->table == target->table) {
            return false;
        }
    }
    return target->changes;
}

static void add_for_each_table(const struct planning *planning, struct buffer *out, const char *command)
{
    for (size_t i = 0; i < planning->target_count; i++) {
        if (is_first_of_table(planning, &planning->targets[i])) {
            buffer_add_string(out, command);
            add_table_name(out, &planning->targets[i]);
            buffer_add_string(out, ";\n");
        }
    }
}

/* One statement changes all of a table's columns, so that a composite key is never checked half changed. The server
 * forgets a changed column's statistics. */
static void add_change(const struct planning *planning, const struct rebuild *rebuild, enum moment moment,
                       struct buffer *out)
{
    const struct target *end = planning->targets + planning->target_count;
    buffer_add_string(out, "SET LOCAL row_security = on;\n");
    buffer_add(out, buffer_text(&rebuild->drops));
    for (const struct target *first = planning->targets; first < end; first++) {
        if (!is_first_of_table(planning, first)) {
            continue;
        }
        buffer_add(out, statement_for(planning, first, moment));
        for (const struct target *target = first + 1; target < end; target++) {
            if (target->changes && target->table == first->table) {
                buffer_add_byte(out, ',');
                add_alteration(out, target, moment);
            }
        }
        buffer_add_string(out, ";\n");
    }
    buffer_add(out, buffer_text(&rebuild->creations));
    add_for_each_table(planning, out, "ANALYZE ");
}

static bool leaves_citext(const struct planning *planning)
{
    for (size_t i = 0; i < planning->target_count; i++) {
        if (model_is_citext(planning->targets[i].column->collation)) {
            return true;
        }
    }
    return false;
}

/* With no search path the server prints every name with its schema, so a validation means the same in any session. But
 * citext's operators must stay bare, so that they are read again as those of text. */
static void plan_changes(struct planning *planning, struct buffer scripts[2])
{
    struct task *task = planning->task;
    task_script(task,
                leaves_citext(planning) ? "SAVEPOINT planning" : "SAVEPOINT planning; SET LOCAL search_path = ''");
    planning_refuse_obstacles(planning);
    planning_add_validations(planning);
    planning_report_patterns(planning);
    struct rebuild rebuild = planning_rebuild(planning);
    planning_add_conflict_guard(planning, &rebuild.creations);
    planning_add_properties(planning, &rebuild.creations);
    for (enum moment moment = BEFORE; moment <= AFTER; moment++) {
        add_for_each_table(planning, &scripts[moment], "LOCK TABLE ");
        planning_add_guards(planning, moment, &scripts[moment]);
        add_change(planning, &rebuild, moment, &scripts[moment]);
    }
    add_change(planning, &rebuild, AFTER, &planning->change);
    task_script(task, "ROLLBACK TO planning");
}

void planning_run(struct planning *planning)
{
    struct task *task = planning->task;
    struct buffer scripts[] = {[BEFORE] = {.arena = task->arena}, [AFTER] = {.arena = task->arena}};
    planning->definitions.arena = planning->change.arena = task->arena;
    collato_text settings = task_value(task, SETTINGS, NO_PARAMETERS);
    task_script(task, settings.data);
    task_read_catalog(task, &planning->catalog);
    planning_resolve_targets(planning);
    list_changes(planning);
    if (!(planning->catalog->info.flags & COLLATO_CATALOG_HAS_HELPERS)) {
        helpers_add_sql(&planning->change);
    }
    if (planning->plan->change_count || planning->change.length) {
        buffer_format(&scripts[AFTER], "%s%s%s", settings.data, buffer_text(&planning->change).data,
                      buffer_text(&planning->definitions).data);
    }
    if (planning->plan->change_count) {
        buffer_add(&scripts[BEFORE], settings);
        plan_changes(planning, scripts);
    }
    task_require(task, diagnostics_raise(&planning->plan->diagnostics, task->error));
    planning->plan->forward_sql = buffer_text(&scripts[AFTER]);
    planning->plan->reverse_sql = buffer_text(&scripts[BEFORE]);
}
