/* Expands templates, and asks plain SQLite. */
#include "tests/lowering/grammar.h"

#include "tests/support/test.h"

void grammar_expand(const struct rule *rules, uint64_t *seed, const char *pattern, int depth, struct buffer *out)
{
    for (const char *at = pattern; *at; at++) {
        if (*at != '{') {
            buffer_add_byte(out, *at);
            continue;
        }
        const struct rule *rule = rules;
        while (rule->letter != at[1]) {
            assert_int_not_equal(rule->letter, 0);
            rule++;
        }
        size_t limit = depth > 0 || rule->leaves == 0 ? rule->count : rule->leaves;
        grammar_expand(rules, seed, rule->choices[random_below(seed, limit)], depth - 1, out);
        at += 2;
    }
}

bool peer_rows(sqlite3 *peer, const char *sql, bool with_names, struct buffer *out)
{
    sqlite3_stmt *statement;
    if (sqlite3_prepare_v2(peer, sql, -1, &statement, NULL) != SQLITE_OK) {
        return false;
    }
    int count = sqlite3_column_count(statement);
    for (int i = 0; with_names && i < count; i++) {
        buffer_format(out, "%s\n", sqlite3_column_name(statement, i));
    }
    while (sqlite3_step(statement) == SQLITE_ROW) {
        for (int i = 0; i < count; i++) {
            const char *text = (const char *)sqlite3_column_text(statement, i);
            buffer_add(out, (collato_text){text, (size_t)sqlite3_column_bytes(statement, i)});
            buffer_add_byte(out, i + 1 < count ? '|' : '\n');
        }
    }
    return sqlite3_finalize(statement) == SQLITE_OK;
}
