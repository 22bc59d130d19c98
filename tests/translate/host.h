/* What the hosts answer, worked out with ICU alone, and the suite that holds a database to those answers. */
#ifndef TESTS_TRANSLATE_HOST_H
#define TESTS_TRANSLATE_HOST_H

#include "tests/support/test.h"

#include <collato/translate.h>
#include <unicode/ucol.h>

/* Strings on which comparisons differ. */
extern const char *const HARD_STRINGS[];
extern const size_t HARD_STRING_COUNT;

/* A comparison, and ICU's settings for it if it has a culture. */
struct host_rule {
    collato_comparison comparison;
    uint32_t options;
    const char *culture;
    const char *icu_locale;
};

extern const struct host_rule HOST_RULES[];
extern const size_t HOST_RULE_COUNT;

/* .NET's OrdinalIgnoreCase for one code point. */
UChar32 host_ordinal_upper(UChar32 character);

/* A table t(id, v) in which row i holds HARD_STRINGS[i], and one more row holds NULL. */
struct engine {
    const collato_catalog *catalog;
    uint32_t request_flags;
    const char *parameter;
    bool searches_cultures;
    /* The first column of a query's rows, each followed by a line feed. `value` may be NULL if it has no parameter. */
    const char *(*rows)(const char *sql, const char *value);
};

/* Runs each operation under the rule. It tries every `stride`th string as the value, from `first` on. */
void host_check(const struct engine *engine, const struct host_rule *rule, size_t first, size_t stride);

/* Translates an operation on t.v, and fails the test if that fails. `right` may be NULL. */
collato_translation *translate_column(const collato_catalog *catalog, collato_request request,
                                      const collato_operand *right);

#endif
