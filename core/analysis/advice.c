/* Writing fixes. */
#include "core/analysis/advice.h"

#include "core/sql/lexer.h"

void advice_add_qualified(struct buffer *out, collato_text schema, collato_text name)
{
    if (schema.length > 0 && !name_equals(schema, TEXT("main"))) {
        buffer_add_name(out, schema);
        buffer_add_byte(out, '.');
    }
    buffer_add_name(out, name);
}

void advice_add_collation_change(struct buffer *out, const struct catalog_table *table, size_t column,
                                 collato_text collation)
{
    buffer_add_string(out, "ALTER TABLE ");
    advice_add_qualified(out, table->schema, table->name);
    buffer_add_string(out, " MODIFY COLUMN ");
    buffer_add_name(out, table->columns[column].name);
    if (table->columns[column].type.length > 0) {
        buffer_format(out, " %.*s", TEXT_ARGUMENTS(table->columns[column].type));
    }
    buffer_add_collate(out, collation);
    buffer_add_byte(out, ';');
}

/* Whether the text is one call, such as lower(a || b), after which COLLATE needs no parentheses. */
static bool is_call(collato_text expression)
{
    struct token token = token_next_significant(expression, token_next_significant(expression, 0).span.end);
    size_t depth = token.kind == TOKEN_OPEN;
    while (depth > 0 && token.kind != TOKEN_END) {
        token = token_next_significant(expression, token.span.end);
        depth += (size_t)(token.kind == TOKEN_OPEN) - (size_t)(token.kind == TOKEN_CLOSE);
    }
    return token.kind == TOKEN_CLOSE && token.span.end == expression.length;
}

static void add_term(struct buffer *out, const struct catalog_table *table, const struct catalog_term *term)
{
    if (term->column != NO_COLUMN) {
        buffer_add_name(out, table->columns[term->column].name);
    } else {
        buffer_format(out, term->declared && !is_call(term->expression) ? "(%.*s)" : "%.*s",
                      TEXT_ARGUMENTS(term->expression));
    }
    if (term->declared) {
        buffer_add_collate(out, term->collation->name);
    }
    buffer_add_string(out, term->descending ? " DESC" : "");
}

void advice_add_index(struct buffer *out, const struct catalog_table *table, const struct catalog_index *index,
                      bool if_not_exists)
{
    static const char *const methods[] = {
        [INDEX_BTREE] = "", [INDEX_HASH] = " USING HASH", [INDEX_SORTKEY] = " USING SORTKEY"};
    buffer_format(out, "CREATE %sINDEX %s", index->unique ? "UNIQUE " : "", if_not_exists ? "IF NOT EXISTS " : "");
    advice_add_qualified(out, table->schema, index->name);
    buffer_add_string(out, " ON ");
    buffer_add_name(out, table->name);
    buffer_format(out, "%s (", methods[index->kind]);
    for (size_t i = 0; i < index->term_count; i++) {
        buffer_add_string(out, i > 0 ? ", " : "");
        add_term(out, table, &index->terms[i]);
    }
    buffer_add_byte(out, ')');
    if (index->where.length > 0) {
        buffer_format(out, " WHERE %.*s", TEXT_ARGUMENTS(index->where));
    }
    buffer_add_byte(out, ';');
}

struct catalog_index advice_index_like(struct arena *arena, const struct catalog_index *model)
{
    struct catalog_index index = {.ours = true,
                                  .terms = ARENA_ARRAY(arena, struct catalog_term, model->term_count),
                                  .term_count = model->term_count,
                                  .where = model->where};
    memcpy(index.terms, model->terms, model->term_count * sizeof *model->terms);
    return index;
}

/* Adds the letters and digits of the text, with one underscore before each run of them. */
static void add_words(struct buffer *name, collato_text text)
{
    bool in_word = false;
    for (size_t i = 0; i < text.length; i++) {
        char byte = ascii_lower(text.data[i]);
        bool kept = (byte >= 'a' && byte <= 'z') || (byte >= '0' && byte <= '9') || (uint8_t)byte >= 0x80;
        if (kept && !in_word && name->length > 0) {
            buffer_add_byte(name, '_');
        }
        if (kept) {
            buffer_add_byte(name, byte);
        }
        in_word = kept;
    }
}

/* With a name that anything else has, CREATE INDEX IF NOT EXISTS would fail or do nothing. */
static bool is_taken(const struct catalog_source *catalog, const struct catalog_table *table, collato_text name)
{
    for (size_t i = 0; i < table->index_count; i++) {
        if (name_equals(table->indexes[i].name, name)) {
            return true;
        }
    }
    return catalog->has_name && catalog->has_name(catalog->context, table->schema, name);
}

collato_text advice_index_name(struct arena *arena, const struct catalog_source *catalog,
                               const struct catalog_table *table, const struct catalog_index *index)
{
    struct buffer stem = {.arena = arena};
    add_words(&stem, table->name);
    for (size_t i = 0; i < index->term_count; i++) {
        const struct catalog_term *term = &index->terms[i];
        add_words(&stem, term->column == NO_COLUMN ? term->expression : table->columns[term->column].name);
        add_words(&stem, term->declared ? term->collation->name : NO_TEXT);
    }
    add_words(&stem, TEXT("index"));
    collato_text name = buffer_text(&stem);
    for (unsigned number = 2; is_taken(catalog, table, name); number++) {
        name = arena_format(arena, "%s_%u", stem.data, number);
    }
    return name;
}

collato_text advice_describe_index(struct arena *arena, const struct catalog_table *table,
                                   const struct catalog_index *index)
{
    if (index->origin == INDEX_CREATED) {
        return arena_format(arena, "index %.*s", TEXT_ARGUMENTS(index->name));
    }
    return arena_format(arena, "the %s of %.*s",
                        index->origin == INDEX_PRIMARY_KEY ? "primary key" : "unique constraint",
                        TEXT_ARGUMENTS(table->name));
}

collato_text advice_describe_column(struct arena *arena, const struct catalog_table *table, size_t column)
{
    return arena_format(arena, "%.*s.%.*s", TEXT_ARGUMENTS(table->name), TEXT_ARGUMENTS(table->columns[column].name));
}

bool sql_changes_case(collato_text sql)
{
    for (struct token token = token_next_significant(sql, 0); token.kind != TOKEN_END;) {
        collato_text word = text_slice(sql, token.span);
        token = token_next_significant(sql, token.span.end);
        if (token.kind == TOKEN_OPEN && (name_equals(word, TEXT("lower")) || name_equals(word, TEXT("upper")))) {
            return true;
        }
    }
    return false;
}
