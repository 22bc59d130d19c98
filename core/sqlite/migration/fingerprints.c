/* Stored SQL names a collation in two places: after COLLATE, and as the first argument of one of our functions. */
#include "core/sqlite/migration/fingerprints.h"

#include "core/sql/lexer.h"

static bool is_our_function(collato_text sql, struct token token)
{
    collato_text prefix = TEXT("collato_");
    collato_text word = text_slice(sql, token.span);
    return token.kind == TOKEN_WORD && word.length > prefix.length &&
           name_equals((collato_text){word.data, prefix.length}, prefix);
}

static collato_status examine_name(collato_connection *connection, const struct schema_object *object,
                                   collato_text token, struct stale_names *out, collato_error **error)
{
    struct arena arena = {0};
    const struct catalog_collation *collation = NULL;
    collato_text name = token_unquoted(&arena, token);
    collato_status status = name.data ? connection->source.find_collation(connection->source.context, object->schema,
                                                                          name, NAMING_STORED, &collation, error)
                                      : error_memory(error);
    if (status == COLLATO_OK && collation->drifted && !out->drifted) {
        out->drifted = collation;
    }
    if (status == COLLATO_OK && collation->unversioned && !out->unversioned) {
        out->unversioned = collation;
    }
    arena_free(&arena);
    return status;
}

collato_status stale_names_find(collato_connection *connection, const struct schema_object *object,
                                struct stale_names *out, collato_error **error)
{
    collato_text sql = object->sql;
    collato_status status = COLLATO_OK;
    struct token before_last = {0};
    struct token last = {0};
    *out = (struct stale_names){0};
    for (struct token token = token_next_significant(sql, 0); token.kind != TOKEN_END && status == COLLATO_OK;
         token = token_next_significant(sql, token.span.end)) {
        collato_text text = text_slice(sql, token.span);
        /* Some of our functions take text first, and only a fingerprint tells a name from that. */
        bool argument = token.kind == TOKEN_STRING && last.kind == TOKEN_OPEN && is_our_function(sql, before_last) &&
                        memchr(text.data, '@', text.length);
        if (argument || last.kind == KEYWORD_COLLATE) {
            status = examine_name(connection, object, text, out, error);
        }
        before_last = last;
        last = token;
    }
    return status;
}
