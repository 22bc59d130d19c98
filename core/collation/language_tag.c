/* Reading and checking locale names: language[-script][-region][-variant][_sort][-u-key-value…]. */
#include "core/collation/language_tag.h"

#include <stdio.h>
#include <unicode/ucol.h>
#include <unicode/uloc.h>
#include <unicode/ures.h>
#include <unicode/uscript.h>

static const struct {
    const char *name;
    const char *values; /* For KEY_TYPE the locale says, and KEY_REORDER takes scripts too. */
} keys[TAG_KEYS] = {
    [KEY_TYPE] = {"co", ""},
    [KEY_ALTERNATE] = {"ka", "noignore, shifted"},
    [KEY_BACKWARDS] = {"kb", "true, false"},
    [KEY_CASE_LEVEL] = {"kc", "true, false"},
    [KEY_CASE_FIRST] = {"kf", "upper, lower, false"},
    [KEY_NORMALIZATION] = {"kk", "true, false"},
    [KEY_NUMERIC] = {"kn", "true, false"},
    [KEY_REORDER] = {"kr", "space, punct, symbol, currency, digit, others"},
    [KEY_STRENGTH] = {"ks", "level1, level2, level3, level4, identic"},
    [KEY_MAX_VARIABLE] = {"kv", "space, punct, symbol, currency"},
};

/* Windows' names for a culture's other order, as in de-DE_phoneb, and ICU's nearest. */
static const struct {
    const char *name;
    const char *type;
    bool on_linux; /* Whether .NET on Linux heeds it. */
} windows_sorts[] = {
    {"phoneb", "phonebk", false}, {"phoneboo", "phonebk", false}, {"tradnl", "trad", false},
    {"traditio", "trad", false},  {"pronun", "zhuyin", false},    {"radstr", "unihan", false},
    {"technl", "", false},        {"modern", "", false},          {"stroke", "stroke", true},
    {"pinyin", "pinyin", true},   {"zhuyin", "zhuyin", true},     {"unihan", "unihan", true},
};

struct name_words name_words_of(collato_text name)
{
    struct name_words words = {{text_data(name), name.length}, NO_TEXT};
    name_words_next(&words);
    return words;
}

void name_words_next(struct name_words *words)
{
    collato_text rest = words->rest;
    size_t length = 0;
    while (length < rest.length && rest.data[length] != '-' && rest.data[length] != '_') {
        length++;
    }
    words->word = (collato_text){rest.data, length};
    words->rest = length < rest.length ? (collato_text){rest.data + length + 1, rest.length - length - 1} : NO_TEXT;
}

bool name_words_take(struct name_words *words, const char *word)
{
    if (!name_equals(words->word, text_of(word))) {
        return false;
    }
    name_words_next(words);
    return true;
}

/* Whether a list such as "upper, lower" has the word. */
static bool lists(const char *list, collato_text word)
{
    for (size_t length; *list; list += length + strspn(list + length, ", ")) {
        length = strcspn(list, ",");
        if (name_equals((collato_text){list, length}, word)) {
            return true;
        }
    }
    return false;
}

/* The word is known to fit. Its first `capitals` letters become upper case, and the rest lower. */
static void copy_word(char *out, collato_text word, size_t capitals)
{
    for (size_t i = 0; i < word.length; i++) {
        char lower = ascii_lower(word.data[i]);
        out[i] = (char)(i < capitals && lower >= 'a' && lower <= 'z' ? lower - ('a' - 'A') : lower);
    }
    out[word.length] = '\0';
}

static bool refuse(struct tag_problem *problem, const char *what, collato_text word, const char *choices)
{
    *problem = (struct tag_problem){.what = what, .word = word};
    (void)snprintf(problem->choices, sizeof problem->choices, "%s", choices);
    return false;
}

/* Whether one of ICU's locales has the word after its language. Listing them takes a millisecond. */
static bool is_in_a_locale(collato_text word)
{
    for (int32_t i = uloc_countAvailable(); i-- > 0;) {
        struct name_words words = name_words_of(text_of(uloc_getAvailable(i)));
        for (name_words_next(&words); words.word.data; name_words_next(&words)) {
            if (name_equals(words.word, word)) {
                return true;
            }
        }
    }
    return false;
}

/* Whether ICU has data under this very name. */
static bool is_language(collato_text word)
{
    char name[4];
    if (word.length < 2 || word.length >= sizeof name) {
        return false;
    }
    copy_word(name, word, 0);
    UErrorCode status = U_ZERO_ERROR;
    if (strspn(name, "abcdefghijklmnopqrstuvwxyz") < word.length) {
        return false;
    }
    ures_close(ures_openDirect(NULL, name, &status));
    return U_SUCCESS(status);
}

static bool is_script(collato_text word)
{
    char name[5];
    if (word.length != 4) {
        return false;
    }
    copy_word(name, word, 1);
    int32_t script = u_getPropertyValueEnum(UCHAR_SCRIPT, name);
    return script != UCHAR_INVALID_CODE && name_equals(text_of(uscript_getShortName((UScriptCode)script)), word);
}

static bool is_region(collato_text word)
{
    for (const char *const *country = uloc_getISOCountries(); *country; country++) {
        if (name_equals(text_of(*country), word)) {
            return true;
        }
    }
    return word.length <= 3 && (lists("029", word) || is_in_a_locale(word));
}

static void take_script(struct name_words *words, bool as_culture, struct language_tag *out)
{
    bool chinese = strcmp(out->language, "zh") == 0;
    collato_text script = words->word;
    if (chinese && lists("chs, cht", script)) {
        script = as_culture ? TEXT("") : lists("chs", script) ? TEXT("Hans") : TEXT("Hant");
    } else if (!is_script(script)) {
        return;
    }
    copy_word(out->script, script, 1);
    name_words_next(words);
}

static bool take_locale(struct name_words *words, bool as_culture, struct language_tag *out,
                        struct tag_problem *problem)
{
    if (name_words_take(words, "und") || name_words_take(words, "root")) {
        return true;
    }
    if (!is_language(words->word)) {
        return refuse(problem, "language", words->word, "");
    }
    copy_word(out->language, words->word, 0);
    name_words_next(words);
    take_script(words, as_culture, out);
    if (words->word.length == 2 || words->word.length == 3) {
        if (!is_region(words->word)) {
            return refuse(problem, "region", words->word, "");
        }
        copy_word(out->region, words->word, SIZE_MAX);
        name_words_next(words);
    }
    if (lists("posix, valencia, tarask", words->word)) {
        copy_word(out->variant, words->word, SIZE_MAX);
        name_words_next(words);
    }
    return true;
}

static void take_windows_sort(struct name_words *words, bool as_culture, struct language_tag *out)
{
    for (size_t i = 0; i < COUNT_OF(windows_sorts); i++) {
        if (name_words_take(words, windows_sorts[i].name)) {
            bool heeded = windows_sorts[i].on_linux || !as_culture;
            copy_word(out->values[KEY_TYPE], text_of(heeded ? windows_sorts[i].type : ""), 0);
            return;
        }
    }
}

/* The words up to the next key, joined by hyphens. A key alone means "true". */
static bool take_value(struct name_words *words, enum tag_key key, struct language_tag *out,
                       struct tag_problem *problem)
{
    char *value = out->values[key];
    size_t length = 0;
    for (; words->word.length > 2; name_words_next(words)) {
        collato_text word = words->word;
        bool known = key == KEY_TYPE || lists(keys[key].values, word) || (key == KEY_REORDER && is_script(word));
        bool fits = (length == 0 || key == KEY_REORDER) && length + word.length + 2 <= sizeof out->values[key];
        if (!known || !fits || memchr(word.data, 0, word.length)) {
            return refuse(problem, "value", word, keys[key].values);
        }
        if (length > 0) {
            value[length++] = '-';
        }
        copy_word(value + length, word, 0);
        length += word.length;
    }
    if (length == 0) {
        copy_word(value, TEXT("true"), 0);
    }
    return length > 0 || lists(keys[key].values, TEXT("true")) ||
           refuse(problem, "empty value of the key", text_of(keys[key].name), keys[key].values);
}

static bool take_key(struct name_words *words, bool as_culture, struct language_tag *out, struct tag_problem *problem)
{
    collato_text name = words->word;
    name_words_next(words);
    for (enum tag_key key = 0; key < TAG_KEYS; key++) {
        if (name_equals(name, text_of(keys[key].name))) {
            return out->values[key][0] ? refuse(problem, "second use of the key", name, "")
                                       : take_value(words, key, out, problem);
        }
    }
    if (name_equals(name, TEXT("va")) && out->language[0] && name_words_take(words, "posix")) {
        copy_word(out->variant, TEXT("posix"), SIZE_MAX);
        return true;
    }
    if (!as_culture || !lists("ca, cf, cu, em, fw, hc, lb, lw, ms, mu, nu, rg, sd, ss, tz", name)) {
        return refuse(problem, "key", name, "co, ka, kb, kc, kf, kk, kn, kr, ks, kv");
    }
    while (words->word.length > 2) {
        name_words_next(words);
    }
    return true;
}

/* ICU would take the locale's usual order for a type that the locale lacks. */
static bool check_type(const struct language_tag *tag, struct tag_problem *problem)
{
    char id[32];
    (void)snprintf(id, sizeof id, "%s%s%s_%s", tag->language, tag->script[0] ? "_" : "", tag->script, tag->region);
    UErrorCode status = U_ZERO_ERROR;
    UEnumeration *types = ucol_getKeywordValuesForLocale("collation", tag->language[0] ? id : "", false, &status);
    char choices[sizeof problem->choices] = "";
    for (const char *type; (type = uenum_next(types, NULL, &status));) {
        size_t length = strlen(choices);
        const char *name = uloc_toUnicodeLocaleType("co", type);
        if (name) {
            (void)snprintf(choices + length, sizeof choices - length, "%s%s", length ? ", " : "", name);
        }
    }
    uenum_close(types);
    collato_text type = text_of(tag->values[KEY_TYPE]);
    return lists(choices, type) || refuse(problem, "collation type", type, choices);
}

bool language_tag_parse(collato_text name, bool as_culture, struct language_tag *out, struct tag_problem *problem)
{
    *out = (struct language_tag){0};
    struct name_words words = name_words_of(name);
    if (!take_locale(&words, as_culture, out, problem)) {
        return false;
    }
    take_windows_sort(&words, as_culture, out);
    if (words.rest.data && name_words_take(&words, "u")) {
        while (words.word.data) {
            if (!take_key(&words, as_culture, out, problem)) {
                return false;
            }
        }
    }
    if (words.word.data) {
        return refuse(problem, "part", words.word, "");
    }
    bool american = !out->region[0] || strcmp(out->region, "US") == 0;
    if (strcmp(out->language, "en") == 0 && american && !out->script[0] && !out->variant[0]) {
        out->language[0] = out->region[0] = '\0';
    }
    return !out->values[KEY_TYPE][0] || check_type(out, problem);
}

static void add_locale(const struct language_tag *tag, char separator, const char *root, struct buffer *out)
{
    buffer_add_string(out, tag->language[0] ? tag->language : root);
    const char *parts[] = {tag->script, tag->region, tag->variant};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i][0]) {
            buffer_add_byte(out, separator);
            buffer_add_string(out, parts[i]);
        }
    }
}

void language_tag_format(const struct language_tag *tag, struct buffer *out)
{
    add_locale(tag, '-', "und", out);
    const char *extension = "-u";
    for (enum tag_key key = 0; key < TAG_KEYS; key++) {
        if (tag->values[key][0]) {
            buffer_format(out, "%s-%s-%s", extension, keys[key].name, tag->values[key]);
            extension = "";
        }
    }
}

void language_tag_print(const struct language_tag *tag, struct buffer *out)
{
    for (enum tag_key key = 0; key < TAG_KEYS; key++) {
        if (tag->values[key][0]) {
            language_tag_format(tag, out);
            return;
        }
    }
    add_locale(tag, '_', "en_US", out);
}
