/* INSERT, UPDATE and DELETE. */
#include "core/analysis/walk.h"

static void check_columns(struct walk *walk, const struct relation *target, struct name_list columns)
{
    for (size_t i = 0; i < columns.count; i++) {
        if (relation_find(target, columns.items[i].text) == NO_COLUMN) {
            walk_note_unknown(walk, &columns.items[i], walk->place.scope);
        }
    }
}

static void analyse_assignments(struct walk *walk, const struct relation *target, struct assignment_list assignments)
{
    for (size_t i = 0; i < assignments.count; i++) {
        check_columns(walk, target, assignments.items[i].columns);
        analyse_expression(walk, assignments.items[i].value);
    }
}

static struct scope *target_scope(struct walk *walk, const struct scope *outer, const struct relation *target)
{
    struct scope *scope = ARENA_NEW(walk->arena, struct scope);
    scope->outer = outer;
    scope_add(walk, scope, target->name, target->table);
    return scope;
}

static void analyse_upsert(struct walk *walk, const struct scope *outer, const struct relation *target,
                           const struct upsert *upsert)
{
    struct scope *scope = target_scope(walk, outer, target);
    walk->place.scope = scope;
    analyse_conflict_target(walk, target->table, upsert);
    struct relation *excluded = scope_add(walk, scope, TEXT("excluded"), target->table);
    excluded->qualified_only = excluded->unreliable = true;
    analyse_assignments(walk, target, upsert->assignments);
    analyse_expression(walk, upsert->where);
}

/* RETURNING knows the table by its own name, even if it has an alias. */
static void analyse_returning(struct walk *walk, const struct scope *outer, const struct relation *target,
                              const struct change *change)
{
    struct scope *scope = target_scope(walk, outer, target);
    scope->relations[0]->group_name = change->target.table.name.text;
    scope->relations[0]->unreliable = true;
    walk->place.scope = scope;
    analyse_results(walk, scope, &change->returning, ROLE_RESULT);
}

void analyse_change(struct walk *walk, struct change *change)
{
    const struct scope *outer = walk->place.scope;
    struct scope *scope = ARENA_NEW(walk->arena, struct scope);
    scope->outer = outer;
    with_enter(walk, &change->with);
    const struct relation *target = scope_add_stored(walk, scope, &change->target);
    if (change->select) {
        analyse_select(walk, change->select, ROLE_INSERTED, NULL);
    }
    analyse_sources(walk, scope, change->from);
    walk->place.scope = scope;
    check_columns(walk, target, change->columns);
    analyse_source_conditions(walk, change->from);
    analyse_assignments(walk, target, change->assignments);
    analyse_condition(walk, change->where, CLAUSE_WHERE);
    analyse_order(walk, change->tail.order, (struct field_list){0});
    analyse_expression(walk, change->tail.limit);
    analyse_expression(walk, change->tail.offset);
    for (size_t i = 0; i < change->upsert_count; i++) {
        analyse_upsert(walk, outer, target, &change->upserts[i]);
    }
    if (change->returning.count > 0) {
        analyse_returning(walk, outer, target, change);
    }
    walk->place.scope = outer;
    with_leave(walk, &change->with);
}
