/* Settles which columns change, from what and to what. */
#include "core/postgres/migration/planning.h"
#include "core/translate/postgresql/collations.h"

/* The name is tried as it is, and then as schema.name, which is how a catalog has one that could be mistaken. */
static const char SERVER_COLLATION[] =
    "SELECT format('%I.%I', nspname, collname), NOT collisdeterministic "
    "FROM pg_collation o JOIN pg_namespace n ON n.oid = collnamespace "
    "WHERE o.oid = to_regcollation(quote_ident($1)) OR nspname || '.' || collname = $1 "
    "ORDER BY collname <> $1";

static const char COLUMN[] =
    "SELECT attrelid, format_type(atttypid, atttypmod), format('%I.%I', nspname, collname), NOT collisdeterministic,"
    "  typtype = 'd', (SELECT min(inhparent::regclass::text) FROM pg_inherits"
    "    JOIN pg_attribute parent ON parent.attrelid = inhparent AND parent.attname = a.attname"
    "    WHERE inhrelid = a.attrelid) "
    "FROM pg_attribute a JOIN pg_type t ON t.oid = atttypid JOIN pg_collation o ON o.oid = attcollation"
    "  JOIN pg_namespace n ON n.oid = collnamespace "
    "WHERE attrelid = $1::regclass AND attname = $2";

static struct target *target_for(const struct planning *planning, const struct catalog_column *column)
{
    for (size_t i = 0; i < planning->target_count; i++) {
        if (planning->targets[i].column == column) {
            return &planning->targets[i];
        }
    }
    return NULL;
}

static void require_icu(struct task *task)
{
    if (!task_value(task, SERVER_COLLATION, PARAMETERS("und-x-icu")).data) {
        error_set(task->error, COLLATO_ERROR_UNSUPPORTED,
                  "this PostgreSQL server has no ICU collations, which Collato needs");
        error_hint(task->error, "use a server that was built with ICU, as the usual packages and managed services are");
        task_require(task, COLLATO_ERROR_UNSUPPORTED);
    }
}

static void choose_nearest(struct planning *planning, struct target *target)
{
    struct task *task = planning->task;
    const collato_collation *rules = planning->opened;
    collato_text name = arena_copy(task->arena, text_of(server_name_of(rules).text));
    bool bytewise = server_name_is_bytewise(name.data);
    struct buffer clause = {.arena = task->arena};
    server_add_name(&clause, name);
    target->wanted = arena_copy(task->arena, collation_name(rules));
    target->collation = (struct catalog_collation){.name = bytewise ? name : target->wanted, .stored = name};
    target->states[AFTER] = (struct column_state){.collation = buffer_text(&clause), .is_loose = !bytewise};
    if (!strstr(buffer_text(&planning->definitions).data, clause.data) &&
        !task_value(task, SERVER_COLLATION, PARAMETERS(name.data)).data) {
        server_add_definition(&planning->definitions, rules, task->server->version);
    }
    collato_text object =
        arena_format(task->arena, "column %s.%s", target->table->name.data, target->column->name.data);
    int32_t version = server_version_for(planning->catalog, rules, task->server->version);
    if (!server_report_difference(rules, version, object, &task->server->severities, &planning->plan->diagnostics)) {
        task_require(task, error_memory(task->error));
    }
}

/* A name of Collato's comes first. One that the server has, such as "default" or "sv-SE-x-icu", is taken as it is. */
static void choose_collation(struct planning *planning, struct target *target, collato_text name)
{
    struct task *task = planning->task;
    struct rows own = task_query(task, SERVER_COLLATION, PARAMETERS(text_data(name)));
    collation_release(planning->opened);
    planning->opened = NULL;
    collato_status status = server_name_is_stock_icu(name) && own.count
                                ? COLLATO_ERROR_COLLATION
                                : collation_open(name, &planning->opened, own.count ? NULL : task->error);
    if (status == COLLATO_OK) {
        choose_nearest(planning, target);
        return;
    }
    if (!own.count || status != COLLATO_ERROR_COLLATION) {
        task_require(task, own.count ? error_memory(task->error) : status);
    }
    target->wanted = arena_copy(task->arena, name);
    target->collation = (struct catalog_collation){.name = target->wanted, .stored = target->wanted};
    target->states[AFTER] = (struct column_state){.collation = own.cells[0], .is_loose = is_true(own.cells[1])};
}

static void refuse_column(struct task *task, const struct target *target, collato_text why)
{
    task_require(task, error_set(task->error, COLLATO_ERROR_UNSUPPORTED, "can't change the collation of %s.%s: %s",
                                 target->table->name.data, target->column->name.data, why.data));
}

/* citext ignores a column's collation, so such a column becomes text. */
static void read_state(const struct planning *planning, struct target *target)
{
    enum {
        TABLE_OID,
        TYPE,
        COLLATION,
        LOOSE,
        DOMAIN,
        PARENT
    };
    struct task *task = planning->task;
    bool is_citext = model_is_citext(target->column->collation);
    target->changes = !text_equals(target->column->collation->name, target->collation.name);
    struct buffer table = {.arena = task->arena};
    server_add_table_name(&table, target->table->schema, target->table->name);
    if (target->changes && planning->purpose == FOR_CHANGE) {
        task_script(task, arena_format(task->arena, "LOCK TABLE %s", table.data).data);
    }
    struct rows found = task_query(task, COLUMN, PARAMETERS(table.data, target->column->name.data));
    if (found.count == 0) {
        refuse_column(task, target, arena_format(task->arena, "the type %s has none", target->column->type.data));
    }
    const collato_text *row = found.cells;
    if (is_citext && is_true(row[DOMAIN])) {
        refuse_column(
            task, target,
            arena_format(task->arena,
                         "it would become text, and lose the rules of the domain %s; give it a domain over text first",
                         row[TYPE].data));
    }
    if (target->changes && row[PARENT].data) {
        refuse_column(task, target, arena_format(task->arena, "it is inherited; change that of %s", row[PARENT].data));
    }
    target->table_oid = row[TABLE_OID];
    target->states[BEFORE] = (struct column_state){row[TYPE], row[COLLATION], is_citext || is_true(row[LOOSE])};
    target->states[AFTER].type = is_citext ? TEXT("text") : row[TYPE];
}

static void add_target(struct planning *planning, struct target *target)
{
    struct task *task = planning->task;
    const struct target *earlier = target_for(planning, target->column);
    if (earlier && !text_equals(earlier->wanted, target->wanted)) {
        refuse_column(
            task, target,
            arena_format(task->arena, "it is given both %s and %s", earlier->wanted.data, target->wanted.data));
    }
    if (target->table->kind != TABLE_ORDINARY) {
        refuse_column(task, target, TEXT("it is a view's or a foreign table's; change the column that it comes from"));
    }
    if (!earlier) {
        read_state(planning, target);
        *ARENA_APPEND(task->arena, planning->targets, planning->target_count) = *target;
    }
}

static void add_wish(struct planning *planning, const struct wish *wish)
{
    struct task *task = planning->task;
    const struct model_table *table;
    size_t column;
    task_require(task, model_find_table(planning->catalog, wish->schema, wish->table, &table, task->error));
    task_require(task, model_find_column(&table->table, wish->column, &column, task->error));
    struct target target = {.table = &table->table, .column = &table->table.columns[column]};
    choose_collation(planning, &target, wish->collation);
    add_target(planning, &target);
}

/* A child that is named itself keeps what it was given. */
static void follow_foreign_keys(struct planning *planning, const struct key_pair *pairs, size_t count)
{
    for (size_t i = 0; i < planning->target_count; i++) {
        for (const struct key_pair *pair = pairs; pair < pairs + count; pair++) {
            if (pair->parent.column == planning->targets[i].column && !target_for(planning, pair->child.column)) {
                struct target child = planning->targets[i];
                child.table = pair->child.table;
                child.column = pair->child.column;
                add_target(planning, &child);
            }
        }
    }
}

void planning_resolve_targets(struct planning *planning)
{
    const collato_migration *wishes = planning->migration->wishes;
    require_icu(planning->task);
    for (size_t i = 0; i < wishes->wish_count; i++) {
        add_wish(planning, &wishes->wishes[i]);
    }
    size_t count;
    struct key_pair *pairs = key_pairs_list(planning->task, planning->catalog, &count);
    if (planning->migration->flags & COLLATO_MIGRATION_FOLLOW_FOREIGN_KEYS) {
        follow_foreign_keys(planning, pairs, count);
    }
    for (size_t i = 0; i < count; i++) {
        const struct target *child = target_for(planning, pairs[i].child.column);
        const struct target *parent = target_for(planning, pairs[i].parent.column);
        pairs[i].child.collation = child ? &child->collation : pairs[i].child.collation;
        pairs[i].parent.collation = parent ? &parent->collation : pairs[i].parent.collation;
        if (child || parent) {
            key_pair_examine(planning->task, &pairs[i], &planning->task->server->severities,
                             &planning->plan->diagnostics);
        }
    }
}
