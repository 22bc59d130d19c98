/* One table of SQLite's functions and ours. */
#include "core/analysis/functions.h"

#include <stdlib.h>

/* Its result is a number, a blob, or text that owes nothing to the letters of its arguments. */
#define NOT_TEXT(name)                                                                                                 \
    {                                                                                                                  \
        name, FLOW_NONE, FUNCTION_PLAIN, false                                                                         \
    }

/* Sorted by name. */
static const struct function FUNCTIONS[] = {
    {"abs", FLOW_NONE, FUNCTION_PLAIN, true},
    NOT_TEXT("acos"),
    NOT_TEXT("acosh"),
    NOT_TEXT("asin"),
    NOT_TEXT("asinh"),
    NOT_TEXT("atan"),
    NOT_TEXT("atan2"),
    NOT_TEXT("atanh"),
    NOT_TEXT("avg"),
    NOT_TEXT("ceil"),
    NOT_TEXT("ceiling"),
    NOT_TEXT("changes"),
    {"char", FLOW_NONE, FUNCTION_PLAIN, true},
    {"coalesce", FLOW_ALL, FUNCTION_PLAIN, true},
    {"collation", FLOW_NONE, FUNCTION_NAMES_COLLATION, false},
    {"collato_contains", FLOW_NONE, FUNCTION_SEARCHES, false},
    {"collato_ends_with", FLOW_NONE, FUNCTION_SEARCHES, false},
    {"collato_find", FLOW_NONE, FUNCTION_SEARCHES, false},
    NOT_TEXT("collato_hash"),
    {"collato_index_of", FLOW_NONE, FUNCTION_SEARCHES, false},
    NOT_TEXT("collato_key"),
    {"collato_length", FLOW_NONE, FUNCTION_PLAIN, true},
    {"collato_lower", FLOW_FIRST, FUNCTION_PLAIN, true},
    {"collato_lower_invariant", FLOW_FIRST, FUNCTION_PLAIN, true},
    {"collato_lower_turkish", FLOW_FIRST, FUNCTION_PLAIN, true},
    {"collato_starts_with", FLOW_NONE, FUNCTION_SEARCHES, false},
    {"collato_substring", FLOW_FIRST, FUNCTION_PLAIN, true},
    {"collato_upper", FLOW_FIRST, FUNCTION_PLAIN, true},
    {"collato_upper_invariant", FLOW_FIRST, FUNCTION_PLAIN, true},
    {"collato_upper_turkish", FLOW_FIRST, FUNCTION_PLAIN, true},
    {"concat", FLOW_ALL, FUNCTION_PLAIN, true},
    {"concat_ws", FLOW_ALL, FUNCTION_PLAIN, true},
    NOT_TEXT("cos"),
    NOT_TEXT("cosh"),
    NOT_TEXT("count"),
    NOT_TEXT("cume_dist"),
    NOT_TEXT("date"),
    NOT_TEXT("datetime"),
    NOT_TEXT("degrees"),
    NOT_TEXT("dense_rank"),
    NOT_TEXT("exp"),
    NOT_TEXT("floor"),
    {"format", FLOW_ALL, FUNCTION_PLAIN, true},
    NOT_TEXT("glob"),
    {"hex", FLOW_NONE, FUNCTION_PLAIN, true},
    {"if", FLOW_BRANCHES, FUNCTION_PLAIN, false},
    {"ifnull", FLOW_ALL, FUNCTION_PLAIN, true},
    {"iif", FLOW_BRANCHES, FUNCTION_PLAIN, false},
    {"instr", FLOW_NONE, FUNCTION_PLAIN, true},
    NOT_TEXT("json_array_length"),
    NOT_TEXT("json_error_position"),
    {"json_extract", FLOW_FIRST, FUNCTION_PLAIN, true},
    NOT_TEXT("json_type"),
    NOT_TEXT("json_valid"),
    {"jsonb_extract", FLOW_FIRST, FUNCTION_PLAIN, false},
    NOT_TEXT("julianday"),
    NOT_TEXT("last_insert_rowid"),
    {"length", FLOW_NONE, FUNCTION_PLAIN, true},
    {"like", FLOW_NONE, FUNCTION_MATCHES, false},
    {"likelihood", FLOW_FIRST, FUNCTION_PLAIN, false},
    NOT_TEXT("ln"),
    NOT_TEXT("log"),
    NOT_TEXT("log10"),
    NOT_TEXT("log2"),
    {"lower", FLOW_FIRST, FUNCTION_CASING, true},
    {"ltrim", FLOW_ALL, FUNCTION_PLAIN, true},
    {"max", FLOW_ALL, FUNCTION_COMPARES, false},
    {"min", FLOW_ALL, FUNCTION_COMPARES, false},
    NOT_TEXT("mod"),
    {"nth_value", FLOW_FIRST, FUNCTION_PLAIN, false},
    NOT_TEXT("ntile"),
    {"nullif", FLOW_ALL, FUNCTION_COMPARES, false},
    NOT_TEXT("octet_length"),
    NOT_TEXT("percent_rank"),
    NOT_TEXT("pi"),
    NOT_TEXT("pow"),
    NOT_TEXT("power"),
    {"printf", FLOW_ALL, FUNCTION_PLAIN, true},
    NOT_TEXT("radians"),
    NOT_TEXT("random"),
    NOT_TEXT("randomblob"),
    NOT_TEXT("rank"),
    {"replace", FLOW_ALL, FUNCTION_PLAIN, true},
    NOT_TEXT("round"),
    NOT_TEXT("row_number"),
    {"rtrim", FLOW_ALL, FUNCTION_PLAIN, true},
    NOT_TEXT("sign"),
    NOT_TEXT("sin"),
    NOT_TEXT("sinh"),
    NOT_TEXT("sqrt"),
    NOT_TEXT("strftime"),
    {"substr", FLOW_FIRST, FUNCTION_PLAIN, true},
    {"substring", FLOW_FIRST, FUNCTION_PLAIN, true},
    NOT_TEXT("sum"),
    NOT_TEXT("tan"),
    NOT_TEXT("tanh"),
    NOT_TEXT("time"),
    NOT_TEXT("timediff"),
    NOT_TEXT("total"),
    NOT_TEXT("total_changes"),
    {"trim", FLOW_ALL, FUNCTION_PLAIN, true},
    NOT_TEXT("trunc"),
    NOT_TEXT("typeof"),
    NOT_TEXT("unhex"),
    {"unicode", FLOW_NONE, FUNCTION_PLAIN, true},
    NOT_TEXT("unixepoch"),
    {"upper", FLOW_FIRST, FUNCTION_CASING, true},
    NOT_TEXT("zeroblob"),
};

static int compare_name(const void *key, const void *entry)
{
    const collato_text *name = key;
    const char *known = ((const struct function *)entry)->name;
    for (size_t i = 0; i < name->length; i++) {
        int difference = (uint8_t)ascii_lower(name->data[i]) - (uint8_t)known[i];
        if (difference != 0 || known[i] == '\0') {
            return difference != 0 ? difference : 1;
        }
    }
    return -(uint8_t)known[name->length];
}

const struct function *function_find(collato_text name)
{
    static const struct function unknown = {"", FLOW_ALL, FUNCTION_PLAIN, false};
    const struct function *found = bsearch(&name, FUNCTIONS, COUNT_OF(FUNCTIONS), sizeof *FUNCTIONS, compare_name);
    return found ? found : &unknown;
}
