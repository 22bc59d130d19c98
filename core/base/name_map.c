/* Open addressing, at most half full. */
#include "core/base/name_map.h"

enum {
    FIRST_CAPACITY = 8
};

struct name_slot {
    collato_text name;
    void *value;
};

static struct name_slot *slot_of(const struct name_map *map, collato_text name)
{
    size_t mask = map->capacity - 1;
    size_t position = name_hash(name) & mask;
    while (map->slots[position].value && !name_equals(map->slots[position].name, name)) {
        position = (position + 1) & mask;
    }
    return &map->slots[position];
}

void *name_map_get(const struct name_map *map, collato_text name)
{
    return map->count ? slot_of(map, name)->value : NULL;
}

static bool grow(struct name_map *map, struct arena *arena)
{
    struct name_map grown = {.count = map->count, .capacity = map->capacity ? map->capacity * 2 : FIRST_CAPACITY};
    grown.slots = ARENA_ARRAY(arena, struct name_slot, grown.capacity);
    if (!grown.slots) {
        return false;
    }
    for (size_t i = 0; i < map->capacity; i++) {
        if (map->slots[i].value) {
            *slot_of(&grown, map->slots[i].name) = map->slots[i];
        }
    }
    *map = grown;
    return true;
}

bool name_map_put(struct name_map *map, struct arena *arena, collato_text name, void *value)
{
    if (map->count * 2 >= map->capacity && !grow(map, arena)) {
        return false;
    }
    struct name_slot *slot = slot_of(map, name);
    map->count += slot->value == NULL;
    *slot = (struct name_slot){name, value};
    return true;
}

/* The names that follow may have probed past the freed slot, so each is placed again. */
void name_map_remove(struct name_map *map, collato_text name)
{
    if (!name_map_get(map, name)) {
        return;
    }
    size_t position = (size_t)(slot_of(map, name) - map->slots);
    map->slots[position].value = NULL;
    map->count--;
    while (map->slots[position = (position + 1) & (map->capacity - 1)].value) {
        struct name_slot moved = map->slots[position];
        map->slots[position].value = NULL;
        *slot_of(map, moved.name) = moved;
    }
}
