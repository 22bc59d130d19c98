/* Writes and recognises the indexes that serve translated comparisons on a server. */
#include "core/translate/postgresql/index.h"

#include "core/translate/postgresql/helpers.h"

struct server_form server_form_of(const collato_collation *collation, bool for_order)
{
    switch (collation_family(collation)) {
    case FAMILY_NOCASE:
        return (struct server_form){HELPER_NOCASE, {"C"}};
    case FAMILY_CASEFOLD:
        return (struct server_form){HELPER_CASEFOLD, {"C"}};
    case FAMILY_ORDINAL:
        return (struct server_form){for_order ? HELPER_ORDINAL : NULL, {"C"}};
    default:
        return (struct server_form){NULL, server_name_of(collation)};
    }
}

static bool skip(collato_text *text, collato_text start)
{
    bool found = text_starts_with(*text, start);
    if (found) {
        *text = text_slice(*text, (collato_span){start.length, text->length});
    }
    return found;
}

static bool skip_name(collato_text *text, collato_text name)
{
    if (!skip(text, TEXT("\""))) {
        return skip(text, name);
    }
    for (size_t i = 0; i < name.length; i++) {
        if (!skip(text, name.data[i] == '"' ? TEXT("\"\"") : (collato_text){name.data + i, 1})) {
            return false;
        }
    }
    return skip(text, TEXT("\""));
}

/* The server prints a column that is cast to text as name::text, and a term that is no call in parentheses. */
static bool skip_column(collato_text *text, collato_text name)
{
    bool enclosed = skip(text, TEXT("("));
    bool found = skip_name(text, name);
    skip(text, TEXT("::text"));
    return found && (!enclosed || skip(text, TEXT(")")));
}

bool server_form_matches(const struct server_form *form, const struct catalog_table *table, size_t column,
                         const struct catalog_term *term)
{
    if (strcmp(server_name_in_catalog(term->collation).text, form->collation.text) != 0) {
        return false;
    }
    if (term->column != NO_COLUMN) {
        return term->column == column && !form->helper && !model_is_citext(table->columns[column].collation);
    }
    collato_text rest = term->expression;
    return (!form->helper || (skip(&rest, text_of(form->helper)) && skip(&rest, TEXT("(")))) &&
           skip_column(&rest, table->columns[column].name) && (!form->helper || skip(&rest, TEXT(")"))) &&
           rest.length == 0;
}

static void add_index_name(struct buffer *out, const collato_postgres_target *target, collato_text suffix)
{
    struct buffer whole = {.arena = out->arena};
    buffer_format(&whole, "%.*s_%.*s_", TEXT_ARGUMENTS(target->table), TEXT_ARGUMENTS(target->column));
    for (size_t i = 0; i < suffix.length; i++) {
        buffer_add_byte(&whole, ascii_lower(suffix.data[i]));
    }
    buffer_add_string(&whole, target->flags & COLLATO_POSTGRES_UNIQUE ? "_key" : "");
    struct server_name name =
        server_name_fitting(NO_TEXT, target->index_name.length ? target->index_name : buffer_text(&whole));
    server_add_name(out, text_of(name.text));
    out->failed |= whole.failed;
    buffer_free(&whole);
}

void server_add_index_in_form(struct buffer *out, const collato_postgres_target *target, const struct server_form *form,
                              collato_text suffix)
{
    bool cast = affinity_of_type(target->type) >= AFFINITY_NUMERIC || name_equals(target->type, TEXT("citext"));
    buffer_format(out, "CREATE %sINDEX IF NOT EXISTS ", target->flags & COLLATO_POSTGRES_UNIQUE ? "UNIQUE " : "");
    add_index_name(out, target, suffix);
    buffer_add_string(out, " ON ");
    server_add_table_name(out, target->schema, target->table);
    buffer_format(out, " (%s%s%s", form->helper ? form->helper : "", form->helper ? "(" : "", cast ? "CAST(" : "");
    server_add_name(out, target->column);
    buffer_format(out, "%s%s COLLATE ", cast ? " AS TEXT)" : "", form->helper ? ")" : "");
    server_add_name(out, text_of(form->collation.text));
    buffer_add_string(out, ");");
}

void server_add_index(struct buffer *out, const collato_postgres_target *target, const collato_collation *collation)
{
    struct server_form form = server_form_of(collation, target->flags & COLLATO_POSTGRES_FOR_ORDER);
    bool is_plain_ordinal = collation_family(collation) == FAMILY_ORDINAL && !form.helper;
    server_add_index_in_form(out, target, &form, is_plain_ordinal ? TEXT("BINARY") : collation_name(collation));
}
