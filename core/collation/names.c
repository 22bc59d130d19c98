/* Collation names: reading every spelling, printing one, listing them, and finding the nearest to a wrong one. */
#include "core/collation/names.h"

#include "core/base/error.h"
#include "core/base/suggest.h"
#include "core/collation/locale/icu_memory.h"

#include <stdio.h>
#include <unicode/ucol.h>
#include <unicode/uloc.h>
#include <unicode/ustring.h>

/* TEXT is no constant expression. */
#define LITERAL(literal)                                                                                               \
    {                                                                                                                  \
        literal, sizeof(literal) - 1                                                                                   \
    }

enum {
    SHOWN_NAME = 80
};

const struct pinned_names pinned_names[FAMILY_LOCALE] = {
    [FAMILY_BINARY] = {LITERAL("BINARY"), LITERAL("BINARY")},
    [FAMILY_ORDINAL] = {LITERAL("ORDINAL"), LITERAL("ORDINAL")},
    [FAMILY_NOCASE] = {LITERAL("NOCASE"), LITERAL("ORDINAL_NOCASE")},
    [FAMILY_RTRIM] = {LITERAL("RTRIM"), LITERAL("ORDINAL_RTRIM")},
    [FAMILY_CASEFOLD] = {LITERAL("CASEFOLD"), LITERAL("CASEFOLD")},
    [FAMILY_SQLITE_NOCASE] = {LITERAL("SQLITE_NOCASE"), LITERAL("NOCASE")},
    [FAMILY_SQLITE_RTRIM] = {LITERAL("SQLITE_RTRIM"), LITERAL("RTRIM")},
};

struct named_modifiers {
    collato_text name;
    uint32_t modifiers;
};

static const struct named_modifiers root_names[] = {
    {LITERAL("UNICODE_CI"), COLLATO_COMPARE_IGNORE_CASE},
    {LITERAL("UNICODE"), COLLATO_COMPARE_IGNORE_CASE | COLLATO_COMPARE_IGNORE_NON_SPACE},
};

/* In the order in which they are printed. */
static const struct named_modifiers modifier_names[] = {
    {LITERAL("NOCASE"), COLLATO_COMPARE_IGNORE_CASE},       {LITERAL("NOACCENT"), COLLATO_COMPARE_IGNORE_NON_SPACE},
    {LITERAL("NOSYMBOLS"), COLLATO_COMPARE_IGNORE_SYMBOLS}, {LITERAL("NOWIDTH"), COLLATO_COMPARE_IGNORE_WIDTH},
    {LITERAL("NOKANA"), COLLATO_COMPARE_IGNORE_KANA_TYPE},  {LITERAL("NUMERIC"), COLLATO_COMPARE_NUMERIC_ORDERING},
};

/* What other databases call them. These are only suggested from, never accepted. */
static const struct named_modifiers foreign_modifiers[] = {
    {LITERAL("CI"), COLLATO_COMPARE_IGNORE_CASE},
    {LITERAL("AI"), COLLATO_COMPARE_IGNORE_NON_SPACE},
};

static const struct {
    const char *foreign;
    const char *ours;
} foreign_names[] = {
    {"C", "BINARY"},
    {"POSIX", "BINARY"},
    {"OrdinalIgnoreCase", "NOCASE"},
    {"InvariantCulture", "en_US"},
    {"InvariantCultureIgnoreCase", "UNICODE_CI"},
    {"UNICODE_AI", "UNICODE"},
    {"UNICODE_CI_AI", "UNICODE"},
};

static uint32_t modifiers_named(const struct named_modifiers *table, size_t count, collato_text name)
{
    for (size_t i = 0; i < count; i++) {
        if (name_equals(table[i].name, name)) {
            return table[i].modifiers;
        }
    }
    return 0;
}

static void print_modifiers(uint32_t modifiers, struct buffer *out)
{
    for (size_t i = 0; i < COUNT_OF(modifier_names); i++) {
        if (modifiers & modifier_names[i].modifiers) {
            buffer_add_byte(out, '_');
            buffer_add(out, modifier_names[i].name);
        }
    }
}

void meaning_print(const struct meaning *meaning, struct buffer *out)
{
    if (meaning->server_name[0]) {
        buffer_add_string(out, meaning->server_name);
        return;
    }
    size_t start = out->length;
    language_tag_print(&meaning->tag, out);
    bool is_root = !out->failed && strcmp(out->data + start, "en_US") == 0;
    for (size_t i = 0; is_root && i < COUNT_OF(root_names); i++) {
        if (root_names[i].modifiers == meaning->modifiers) {
            buffer_set_length(out, start);
            buffer_add(out, root_names[i].name);
            return;
        }
    }
    print_modifiers(meaning->modifiers, out);
}

/* Cuts the last word off a name, with the separators before it. */
static collato_text cut_last_word(collato_text *name)
{
    size_t start = name->length;
    while (start > 0 && !strchr("_- ", name->data[start - 1])) {
        start--;
    }
    collato_text word = {name->data + start, name->length - start};
    for (name->length = start > 0 ? start - 1 : 0; name->length > 0 && name->data[name->length - 1] == ' ';) {
        name->length--;
    }
    return word;
}

/* Cuts the modifiers off a name. With `misspelt`, words that are nearly modifiers count too. */
static uint32_t cut_modifiers(collato_text *name, bool misspelt)
{
    for (uint32_t modifiers = 0;;) {
        collato_text rest = *name;
        struct suggestion word = {.wanted = cut_last_word(&rest)};
        for (size_t i = 0; misspelt && i < COUNT_OF(modifier_names); i++) {
            suggestion_offer(&word, modifier_names[i].name);
        }
        uint32_t modifier =
            modifiers_named(modifier_names, COUNT_OF(modifier_names), misspelt ? word.best : word.wanted);
        modifier |= misspelt ? modifiers_named(foreign_modifiers, COUNT_OF(foreign_modifiers), word.wanted) : 0;
        if (!modifier || rest.length == 0) {
            return modifiers;
        }
        modifiers |= modifier;
        *name = rest;
    }
}

static collato_text unwrapped(collato_text text, collato_text before, char after)
{
    if (text.length > before.length && text.data[text.length - 1] == after &&
        name_equals((collato_text){text.data, before.length}, before)) {
        return (collato_text){text.data + before.length, text.length - before.length - 1};
    }
    return text;
}

/* What is inside LOCALE(…) and quotes. */
static collato_text bare(collato_text name)
{
    return unwrapped(unwrapped(unwrapped(name, TEXT("LOCALE("), ')'), TEXT("\""), '"'), TEXT("'"), '\'');
}

static bool read_pinned(collato_text name, struct meaning *out)
{
    for (enum collation_family family = 0; family < FAMILY_LOCALE; family++) {
        if (name_equals(name, pinned_names[family].printed) ||
            (family < FAMILY_SQLITE_NOCASE && name_equals(name, pinned_names[family].stored))) {
            out->family = family;
            return true;
        }
    }
    return false;
}

static bool read_name(collato_text name, struct meaning *out, struct tag_problem *problem)
{
    *problem = (struct tag_problem){0};
    if (meaning_of_server_name(bare(name), out)) {
        return true;
    }
    *out = (struct meaning){.family = FAMILY_LOCALE};
    if (read_pinned(bare(name), out)) {
        return true;
    }
    out->modifiers = cut_modifiers(&name, false);
    name = bare(name);
    out->modifiers |= cut_modifiers(&name, false);
    uint32_t implied = modifiers_named(root_names, COUNT_OF(root_names), name);
    out->modifiers |= implied;
    return implied || language_tag_parse(name, false, &out->tag, problem);
}

static void offer_locales(struct suggestion *nearest)
{
    for (int32_t i = 0; i < uloc_countAvailable(); i++) {
        suggestion_offer(nearest, text_of(uloc_getAvailable(i)));
    }
}

/* For a known language with an unknown region, the language's main region is a better guess than a near spelling. */
static bool find_main_locale(const struct language_tag *tag, char *out, size_t size)
{
    char likely[ULOC_FULLNAME_CAPACITY] = "";
    char region[ULOC_COUNTRY_CAPACITY] = "";
    UErrorCode status = U_ZERO_ERROR;
    uloc_addLikelySubtags(tag->language, likely, sizeof likely, &status);
    uloc_getCountry(likely, region, sizeof region, &status);
    return tag->language[0] && region[0] && snprintf(out, size, "%s_%s", tag->language, region) > 0;
}

static void offer_built_in(struct suggestion *nearest, bool takes_modifiers)
{
    static const char *const server_names[] = {"Latin1_General_CI_AS",         "Latin1_General_CI_AI",
                                               "Latin1_General_CS_AS",         "Latin1_General_BIN2",
                                               "SQL_Latin1_General_CP1_CI_AS", "SQL_Latin1_General_CP1_CI_AI"};
    for (size_t i = 0; i < COUNT_OF(root_names); i++) {
        suggestion_offer(nearest, root_names[i].name);
    }
    for (size_t i = 0; !takes_modifiers && i < COUNT_OF(pinned_names); i++) {
        suggestion_offer(nearest, pinned_names[i].printed);
    }
    for (size_t i = 0; !takes_modifiers && i < COUNT_OF(server_names); i++) {
        suggestion_offer(nearest, text_of(server_names[i]));
    }
}

/* For "german" or "Swedish", unless a nearer name was added already. */
static void add_language_named(collato_text name, struct buffer *out)
{
    /* Each English name takes ICU a look-up, so only a word, and only the languages with an order, get one. */
    bool is_word = name.length > 3;
    for (size_t i = 0; i < name.length; i++) {
        is_word &= ascii_lower(name.data[i]) >= 'a' && ascii_lower(name.data[i]) <= 'z';
    }
    for (int32_t i = 0; is_word && out->length == 0 && i < ucol_countAvailable(); i++) {
        const char *locale = ucol_getAvailable(i);
        UChar wide[SHOWN_NAME];
        char english[SHOWN_NAME];
        UErrorCode status = strchr(locale, '_') ? U_ILLEGAL_ARGUMENT_ERROR : U_ZERO_ERROR;
        int32_t length = uloc_getDisplayLanguage(locale, "en", wide, SHOWN_NAME, &status);
        u_strToUTF8(english, SHOWN_NAME, &length, wide, length, &status);
        if (U_SUCCESS(status) && name_equals((collato_text){english, (size_t)length}, name)) {
            buffer_add_string(out, locale);
        }
    }
}

/* The built-in name that a wrong one stands for elsewhere or is a slip of, or no text. */
static collato_text nearest_built_in(collato_text name)
{
    for (size_t i = 0; i < COUNT_OF(foreign_names); i++) {
        if (name_equals(name, text_of(foreign_names[i].foreign))) {
            return text_of(foreign_names[i].ours);
        }
    }
    struct suggestion nearest = {.wanted = name};
    offer_built_in(&nearest, false);
    return nearest.distance <= 2 ? nearest.best : NO_TEXT;
}

/* Without what POSIX and PostgreSQL put after a locale, as in de_DE.UTF-8 and de-DE-x-icu. */
static collato_text without_system_ending(collato_text name)
{
    for (size_t length = 1; length < name.length; length++) {
        collato_text rest = {name.data + length, name.length - length};
        if (name_starts_with(rest, TEXT(".utf")) || name_equals(rest, TEXT("-x-icu"))) {
            return (collato_text){name.data, length};
        }
    }
    return name;
}

/* Adds the valid name nearest to a wrong one, if any is near. */
static void find_nearest(collato_text name, bool as_culture, struct buffer *out)
{
    name = without_system_ending(name);
    collato_text built_in = as_culture ? NO_TEXT : nearest_built_in(name);
    if (built_in.data) {
        buffer_add(out, built_in);
        return;
    }
    uint32_t modifiers = as_culture ? 0 : cut_modifiers(&name, true);
    char spelling[LONGEST_COLLATION_NAME];
    for (size_t i = 0; i < name.length; i++) {
        spelling[i] = (char)(name.data[i] == '-' ? '_' : name.data[i]);
    }
    struct suggestion nearest = {.wanted = {spelling, name.length}};
    struct language_tag tag;
    struct tag_problem problem;
    char main_locale[16];
    if (language_tag_parse(name, as_culture, &tag, &problem)) {
        language_tag_print(&tag, out);
    } else if (strcmp(problem.what, "region") == 0 && name_equals(problem.word, TEXT("UK"))) {
        buffer_format(out, "%s_GB", tag.language);
    } else if (strcmp(problem.what, "region") == 0 && find_main_locale(&tag, main_locale, sizeof main_locale)) {
        buffer_add_string(out, main_locale);
    } else {
        if (!as_culture) {
            offer_built_in(&nearest, modifiers != 0);
        }
        offer_locales(&nearest);
        buffer_add(out, name.length > 1 ? nearest.best : NO_TEXT);
        add_language_named(name, out);
    }
    if (out->length > 0) {
        print_modifiers(modifiers, out);
    }
}

static void hint_at_nearest(collato_text name, bool as_culture, collato_error **error)
{
    struct buffer nearest = {0};
    find_nearest(name, as_culture, &nearest);
    for (size_t i = 0; as_culture && i < nearest.length; i++) {
        nearest.data[i] = (char)(nearest.data[i] == '_' ? '-' : nearest.data[i]);
    }
    if (nearest.length > 0 && !nearest.failed) {
        error_suggest(error, buffer_text(&nearest));
    } else if (as_culture) {
        error_hint(error, "a culture is named like de-DE, and the invariant culture has the empty name");
    } else {
        error_hint(error, "use NOCASE, UNICODE_CI, a locale such as de_DE, or another name in collato_collations");
    }
    buffer_free(&nearest);
}

static collato_status refuse(collato_text name, bool as_culture, const struct tag_problem *problem,
                             collato_error **error)
{
    /* Without memory, ICU knows no language. */
    if (icu_lacked_memory()) {
        return error_memory(error);
    }
    const char *kind = as_culture ? "culture" : "collation";
    struct meaning pinned;
    collato_text base = name;
    if (!as_culture && cut_modifiers(&base, false) && read_pinned(base, &pinned)) {
        error_set(error, COLLATO_ERROR_COLLATION, "unknown collation \"%.*s\": only a locale takes modifiers",
                  TEXT_ARGUMENTS(name));
    } else if (strcmp(problem->what, "language") == 0) {
        error_set(error, COLLATO_ERROR_COLLATION, "unknown %s \"%.*s\"", kind, TEXT_ARGUMENTS(name));
    } else {
        error_set(error, COLLATO_ERROR_COLLATION, "unknown %s \"%.*s\": the %s \"%.*s\" is not valid here", kind,
                  TEXT_ARGUMENTS(name), problem->what, TEXT_ARGUMENTS(problem->word));
    }
    if (problem->choices[0]) {
        error_hint(error, "use one of: %s", problem->choices);
    } else if (error) {
        hint_at_nearest(bare(name), as_culture, error);
    }
    return COLLATO_ERROR_COLLATION;
}

static collato_status check_length(collato_text name, collato_error **error)
{
    if (name.length <= LONGEST_COLLATION_NAME) {
        return COLLATO_OK;
    }
    return error_set(error, COLLATO_ERROR_COLLATION, "unknown collation \"%.*s…\": no name is longer than %d bytes",
                     (int)utf8_start(name, SHOWN_NAME), name.data, LONGEST_COLLATION_NAME);
}

collato_status meaning_of_name(collato_text name, struct meaning *out, collato_error **error)
{
    name.data = text_data(name);
    struct tag_problem problem;
    icu_watch_memory();
    collato_status status = check_length(name, error);
    return status || read_name(name, out, &problem) ? status : refuse(name, false, &problem, error);
}

collato_status meaning_of_culture(collato_text culture, uint32_t options, struct meaning *out, collato_error **error)
{
    *out = (struct meaning){.family = FAMILY_LOCALE, .modifiers = options & ALL_MODIFIERS};
    if (options == COLLATO_COMPARE_ORDINAL || options == COLLATO_COMPARE_ORDINAL_IGNORE_CASE) {
        out->family = options == COLLATO_COMPARE_ORDINAL ? FAMILY_ORDINAL : FAMILY_NOCASE;
    } else if (options & ~(uint32_t)(ALL_MODIFIERS | COLLATO_COMPARE_STRING_SORT)) {
        error_set(error, COLLATO_ERROR_ARGUMENT, "0x%X is not a valid CompareOptions value", (unsigned)options);
        error_hint(error, "Ordinal and OrdinalIgnoreCase can't be combined with another flag");
        return COLLATO_ERROR_ARGUMENT;
    }
    struct tag_problem problem;
    icu_watch_memory();
    collato_status status = check_length(culture, error);
    if (status || culture.length == 0 || language_tag_parse(culture, true, &out->tag, &problem)) {
        return status;
    }
    return refuse(culture, true, &problem, error);
}

collato_text stored_name_split(collato_text stored, collato_text *fingerprint)
{
    *fingerprint = NO_TEXT;
    for (size_t i = 0; i < COUNT_OF(pinned_names); i++) {
        if (name_equals(stored, pinned_names[i].stored)) {
            return pinned_names[i].printed;
        }
    }
    size_t start = stored.length;
    while (start > 0 && stored.data[start - 1] && strchr("0123456789abcdef", ascii_lower(stored.data[start - 1]))) {
        start--;
    }
    if (start < 2 || start == stored.length || stored.data[start - 1] != '@') {
        return stored;
    }
    *fingerprint = (collato_text){stored.data + start, stored.length - start};
    return (collato_text){stored.data, start - 1};
}

bool collation_list(bool (*visit)(void *context, collato_text name, enum collation_family family), void *context)
{
    bool going = true;
    for (enum collation_family family = 0; going && family < FAMILY_LOCALE; family++) {
        going = visit(context, pinned_names[family].printed, family);
    }
    for (size_t i = 0; going && i < COUNT_OF(root_names); i++) {
        going = visit(context, root_names[i].name, FAMILY_LOCALE);
    }
    for (int32_t i = 0; going && i < uloc_countAvailable(); i++) {
        const char *name = uloc_getAvailable(i);
        going = strcmp(name, "en") == 0 || visit(context, text_of(name), FAMILY_LOCALE);
    }
    return going;
}
