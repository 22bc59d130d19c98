/* Finding things in a catalog by name. */
#include "core/base/suggest.h"
#include "core/catalog/model.h"

enum {
    LONGEST_PATH = 3 /* SCHEMA.TABLE.COLUMN */
};

bool model_names_clash(const collato_catalog *catalog, collato_text a, collato_text b)
{
    return catalog->info.dialect == COLLATO_DIALECT_POSTGRESQL ? text_equals(a, b) : name_equals(a, b);
}

static bool in_schema(const struct catalog_table *table, collato_text schema)
{
    return schema.length == 0 || name_equals(table->schema.length ? table->schema : TEXT("main"), schema);
}

const struct model_table *model_table_named(const collato_catalog *catalog, collato_text schema, collato_text name)
{
    const struct model_table *found = NULL;
    const struct model_table *table =
        catalog->bucket_count ? catalog->buckets[name_hash(name) & (catalog->bucket_count - 1)] : NULL;
    for (; table; table = table->next_in_bucket) {
        if (!name_equals(table->table.name, name) || !in_schema(&table->table, schema)) {
            continue;
        }
        if (model_names_clash(catalog, table->table.name, name) &&
            (schema.length == 0 || model_names_clash(catalog, table->table.schema, schema))) {
            return table;
        }
        found = found ? found : table;
    }
    return found;
}

size_t model_column_named(const struct catalog_table *table, collato_text name)
{
    size_t found = NO_COLUMN;
    for (size_t i = 0; i < table->column_count; i++) {
        if (text_equals(table->columns[i].name, name)) {
            return i;
        }
        if (found == NO_COLUMN && name_equals(table->columns[i].name, name)) {
            found = i;
        }
    }
    return found;
}

const struct model_collation *model_collation_named(const collato_catalog *catalog, collato_text name)
{
    for (size_t i = 0; i < catalog->collation_count; i++) {
        if (model_names_clash(catalog, catalog->collations[i]->collation.name, name)) {
            return catalog->collations[i];
        }
    }
    return NULL;
}

/* A bare name may mean a table outside the search path only if no other could be meant. */
static const struct model_table *rival_of(const struct model_table *table)
{
    const struct model_table *rival = table->off_path ? table->next_in_bucket : NULL;
    while (rival && !text_equals(rival->table.name, table->table.name)) {
        rival = rival->next_in_bucket;
    }
    return rival;
}

collato_status model_find_table(const collato_catalog *catalog, collato_text schema, collato_text name,
                                const struct model_table **out, collato_error **error)
{
    *out = model_table_named(catalog, schema, name);
    const struct model_table *rival = *out && schema.length == 0 ? rival_of(*out) : NULL;
    if (rival) {
        error_set(error, COLLATO_ERROR_NAME, "both %s and %s have a table %s, and neither is in the search path",
                  (*out)->table.schema.data, rival->table.schema.data, rival->table.name.data);
        error_hint(error, "write SCHEMA.TABLE.COLUMN");
        return COLLATO_ERROR_NAME;
    }
    if (*out) {
        return COLLATO_OK;
    }
    error_set(error, COLLATO_ERROR_NAME, "no such table: %.*s%s%.*s", TEXT_ARGUMENTS(schema), schema.length ? "." : "",
              TEXT_ARGUMENTS(name));
    const struct model_table *elsewhere = model_table_named(catalog, NO_TEXT, name);
    if (elsewhere && elsewhere->table.schema.length) {
        error_hint(error, "did you mean %.*s.%.*s?", TEXT_ARGUMENTS(elsewhere->table.schema),
                   TEXT_ARGUMENTS(elsewhere->table.name));
        return COLLATO_ERROR_NAME;
    }
    struct suggestion nearest = {.wanted = name};
    for (size_t i = 0; i < catalog->table_count; i++) {
        suggestion_offer(&nearest, catalog->tables[i]->table.name);
    }
    error_suggest(error, nearest.best);
    return COLLATO_ERROR_NAME;
}

collato_status model_find_column(const struct catalog_table *table, collato_text name, size_t *out,
                                 collato_error **error)
{
    *out = model_column_named(table, name);
    if (*out != NO_COLUMN) {
        return COLLATO_OK;
    }
    struct suggestion nearest = {.wanted = name};
    for (size_t i = 0; i < table->column_count; i++) {
        suggestion_offer(&nearest, table->columns[i].name);
    }
    error_set(error, COLLATO_ERROR_NAME, "no such column: %.*s.%.*s", TEXT_ARGUMENTS(table->name),
              TEXT_ARGUMENTS(name));
    error_suggest(error, nearest.best);
    return COLLATO_ERROR_NAME;
}

/* Adds the name that starts at `*at`, without its quotes, and stops at the dot or the end that must follow. */
static bool read_name(collato_text path, size_t *at, struct buffer *name)
{
    char open = (char)(*at < path.length ? path.data[*at] : '.');
    if (open != '"' && open != '`' && open != '[') {
        for (; *at < path.length && path.data[*at] != '.'; ++*at) {
            buffer_add_byte(name, path.data[*at]);
        }
        return open != '.';
    }
    char close = (char)(open == '[' ? ']' : open);
    for (++*at; *at < path.length; ++*at) {
        if (path.data[*at] == close) {
            ++*at;
            if (*at == path.length || path.data[*at] != close || open == '[') {
                return *at == path.length || path.data[*at] == '.';
            }
        }
        buffer_add_byte(name, path.data[*at]);
    }
    return false;
}

/* The number of names, or 0 if this is no path. */
static size_t split_path(collato_text path, struct buffer names[LONGEST_PATH])
{
    size_t at = 0;
    for (size_t count = 1; count <= LONGEST_PATH && read_name(path, &at, &names[count - 1]); count++, at++) {
        if (at == path.length) {
            return count;
        }
    }
    return 0;
}

/* A shell strips quotes, so a path may come with bare names that hold dots or start with a quote. */
static bool find_bare_path(const collato_catalog *catalog, collato_text path, const struct model_table **table,
                           size_t *column)
{
    for (size_t dot = 0; dot < path.length; dot++) {
        *table = path.data[dot] == '.' ? model_table_named(catalog, NO_TEXT, (collato_text){path.data, dot}) : NULL;
        *column = *table && !rival_of(*table)
                      ? model_column_named(&(*table)->table, text_slice(path, (collato_span){dot + 1, path.length}))
                      : NO_COLUMN;
        if (*column != NO_COLUMN) {
            return true;
        }
    }
    return false;
}

static collato_status find_quoted_path(const collato_catalog *catalog, collato_text path,
                                       const struct model_table **table, size_t *column, collato_error **error)
{
    struct buffer names[LONGEST_PATH] = {0};
    size_t count = split_path(path, names);
    collato_status status;
    if (names[0].failed || names[1].failed || names[2].failed) {
        status = error_memory(error);
    } else if (count < 2) {
        status = error_set(error, COLLATO_ERROR_ARGUMENT, "'%.*s' does not name a column", TEXT_ARGUMENTS(path));
        error_hint(error,
                   "write TABLE.COLUMN or SCHEMA.TABLE.COLUMN, with double quotes around a name that needs them");
    } else {
        collato_text schema = count == LONGEST_PATH ? buffer_text(&names[0]) : NO_TEXT;
        status = model_find_table(catalog, schema, buffer_text(&names[count - 2]), table, error);
        if (status == COLLATO_OK) {
            status = model_find_column(&(*table)->table, buffer_text(&names[count - 1]), column, error);
        }
    }
    for (size_t i = 0; i < LONGEST_PATH; i++) {
        buffer_free(&names[i]);
    }
    return status;
}

collato_status model_find_path(const collato_catalog *catalog, collato_text path, const struct model_table **table,
                               size_t *column, collato_error **error)
{
    collato_status status = find_quoted_path(catalog, path, table, column, NULL);
    if (status == COLLATO_OK || (status != COLLATO_ERROR_MEMORY && find_bare_path(catalog, path, table, column))) {
        return COLLATO_OK;
    }
    return find_quoted_path(catalog, path, table, column, error);
}

static void suggest_defined_collation(const collato_catalog *catalog, collato_text name, collato_error **error)
{
    struct suggestion nearest = {.wanted = name};
    for (size_t i = 0; catalog && i < catalog->collation_count; i++) {
        if (catalog->collations[i]->defined) {
            suggestion_offer(&nearest, catalog->collations[i]->collation.name);
        }
    }
    error_suggest(error, nearest.best);
}

collato_status model_open_collation(const collato_catalog *catalog, collato_text name, struct catalog_collation *out,
                                    collato_error **error)
{
    bool on_server = catalog && catalog->info.dialect == COLLATO_DIALECT_POSTGRESQL;
    if (name.length == 0) {
        name = on_server ? TEXT("default") : TEXT("BINARY");
    }
    const struct model_collation *known = catalog ? model_collation_named(catalog, name) : NULL;
    /* A schema's drifted or unversioned name is that schema's alone: a new use gets this machine's rules. */
    if (known && (on_server || known->defined || !(known->collation.drifted || known->collation.unversioned))) {
        *out = known->collation;
        out->rules = out->rules ? collation_retain(out->rules) : NULL;
        return COLLATO_OK;
    }
    collato_collation *rules = NULL;
    collato_status status = collation_open(name, &rules, on_server ? NULL : error);
    *out = (struct catalog_collation){.name = name, .stored = name};
    if (status == COLLATO_OK) {
        *out = (struct catalog_collation){collation_name(rules), collation_stored_name(rules), rules, .has_key = true};
    } else if (on_server) {
        /* Only the server knows all its names. */
        status = status == COLLATO_ERROR_MEMORY ? error_memory(error) : COLLATO_OK;
    } else if (status == COLLATO_ERROR_COLLATION) {
        suggest_defined_collation(catalog, name, error);
    }
    return status;
}
