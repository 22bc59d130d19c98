/* What the analysis knows of SQL functions. */
#ifndef CORE_ANALYSIS_FUNCTIONS_H
#define CORE_ANALYSIS_FUNCTIONS_H

#include "core/base/text.h"

/* Which arguments give the result its collation. */
enum flow {
    FLOW_NONE,
    FLOW_FIRST,
    FLOW_ALL,
    FLOW_BRANCHES /* iif: the values, not the conditions. */
};

enum function_role {
    FUNCTION_PLAIN,
    FUNCTION_COMPARES,
    FUNCTION_CASING,
    FUNCTION_NAMES_COLLATION,
    FUNCTION_MATCHES,
    FUNCTION_SEARCHES
};

struct function {
    const char *name;
    enum flow flow;
    enum function_role role;
    bool repeatable; /* A cheap scalar that gives the same result each time. */
};

/* Never NULL: a function that we don't know is taken for a string function. */
const struct function *function_find(collato_text name);

#endif
