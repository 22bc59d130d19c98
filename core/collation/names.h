/* What a collation's name means, and the one spelling that we print for it. */
#ifndef CORE_COLLATION_NAMES_H
#define CORE_COLLATION_NAMES_H

#include "core/collation/language_tag.h"

enum {
    LONGEST_COLLATION_NAME = 255,
    ALL_MODIFIERS = 0x3F
};

struct meaning {
    enum collation_family family;
    /* The rest is for FAMILY_LOCALE. */
    struct language_tag tag;
    uint32_t modifiers;
    char server_name[80]; /* Its SQL Server name, or empty. */
};

collato_status meaning_of_name(collato_text name, struct meaning *out, collato_error **error);
collato_status meaning_of_culture(collato_text culture, uint32_t options, struct meaning *out, collato_error **error);
/* Adds the printed name of a FAMILY_LOCALE meaning. */
void meaning_print(const struct meaning *meaning, struct buffer *out);

/* False if the name is not of SQL Server's form, or has a language that we don't know. */
bool meaning_of_server_name(collato_text name, struct meaning *out);

struct pinned_names {
    collato_text printed;
    collato_text stored;
};

/* By family. */
extern const struct pinned_names pinned_names[FAMILY_LOCALE];

#endif
