/* Common table expressions. Each is analysed once, where it is first named, since one may name a later one. */
#include "core/analysis/walk.h"

struct field_list fields_renamed(struct walk *walk, struct field_list fields, struct name_list names)
{
    if (names.count == 0) {
        return fields;
    }
    struct field_list renamed = {ARENA_ARRAY(walk->arena, struct field, names.count), names.count};
    for (size_t i = 0; i < names.count; i++) {
        renamed.items[i] = i < fields.count ? fields.items[i] : (struct field){.value = value_coercible(walk)};
        renamed.items[i].name = names.items[i].text;
    }
    return renamed;
}

static void analyse_common(struct walk *walk, struct with_scope *scope, size_t position)
{
    const struct common_table *table = &scope->with->items[position];
    struct common_binding *binding = &scope->bindings[position];
    struct mode mode = walk->mode;
    walk->mode.with = scope;
    walk->mode.silent = scope->silent;
    binding->state = COMMON_RUNNING;
    struct field_list fields = analyse_select(walk, table->select, ROLE_TABLE, &(struct recursion){table, binding});
    binding->fields = fields_renamed(walk, fields, table->columns);
    binding->state = COMMON_DONE;
    walk->mode = mode;
}

void with_enter(struct walk *walk, const struct with *with)
{
    if (with->count > 0) {
        struct with_scope *scope = ARENA_NEW(walk->arena, struct with_scope);
        *scope = (struct with_scope){.outer = walk->mode.with,
                                     .with = with,
                                     .bindings = ARENA_ARRAY(walk->arena, struct common_binding, with->count),
                                     .silent = walk->mode.silent};
        for (size_t i = 0; i < with->count; i++) {
            name_map_put(&scope->by_name, walk->arena, with->items[i].name.text, &scope->bindings[i]);
        }
        walk->mode.with = scope;
    }
}

/* Those that nothing named are lowered too: a stored view must hold no word that SQLite can't read. */
void with_leave(struct walk *walk, const struct with *with)
{
    if (with->count > 0) {
        struct with_scope *scope = walk->mode.with;
        for (size_t i = 0; i < with->count; i++) {
            if (scope->bindings[i].state == COMMON_WAITING) {
                analyse_common(walk, scope, i);
            }
        }
        walk->mode.with = scope->outer;
    }
}

bool with_find(struct walk *walk, collato_text name, struct field_list *fields)
{
    for (struct with_scope *scope = walk->mode.with; scope; scope = scope->outer) {
        struct common_binding *binding = name_map_get(&scope->by_name, name);
        if (binding) {
            if (binding->state == COMMON_WAITING) {
                analyse_common(walk, scope, (size_t)(binding - scope->bindings));
            }
            const struct select *select = scope->with->items[binding - scope->bindings].select;
            walk->unrepeatable += binding->state == COMMON_RUNNING || !select->binding->repeatable;
            *fields = binding->fields;
            return true;
        }
    }
    return false;
}
