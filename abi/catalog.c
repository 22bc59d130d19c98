/* collato/catalog.h */
#include "core/base/handoff.h"
#include "core/sqlite/snapshot.h"
#include "core/translate/model_mismatch.h"

#include <stdlib.h>

collato_status collato_catalog_create(const collato_catalog_info *info, collato_catalog **out, collato_error **error)
{
    collato_catalog_info read;
    *out = NULL;
    collato_status status = options_read(&read, sizeof read, info, error);
    return status == COLLATO_OK ? model_create(&read, out, error) : status;
}

void collato_catalog_free(collato_catalog *catalog)
{
    model_free(catalog);
}

collato_status collato_catalog_add_collation(collato_catalog *catalog, const collato_collation_info *collation,
                                             collato_error **error)
{
    collato_collation_info read;
    collato_status status = options_read(&read, sizeof read, collation, error);
    return status == COLLATO_OK ? model_add_collation(catalog, &read, error) : status;
}

collato_status collato_catalog_add_table(collato_catalog *catalog, const collato_table_info *table,
                                         collato_error **error)
{
    collato_table_info read;
    collato_status status = options_read(&read, sizeof read, table, error);
    return status == COLLATO_OK ? model_add_table(catalog, &read, error) : status;
}

collato_status collato_catalog_add_column(collato_catalog *catalog, const collato_column_info *column,
                                          collato_error **error)
{
    collato_column_info read;
    collato_status status = options_read(&read, sizeof read, column, error);
    return status == COLLATO_OK ? model_add_column(catalog, &read, error) : status;
}

collato_status collato_catalog_add_index(collato_catalog *catalog, const collato_index_info *index,
                                         collato_error **error)
{
    collato_index_info read;
    collato_status status = options_read(&read, sizeof read, index, error);
    return status == COLLATO_OK ? model_add_index(catalog, &read, error) : status;
}

collato_status collato_catalog_add_term(collato_catalog *catalog, const collato_term_info *term, collato_error **error)
{
    collato_term_info read;
    collato_status status = options_read(&read, sizeof read, term, error);
    return status == COLLATO_OK ? model_add_term(catalog, &read, error) : status;
}

collato_status collato_catalog_add_foreign_key(collato_catalog *catalog, const collato_foreign_key_info *foreign_key,
                                               collato_error **error)
{
    collato_foreign_key_info read;
    collato_status status = options_read(&read, sizeof read, foreign_key, error);
    return status == COLLATO_OK ? model_add_foreign_key(catalog, &read, error) : status;
}

collato_status collato_catalog_add_reference(collato_catalog *catalog, const collato_reference_info *reference,
                                             collato_error **error)
{
    collato_reference_info read;
    collato_status status = options_read(&read, sizeof read, reference, error);
    return status == COLLATO_OK ? model_add_reference(catalog, &read, error) : status;
}

collato_status collato_catalog_add_trigger(collato_catalog *catalog, const collato_trigger_info *trigger,
                                           collato_error **error)
{
    collato_trigger_info read;
    collato_status status = options_read(&read, sizeof read, trigger, error);
    return status == COLLATO_OK ? model_add_trigger(catalog, &read, error) : status;
}

const collato_catalog_info *collato_catalog_describe(const collato_catalog *catalog)
{
    return &catalog->info;
}

size_t collato_catalog_table_count(const collato_catalog *catalog)
{
    return catalog->table_count;
}

const collato_table_info *collato_catalog_table_at(const collato_catalog *catalog, size_t table)
{
    return table < catalog->table_count ? &catalog->tables[table]->info : NULL;
}

const collato_column_info *collato_catalog_column_at(const collato_catalog *catalog, size_t table, size_t column)
{
    const collato_table_info *owner = collato_catalog_table_at(catalog, table);
    return owner && column < owner->column_count ? &catalog->tables[table]->columns[column] : NULL;
}

const collato_index_info *collato_catalog_index_at(const collato_catalog *catalog, size_t table, size_t index)
{
    const collato_table_info *owner = collato_catalog_table_at(catalog, table);
    return owner && index < owner->index_count ? &catalog->tables[table]->indexes[index].info : NULL;
}

const collato_term_info *collato_catalog_term_at(const collato_catalog *catalog, size_t table, size_t index,
                                                 size_t term)
{
    const collato_index_info *owner = collato_catalog_index_at(catalog, table, index);
    return owner && term < owner->term_count ? &catalog->tables[table]->indexes[index].terms[term] : NULL;
}

const collato_foreign_key_info *collato_catalog_foreign_key_at(const collato_catalog *catalog, size_t table,
                                                               size_t foreign_key)
{
    const collato_table_info *owner = collato_catalog_table_at(catalog, table);
    return owner && foreign_key < owner->foreign_key_count ? &catalog->tables[table]->foreign_keys[foreign_key].info
                                                           : NULL;
}

const collato_reference_info *collato_catalog_reference_at(const collato_catalog *catalog, size_t table,
                                                           size_t foreign_key, size_t reference)
{
    const collato_foreign_key_info *owner = collato_catalog_foreign_key_at(catalog, table, foreign_key);
    return owner && reference < owner->reference_count
               ? &catalog->tables[table]->foreign_keys[foreign_key].references[reference]
               : NULL;
}

const collato_trigger_info *collato_catalog_trigger_at(const collato_catalog *catalog, size_t trigger)
{
    return trigger < catalog->trigger_count ? &catalog->triggers[trigger] : NULL;
}

const collato_collation_info *collato_catalog_collation_at(const collato_catalog *catalog, size_t collation)
{
    for (size_t i = 0; i < catalog->collation_count; i++) {
        if (catalog->collations[i]->defined && collation-- == 0) {
            return &catalog->collations[i]->info;
        }
    }
    return NULL;
}

collato_status collato_catalog_find_table(const collato_catalog *catalog, const char *schema, size_t schema_len,
                                          const char *name, size_t name_len, size_t *table, collato_error **error)
{
    const struct model_table *found;
    collato_status status =
        model_find_table(catalog, (collato_text){schema, schema_len}, (collato_text){name, name_len}, &found, error);
    *table = status == COLLATO_OK ? found->position : SIZE_MAX;
    return status;
}

collato_status collato_catalog_find_column(const collato_catalog *catalog, const char *path, size_t path_len,
                                           size_t *table, size_t *column, collato_error **error)
{
    const struct model_table *found;
    collato_status status = model_find_path(catalog, (collato_text){path, path_len}, &found, column, error);
    *table = status == COLLATO_OK ? found->position : SIZE_MAX;
    return status;
}

collato_status collato_catalog_compare(const collato_catalog *model, const collato_catalog *live,
                                       collato_diagnostics **out, collato_error **error)
{
    *out = calloc(1, sizeof **out);
    collato_status status = *out ? model_mismatches(model, live, *out, error) : error_memory(error);
    if (status != COLLATO_OK) {
        collato_diagnostics_free(*out);
        *out = NULL;
    }
    return status;
}

collato_status collato_connection_catalog(collato_connection *connection, collato_catalog **out, collato_error **error)
{
    *out = NULL;
    collato_status status = connection_enter(connection, error);
    if (status == COLLATO_OK) {
        status = snapshot_take(connection, out, error);
        connection_leave(connection);
    }
    return status;
}
