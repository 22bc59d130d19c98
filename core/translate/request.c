/* The names of operations and comparisons, and the two mappings from comparisons to collations. */
#include "core/translate/request.h"

#include "core/base/suggest.h"

struct named {
    const char *name;
    uint32_t value;
};

static const struct named OPERATIONS[] = {
    {"equals", COLLATO_OPERATION_EQUALS},
    {"in", COLLATO_OPERATION_IN},
    {"less", COLLATO_OPERATION_LESS},
    {"less-or-equal", COLLATO_OPERATION_LESS_OR_EQUAL},
    {"greater", COLLATO_OPERATION_GREATER},
    {"greater-or-equal", COLLATO_OPERATION_GREATER_OR_EQUAL},
    {"starts-with", COLLATO_OPERATION_STARTS_WITH},
    {"ends-with", COLLATO_OPERATION_ENDS_WITH},
    {"contains", COLLATO_OPERATION_CONTAINS},
    {"index-of", COLLATO_OPERATION_INDEX_OF},
    {"order", COLLATO_OPERATION_ORDER},
    {"group", COLLATO_OPERATION_GROUP},
    {"distinct", COLLATO_OPERATION_DISTINCT},
    {"lower", COLLATO_OPERATION_LOWER},
    {"upper", COLLATO_OPERATION_UPPER},
};

static const struct named COMPARISONS[] = {
    {"column", COLLATO_COMPARISON_COLUMN},
    {"Ordinal", COLLATO_COMPARISON_ORDINAL},
    {"OrdinalIgnoreCase", COLLATO_COMPARISON_ORDINAL_IGNORE_CASE},
    {"InvariantCulture", COLLATO_COMPARISON_INVARIANT_CULTURE},
    {"InvariantCultureIgnoreCase", COLLATO_COMPARISON_INVARIANT_CULTURE_IGNORE_CASE},
    {"CurrentCulture", COLLATO_COMPARISON_CURRENT_CULTURE},
    {"CurrentCultureIgnoreCase", COLLATO_COMPARISON_CURRENT_CULTURE_IGNORE_CASE},
    {"Culture", COLLATO_COMPARISON_CULTURE},
    {"casefold", COLLATO_COMPARISON_CASEFOLD},
    {"codepoint", COLLATO_COMPARISON_CODE_POINT},
};

static const struct named COMPARE_OPTIONS[] = {
    {"None", 0},
    {"IgnoreCase", COLLATO_COMPARE_IGNORE_CASE},
    {"IgnoreNonSpace", COLLATO_COMPARE_IGNORE_NON_SPACE},
    {"IgnoreSymbols", COLLATO_COMPARE_IGNORE_SYMBOLS},
    {"IgnoreKanaType", COLLATO_COMPARE_IGNORE_KANA_TYPE},
    {"IgnoreWidth", COLLATO_COMPARE_IGNORE_WIDTH},
    {"NumericOrdering", COLLATO_COMPARE_NUMERIC_ORDERING},
    {"OrdinalIgnoreCase", COLLATO_COMPARE_ORDINAL_IGNORE_CASE},
    {"StringSort", COLLATO_COMPARE_STRING_SORT},
    {"Ordinal", COLLATO_COMPARE_ORDINAL},
};

collato_text operation_name(collato_operation operation)
{
    return text_of(OPERATIONS[operation].name);
}

collato_text comparison_name(collato_comparison comparison)
{
    return text_of(COMPARISONS[comparison].name);
}

static collato_status parse_name(const struct named *table, size_t count, const char *what, collato_text name,
                                 uint32_t *out, collato_error **error)
{
    struct suggestion nearest = {.wanted = name};
    for (size_t i = 0; i < count; i++) {
        if (name_equals(name, text_of(table[i].name))) {
            *out = table[i].value;
            return COLLATO_OK;
        }
        suggestion_offer(&nearest, text_of(table[i].name));
    }
    struct buffer all = {0};
    for (size_t i = 0; i < count; i++) {
        buffer_format(&all, "%s%s", i ? ", " : "", table[i].name);
    }
    error_set(error, COLLATO_ERROR_ARGUMENT, "unknown %s '%.*s'", what, TEXT_ARGUMENTS(name));
    error_hint(error, "use one of %s", buffer_text(&all).data);
    error_suggest(error, nearest.best);
    buffer_free(&all);
    return COLLATO_ERROR_ARGUMENT;
}

collato_status operation_parse(collato_text name, collato_operation *out, collato_error **error)
{
    uint32_t value = 0;
    collato_status status = parse_name(OPERATIONS, COUNT_OF(OPERATIONS), "operation", name, &value, error);
    *out = (collato_operation)value;
    return status;
}

collato_status comparison_parse(collato_text name, collato_comparison *out, collato_error **error)
{
    uint32_t value = 0;
    collato_status status = parse_name(COMPARISONS, COUNT_OF(COMPARISONS), "comparison", name, &value, error);
    *out = (collato_comparison)value;
    return status;
}

collato_status compare_options_parse(collato_text names, uint32_t *out, collato_error **error)
{
    collato_status status = COLLATO_OK;
    *out = 0;
    for (size_t start = 0, end = 0; status == COLLATO_OK && start < names.length; start = ++end) {
        while (end < names.length && names.data[end] != ',' && names.data[end] != '|' && names.data[end] != ' ') {
            end++;
        }
        uint32_t flag = 0;
        if (end > start) {
            status = parse_name(COMPARE_OPTIONS, COUNT_OF(COMPARE_OPTIONS), "CompareOptions flag",
                                text_slice(names, (collato_span){start, end}), &flag, error);
        }
        *out |= flag;
    }
    return status;
}

collato_status request_check(const collato_request *request, collato_error **error)
{
    const char *wrong = NULL;
    if ((size_t)request->operation >= COUNT_OF(OPERATIONS)) {
        wrong = "the request has an unknown operation";
    } else if ((size_t)request->comparison >= COUNT_OF(COMPARISONS)) {
        wrong = "the request has an unknown comparison";
    } else if ((unsigned)request->mapping > COLLATO_MAPPING_SIMPLE || (unsigned)request->host > COLLATO_HOST_PYTHON ||
               (unsigned)request->dialect > COLLATO_DIALECT_POSTGRESQL) {
        wrong = "the request has an unknown mapping, host or dialect";
    } else if (request->flags >= COLLATO_REQUEST_STRICT * 2) {
        wrong = "the request has an unknown flag";
    } else if (request->compare_options && request->comparison != COLLATO_COMPARISON_CULTURE) {
        wrong = "CompareOptions go only with the comparison Culture";
    }
    return wrong ? error_set(error, COLLATO_ERROR_ARGUMENT, "%s", wrong) : COLLATO_OK;
}

enum use request_use(const collato_request *request)
{
    switch (request->operation) {
    case COLLATO_OPERATION_EQUALS:
    case COLLATO_OPERATION_IN:
    case COLLATO_OPERATION_GROUP:
    case COLLATO_OPERATION_DISTINCT:
        return USE_EQUALITY;
    case COLLATO_OPERATION_STARTS_WITH:
    case COLLATO_OPERATION_ENDS_WITH:
    case COLLATO_OPERATION_CONTAINS:
    case COLLATO_OPERATION_INDEX_OF:
        return USE_SEARCH;
    case COLLATO_OPERATION_LOWER:
    case COLLATO_OPERATION_UPPER:
        return USE_CASING;
    default:
        return USE_ORDER;
    }
}

bool request_is_python(const collato_request *request)
{
    return request->host == COLLATO_HOST_NONE ? request->comparison >= COLLATO_COMPARISON_CASEFOLD
                                              : request->host == COLLATO_HOST_PYTHON;
}

static bool has_culture(collato_comparison comparison)
{
    return comparison >= COLLATO_COMPARISON_CURRENT_CULTURE && comparison <= COLLATO_COMPARISON_CULTURE;
}

/* The mapping table. NULL is the column's collation, and "" the culture's locale. */
static const char *mapped_name(const collato_request *request)
{
    bool simple = request->mapping == COLLATO_MAPPING_SIMPLE;
    const char *ordinal = request_use(request) == USE_ORDER ? "ORDINAL" : "BINARY";
    switch (request->comparison) {
    case COLLATO_COMPARISON_COLUMN:
        return NULL;
    case COLLATO_COMPARISON_ORDINAL:
        return simple ? NULL : ordinal;
    case COLLATO_COMPARISON_ORDINAL_IGNORE_CASE:
        return "NOCASE";
    case COLLATO_COMPARISON_INVARIANT_CULTURE:
    case COLLATO_COMPARISON_CURRENT_CULTURE:
        return simple ? NULL : "";
    case COLLATO_COMPARISON_INVARIANT_CULTURE_IGNORE_CASE:
        return simple ? "NOCASE" : "UNICODE_CI";
    case COLLATO_COMPARISON_CURRENT_CULTURE_IGNORE_CASE:
        return simple ? "UNICODE_CI" : "";
    case COLLATO_COMPARISON_CULTURE:
        return request->compare_options == COLLATO_COMPARE_ORDINAL ? ordinal : "";
    case COLLATO_COMPARISON_CASEFOLD:
        return "CASEFOLD";
    default:
        return "BINARY";
    }
}

collato_status request_open_collation(const collato_request *request, collato_collation **out, collato_error **error)
{
    collato_text culture = has_culture(request->comparison) && request->culture.length ? request->culture : TEXT("");
    *out = NULL;
    if (request_use(request) == USE_CASING) {
        return culture.length ? collation_open_culture(culture, 0, out, error) : COLLATO_OK;
    }
    const char *name = mapped_name(request);
    if (name && !*name) {
        bool ignores_case = request->comparison == COLLATO_COMPARISON_CURRENT_CULTURE_IGNORE_CASE;
        return collation_open_culture(culture, ignores_case ? COLLATO_COMPARE_IGNORE_CASE : request->compare_options,
                                      out, error);
    }
    return name ? collation_open(text_of(name), out, error) : COLLATO_OK;
}
