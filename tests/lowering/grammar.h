/* Seeded SQL from a grammar of templates, in which {x} stands for a choice of the rule x. */
#ifndef TESTS_LOWERING_GRAMMAR_H
#define TESTS_LOWERING_GRAMMAR_H

#include "core/base/buffer.h"

#include <sqlite3.h>

struct rule {
    char letter;
    size_t leaves; /* The first choices, which end the recursion. */
    const char *const *choices;
    size_t count;
};

#define RULE(letter, leaves, ...)                                                                                      \
    {                                                                                                                  \
        letter, leaves, (const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__}))             \
    }

/* The rules end with one whose letter is 0. */
void grammar_expand(const struct rule *rules, uint64_t *seed, const char *pattern, int depth, struct buffer *out);

/* Adds what plain SQLite answers, in the form of database_rows. Returns false if it fails. */
bool peer_rows(sqlite3 *peer, const char *sql, bool with_names, struct buffer *out);

#endif
