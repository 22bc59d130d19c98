/* Opening a locale collator. Building ICU's collator from rules takes milliseconds, so the rules that options add wait
 * until a string needs them, which in the root locale most never do. */
#include "core/base/error.h"
#include "core/collation/locale/icu_memory.h"
#include "core/collation/locale/options.h"
#include "core/collation/locale/rules.h"
#include "core/collation/locale/table.h"

#include <stdlib.h>
#include <unicode/uloc.h>
#include <xxhash.h>

enum {
    /* ICU lists what this many units of rules tailor in well under a millisecond. */
    SHORT_RULES = 1000,
    MOST_REORDER_CODES = 256
};

static const struct {
    const char *keyword;
    UColAttribute attribute;
} attributes[] = {
    {"colalternate", UCOL_ALTERNATE_HANDLING},
    {"colbackwards", UCOL_FRENCH_COLLATION},
    {"colcasefirst", UCOL_CASE_FIRST},
    {"colcaselevel", UCOL_CASE_LEVEL},
    {"colnormalization", UCOL_NORMALIZATION_MODE},
    {"colnumeric", UCOL_NUMERIC_COLLATION},
    {"colstrength", UCOL_STRENGTH},
};

static collato_status report(UErrorCode status, const char *id, collato_error **error)
{
    if (U_SUCCESS(status)) {
        return COLLATO_OK;
    }
    if (status == U_MEMORY_ALLOCATION_ERROR) {
        return error_memory(error);
    }
    error_set(error, COLLATO_ERROR_COLLATION, "ICU can't open the locale \"%s\" (%s)", id, u_errorName(status));
    error_hint(error, "check the values of its keys, as in \"de-u-co-phonebk\" or \"und-u-ks-level2\"");
    return COLLATO_ERROR_COLLATION;
}

static collato_status report_clash(collato_error **error)
{
    error_set(error, COLLATO_ERROR_COLLATION, "the collation rules clash with those that its modifiers add");
    error_hint(error, "leave out the modifiers, and state the strength in the rules, as in [strength 2]");
    return COLLATO_ERROR_COLLATION;
}

static bool has_keyword(const char *id, const char *keyword)
{
    UErrorCode status = U_ZERO_ERROR;
    return uloc_getKeywordValue(id, keyword, NULL, 0, &status) > 0;
}

/* What the locale's keywords ask for outweighs the settings in rules. */
static void copy_keywords(const char *id, const UCollator *from, UCollator *to, UErrorCode *status)
{
    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        if (has_keyword(id, attributes[i].keyword)) {
            UColAttribute attribute = attributes[i].attribute;
            ucol_setAttribute(to, attribute, ucol_getAttribute(from, attribute, status), status);
        }
    }
    if (has_keyword(id, "kv")) {
        ucol_setMaxVariable(to, ucol_getMaxVariable(from), status);
    }
    if (has_keyword(id, "colreorder")) {
        int32_t codes[MOST_REORDER_CODES];
        int32_t count = ucol_getReorderCodes(from, codes, MOST_REORDER_CODES, status);
        ucol_setReorderCodes(to, codes, count, status);
    }
}

/* Building from rules forgets every keyword but the one that chose them. */
static UCollator *open_without_attributes(const char *id, UErrorCode *status)
{
    char plain[ULOC_FULLNAME_CAPACITY + ULOC_KEYWORDS_CAPACITY] = "";
    char type[ULOC_KEYWORDS_CAPACITY] = "";
    uloc_getBaseName(id, plain, ULOC_FULLNAME_CAPACITY - 1, status);
    uloc_getKeywordValue(id, "collation", type, sizeof type - 1, status);
    uloc_setKeywordValue("collation", type, plain, sizeof plain, status);
    return ucol_open(plain, status);
}

static collato_status open_base(struct locale_collator *collator, const char *id, collato_text rules,
                                collato_error **error)
{
    UErrorCode status = U_ZERO_ERROR;
    collator->base = ucol_open(id, &status);
    if (U_FAILURE(status) || rules.length == 0) {
        return report(status, id, error);
    }
    UCollator *tailored = NULL;
    collato_status result = rules_build(collator->base, rules, &tailored, error);
    if (result == COLLATO_OK) {
        copy_keywords(id, collator->base, tailored, &status);
        ucol_close(collator->base);
        collator->base = tailored;
        result = report(status, id, error);
    }
    return result;
}

static UCollator *build_with_options(const struct locale_collator *collator, UErrorCode *status)
{
    UCollator *icu = icu_open_rules(collator->unbuilt_rules, collator->unbuilt_length, NULL, status);
    if (icu) {
        options_apply(collator->options, collator->strength, icu, status);
    }
    if (U_FAILURE(*status)) {
        ucol_close(icu);
        return NULL;
    }
    return icu;
}

static void identify(struct locale_collator *collator, const UChar *added, int32_t added_length, UErrorCode *status)
{
    int32_t settings[COUNT_OF(attributes) + 1 + MOST_REORDER_CODES];
    size_t count = 0;
    for (; count < COUNT_OF(attributes); count++) {
        settings[count] = ucol_getAttribute(collator->base, attributes[count].attribute, status);
    }
    settings[count++] = ucol_getMaxVariable(collator->base);
    int32_t code_count = ucol_getReorderCodes(collator->base, settings + count, MOST_REORDER_CODES, status);
    count += U_SUCCESS(*status) ? (size_t)code_count : 0;

    int32_t length;
    const UChar *rules = ucol_getRules(collator->base, &length);
    uint64_t id = XXH3_64bits(settings, count * sizeof *settings);
    id = XXH3_64bits_withSeed(rules, (size_t)length * sizeof *rules, id);
    collator->rules_id = XXH3_64bits_withSeed(added, (size_t)added_length * sizeof *added, id);

    UVersionInfo versions[3] = {{LOCALE_KEY_FORMAT}};
    u_getVersion(versions[1]);
    ucol_getVersion(collator->base, versions[2]);
    collator->fingerprint = XXH3_64bits_withSeed(versions, sizeof versions, collator->rules_id);
}

/* At the identical level, ICU's keys always put marks in canonical order, and its comparison only on request. Its fast
 * path for Latin can miss that digits or symbols were moved among the scripts. A user's rules find more such gaps. */
static bool is_misordered(const struct locale_collator *collator, UErrorCode *status)
{
    int32_t codes[MOST_REORDER_CODES];
    int32_t count = ucol_getReorderCodes(collator->base, codes, MOST_REORDER_CODES, status);
    bool moved = false;
    for (int32_t i = 0; i < count && U_SUCCESS(*status); i++) {
        moved |= codes[i] >= UCOL_REORDER_CODE_FIRST;
    }
    return moved || collator->format.uneven ||
           (ucol_getStrength(collator->base) == UCOL_IDENTICAL &&
            ucol_getAttribute(collator->base, UCOL_NORMALIZATION_MODE, status) == UCOL_OFF);
}

static void apply_options(struct locale_collator *collator, const char *id, bool custom, UErrorCode *status)
{
    UChar added[OPTION_RULES_CAPACITY];
    collator->strength = options_strength(collator->options, ucol_getStrength(collator->base));
    int32_t added_length = options_rules(collator->options, collator->strength, added);
    if (added_length > 0) {
        collator->unbuilt_rules = rules_join(collator->base, added, added_length, &collator->unbuilt_length);
        if (!collator->unbuilt_rules) {
            *status = U_MEMORY_ALLOCATION_ERROR;
            return;
        }
        /* A user's rules might clash with the added ones, and only opening can say so. */
        UCollator *next = custom ? build_with_options(collator, status) : open_without_attributes(id, status);
        ucol_close(collator->base);
        collator->base = next;
        added_length = custom ? 0 : added_length;
    }
    if (U_FAILURE(*status)) {
        return;
    }
    options_apply(collator->options, collator->strength, collator->base, status);
    identify(collator, added, added_length, status);
    key_format_read(&collator->format, collator->base);
    collator->misordered = custom || is_misordered(collator, status);
    collator->icu = added_length == 0 ? collator->base : NULL;
    int32_t own_length;
    ucol_getRules(collator->base, &own_length);
    collator->untailored = own_length == 0;
    if (U_SUCCESS(*status) && (collator->untailored || (collator->icu && own_length < SHORT_RULES))) {
        table_prepare(collator);
    }
}

collato_status locale_open(const char *id, uint32_t options, collato_text rules, struct locale_collator **out,
                           collato_error **error)
{
    struct locale_collator *collator = calloc(1, sizeof *collator);
    if (!collator) {
        return error_memory(error);
    }
    pthread_mutex_init(&collator->lock, NULL);
    pthread_mutex_init(&collator->build_lock, NULL);
    collator->options = options;
    collato_status result = open_base(collator, id, rules, error);
    if (result == COLLATO_OK) {
        UErrorCode status = U_ZERO_ERROR;
        apply_options(collator, id, rules.length > 0, &status);
        result = rules.length > 0 && U_FAILURE(status) && status != U_MEMORY_ALLOCATION_ERROR
                     ? report_clash(error)
                     : report(status, id, error);
    }
    if (result == COLLATO_OK) {
        *out = collator;
    } else {
        locale_close(collator);
    }
    return result;
}

void locale_close(struct locale_collator *collator)
{
    if (!collator) {
        return;
    }
    if (collator->icu != collator->base) {
        ucol_close(collator->icu);
    }
    ucol_close(collator->base);
    free(collator->unbuilt_rules);
    pthread_mutex_destroy(&collator->lock);
    pthread_mutex_destroy(&collator->build_lock);
    free(collator);
}

const UCollator *locale_icu(const struct locale_collator *collator)
{
    if (USUALLY(collator->icu)) {
        return collator->icu;
    }
    struct locale_collator *cache = collator_cache(collator);
    pthread_mutex_lock(&cache->build_lock);
    if (!cache->icu) {
        UErrorCode status = U_ZERO_ERROR;
        UCollator *built = build_with_options(collator, &status);
        /* For any other reason, ICU refuses its own rules for this locale, and will every time. */
        cache->icu = built || status == U_MEMORY_ALLOCATION_ERROR ? built : cache->base;
    }
    pthread_mutex_unlock(&cache->build_lock);
    return cache->icu;
}

UColAttributeValue locale_attribute(const struct locale_collator *collator, UColAttribute attribute)
{
    UErrorCode status = U_ZERO_ERROR;
    return ucol_getAttribute(collator->base, attribute, &status);
}

uint64_t locale_fingerprint(const struct locale_collator *collator)
{
    return collator->fingerprint;
}

uint64_t locale_rules_id(const struct locale_collator *collator)
{
    return collator->rules_id;
}
