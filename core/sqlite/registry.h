/* The collations that one connection has met. Each lasts as long as the connection. */
#ifndef CORE_SQLITE_REGISTRY_H
#define CORE_SQLITE_REGISTRY_H

#include "core/base/name_map.h"
#include "core/catalog/catalog.h"

#include <collato/function.h>

struct collation_definition;

/* What an application gave to collato_connection_define_collation. */
struct application_collation {
    collato_compare_callback compare;
    collato_key_callback key;
    void *context;
    collato_release_callback release;
    collato_connection *connection;
    struct known_collation *known;
};

struct known_collation {
    struct catalog_collation collation;
    const struct application_collation *application; /* While an application's own is defined. */
    bool hosted;                                     /* The host of an adopted handle was seen to have registered it. */
    collato_text locale;                             /* Of a user's own, with its rules. */
    collato_text rules;
    struct known_collation *next;
};

/* All zeros is an empty one. */
struct registry {
    struct arena arena;
    struct name_map built_in;   /* By each spelling that was asked for. */
    struct name_map stored;     /* Ours, by each name under which SQLite may use them. */
    struct name_map registered; /* Those of them that SQLite has. */
    struct name_map opaque;     /* Applications' own. */
    struct known_collation *all;
    collato_text drifted;   /* The first name with a foreign fingerprint that SQLite was refused. */
    collato_status refusal; /* Why SQLite's last request for a collation was not met. */
};

void registry_free(struct registry *registry);

/* One of ours by any spelling of a user's name. */
collato_status registry_built_in(struct registry *registry, collato_text name, const struct known_collation **out,
                                 collato_error **error);
collato_status registry_custom(struct registry *registry, const struct collation_definition *definition,
                               const struct known_collation **out, collato_error **error);
/* One of which only the name is known. */
collato_status registry_opaque(struct registry *registry, collato_text name, struct known_collation **out,
                               collato_error **error);
/* One that a schema has under another name than this machine would store: with another fingerprint, or with none.
 * `current` is NULL if there are no rules for it here. */
collato_status registry_variant(struct registry *registry, collato_text stored, const struct known_collation *current,
                                const struct known_collation **out, collato_error **error);

/* The collation that SQLite may use under this name, if it was met before. */
static inline const struct known_collation *registry_known(const struct registry *registry, collato_text stored)
{
    return name_map_get(&registry->stored, stored);
}

/* The same, opening it if need be, or an application's own. It fails for a fingerprint that is not this machine's. */
collato_status registry_resolve(collato_connection *connection, collato_text stored, const struct known_collation **out,
                                collato_error **error);

/* Fails if the name is one of ours or SQLite's, or could be taken for a stored one. */
collato_status registry_check_free_name(struct registry *registry, collato_text name, collato_error **error);

/* From now on, gives SQLite each collation that it asks for. */
void registry_answer_requests(collato_connection *connection);

#endif
