/* One statement on its way through a check.
 *
 * The server's plan tells which tables are scanned and whether an index helps, but it has lost the collations. Those
 * come from the statement's own words and the catalog. */
#ifndef CORE_POSTGRES_CHECK_EXAMINATION_H
#define CORE_POSTGRES_CHECK_EXAMINATION_H

#include "core/postgres/check/check.h"
#include "core/postgres/check/lexer.h"

struct scan {
    const struct catalog_table *table;
    collato_text alias;
    bool uses_index; /* An index narrows its rows. */
    collato_text filter;
};

struct examination {
    struct task *task;
    const struct server_check *check;
    collato_text sql;
    collato_diagnostics *out;
    struct lexeme *lexemes; /* The last is LEXEME_END. */
    size_t lexeme_count;
    struct scan *scans;
    size_t scan_count;
    collato_text join_filters; /* The conditions of joins that no index serves. */
    collato_text sort_keys;
};

/* One side of a comparison, in a form simple enough for an index to have: function(column) COLLATE name. */
struct operand {
    size_t first; /* Its tokens, up to but without `end`. */
    size_t end;
    const struct scan *scan; /* NULL if it is no column of a scanned table. */
    size_t column;
    collato_text function;
    collato_text collation; /* The server's name in a COLLATE clause, or no text. */
    collato_text constant;  /* A string as it is written, or no text. */
};

/* operand.c: reads the operand that starts at a token, if one does. */
bool operand_read(const struct examination *examination, size_t first, struct operand *out);

/* comparisons.c: reports index-unusable and collation-conflict. */
void comparisons_examine(const struct examination *examination);

static inline struct lexeme lexeme_at(const struct examination *examination, size_t position)
{
    return examination->lexemes[position < examination->lexeme_count ? position : examination->lexeme_count - 1];
}

#endif
