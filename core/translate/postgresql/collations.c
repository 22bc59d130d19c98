/* The server's collation that is nearest to each of ours, and the spelling of names and strings there. */
#include "core/translate/postgresql/collations.h"

#include "core/collation/locale/options.h"
#include "core/sql/lexer.h"

#include <stdio.h>
#include <xxhash.h>

enum {
    BELOW_TERTIARY = COLLATO_COMPARE_IGNORE_CASE | COLLATO_COMPARE_IGNORE_NON_SPACE,
    KANA_AND_WIDTH = COLLATO_COMPARE_IGNORE_KANA_TYPE | COLLATO_COMPARE_IGNORE_WIDTH,
    FIRST_SERVER_WITH_RULES = 160000,
    HASH_SUFFIX_LENGTH = 9
};

#define UNDER_ICU                                                                                                      \
    "it orders as a dictionary does, not by code point; it also takes as equal what differs in composition "           \
    "(é and e with U+0301), width (ａ and a), kana type (あ and ア), ligatures (ﬁ and fi) "                      \
    "or ignorable characters such as a soft hyphen"

struct server_name server_name_fitting(collato_text prefix, collato_text name)
{
    struct server_name out;
    snprintf(out.text, sizeof out.text, "%.*s%.*s", TEXT_ARGUMENTS(prefix), TEXT_ARGUMENTS(name));
    if (prefix.length + name.length > LONGEST_SERVER_NAME) {
        size_t end = utf8_start(text_of(out.text), LONGEST_SERVER_NAME - HASH_SUFFIX_LENGTH);
        snprintf(out.text + end, HASH_SUFFIX_LENGTH + 1, "_%08x", XXH32(text_data(name), name.length, 0));
    }
    return out;
}

static bool nearest_is_bytewise(const collato_collation *collation)
{
    enum collation_family family = collation_family(collation);
    return family == FAMILY_BINARY || family == FAMILY_ORDINAL || family == FAMILY_RTRIM ||
           family == FAMILY_SQLITE_RTRIM;
}

struct server_name server_name_of(const collato_collation *collation)
{
    return nearest_is_bytewise(collation) ? (struct server_name){"C"}
                                          : server_name_fitting(TEXT(SERVER_PREFIX), collation_name(collation));
}

struct server_name server_name_in_catalog(const struct catalog_collation *collation)
{
    return collation->rules ? server_name_of(collation->rules) : server_name_fitting(NO_TEXT, collation->stored);
}

bool server_name_is_bytewise(const char *name)
{
    static const char *const NAMES[] = {"C", "POSIX", "ucs_basic", "pg_c_utf8", "pg_unicode_fast"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (strcmp(name, NAMES[i]) == 0) {
            return true;
        }
    }
    return false;
}

bool server_name_is_stock_icu(collato_text name)
{
    collato_text suffix = TEXT("-x-icu");
    return name.length > suffix.length &&
           text_equals(text_slice(name, (collato_span){name.length - suffix.length, name.length}), suffix);
}

/* Where the first extension of a language tag starts, such as -u-, or else its length. */
static size_t extension_start(collato_text tag)
{
    size_t start = 0;
    while (start < tag.length && !(start + 2 < tag.length && tag.data[start] == '-' && tag.data[start + 2] == '-')) {
        start++;
    }
    return start;
}

/* A server takes rules from version 16. It then forgets the keys of the locale's tag, and compares at the third level
 * whatever the rules say, so they are of use only to a collation that has no keys and minds case and accents. */
static bool gets_rules(const collato_collation *collation, int32_t server_version)
{
    if (server_version < FIRST_SERVER_WITH_RULES || collation_family(collation) != FAMILY_LOCALE) {
        return false;
    }
    uint32_t modifiers = collation_modifiers(collation);
    collato_text tag = collation_language_tag(collation);
    return (modifiers & KANA_AND_WIDTH) && !(modifiers & BELOW_TERTIARY) && extension_start(tag) == tag.length;
}

int32_t server_version_for(const collato_catalog *catalog, const collato_collation *collation, int32_t server_version)
{
    const struct model_collation *created = catalog ? model_collation_named(catalog, collation_name(collation)) : NULL;
    return created && created->defined && created->info.rules.length == 0 ? OLDEST_SERVER : server_version;
}

/* .NET adds rules for kana and width, unless ICU at that strength already does what the options ask for. */
static const char *locale_difference(const collato_collation *collation, int32_t server_version)
{
    uint32_t modifiers = collation_modifiers(collation);
    if (collation_is_custom(collation)) {
        return "it has the locale's order without the collation's own rules";
    }
    if (!(modifiers & BELOW_TERTIARY)) {
        return (modifiers & KANA_AND_WIDTH) && !gets_rules(collation, server_version)
                   ? "it keeps hiragana apart from katakana (あ and ア) and full-width forms apart "
                     "from narrow ones (ａ and a), since it lacks .NET's kana and width rules"
                   : NULL;
    }
    switch (modifiers & KANA_AND_WIDTH) {
    case KANA_AND_WIDTH:
        return NULL;
    case COLLATO_COMPARE_IGNORE_KANA_TYPE:
        return "it takes full-width and narrow forms as equal (ａ and a), since it lacks .NET's width rules";
    case COLLATO_COMPARE_IGNORE_WIDTH:
        return "it takes hiragana and katakana as equal (あ and ア), since it lacks .NET's kana rules";
    default:
        return "it takes hiragana and katakana as equal (あ and ア), and so full-width and narrow forms (ａ and a), "
               "since it lacks .NET's kana and width rules";
    }
}

const char *server_difference(const collato_collation *collation, int32_t server_version)
{
    switch (collation_family(collation)) {
    case FAMILY_BINARY:
        return NULL;
    case FAMILY_ORDINAL:
        return "it sorts characters above U+FFFF, such as emoji, after U+E000 to U+FFFF and not before them";
    case FAMILY_RTRIM:
    case FAMILY_SQLITE_RTRIM:
        return "trailing white space counts, so 'a' and 'a ' differ";
    case FAMILY_NOCASE:
        return UNDER_ICU
            ", and ẞ and ß, and the Kelvin, Ohm and Ångström signs and their letters; and it keeps U+0345 apart from ι";
    case FAMILY_CASEFOLD:
        return UNDER_ICU "; and it keeps ß apart from ss, ſ from s, and U+0345 from ι";
    case FAMILY_SQLITE_NOCASE:
        return "it ignores the case of all letters, not only of ASCII; " UNDER_ICU;
    default:
        return locale_difference(collation, server_version);
    }
}

bool server_report_difference(const collato_collation *collation, int32_t server_version, collato_text object,
                              const struct severities *severities, collato_diagnostics *out)
{
    const char *difference = server_difference(collation, server_version);
    if (!difference) {
        return true;
    }
    struct server_name nearest = server_name_of(collation);
    enum collation_family family = collation_family(collation);
    bool has_helper = family == FAMILY_NOCASE || family == FAMILY_CASEFOLD || family == FAMILY_ORDINAL;
    struct buffer message = {0};
    buffer_format(&message, "PostgreSQL has no %s; the nearest is \"%s\", which differs: %s",
                  collation_name(collation).data, nearest.text, difference);
    collato_diagnostic diagnostic = {
        .code = COLLATO_CODE_INEXACT,
        .message = buffer_text(&message),
        .object = object,
        .first = {collation_name(collation), TEXT("the request")},
        .second = {text_of(nearest.text), TEXT("the server")},
        .help = has_helper ? TEXT("this holds for keys and plain SQL; translated comparisons stay exact") : NO_TEXT};
    bool added = !message.failed && diagnostics_add(out, severities, &diagnostic);
    buffer_free(&message);
    return added;
}

/* Our keys come first in the tag's extension, where they beat any of the same name. */
static void add_language_tag(struct buffer *out, collato_text tag, uint32_t modifiers)
{
    static const char *const STRENGTHS[] = {"", "-ks-level2", "-ks-level1-kc-true", "-ks-level1"};
    size_t end = extension_start(tag);
    bool has_keys = end < tag.length && tag.data[end + 1] == 'u';
    buffer_add(out, (collato_text){tag.data, end});
    buffer_format(out, "%s%s%s%s", has_keys || (modifiers & ~(uint32_t)KANA_AND_WIDTH) ? "-u" : "",
                  STRENGTHS[modifiers & BELOW_TERTIARY],
                  modifiers & COLLATO_COMPARE_IGNORE_SYMBOLS ? "-ka-shifted-kv-currency" : "",
                  modifiers & COLLATO_COMPARE_NUMERIC_ORDERING ? "-kn-true" : "");
    buffer_add(out, text_slice(tag, (collato_span){has_keys ? end + 2 : end, tag.length}));
}

static void add_rules(struct buffer *out, uint32_t modifiers)
{
    UChar units[OPTION_RULES_CAPACITY];
    struct buffer rules = {.arena = out->arena};
    buffer_format(&rules, "%s%s",
                  modifiers & COLLATO_COMPARE_IGNORE_SYMBOLS ? "[alternate shifted][maxVariable currency]" : "",
                  modifiers & COLLATO_COMPARE_NUMERIC_ORDERING ? "[numericOrdering on]" : "");
    buffer_add_utf16(&rules, (struct utf16){units, (size_t)options_rules(modifiers, UCOL_TERTIARY, units)});
    buffer_add_string(out, ", rules = ");
    server_add_literal(out, buffer_text(&rules));
    out->failed |= rules.failed;
    buffer_free(&rules);
}

void server_add_definition(struct buffer *out, const collato_collation *collation, int32_t server_version)
{
    if (nearest_is_bytewise(collation)) {
        return;
    }
    bool is_locale = collation_family(collation) == FAMILY_LOCALE;
    struct server_name name = server_name_of(collation);
    buffer_add_string(out, "CREATE COLLATION IF NOT EXISTS ");
    server_add_name(out, text_of(name.text));
    buffer_add_string(out, " (provider = icu, locale = '");
    add_language_tag(out, is_locale ? collation_language_tag(collation) : TEXT("und"),
                     is_locale ? collation_modifiers(collation) : COLLATO_COMPARE_IGNORE_CASE);
    buffer_add_string(out, "', deterministic = false");
    if (gets_rules(collation, server_version)) {
        add_rules(out, collation_modifiers(collation));
    }
    buffer_add_string(out, ");\n");
}

/* The words that the server keeps from columns and that are no keywords of SQLite's. */
static bool is_reserved(collato_text name)
{
    static const char WORDS[] =
        " analyse any array asymmetric authorization binary both collation concurrently false "
        "fetch freeze grant ilike lateral leading localtime localtimestamp only overlaps placing "
        "similar some symmetric tablesample trailing true user variadic verbose current_catalog "
        "current_role current_schema current_user session_user system_user ";
    char word[LONGEST_SERVER_NAME + 3];
    snprintf(word, sizeof word, " %.*s ", TEXT_ARGUMENTS(name));
    return keyword_of(name) != TOKEN_WORD || strstr(WORDS, word);
}

void server_add_name(struct buffer *out, collato_text name)
{
    bool plain = name.length > 0 && name.length <= LONGEST_SERVER_NAME;
    for (size_t i = 0; plain && i < name.length; i++) {
        char c = name.data[i];
        plain = (c >= 'a' && c <= 'z') || c == '_' || (i > 0 && c >= '0' && c <= '9');
    }
    if (plain && !is_reserved(name)) {
        buffer_add(out, name);
    } else {
        buffer_add_quoted(out, name, '"');
    }
}

void server_add_table_name(struct buffer *out, collato_text schema, collato_text table)
{
    if (schema.length) {
        server_add_name(out, schema);
        buffer_add_byte(out, '.');
    }
    server_add_name(out, table);
}

void server_add_literal(struct buffer *out, collato_text text)
{
    buffer_add_string(out, "E'");
    for (size_t position = 0; position < text.length;) {
        uint32_t character = utf8_next(text, &position);
        if (character >= ' ' && character <= '~' && !strchr("'\\$", (int)character)) {
            buffer_add_byte(out, (char)character);
        } else {
            buffer_format(out, character < FIRST_SUPPLEMENTARY ? "\\u%04X" : "\\U%08X", character);
        }
    }
    buffer_add_byte(out, '\'');
}
