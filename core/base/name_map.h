/* A hash map from SQL names to pointers. It lives in an arena and borrows its names. All zeros is an empty one. */
#ifndef CORE_BASE_NAME_MAP_H
#define CORE_BASE_NAME_MAP_H

#include "core/base/arena.h"

struct name_map {
    struct name_slot *slots;
    size_t count;
    size_t capacity;
};

/* NULL if the name is not there. */
void *name_map_get(const struct name_map *map, collato_text name);
/* Adds or replaces a value, which is not NULL. Returns false if memory ran out. */
bool name_map_put(struct name_map *map, struct arena *arena, collato_text name, void *value);
void name_map_remove(struct name_map *map, collato_text name);

#endif
