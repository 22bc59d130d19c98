/* Finds names among the tokens of SQL. */
#include "core/sql/mentions.h"

static bool quoted_spells(collato_text quoted, collato_text name)
{
    char quote = quoted.data[0];
    size_t at = 1;
    for (size_t i = 0; i < name.length; i++) {
        if (at + 1 >= quoted.length || ascii_lower(quoted.data[at]) != ascii_lower(name.data[i])) {
            return false;
        }
        at += quote != '[' && quoted.data[at] == quote ? 2 : 1;
    }
    return at + 1 == quoted.length;
}

/* SQLite takes a string for a name wherever only a name can stand. */
static bool is_quoted(struct token token)
{
    return token.kind == TOKEN_QUOTED_NAME || token.kind == TOKEN_STRING;
}

static bool token_spells(collato_text sql, struct token token, collato_text name)
{
    collato_text text = text_slice(sql, token.span);
    return is_quoted(token) ? quoted_spells(text, name) : token.kind >= TOKEN_WORD && name_equals(text, name);
}

bool sql_mentions(collato_text sql, collato_text name)
{
    struct token token = token_next_significant(sql, 0);
    while (token.kind != TOKEN_END && !token_spells(sql, token, name)) {
        token = token_next_significant(sql, token.span.end);
    }
    return token.kind != TOKEN_END;
}

bool expression_mentions(collato_text sql, collato_text column)
{
    struct token token = token_next_significant(sql, 0);
    enum token_kind before = TOKEN_END;
    while (token.kind != TOKEN_END) {
        struct token next = token_next_significant(sql, token.span.end);
        if ((token.kind != TOKEN_STRING || before == TOKEN_DOT) && next.kind != TOKEN_OPEN &&
            token_spells(sql, token, column)) {
            return true;
        }
        before = token.kind;
        token = next;
    }
    return false;
}

bool sql_holds_token(collato_text sql, enum token_kind kind)
{
    struct token token = token_next_significant(sql, 0);
    while (token.kind != TOKEN_END && token.kind != kind) {
        token = token_next_significant(sql, token.span.end);
    }
    return token.kind != TOKEN_END;
}

void mentions_add(struct name_map *mentions, struct arena *arena, collato_text sql, const void *owner)
{
    for (struct token token = token_next_significant(sql, 0); token.kind != TOKEN_END;
         token = token_next_significant(sql, token.span.end)) {
        if (!is_quoted(token) && token.kind < TOKEN_WORD) {
            continue;
        }
        collato_text name = token_unquoted(arena, text_slice(sql, token.span));
        struct mentioners *found = name_map_get(mentions, name);
        if (!found) {
            found = ARENA_NEW(arena, struct mentioners);
            name_map_put(mentions, arena, name, found);
        }
        if (found->count == 0 || found->items[found->count - 1] != owner) {
            *ARENA_APPEND(arena, found->items, found->count) = owner;
        }
    }
}
