/* Building a catalog. Each addition checks its input first, and counts the new object last. */
#include "core/catalog/model.h"

#include <stdlib.h>

enum {
    FIRST_BUCKET_COUNT = 16
};

/* What one addition carries into arena_run. */
struct addition {
    collato_catalog *catalog;
    struct model_table *table;
    const void *object;
};

#define GROW(arena, items, count) ((items) = arena_grow(arena, items, count, sizeof *(items)))

static collato_status add(collato_catalog *catalog, void (*work)(void *), const void *object, collato_error **error)
{
    struct addition addition = {catalog, catalog->table_count ? catalog->tables[catalog->table_count - 1] : NULL,
                                object};
    return arena_run(&catalog->arena, work, &addition) == COLLATO_OK ? COLLATO_OK : error_memory(error);
}

static collato_status refuse(collato_error **error, const char *why)
{
    return error_set(error, COLLATO_ERROR_ARGUMENT, "%s", why);
}

static collato_status refuse_twice(collato_error **error, const char *what, collato_text name)
{
    return error_set(error, COLLATO_ERROR_ARGUMENT, "the catalog already has the %s '%.*s'", what,
                     TEXT_ARGUMENTS(name));
}

static const struct catalog_table *last_table(const collato_catalog *catalog)
{
    return catalog->table_count ? &catalog->tables[catalog->table_count - 1]->table : NULL;
}

collato_status model_create(const collato_catalog_info *info, collato_catalog **out, collato_error **error)
{
    *out = NULL;
    if ((unsigned)info->dialect > COLLATO_DIALECT_POSTGRESQL) {
        return refuse(error, "unknown dialect");
    }
    collato_catalog *catalog = calloc(1, sizeof *catalog);
    if (!catalog) {
        return error_memory(error);
    }
    catalog->info = *info;
    catalog->info.size = sizeof *info;
    *out = catalog;
    return COLLATO_OK;
}

void model_free(collato_catalog *catalog)
{
    if (!catalog) {
        return;
    }
    for (size_t i = 0; i < catalog->collation_count; i++) {
        collation_release((collato_collation *)catalog->collations[i]->collation.rules);
    }
    arena_free(&catalog->arena);
    free(catalog);
}

/* Collations */

static const struct catalog_collation *append_collation(collato_catalog *catalog, const struct model_collation *from)
{
    struct arena *arena = &catalog->arena;
    struct model_collation *copy = ARENA_NEW(arena, struct model_collation);
    *copy = *from;
    collato_text *texts[] = {&copy->collation.name,     &copy->collation.stored, &copy->info.locale,
                             &copy->info.rules,         &copy->info.server_name, &copy->info.recorded_version,
                             &copy->info.actual_version};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        *texts[i] = arena_copy(arena, *texts[i]);
    }
    copy->info.size = sizeof copy->info;
    copy->info.name = copy->collation.name;
    *ARENA_APPEND(arena, catalog->collations, catalog->collation_count) = copy;
    if (copy->collation.rules) {
        collation_retain(copy->collation.rules);
    }
    return &copy->collation;
}

/* The catalog's own copy of a collation. One that we can't open is listed, as the application's. */
static const struct catalog_collation *intern(collato_catalog *catalog, const struct catalog_collation *collation)
{
    for (size_t i = 0; i < catalog->collation_count; i++) {
        const struct catalog_collation *known = &catalog->collations[i]->collation;
        if (text_equals(known->name, collation->name) && text_equals(known->stored, collation->stored)) {
            return known;
        }
    }
    struct model_collation copy = {.collation = *collation};
    if (!collation->rules && catalog->info.dialect == COLLATO_DIALECT_SQLITE) {
        copy.info.provider = COLLATO_PROVIDER_APPLICATION;
        copy.defined = true;
    }
    return append_collation(catalog, &copy);
}

static void store_collation(void *context)
{
    const struct addition *addition = context;
    append_collation(addition->catalog, addition->object);
}

collato_status model_add_collation(collato_catalog *catalog, const collato_collation_info *info, collato_error **error)
{
    if (info->name.length == 0 || (unsigned)info->provider > COLLATO_PROVIDER_CITEXT) {
        return refuse(error, "a collation needs a name and a known provider");
    }
    const struct model_collation *known = model_collation_named(catalog, info->name);
    if (known && model_names_clash(catalog, known->collation.name, info->name)) {
        return refuse_twice(error, "collation", info->name);
    }
    struct model_collation defined = {.info = *info, .defined = true};
    defined.collation.name = info->name;
    defined.collation.stored = info->server_name.length ? info->server_name : info->name;
    defined.collation.drifted = info->recorded_version.length && info->actual_version.length &&
                                !text_equals(info->recorded_version, info->actual_version);
    collato_collation *rules = NULL;
    if (info->provider == COLLATO_PROVIDER_COLLATO) {
        collato_status status = collation_open_custom(info->name, info->locale, info->rules, &rules, error);
        if (status != COLLATO_OK) {
            return status;
        }
        defined.collation.rules = rules;
        defined.collation.stored = collation_stored_name(rules);
        defined.collation.has_key = true;
    }
    collato_status status = add(catalog, store_collation, &defined, error);
    collation_release(rules);
    return status;
}

/* Tables */

/* Chains keep the order of the tables, which is the order of search. */
static void link_table(collato_catalog *catalog, struct model_table *table)
{
    struct model_table **link = &catalog->buckets[name_hash(table->table.name) & (catalog->bucket_count - 1)];
    while (*link) {
        link = &(*link)->next_in_bucket;
    }
    table->next_in_bucket = NULL;
    *link = table;
}

static void make_room_for_table(collato_catalog *catalog)
{
    GROW(&catalog->arena, catalog->tables, catalog->table_count);
    if (catalog->table_count < catalog->bucket_count) {
        return;
    }
    size_t count = catalog->bucket_count ? catalog->bucket_count * 2 : FIRST_BUCKET_COUNT;
    catalog->buckets = ARENA_ARRAY(&catalog->arena, struct model_table *, count);
    catalog->bucket_count = count;
    for (size_t i = 0; i < catalog->table_count; i++) {
        link_table(catalog, catalog->tables[i]);
    }
}

static struct model_table *new_table(collato_catalog *catalog, const struct catalog_table *from)
{
    struct arena *arena = &catalog->arena;
    struct model_table *table = ARENA_NEW(arena, struct model_table);
    table->table = (struct catalog_table){.schema = arena_copy(arena, from->schema),
                                          .name = arena_copy(arena, from->name),
                                          .kind = from->kind,
                                          .sql = arena_copy(arena, from->sql),
                                          .without_rowid = from->without_rowid,
                                          .strict = from->strict,
                                          .rowid_column = from->rowid_column};
    table->info = (collato_table_info){.size = sizeof table->info,
                                       .schema = table->table.schema,
                                       .name = table->table.name,
                                       .kind = (collato_table_kind)from->kind,
                                       .flags = (from->without_rowid ? COLLATO_TABLE_WITHOUT_ROWID : 0) |
                                                (from->strict ? COLLATO_TABLE_STRICT : 0),
                                       .sql = table->table.sql};
    return table;
}

static void append_column(collato_catalog *catalog, struct model_table *table, const struct catalog_column *from)
{
    struct arena *arena = &catalog->arena;
    size_t position = table->table.column_count;
    struct catalog_column column = *from;
    column.name = arena_copy(arena, from->name);
    column.type = arena_copy(arena, from->type);
    column.collation = intern(catalog, from->collation);
    GROW(arena, table->table.columns, position);
    GROW(arena, table->columns, position);
    table->table.columns[position] = column;
    table->columns[position] = (collato_column_info){
        .size = sizeof(collato_column_info),
        .name = column.name,
        .type = column.type,
        .collation = column.collation->name,
        .flags = (column.not_null ? COLLATO_COLUMN_NOT_NULL : 0) | (column.generated ? COLLATO_COLUMN_GENERATED : 0) |
                 (column.hidden ? COLLATO_COLUMN_HIDDEN : 0) |
                 (position == table->table.rowid_column ? COLLATO_COLUMN_ROWID : 0),
        .provenance = table->table.kind == TABLE_VIEW ? COLLATO_PROVENANCE_INHERITED
                      : column.declared               ? COLLATO_PROVENANCE_DECLARED
                                                      : COLLATO_PROVENANCE_DEFAULT,
        .position = position};
    table->info.column_count = ++table->table.column_count;
}

static collato_index_role role_of(const struct catalog_index *index)
{
    if (index->origin == INDEX_CREATED) {
        return index->unique ? COLLATO_ROLE_UNIQUE_INDEX : COLLATO_ROLE_INDEX;
    }
    return index->origin == INDEX_PRIMARY_KEY ? COLLATO_ROLE_PRIMARY_KEY : COLLATO_ROLE_UNIQUE_CONSTRAINT;
}

/* Without its terms. */
static void append_index(collato_catalog *catalog, struct model_table *table, const struct catalog_index *from)
{
    struct arena *arena = &catalog->arena;
    size_t position = table->table.index_count;
    struct catalog_index index = *from;
    index.name = arena_copy(arena, from->name);
    index.where = arena_copy(arena, from->where);
    index.terms = NULL;
    index.term_count = 0;
    GROW(arena, table->table.indexes, position);
    GROW(arena, table->indexes, position);
    table->table.indexes[position] = index;
    table->indexes[position].info = (collato_index_info){.size = sizeof(collato_index_info),
                                                         .name = index.name,
                                                         .kind = (collato_index_kind)index.kind,
                                                         .role = role_of(&index),
                                                         .condition = index.where};
    table->info.index_count = ++table->table.index_count;
}

/* No text for NO_COLUMN. */
static collato_text column_name(const struct model_table *table, size_t column)
{
    return column < table->table.column_count ? table->table.columns[column].name : NO_TEXT;
}

static void append_term(collato_catalog *catalog, struct model_table *table, const struct catalog_term *from)
{
    struct arena *arena = &catalog->arena;
    struct catalog_index *index = &table->table.indexes[table->table.index_count - 1];
    struct model_index *described = &table->indexes[table->table.index_count - 1];
    struct catalog_term term = *from;
    term.expression = arena_copy(arena, from->expression);
    term.collation = intern(catalog, from->collation);
    GROW(arena, index->terms, index->term_count);
    GROW(arena, described->terms, index->term_count);
    index->terms[index->term_count] = term;
    described->terms[index->term_count] =
        (collato_term_info){.size = sizeof(collato_term_info),
                            .column = column_name(table, term.column),
                            .expression = term.column == NO_COLUMN ? term.expression : NO_TEXT,
                            .collation = term.collation->name,
                            .flags = term.descending ? COLLATO_TERM_DESCENDING : 0,
                            .provenance = term.declared ? COLLATO_PROVENANCE_DECLARED : COLLATO_PROVENANCE_INHERITED};
    described->info.term_count = ++index->term_count;
}

static void append_foreign_key(collato_catalog *catalog, struct model_table *table,
                               const collato_foreign_key_info *from)
{
    struct arena *arena = &catalog->arena;
    size_t position = table->table.foreign_key_count;
    collato_foreign_key_info info = {.size = sizeof info,
                                     .parent_schema = arena_copy(arena, from->parent_schema),
                                     .parent = arena_copy(arena, from->parent)};
    GROW(arena, table->table.foreign_keys, position);
    GROW(arena, table->foreign_keys, position);
    table->table.foreign_keys[position].parent = info.parent;
    table->foreign_keys[position].info = info;
    table->info.foreign_key_count = ++table->table.foreign_key_count;
}

static void append_reference(collato_catalog *catalog, struct model_table *table, size_t column,
                             collato_text parent_column)
{
    struct arena *arena = &catalog->arena;
    struct catalog_foreign_key *key = &table->table.foreign_keys[table->table.foreign_key_count - 1];
    struct model_foreign_key *described = &table->foreign_keys[table->table.foreign_key_count - 1];
    size_t position = key->column_count;
    parent_column = parent_column.length ? arena_copy(arena, parent_column) : NO_TEXT;
    GROW(arena, key->columns, position);
    GROW(arena, described->references, position);
    if (parent_column.data) {
        GROW(arena, key->parent_columns, position)[position] = parent_column;
    }
    key->columns[position] = column;
    described->references[position] =
        (collato_reference_info){sizeof(collato_reference_info), column_name(table, column), parent_column};
    described->info.reference_count = ++key->column_count;
}

static void store_table(void *context)
{
    const struct addition *addition = context;
    collato_catalog *catalog = addition->catalog;
    const struct catalog_table *from = addition->object;
    struct model_table *table = new_table(catalog, from);
    for (size_t i = 0; i < from->column_count; i++) {
        append_column(catalog, table, &from->columns[i]);
    }
    for (size_t i = 0; i < from->index_count; i++) {
        append_index(catalog, table, &from->indexes[i]);
        for (size_t j = 0; j < from->indexes[i].term_count; j++) {
            append_term(catalog, table, &from->indexes[i].terms[j]);
        }
    }
    for (size_t i = 0; i < from->foreign_key_count; i++) {
        const struct catalog_foreign_key *key = &from->foreign_keys[i];
        append_foreign_key(catalog, table, &(collato_foreign_key_info){.parent = key->parent});
        for (size_t j = 0; j < key->column_count; j++) {
            append_reference(catalog, table, key->columns[j], key->parent_columns ? key->parent_columns[j] : NO_TEXT);
        }
    }
    make_room_for_table(catalog);
    link_table(catalog, table);
    table->position = catalog->table_count;
    catalog->tables[catalog->table_count++] = table;
}

collato_status model_copy_table(collato_catalog *catalog, const struct catalog_table *table, collato_error **error)
{
    return add(catalog, store_table, table, error);
}

collato_status model_add_table(collato_catalog *catalog, const collato_table_info *info, collato_error **error)
{
    if (!info->name.data || (unsigned)info->kind > COLLATO_TABLE_VIRTUAL) {
        return refuse(error, "a table needs a name and a known kind");
    }
    const struct model_table *known = model_table_named(catalog, info->schema, info->name);
    if (known && model_names_clash(catalog, known->table.name, info->name) &&
        model_names_clash(catalog, known->table.schema, info->schema)) {
        return refuse_twice(error, "table", info->name);
    }
    struct catalog_table table = {.schema = info->schema,
                                  .name = info->name,
                                  .kind = (enum table_kind)info->kind,
                                  .sql = info->sql,
                                  .without_rowid = info->flags & COLLATO_TABLE_WITHOUT_ROWID,
                                  .strict = info->flags & COLLATO_TABLE_STRICT,
                                  .rowid_column = NO_COLUMN};
    return add(catalog, store_table, &table, error);
}

/* The parts of a table, one at a time */

static void store_column(void *context)
{
    const struct addition *addition = context;
    append_column(addition->catalog, addition->table, addition->object);
}

collato_status model_add_column(collato_catalog *catalog, const collato_column_info *info, collato_error **error)
{
    const struct catalog_table *table = last_table(catalog);
    if (!table || !info->name.data) {
        return refuse(error, "a column needs a name, and comes after its table");
    }
    size_t known = model_column_named(table, info->name);
    if (known != NO_COLUMN && model_names_clash(catalog, table->columns[known].name, info->name)) {
        return refuse_twice(error, "column", info->name);
    }
    struct catalog_collation collation;
    collato_status status = model_open_collation(catalog, info->collation, &collation, error);
    if (status != COLLATO_OK) {
        return status;
    }
    struct catalog_column column = {.name = info->name,
                                    .type = info->type,
                                    .affinity = affinity_of_type(info->type),
                                    .collation = &collation,
                                    .declared = info->collation.length > 0,
                                    .not_null = info->flags & COLLATO_COLUMN_NOT_NULL,
                                    .hidden = info->flags & COLLATO_COLUMN_HIDDEN,
                                    .generated = info->flags & COLLATO_COLUMN_GENERATED};
    status = add(catalog, store_column, &column, error);
    if (status == COLLATO_OK && (info->flags & COLLATO_COLUMN_ROWID)) {
        struct model_table *owner = catalog->tables[catalog->table_count - 1];
        owner->table.rowid_column = table->column_count - 1;
        owner->columns[table->column_count - 1].flags |= COLLATO_COLUMN_ROWID;
    }
    collation_release((collato_collation *)collation.rules);
    return status;
}

static void store_index(void *context)
{
    const struct addition *addition = context;
    append_index(addition->catalog, addition->table, addition->object);
}

collato_status model_add_index(collato_catalog *catalog, const collato_index_info *info, collato_error **error)
{
    if (!last_table(catalog) || (unsigned)info->kind > COLLATO_KIND_SORTKEY ||
        (unsigned)info->role > COLLATO_ROLE_PRIMARY_KEY) {
        return refuse(error, "an index needs a known kind and role, and comes after its table");
    }
    struct catalog_index index = {.name = info->name,
                                  .kind = (enum index_kind)info->kind,
                                  .origin = info->role == COLLATO_ROLE_PRIMARY_KEY         ? INDEX_PRIMARY_KEY
                                            : info->role == COLLATO_ROLE_UNIQUE_CONSTRAINT ? INDEX_UNIQUE_CONSTRAINT
                                                                                           : INDEX_CREATED,
                                  .unique = info->role != COLLATO_ROLE_INDEX,
                                  .ours = true,
                                  .where = info->condition.length ? info->condition : NO_TEXT};
    return add(catalog, store_index, &index, error);
}

static void store_term(void *context)
{
    const struct addition *addition = context;
    append_term(addition->catalog, addition->table, addition->object);
}

collato_status model_add_term(collato_catalog *catalog, const collato_term_info *info, collato_error **error)
{
    const struct catalog_table *table = last_table(catalog);
    if (!table || table->index_count == 0 || (info->column.length > 0) == (info->expression.length > 0)) {
        return refuse(error, "a term needs either a column or an expression, and comes after its index");
    }
    struct catalog_term term = {.column = NO_COLUMN,
                                .expression = info->expression,
                                .declared = info->collation.length > 0,
                                .keyed = table->indexes[table->index_count - 1].kind != INDEX_BTREE,
                                .descending = info->flags & COLLATO_TERM_DESCENDING};
    struct catalog_collation named = {0};
    collato_status status =
        info->column.length ? model_find_column(table, info->column, &term.column, error) : COLLATO_OK;
    if (status == COLLATO_OK && term.column != NO_COLUMN && !term.declared) {
        term.collation = table->columns[term.column].collation;
    } else if (status == COLLATO_OK) {
        status = model_open_collation(catalog, info->collation, &named, error);
        term.collation = &named;
    }
    if (status == COLLATO_OK) {
        status = add(catalog, store_term, &term, error);
    }
    collation_release((collato_collation *)named.rules);
    return status;
}

static void store_foreign_key(void *context)
{
    const struct addition *addition = context;
    append_foreign_key(addition->catalog, addition->table, addition->object);
}

collato_status model_add_foreign_key(collato_catalog *catalog, const collato_foreign_key_info *info,
                                     collato_error **error)
{
    if (!last_table(catalog) || !info->parent.data) {
        return refuse(error, "a foreign key needs a parent, and comes after its table");
    }
    return add(catalog, store_foreign_key, info, error);
}

static void store_reference(void *context)
{
    const struct addition *addition = context;
    const collato_reference_info *info = addition->object;
    append_reference(addition->catalog, addition->table, model_column_named(&addition->table->table, info->column),
                     info->parent_column);
}

collato_status model_add_reference(collato_catalog *catalog, const collato_reference_info *info, collato_error **error)
{
    const struct catalog_table *table = last_table(catalog);
    if (!table || table->foreign_key_count == 0) {
        return refuse(error, "a reference comes after its foreign key");
    }
    const struct catalog_foreign_key *key = &table->foreign_keys[table->foreign_key_count - 1];
    if (key->column_count > 0 && (key->parent_columns != NULL) != (info->parent_column.length > 0)) {
        return refuse(error, "either all references of a foreign key name a parent column, or none does");
    }
    size_t column;
    collato_status status = model_find_column(table, info->column, &column, error);
    return status == COLLATO_OK ? add(catalog, store_reference, info, error) : status;
}

static void store_trigger(void *context)
{
    const struct addition *addition = context;
    collato_catalog *catalog = addition->catalog;
    struct arena *arena = &catalog->arena;
    const collato_trigger_info *from = addition->object;
    collato_trigger_info copy = {sizeof copy, arena_copy(arena, from->schema), arena_copy(arena, from->name),
                                 arena_copy(arena, from->table), arena_copy(arena, from->sql)};
    *ARENA_APPEND(arena, catalog->triggers, catalog->trigger_count) = copy;
}

collato_status model_add_trigger(collato_catalog *catalog, const collato_trigger_info *info, collato_error **error)
{
    if (!info->name.data || !info->table.data) {
        return refuse(error, "a trigger needs a name and a table");
    }
    return add(catalog, store_trigger, info, error);
}
