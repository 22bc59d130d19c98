/* Reads the rows of one file's sqlite_schema, and finds them by name. */
#include "core/sqlite/live/file.h"

#include "core/sql/marks.h"
#include "core/sqlite/live/definitions.h"
#include "core/sqlite/query.h"

enum {
    MOST_DROPPED = 256 /* Then the file is read anew, which frees their memory. */
};

struct reading {
    collato_connection *connection;
    struct schema_file *file;
    sqlite3_stmt *query;
    collato_status status;
    collato_error **error;
};

static enum object_kind kind_of(collato_text type)
{
    return name_equals(type, TEXT("index"))     ? OBJECT_INDEX
           : name_equals(type, TEXT("view"))    ? OBJECT_VIEW
           : name_equals(type, TEXT("trigger")) ? OBJECT_TRIGGER
                                                : OBJECT_TABLE;
}

static bool is_internal(collato_text table)
{
    return name_equals(table, TEXT(DEFINITIONS_TABLE)) || name_starts_with(table, TEXT("sqlite_"));
}

static void add_row(struct schema_file *file, sqlite3_stmt *query)
{
    struct arena *arena = &file->arena;
    struct schema_entry *entry = ARENA_NEW(arena, struct schema_entry);
    struct schema_object *object = &entry->object;
    object->row_id = sqlite3_column_int64(query, 0);
    object->kind = kind_of(query_text(query, 1));
    object->schema = file->name;
    object->name = arena_copy(arena, query_text(query, 2));
    object->table = arena_copy(arena, query_text(query, 3));
    object->sql = arena_copy(arena, query_text(query, 4));
    object->internal = is_internal(object->table);
    *ARENA_APPEND(arena, file->entries.items, file->entries.count) = entry;
    file->last_row_id = object->row_id;
    if (object->sql.data && (object->kind == OBJECT_TABLE || object->kind == OBJECT_VIEW)) {
        name_map_put(&file->tables, arena, object->name, entry);
    } else if (object->kind == OBJECT_INDEX) {
        name_map_put(&file->indexes, arena, object->name, entry);
    }
}

static void add_rows(void *context)
{
    struct reading *reading = context;
    struct schema_file *file = reading->file;
    size_t first = file->entries.count;
    while (query_next(reading->connection, reading->query, &reading->status, reading->error)) {
        add_row(file, reading->query);
    }
    for (size_t i = first; i < file->entries.count && reading->status == COLLATO_OK; i++) {
        struct schema_entry *entry = file->entries.items[i];
        bool created_index = entry->object.kind == OBJECT_INDEX && entry->object.sql.data;
        struct schema_entry *table = created_index ? name_map_get(&file->tables, entry->object.table) : NULL;
        if (table) {
            *ARENA_APPEND(&file->arena, table->indexes, table->index_count) = entry;
            table->table = NULL;
        }
        file->definitions_read = file->definitions_read && !entry->object.internal;
    }
}

collato_status file_read_rows(collato_connection *connection, struct schema_file *file, collato_error **error)
{
    struct reading reading = {.connection = connection, .file = file, .error = error};
    reading.status = query_prepare(connection, &reading.query, error,
                                   "SELECT rowid, type, name, tbl_name, sql FROM \"%w\".sqlite_master "
                                   "WHERE rowid > %lld AND name IS NOT NULL AND tbl_name IS NOT NULL ORDER BY 1",
                                   file->name.data, (long long)(file->entries.count ? file->last_row_id : INT64_MIN));
    if (reading.status == COLLATO_OK && arena_run(&file->arena, add_rows, &reading) != COLLATO_OK) {
        reading.status = error_memory(error);
    }
    sqlite3_finalize(reading.query);
    return reading.status;
}

static void drop_entry(struct schema_file *file, struct schema_entry *entry)
{
    entry->dropped = true;
    file->dropped_count++;
    if (name_map_get(&file->tables, entry->object.name) == entry) {
        name_map_remove(&file->tables, entry->object.name);
    }
    struct schema_entry *table = name_map_get(&file->tables, entry->object.table);
    for (size_t i = 0; table && i < table->index_count; i++) {
        if (table->indexes[i] == entry) {
            table->index_count--;
            memmove(table->indexes + i, table->indexes + i + 1, (table->index_count - i) * sizeof *table->indexes);
            table->table = NULL;
        }
    }
}

collato_status file_follow_drop(collato_connection *connection, struct schema_file *file, bool *followed,
                                collato_error **error)
{
    sqlite3_stmt *query = NULL;
    collato_status status =
        query_prepare(connection, &query, error, "SELECT rowid FROM \"%w\".sqlite_master ORDER BY 1", file->name.data);
    struct entry_list *entries = &file->entries;
    size_t kept = 0;
    size_t mentions_read = file->mentions_read;
    bool internal = false;
    bool on_row = query_next(connection, query, &status, error);
    for (size_t i = 0; i < entries->count; i++) {
        struct schema_entry *entry = entries->items[i];
        if (on_row && sqlite3_column_int64(query, 0) == entry->object.row_id) {
            entries->items[kept++] = entry;
            file->last_row_id = entry->object.row_id;
            on_row = query_next(connection, query, &status, error);
        } else {
            internal |= entry->object.internal;
            file->mentions_read -= i < mentions_read;
            drop_entry(file, entry);
        }
    }
    sqlite3_finalize(query);
    *followed =
        status == COLLATO_OK && !on_row && !internal && kept < entries->count && file->dropped_count <= MOST_DROPPED;
    entries->count = kept;
    return status;
}

static void add_new_mentions(void *context)
{
    struct schema_file *file = context;
    for (; file->mentions_read < file->entries.count; file->mentions_read++) {
        struct schema_entry *entry = file->entries.items[file->mentions_read];
        bool has_query = entry->object.kind == OBJECT_VIEW || entry->object.kind == OBJECT_TRIGGER;
        if (has_query && marks_present(entry->object.sql)) {
            mentions_add(&file->mentions, &file->arena, entry->object.sql, entry);
        }
    }
}

collato_status file_find_mentions(struct schema_file *file, collato_text name, const struct mentioners **out,
                                  collato_error **error)
{
    *out = NULL;
    if (arena_run(&file->arena, add_new_mentions, file) != COLLATO_OK) {
        return error_memory(error);
    }
    *out = name_map_get(&file->mentions, name);
    return COLLATO_OK;
}
