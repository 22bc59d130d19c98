/* Stored SQL names a collation in two places: after COLLATE, and as the first argument of one of our functions. */
#include "core/sqlite/migration/stored_names.h"

#include "core/sql/lexer.h"

static bool is_our_function(collato_text sql, struct token token)
{
    return token.kind == TOKEN_WORD && name_starts_with(text_slice(sql, token.span), TEXT("collato_"));
}

bool collation_needs_extension(const struct catalog_collation *collation)
{
    collato_text stored = collation->stored;
    return collation->rules && !name_equals(stored, TEXT("BINARY")) && !name_equals(stored, TEXT("NOCASE")) &&
           !name_equals(stored, TEXT("RTRIM"));
}

/* One pass over stored SQL. With `relaxed`, it also copies the SQL there. */
struct scan {
    collato_connection *connection;
    const struct schema_object *object;
    struct stored_names names;
    struct buffer *relaxed;
    size_t copied;
};

static void copy_up_to(struct scan *scan, size_t offset)
{
    buffer_add(scan->relaxed, text_slice(scan->object->sql, (collato_span){scan->copied, offset}));
}

static void note_name(struct scan *scan, struct token token, const struct catalog_collation *collation)
{
    if (collation_needs_extension(collation) && !scan->names.ours) {
        scan->names.ours = collation;
    }
    if (collation->unversioned && !scan->names.unversioned) {
        scan->names.unversioned = collation;
    }
    if (collation->drifted && !scan->names.drifted) {
        scan->names.drifted = collation;
    }
    if (collation->drifted && scan->relaxed) {
        copy_up_to(scan, token.span.start);
        buffer_add_quoted(scan->relaxed, TEXT("ORDINAL"), token.kind == TOKEN_STRING ? '\'' : '"');
        scan->copied = token.span.end;
    }
}

static collato_status examine_name(struct scan *scan, struct token token, collato_error **error)
{
    const struct catalog_source *source = &scan->connection->source;
    struct arena arena = {0};
    const struct catalog_collation *collation = NULL;
    collato_text name = token_unquoted(&arena, text_slice(scan->object->sql, token.span));
    collato_status status = name.data ? source->find_collation(source->context, scan->object->schema, name,
                                                               NAMING_STORED, &collation, error)
                                      : error_memory(error);
    if (collation) {
        note_name(scan, token, collation);
    }
    arena_free(&arena);
    return status;
}

static collato_status scan_names(struct scan *scan, collato_error **error)
{
    collato_text sql = scan->object->sql;
    collato_status status = COLLATO_OK;
    struct token before_last = {0};
    struct token last = {0};
    for (struct token token = token_next_significant(sql, 0); token.kind != TOKEN_END && status == COLLATO_OK;
         token = token_next_significant(sql, token.span.end)) {
        collato_text text = text_slice(sql, token.span);
        /* Some of our functions take text first, and only a fingerprint tells a name from that. */
        bool argument = token.kind == TOKEN_STRING && last.kind == TOKEN_OPEN && is_our_function(sql, before_last) &&
                        memchr(text.data, '@', text.length);
        if (argument || last.kind == KEYWORD_COLLATE) {
            status = examine_name(scan, token, error);
        }
        if (token.kind == TOKEN_OPEN && is_our_function(sql, last) && !scan->names.function.data) {
            scan->names.function = text_slice(sql, last.span);
        }
        before_last = last;
        last = token;
    }
    return status;
}

collato_status stored_names_find(collato_connection *connection, const struct schema_object *object,
                                 struct stored_names *out, collato_error **error)
{
    struct scan scan = {.connection = connection, .object = object};
    collato_status status = scan_names(&scan, error);
    *out = scan.names;
    return status;
}

collato_status stored_names_relax(collato_connection *connection, collato_text schema, collato_text sql,
                                  struct buffer *out, collato_error **error)
{
    struct schema_object object = {.schema = schema, .sql = sql};
    struct scan scan = {.connection = connection, .object = &object, .relaxed = out};
    collato_status status = scan_names(&scan, error);
    copy_up_to(&scan, sql.length);
    return status == COLLATO_OK && out->failed ? error_memory(error) : status;
}
