/* Opens each collation once for a connection, and gives it to SQLite on demand. */
#include "core/sqlite/registry.h"

#include "core/sqlite/live/definitions.h"

void registry_free(struct registry *registry)
{
    for (struct known_collation *known = registry->all; known; known = known->next) {
        if (known->collation.rules) {
            collation_release((collato_collation *)known->collation.rules);
        }
    }
    arena_free(&registry->arena);
}

/* NULL if memory ran out. */
static struct known_collation *add_known(struct registry *registry, const struct catalog_collation *collation)
{
    struct known_collation *known = ARENA_NEW(&registry->arena, struct known_collation);
    if (known) {
        known->collation = *collation;
        known->collation.rules = collation->rules ? collation_retain(collation->rules) : NULL;
        known->next = registry->all;
        registry->all = known;
    }
    return known;
}

static bool put_copy(struct registry *registry, struct name_map *map, collato_text name, struct known_collation *known)
{
    collato_text copy = arena_copy(&registry->arena, name);
    return copy.data && name_map_put(map, &registry->arena, copy, known);
}

/* Releases the rules. NULL if memory ran out. */
static struct known_collation *intern(struct registry *registry, collato_collation *rules)
{
    collato_text stored = collation_stored_name(rules);
    struct known_collation *known = name_map_get(&registry->stored, stored);
    if (!known) {
        known =
            add_known(registry, &(struct catalog_collation){
                                    .name = collation_name(rules), .stored = stored, .rules = rules, .has_key = true});
        known = known && name_map_put(&registry->stored, &registry->arena, stored, known) ? known : NULL;
    }
    collation_release(rules);
    return known;
}

collato_status registry_built_in(struct registry *registry, collato_text name, const struct known_collation **out,
                                 collato_error **error)
{
    *out = name_map_get(&registry->built_in, name);
    if (*out) {
        return COLLATO_OK;
    }
    collato_collation *rules = NULL;
    collato_status status = collation_open(name, &rules, error);
    if (status != COLLATO_OK) {
        return status;
    }
    struct known_collation *known = intern(registry, rules);
    if (!known || !put_copy(registry, &registry->built_in, name, known)) {
        return error_memory(error);
    }
    *out = known;
    return COLLATO_OK;
}

static bool is_defined_by(const struct known_collation *known, const struct collation_definition *definition)
{
    return known->rules.data && name_equals(known->collation.name, definition->name) &&
           text_equals(known->locale, definition->locale) && text_equals(known->rules, definition->rules);
}

static collato_text copy_or_empty(struct registry *registry, collato_text text)
{
    return arena_copy(&registry->arena, (collato_text){text_data(text), text.length});
}

collato_status registry_custom(struct registry *registry, const struct collation_definition *definition,
                               const struct known_collation **out, collato_error **error)
{
    for (*out = registry->all; *out; *out = (*out)->next) {
        if (is_defined_by(*out, definition)) {
            return COLLATO_OK;
        }
    }
    collato_collation *rules = NULL;
    collato_status status =
        collation_open_custom(definition->name, definition->locale, definition->rules, &rules, error);
    if (status != COLLATO_OK) {
        return status;
    }
    struct known_collation *known = intern(registry, rules);
    if (!known) {
        return error_memory(error);
    }
    /* Without these copies it is only opened again next time. */
    known->locale = copy_or_empty(registry, definition->locale);
    known->rules = known->locale.data ? copy_or_empty(registry, definition->rules) : NO_TEXT;
    *out = known;
    return COLLATO_OK;
}

collato_status registry_opaque(struct registry *registry, collato_text name, struct known_collation **out,
                               collato_error **error)
{
    *out = name_map_get(&registry->opaque, name);
    if (*out) {
        return COLLATO_OK;
    }
    collato_text copy = copy_or_empty(registry, name);
    *out = copy.data ? add_known(registry, &(struct catalog_collation){.name = copy, .stored = copy}) : NULL;
    return *out && name_map_put(&registry->opaque, &registry->arena, copy, *out) ? COLLATO_OK : error_memory(error);
}

collato_status registry_variant(struct registry *registry, collato_text stored, const struct known_collation *current,
                                const struct known_collation **out, collato_error **error)
{
    struct catalog_collation variant = current ? current->collation : (struct catalog_collation){0};
    for (*out = registry->all; *out; *out = (*out)->next) {
        const struct catalog_collation *known = &(*out)->collation;
        if ((known->drifted || known->unversioned) && known->rules == variant.rules &&
            name_equals(known->stored, stored)) {
            return COLLATO_OK;
        }
    }
    collato_text fingerprint;
    collato_text name = stored_name_split(stored, &fingerprint);
    variant.name = current ? variant.name : arena_copy(&registry->arena, name);
    variant.stored = arena_copy(&registry->arena, stored);
    variant.drifted = fingerprint.data != NULL;
    variant.unversioned = !variant.drifted;
    *out = variant.name.data && variant.stored.data ? add_known(registry, &variant) : NULL;
    return *out ? COLLATO_OK : error_memory(error);
}

/* A locale may be asked for by a plain name, which is right for a query though not for a schema. */
static collato_status resolve_plain(struct registry *registry, collato_text stored, collato_text name,
                                    collato_error **error)
{
    const struct known_collation *known = NULL;
    collato_status status = registry_built_in(registry, name, &known, error);
    if (status != COLLATO_OK || registry_known(registry, stored)) {
        return status;
    }
    if (collation_family(known->collation.rules) != FAMILY_LOCALE) {
        return error_set(error, COLLATO_ERROR_COLLATION, "SQLite knows collation %.*s as %.*s", TEXT_ARGUMENTS(stored),
                         TEXT_ARGUMENTS(known->collation.stored));
    }
    return put_copy(registry, &registry->stored, stored, (struct known_collation *)known) ? COLLATO_OK
                                                                                          : error_memory(error);
}

static collato_status resolve_fingerprinted(collato_connection *connection, collato_text stored, collato_text name,
                                            collato_error **error)
{
    const struct known_collation *known = NULL;
    collato_status status = registry_built_in(&connection->registry, name, &known, NULL);
    if (status == COLLATO_ERROR_MEMORY) {
        return error_memory(error);
    }
    status = known ? COLLATO_OK : definitions_register(connection, name, stored, error);
    return status || registry_known(&connection->registry, stored) ? status : connection_drift_error(stored, error);
}

collato_status registry_resolve(collato_connection *connection, collato_text stored, const struct known_collation **out,
                                collato_error **error)
{
    struct registry *registry = &connection->registry;
    *out = registry_known(registry, stored);
    if (*out) {
        return COLLATO_OK;
    }
    *out = name_map_get(&registry->opaque, stored);
    if (*out && (*out)->application) {
        return COLLATO_OK;
    }
    collato_text fingerprint;
    collato_text name = stored_name_split(stored, &fingerprint);
    collato_status status = fingerprint.data ? resolve_fingerprinted(connection, stored, name, error)
                                             : resolve_plain(registry, stored, name, error);
    *out = registry_known(registry, stored);
    return status;
}

collato_status registry_check_free_name(struct registry *registry, collato_text name, collato_error **error)
{
    if (name.length == 0 || memchr(name.data, '@', name.length) || memchr(name.data, '\0', name.length)) {
        return error_set(error, COLLATO_ERROR_COLLATION, "a collation's name can't be empty, or hold @ or NUL: '%.*s'",
                         TEXT_ARGUMENTS(name));
    }
    collato_text fingerprint;
    const struct known_collation *known = NULL;
    if (registry_built_in(registry, stored_name_split(name, &fingerprint), &known, NULL) == COLLATO_ERROR_MEMORY) {
        return error_memory(error);
    }
    if (known) {
        error_set(error, COLLATO_ERROR_COLLATION, "%.*s is the name of a built-in collation or locale",
                  TEXT_ARGUMENTS(name));
        error_hint(error, "choose another name");
        return COLLATO_ERROR_COLLATION;
    }
    return COLLATO_OK;
}

static int compare(void *rules, int a_length, const void *a, int b_length, const void *b)
{
    return collation_compare(rules, (collato_text){a, (size_t)a_length}, (collato_text){b, (size_t)b_length});
}

static void release_rules(void *rules)
{
    collation_release(rules);
}

/* SQLite asks for one of its own only to learn whether it exists in UTF-16 too. */
static bool is_sqlites_own(const collato_collation *rules)
{
    enum collation_family family = collation_family(rules);
    return family == FAMILY_BINARY || family == FAMILY_SQLITE_NOCASE || family == FAMILY_SQLITE_RTRIM;
}

/* In a UTF-16 file SQLite may ask again, and registering a name twice would expire every statement. */
static void answer_request(void *context, sqlite3 *db, int encoding, const char *name)
{
    (void)encoding;
    collato_connection *connection = context;
    struct registry *registry = &connection->registry;
    const struct known_collation *known = NULL;
    registry->refusal = registry_resolve(connection, text_of(name), &known, NULL);
    if (registry->refusal == COLLATO_ERROR_DRIFT && !registry->drifted.data) {
        registry->drifted = arena_copy(&registry->arena, text_of(name));
    }
    const collato_collation *rules = known ? known->collation.rules : NULL;
    if (!rules || is_sqlites_own(rules) || name_map_get(&registry->registered, text_of(name))) {
        return;
    }
    collato_collation *retained = collation_retain(rules);
    if (sqlite3_create_collation_v2(db, name, SQLITE_UTF8, retained, compare, release_rules) == SQLITE_OK) {
        put_copy(registry, &registry->registered, text_of(name), (struct known_collation *)known);
    } else {
        collation_release(retained);
    }
}

void registry_answer_requests(collato_connection *connection)
{
    sqlite3_collation_needed(connection->db, connection, answer_request);
}
