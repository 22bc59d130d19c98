/* The dialect of a stock PostgreSQL server. Ordinal comparisons run on keys that helper functions make, under "C";
 * a culture's run under a nondeterministic ICU collation. */
#include "core/collation/search.h"
#include "core/translate/postgresql/helpers.h"
#include "core/translate/postgresql/index.h"
#include "core/translate/request.h"

#define NEAR_SEARCH                                                                                                    \
    "it has no search like .NET's under such a collation, and can only try each piece of the text for "                \
    "equality, which differs at contractions, at ignorable characters and inside some graphemes"

static bool is_citext(const struct side *side)
{
    return side->defined ? side->defined->provider == COLLATO_PROVIDER_CITEXT
                         : name_equals(side->operand.type, TEXT("citext"));
}

static struct server_name name_of_side(const struct side *side)
{
    return server_name_is_stock_icu(side->operand.collation) ? server_name_fitting(NO_TEXT, side->operand.collation)
                                                             : server_name_in_catalog(&side->collation);
}

/* Whether only equal bytes are equal. Without a catalog, that is known only of the names that every server has. */
static bool is_deterministic(const struct side *side)
{
    if (is_citext(side)) {
        return false;
    }
    if (side->defined) {
        return !(side->defined->flags & COLLATO_COLLATION_NONDETERMINISTIC);
    }
    struct server_name name = name_of_side(side);
    collato_text text = text_of(name.text);
    return server_name_is_bytewise(name.text) || server_name_is_stock_icu(text) || text_equals(text, TEXT("default"));
}

/* A search that names no rule, on a column that stands for one of our collations, gets that collation's. */
static collato_status follow_column(struct translator *translator, collato_error **error)
{
    const struct side *side = deciding_side(translator);
    if (!side_has_collation(side) || is_deterministic(side)) {
        return COLLATO_OK;
    }
    struct server_name name = name_of_side(side);
    collato_status status = COLLATO_ERROR_COLLATION;
    if (name_starts_with(text_of(name.text), TEXT(SERVER_PREFIX))) {
        status = collation_open(text_of(name.text + strlen(SERVER_PREFIX)), &translator->wanted, NULL);
    } else if (is_citext(side)) {
        translator->inexact = "citext has no search of its own, and NOCASE pairs a few letters otherwise than it does";
        status = collation_open(TEXT("NOCASE"), &translator->wanted, NULL);
    }
    if (status == COLLATO_ERROR_COLLATION) {
        translator->inexact = NEAR_SEARCH;
    }
    return status == COLLATO_ERROR_MEMORY ? error_memory(error) : COLLATO_OK;
}

static bool is_padded(const struct side *side)
{
    collato_text type = side->operand.type;
    return (side->table && side->table->columns[side->position].padded) || name_starts_with(type, TEXT("character(")) ||
           name_starts_with(type, TEXT("char(")) || name_starts_with(type, TEXT("bpchar"));
}

static bool uses_icu(const struct translator *translator)
{
    return translator->wanted && translator->use != USE_CASING &&
           !server_name_is_bytewise(server_form_of(translator->wanted, false).collation.text);
}

static collato_status refuse_inexact(const struct translator *translator, collato_error **error)
{
    int32_t version = translator->request.server_version ? translator->request.server_version : OLDEST_SERVER;
    error_set(error, COLLATO_ERROR_UNSUPPORTED, "PostgreSQL %d can't give the exact answer of %s for %s: %s",
              version / 10000, comparison_name(translator->request.comparison).data,
              operation_name(translator->request.operation).data, translator->inexact);
    error_hint(error, "%s, or accept the difference with --allow-inexact (COLLATO_REQUEST_ALLOW_INEXACT)",
               translator->remedy);
    return COLLATO_ERROR_UNSUPPORTED;
}

static collato_status prepare(struct translator *translator, collato_error **error)
{
    int32_t version = translator->request.server_version;
    if (version && version < OLDEST_SERVER) {
        return error_set(error, COLLATO_ERROR_UNSUPPORTED, "Collato needs PostgreSQL 15 or later");
    }
    translator->remedy = "use Ordinal, OrdinalIgnoreCase or casefold, which are exact";
    collato_status status =
        !translator->wanted && translator->use == USE_SEARCH ? follow_column(translator, error) : COLLATO_OK;
    if (status == COLLATO_OK && uses_icu(translator) && translator->use == USE_SEARCH) {
        status = search_check(translator->wanted, error);
        translator->inexact = NEAR_SEARCH;
    } else if (uses_icu(translator)) {
        translator->inexact =
            server_difference(translator->wanted, server_version_for(translator->catalog, translator->wanted, version));
    }
    if (translator->wanted && (is_padded(&translator->sides[0]) || is_padded(&translator->sides[1]))) {
        translator->inexact = "a character(n) column loses its trailing spaces in a comparison, but not in the host";
        translator->remedy = "make the column text or varchar";
    }
    bool refused = translator->inexact && !(translator->request.flags & COLLATO_REQUEST_ALLOW_INEXACT);
    return status == COLLATO_OK && refused ? refuse_inexact(translator, error) : status;
}

static struct server_form wanted_form(const struct translator *translator)
{
    return server_form_of(translator->wanted, translator->use == USE_ORDER);
}

static bool agrees(const struct translator *translator, const struct side *side)
{
    struct server_form form = wanted_form(translator);
    struct server_name name = name_of_side(side);
    if (form.helper || is_citext(side)) {
        return false;
    }
    if (uses_icu(translator)) {
        return strcmp(name.text, form.collation.text) == 0;
    }
    /* Two columns under different collations can't be compared without naming one. */
    const struct side *first = deciding_side(translator);
    bool conflicts = side != first && strcmp(name.text, name_of_side(first).text) != 0;
    return !conflicts && (translator->use == USE_ORDER ? server_name_is_bytewise(name.text) : is_deterministic(side));
}

static const struct node *call_helper(struct translator *translator, const char *name, collato_node_type type,
                                      const struct node *first, const struct node *second)
{
    translator->flags |= COLLATO_TRANSLATION_NEEDS_HELPERS;
    return node_call(translator, name, type, first, second);
}

static const struct node *convert(struct translator *translator, const struct side *side, const struct node *operand,
                                  bool decides)
{
    struct server_form form = wanted_form(translator);
    if (is_citext(side)) {
        operand = node_new(translator, COLLATO_NODE_CAST, TEXT("TEXT"), operand);
    }
    if (form.helper) {
        operand = call_helper(translator, form.helper, COLLATO_NODE_TYPE_TEXT, operand, NULL);
    }
    if (uses_icu(translator)) {
        translator->flags |= COLLATO_TRANSLATION_NEEDS_COLLATION;
    }
    /* A second column is named too, since only that form of it has an index. So is the column of a query after IN,
     * whose rows PostgreSQL 15.18 makes unique under their own collation before it compares them. */
    return decides || !side_is_value(side)
               ? node_new(translator, COLLATO_NODE_COLLATE, text_of(form.collation.text), operand)
               : operand;
}

/* The server would refuse two collations, or let the default yield. */
static const struct node *prevail(struct translator *translator, const struct node *operand)
{
    const struct side *sides = translator->sides;
    if (!side_has_collation(&sides[0]) || !side_has_collation(&sides[1]) || sides[0].needs_cast) {
        return operand;
    }
    struct server_name left = name_of_side(&sides[0]);
    bool differ = strcmp(left.text, name_of_side(&sides[1]).text) != 0;
    return differ ? node_new(translator, COLLATO_NODE_COLLATE, text_of(left.text), operand) : operand;
}

static const struct node *search(struct translator *translator, const struct node *text, const struct node *part)
{
    const char *name = search_function(translator);
    if (uses_icu(translator) || (!translator->wanted && translator->inexact)) {
        name = arena_format(translator->arena, "%s" HELPER_NEAR_SUFFIX, name).data;
    } else if (translator->request.operation == COLLATO_OPERATION_STARTS_WITH) {
        /* The planner turns the server's own function into a range. */
        return node_call(translator, "starts_with", COLLATO_NODE_TYPE_BOOLEAN, text, part);
    }
    return call_helper(translator, name, search_type(translator), text, part);
}

static const struct node *change_case(struct translator *translator, const struct node *text)
{
    return call_helper(translator, casing_function(translator), COLLATO_NODE_TYPE_TEXT, text, NULL);
}

static bool term_serves(const struct translator *translator, const struct side *side, const struct catalog_term *term)
{
    struct server_form form = wanted_form(translator);
    return server_form_matches(&form, side->table, side->position, term);
}

static void add_fix(const struct translator *translator, const struct side *side, struct buffer *out)
{
    if (uses_icu(translator)) {
        server_add_definition(out, translator->wanted, translator->request.server_version);
    }
    collato_postgres_target target = {.flags = translator->use == USE_ORDER ? COLLATO_POSTGRES_FOR_ORDER : 0,
                                      .schema = side->operand.schema,
                                      .table = side->operand.table,
                                      .column = side->operand.column,
                                      .type = is_citext(side)    ? TEXT("citext")
                                              : side->needs_cast ? side->operand.type
                                                                 : NO_TEXT};
    server_add_index(out, &target, translator->wanted);
}

static bool realises(const struct catalog_collation *model, const struct catalog_collation *live)
{
    return strcmp(server_name_in_catalog(model).text, server_name_in_catalog(live).text) == 0;
}

static void add_collate_clause(struct buffer *out, const struct catalog_collation *collation)
{
    struct server_name name = server_name_in_catalog(collation);
    buffer_add_string(out, " COLLATE ");
    server_add_name(out, text_of(name.text));
}

static void add_definition(struct buffer *out, const struct catalog_collation *collation, int32_t server_version)
{
    if (collation->rules) {
        server_add_definition(out, collation->rules, server_version);
    }
}

const struct dialect POSTGRESQL_DIALECT = {
    .prepare = prepare,
    .agrees = agrees,
    .convert = convert,
    .prevail = prevail,
    .search = search,
    .change_case = change_case,
    .term_serves = term_serves,
    .add_fix = add_fix,
    .realises = realises,
    .add_name = server_add_name,
    .add_table_name = server_add_table_name,
    .add_collate_clause = add_collate_clause,
    .add_definition = add_definition,
    .change_column = " ALTER COLUMN ",
    .change_type = " TYPE ",
    .unstated_type = "text",
    .before_array = "unnest(CAST(",
    .after_array = " AS text[])) AS list(value)",
};
