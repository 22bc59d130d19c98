/* What the benchmarks share: real words, a clock, and one way to print a figure beside its target. */
#ifndef BENCH_SUPPORT_BENCH_H
#define BENCH_SUPPORT_BENCH_H

#include <collato/error.h>

COLLATO_BEGIN_DECLARATIONS

struct words {
    collato_text *items; /* Each ends with a NUL. */
    size_t count;
    char *storage;
};

/* Every word of a list in /usr/share/dict, such as "ngerman". */
struct words words_load(const char *list);
/* Seeded strings of two words from the list, about half of them with a capital first letter. */
struct words words_pairs(const char *list, size_t count);
void words_free(struct words *words);

/* Seconds of processor time, user and system, which another busy process disturbs less than it does a wall clock. */
double bench_seconds(void);

enum bench_bound {
    BENCH_NO_TARGET,
    BENCH_AT_LEAST,
    BENCH_AT_MOST
};

/* Prints one row of a Markdown table: | what | detail | figure | target | met or MISSED |. */
void bench_report(const char *what, const char *detail, double figure, enum bench_bound bound, double target);
/* Prints the table's title and header. */
void bench_table(const char *title);

/* Ends the program with the error's message unless the status is COLLATO_OK. */
void bench_check(collato_status status, collato_error **error);
/* Ends the program if memory ran out. */
void *bench_allocate(size_t count, size_t size);

COLLATO_END_DECLARATIONS

#endif
