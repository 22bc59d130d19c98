/* SQL Server's collation names, such as SQL_Latin1_General_CP1_CI_AS, as the nearest locale and modifiers. */
#include "core/collation/names.h"

#include <stdio.h>

static const struct {
    const char *name;
    const char *locale;
} languages[] = {
    {"Latin1_General", "und"},
    {"Cyrillic_General", "und"},
    {"Arabic", "ar"},
    {"Chinese_PRC", "zh"},
    {"Croatian", "hr"},
    {"Czech", "cs"},
    {"Danish_Norwegian", "da"},
    {"Estonian", "et"},
    {"Finnish_Swedish", "sv"},
    {"French", "fr"},
    {"Greek", "el"},
    {"German_PhoneBook", "de-u-co-phonebk"},
    {"Hebrew", "he"},
    {"Hungarian", "hu"},
    {"Icelandic", "is"},
    {"Japanese", "ja"},
    {"Korean_Wansung", "ko"},
    {"Latvian", "lv"},
    {"Lithuanian", "lt"},
    {"Modern_Spanish", "es"},
    {"Polish", "pl"},
    {"Romanian", "ro"},
    {"Slovak", "sk"},
    {"Slovenian", "sl"},
    {"Thai", "th"},
    {"Traditional_Spanish", "es-u-co-trad"},
    {"Turkish", "tr"},
    {"Ukrainian", "uk"},
    {"Vietnamese", "vi"},
};

struct reading {
    struct name_words words;
    struct meaning *meaning;
};

/* Steps over a phrase of one or more words, if it comes next, and adds it to the printed name. */
static bool take(struct reading *reading, const char *phrase)
{
    struct name_words words = reading->words;
    for (struct name_words wanted = name_words_of(text_of(phrase)); wanted.word.data; name_words_next(&wanted)) {
        if (!name_equals(words.word, wanted.word)) {
            return false;
        }
        name_words_next(&words);
    }
    reading->words = words;
    char *name = reading->meaning->server_name;
    size_t length = strlen(name);
    (void)snprintf(name + length, sizeof reading->meaning->server_name - length, "%s%s", length ? "_" : "", phrase);
    return true;
}

static void take_one_of(struct reading *reading, const char *const *phrases, size_t count)
{
    for (size_t i = 0; i < count && !take(reading, phrases[i]); i++) {
    }
}

static bool take_language(struct reading *reading)
{
    for (size_t i = 0; i < COUNT_OF(languages); i++) {
        struct tag_problem problem;
        if (take(reading, languages[i].name)) {
            return language_tag_parse(text_of(languages[i].locale), false, &reading->meaning->tag, &problem);
        }
    }
    return false;
}

static bool take_sensitivity(struct reading *reading, const char *sensitive, const char *insensitive, uint32_t modifier)
{
    if (take(reading, sensitive)) {
        return true;
    }
    reading->meaning->modifiers |= modifier;
    return !insensitive || take(reading, insensitive);
}

bool meaning_of_server_name(collato_text name, struct meaning *out)
{
    static const char *const versions[] = {"90", "100", "140", "160", "XJIS_100", "XJIS_140"};
    static const char *const code_pages[] = {"CP1",    "CP437",  "CP850",  "CP1250", "CP1251",
                                             "CP1253", "CP1254", "CP1255", "CP1256", "CP1257"};
    *out = (struct meaning){.family = FAMILY_LOCALE};
    struct reading reading = {name_words_of(name), out};
    take(&reading, "SQL");
    if (!take_language(&reading)) {
        return false;
    }
    take_one_of(&reading, versions, COUNT_OF(versions));
    take(&reading, "Pref");
    take_one_of(&reading, code_pages, COUNT_OF(code_pages));
    if (take(&reading, "BIN") || take(&reading, "BIN2")) {
        out->family = take(&reading, "UTF8") ? FAMILY_BINARY : FAMILY_ORDINAL;
        return !reading.words.word.data;
    }
    if (!take_sensitivity(&reading, "CS", "CI", COLLATO_COMPARE_IGNORE_CASE) ||
        !take_sensitivity(&reading, "AS", "AI", COLLATO_COMPARE_IGNORE_NON_SPACE)) {
        return false;
    }
    take_sensitivity(&reading, "KS", NULL, COLLATO_COMPARE_IGNORE_KANA_TYPE);
    take_sensitivity(&reading, "WS", NULL, COLLATO_COMPARE_IGNORE_WIDTH);
    take(&reading, "VSS");
    take(&reading, "SC");
    take(&reading, "UTF8");
    return !reading.words.word.data;
}
