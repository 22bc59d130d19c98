/* A LIKE pattern as a list of steps: wildcards, and then a literal run. "a_%_b%" is (a) (2, any, b) (any). */
#ifndef CORE_COLLATION_MATCHING_PATTERN_H
#define CORE_COLLATION_MATCHING_PATTERN_H

#include "core/collation/matching/alphabet.h"

struct step {
    size_t ones; /* How many _ come first. */
    bool any;    /* Whether a % is among them. */
    /* Without its escapes. Only the last step's can be empty. */
    collato_text literal;
    struct weights weights;
    /* SQLITE_NOCASE compares up to a NUL, and after it only counts bytes. */
    size_t unread_bytes;
    /* If `can_skip`, these are the only ASCII characters at which a match of the literal need start. */
    bool can_skip;
    uint8_t openers[2];
};

struct pattern {
    struct step *steps; /* At least one. */
    size_t count;
    bool never; /* It ends in the middle of an escape, and so matches nothing, as in SQLite. */
    struct buffer literals;
};

/* Fills in what the pattern's text says, trimmed as the family trims. `*out` needs pattern_free in any case. */
collato_status pattern_parse(enum collation_family family, collato_text text, collato_text escape, struct pattern *out,
                             collato_error **error);
void pattern_free(struct pattern *pattern);

#endif
