/* The clock and the output of the benchmarks. */
#include "bench/support/bench.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

double bench_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void bench_table(const char *title)
{
    printf("\n### %s\n\n| what | measured | figure | target | |\n| --- | --- | --- | --- | --- |\n", title);
}

void bench_report(const char *what, const char *detail, double figure, enum bench_bound bound, double target)
{
    printf("| %s | %s | %.2f | ", what, detail, figure);
    if (bound == BENCH_NO_TARGET) {
        puts("| |");
    } else {
        bool met = bound == BENCH_AT_LEAST ? figure >= target : figure <= target;
        printf("%s %g | %s |\n", bound == BENCH_AT_LEAST ? "≥" : "≤", target, met ? "met" : "MISSED");
    }
    fflush(stdout);
}

void bench_check(collato_status status, collato_error **error)
{
    if (status != COLLATO_OK) {
        fprintf(stderr, "bench: %s\n", collato_error_message(*error).data);
        exit(1);
    }
}

void *bench_allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory) {
        fputs("bench: out of memory\n", stderr);
        exit(1);
    }
    return memory;
}
