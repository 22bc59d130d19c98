/* A locale's name, in parts that ICU is known to have. Left to itself, ICU takes anything unknown for the root. */
#ifndef CORE_COLLATION_LANGUAGE_TAG_H
#define CORE_COLLATION_LANGUAGE_TAG_H

#include "core/collation/collation.h"

/* The BCP 47 keys that bear on collation, in the order of their names. */
enum tag_key {
    KEY_TYPE,
    KEY_ALTERNATE,
    KEY_BACKWARDS,
    KEY_CASE_LEVEL,
    KEY_CASE_FIRST,
    KEY_NORMALIZATION,
    KEY_NUMERIC,
    KEY_REORDER,
    KEY_STRENGTH,
    KEY_MAX_VARIABLE,
    TAG_KEYS
};

/* Each part is empty or in its usual case. All zeros is the root locale, which en and en_US are too. */
struct language_tag {
    char language[4];
    char script[5];
    char region[4];
    char variant[9];
    char values[TAG_KEYS][64];
};

/* Takes the words of a name one by one. */
struct name_words {
    collato_text rest;
    collato_text word; /* No text after the last. */
};

/* Words end at a hyphen or an underscore. */
struct name_words name_words_of(collato_text name);
void name_words_next(struct name_words *words);
/* Steps over the current word if it is this one, in any case. */
bool name_words_take(struct name_words *words, const char *word);

/* Why a name is no locale. */
struct tag_problem {
    const char *what; /* Such as "region". */
    collato_text word;
    char choices[160]; /* What could stand there, or empty. */
};

/* `as_culture` reads the name as .NET on Linux does: it passes over keys that don't bear on collation, and over the
 * sort names that only Windows has. */
bool language_tag_parse(collato_text name, bool as_culture, struct language_tag *out, struct tag_problem *problem);

/* "de-DE-u-co-phonebk", and "und" for the root. */
void language_tag_format(const struct language_tag *tag, struct buffer *out);
/* The same, but "de_DE" where there are no keys, and "en_US" for the root. */
void language_tag_print(const struct language_tag *tag, struct buffer *out);

#endif
