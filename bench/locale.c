/* Locale collations through the public ABI, beside ICU4C on the same strings.
 *
 * Each figure is the best of several passes in processor time, ours and ICU's in turn, with the tables filled. Strings
 * are seeded draws from a word list, one word or two, laid out in the order in which they are used. Case variants pair
 * a string with its capitalised form or, every other time, with its upper case. ICU makes a key from UTF-8 by
 * converting into a buffer and calling ucol_getSortKey. Opening is timed in a new process, and again up to the first
 * answer; memory is the growth of the heap beyond ICU's, after a key for every character of the basic plane. */
#include "bench/support/bench.h"

#include "core/base/text.h"
#include "core/collation/vector.h"
#include "tests/support/random.h"

#include <collato/collation.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unicode/uchar.h>
#include <unicode/ucol.h>
#include <unicode/ustring.h>
#include <unistd.h>

enum {
    STRINGS = 200000,
    PASSES = 7,
    LONGEST = 256
};

enum pairing {
    RANDOM_PAIRS,
    NEIGHBOURS,
    CASE_VARIANTS,
    PAIRINGS
};

static const struct language {
    const char *locale;
    const char *list;
} languages[] = {
    {"de_DE", "ngerman"},
    {"uk_UA", "ukrainian"},
    {"pl_PL", "polish"},
    {"fr_FR", "french"},
    {"en_US", "american-english-huge"},
};

struct peers {
    collato_collation *ours;
    UCollator *icu;
};

/* Nanoseconds a call. */
struct timing {
    double ours;
    double icu;
};

static struct peers peers_open(const char *locale)
{
    struct peers peers;
    collato_error *error = NULL;
    UErrorCode status = U_ZERO_ERROR;
    bench_check(collato_collation_open(locale, strlen(locale), &peers.ours, &error), &error);
    peers.icu = ucol_open(locale, &status);
    return peers;
}

static void peers_close(struct peers peers)
{
    collato_collation_close(peers.ours);
    ucol_close(peers.icu);
}

static struct words strings_new(size_t count)
{
    return (struct words){bench_allocate(count, sizeof(collato_text)), 0, bench_allocate(count, LONGEST)};
}

static void strings_add(struct words *strings, collato_text text)
{
    char *next = strings->storage;
    if (strings->count > 0) {
        collato_text last = strings->items[strings->count - 1];
        next += (size_t)(last.data - next) + last.length + 1;
    }
    strings->items[strings->count++] = (collato_text){memcpy(next, text.data, text.length), text.length};
}

static void strings_add_units(struct words *strings, const UChar *units, int32_t length)
{
    char text[LONGEST];
    UErrorCode status = U_ZERO_ERROR;
    u_strToUTF8(text, sizeof text, &length, units, length, &status);
    strings_add(strings, (collato_text){text, U_SUCCESS(status) ? (size_t)length : 0});
}

static void add_case_variant(struct words *strings, collato_text text, bool all_letters)
{
    UChar units[LONGEST];
    int32_t length = 0;
    UErrorCode status = U_ZERO_ERROR;
    u_strFromUTF8(units, LONGEST, &length, text.data, (int32_t)text.length, &status);
    for (int32_t i = 0; i < length && (all_letters || i == 0); i++) {
        bool lowered = !all_letters && u_isupper(units[i]);
        units[i] = (UChar)(lowered ? u_tolower(units[i]) : u_toupper(units[i]));
    }
    strings_add_units(strings, units, length);
}

static const collato_collation *sorting;

static int sort_order(const void *a, const void *b)
{
    const collato_text *x = a;
    const collato_text *y = b;
    return collato_compare(sorting, x->data, x->length, y->data, y->length);
}

/* Strings 2n and 2n + 1 are a pair. `sorted` is in the collation's order. */
static struct words make_pairs(const struct words *sorted, enum pairing pairing)
{
    struct words pairs = strings_new(STRINGS);
    uint64_t seed = pairing + 1;
    while (pairs.count < STRINGS) {
        size_t first = random_below(&seed, sorted->count - 1);
        strings_add(&pairs, sorted->items[first]);
        if (pairing == CASE_VARIANTS) {
            add_case_variant(&pairs, sorted->items[first], random_below(&seed, 2));
        } else {
            strings_add(&pairs, sorted->items[pairing == NEIGHBOURS ? first + 1 : random_below(&seed, sorted->count)]);
        }
    }
    return pairs;
}

/* A pass returns a sum of its answers, which must agree between the peers. */
typedef int64_t pass_function(struct peers peers, const struct words *strings);

static int64_t compare_ours(struct peers peers, const struct words *pairs)
{
    int64_t sum = 0;
    for (const collato_text *a = pairs->items, *end = a + pairs->count; a < end; a += 2) {
        sum += collato_compare(peers.ours, a[0].data, a[0].length, a[1].data, a[1].length);
    }
    return sum;
}

static int64_t compare_icu(struct peers peers, const struct words *pairs)
{
    int64_t sum = 0;
    UErrorCode status = U_ZERO_ERROR;
    for (const collato_text *a = pairs->items, *end = a + pairs->count; a < end; a += 2) {
        sum += ucol_strcollUTF8(peers.icu, a[0].data, (int32_t)a[0].length, a[1].data, (int32_t)a[1].length, &status);
    }
    return sum;
}

static int64_t keys_ours(struct peers peers, const struct words *strings)
{
    int64_t sum = 0;
    uint8_t key[4 * LONGEST];
    for (const collato_text *text = strings->items, *end = text + strings->count; text < end; text++) {
        sum += (int64_t)collato_sort_key(peers.ours, text->data, text->length, key, sizeof key);
    }
    return sum;
}

static int64_t keys_icu(struct peers peers, const struct words *strings)
{
    int64_t sum = 0;
    uint8_t key[4 * LONGEST];
    UChar units[LONGEST];
    for (const collato_text *text = strings->items, *end = text + strings->count; text < end; text++) {
        int32_t length;
        UErrorCode status = U_ZERO_ERROR;
        u_strFromUTF8(units, LONGEST, &length, text->data, (int32_t)text->length, &status);
        sum += ucol_getSortKey(peers.icu, units, length, key, sizeof key) - 1;
    }
    return sum;
}

static struct timing race(struct peers peers, const struct words *strings, pass_function *ours, pass_function *icu,
                          size_t calls)
{
    struct timing best = {INFINITY, INFINITY};
    for (size_t pass = 0; pass < PASSES; pass++) {
        double start = bench_seconds();
        int64_t our_sum = ours(peers, strings);
        double middle = bench_seconds();
        int64_t icu_sum = icu(peers, strings);
        best.icu = fmin(best.icu, (bench_seconds() - middle) * 1e9 / (double)calls);
        best.ours = fmin(best.ours, (middle - start) * 1e9 / (double)calls);
        /* In Thai, ICU's compare departs from its keys on a rare pair. */
        if ((size_t)llabs(our_sum - icu_sum) > calls / 10000) {
            fputs("bench: our answers are not ICU's\n", stderr);
            exit(1);
        }
    }
    return best;
}

static void report_compare(const char *what, struct peers peers, struct words *strings, size_t pairings, double target)
{
    static const char *const names[] = {"random", "neighbours", "case variants"};
    sorting = peers.ours;
    qsort(strings->items, strings->count, sizeof *strings->items, sort_order);
    char detail[200] = "";
    double product = 1;
    for (size_t pairing = 0, length = 0; pairing < pairings; pairing++) {
        struct words pairs = make_pairs(strings, pairing);
        struct timing timing = race(peers, &pairs, compare_ours, compare_icu, pairs.count / 2);
        product *= timing.icu / timing.ours;
        length += (size_t)snprintf(detail + length, sizeof detail - length, "%s%s %.1f ns, ICU %.1f",
                                   length ? "; " : "", names[pairing], timing.ours, timing.icu);
        words_free(&pairs);
    }
    bench_report(what, detail, pow(product, 1 / (double)pairings), BENCH_AT_LEAST, target);
}

static void report_keys(const char *what, struct peers peers, const struct words *strings, double target)
{
    struct words drawn = make_pairs(strings, RANDOM_PAIRS);
    struct timing timing = race(peers, &drawn, keys_ours, keys_icu, drawn.count);
    char detail[100];
    snprintf(detail, sizeof detail, "%.1f ns, ICU %.1f", timing.ours, timing.icu);
    bench_report(what, detail, timing.icu / timing.ours, BENCH_AT_LEAST, target);
    words_free(&drawn);
}

static void measure_languages(const char *title, bool keys)
{
    bench_table(title);
    for (const struct language *language = languages; language < languages + COUNT_OF(languages); language++) {
        struct peers peers = peers_open(language->locale);
        for (int words = 1; words <= 2; words++) {
            char what[64];
            snprintf(what, sizeof what, "%s, %s", language->locale, words == 1 ? "words" : "two words");
            struct words strings = words == 1 ? words_load(language->list) : words_pairs(language->list, STRINGS);
            if (keys) {
                report_keys(what, peers, &strings, 5);
            } else {
                report_compare(what, peers, &strings, PAIRINGS, 3);
            }
            words_free(&strings);
        }
        peers_close(peers);
    }
}

static void measure_scripts(void)
{
    static const struct {
        const char *name;
        const char *locale;
        UChar first;
        UChar last;
    } scripts[] = {
        {"Han", "en_US", 0x4E00, 0x9FA5},    {"Han", "zh_CN", 0x4E00, 0x9FA5},  {"kana", "ja_JP", 0x3041, 0x30FE},
        {"Hangul", "ko_KR", 0xAC00, 0xD7A3}, {"Thai", "en_US", 0x0E01, 0x0E4E}, {"Thai", "th_TH", 0x0E01, 0x0E4E},
    };
    bench_table("Generated text in other scripts, times ICU's speed");
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        struct words strings = strings_new(STRINGS);
        for (uint64_t seed = i; strings.count < STRINGS;) {
            UChar units[12];
            int32_t length = 3 + (int32_t)random_below(&seed, COUNT_OF(units) - 2);
            for (int32_t at = 0; at < length; at++) {
                units[at] = (UChar)(scripts[i].first + random_below(&seed, scripts[i].last - scripts[i].first + 1U));
            }
            strings_add_units(&strings, units, length);
        }
        struct peers peers = peers_open(scripts[i].locale);
        char what[64];
        snprintf(what, sizeof what, "%s in %s, compare", scripts[i].name, scripts[i].locale);
        report_compare(what, peers, &strings, CASE_VARIANTS, 0.9);
        snprintf(what, sizeof what, "%s in %s, keys", scripts[i].name, scripts[i].locale);
        report_keys(what, peers, &strings, 0.9);
        peers_close(peers);
        words_free(&strings);
    }
}

struct opening {
    double opened;   /* Milliseconds. */
    double compared; /* From the same start. */
    double megabytes;
};

static double heap_megabytes(void)
{
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd) / 1e6;
}

/* Opens ICU's collator if `name` is NULL. */
static struct opening open_and_use(const char *name, const char *locale)
{
    struct peers peers = {0};
    collato_error *error = NULL;
    UErrorCode status = U_ZERO_ERROR;
    struct words strings = strings_new(UINT16_MAX);
    strings_add(&strings, TEXT("Öl"));
    strings_add(&strings, TEXT("öl"));
    double heap = heap_megabytes();
    double start = bench_seconds();
    if (name) {
        bench_check(collato_collation_open(name, strlen(name), &peers.ours, &error), &error);
    } else {
        peers.icu = ucol_open(locale, &status);
    }
    struct opening opening = {.opened = (bench_seconds() - start) * 1e3};
    (name ? compare_ours : compare_icu)(peers, &strings);
    opening.compared = (bench_seconds() - start) * 1e3;
    for (UChar unit = ' '; unit < UINT16_MAX; unit++) {
        strings_add_units(&strings, &unit, 1);
    }
    (name ? keys_ours : keys_icu)(peers, &strings);
    opening.megabytes = heap_megabytes() - heap;
    peers_close(peers);
    words_free(&strings);
    return opening;
}

static struct opening open_in_new_process(const char *name, const char *locale)
{
    struct opening best = {INFINITY, INFINITY, 0};
    for (size_t pass = 0; pass < 3; pass++) {
        int ends[2];
        struct opening opening;
        pid_t child = pipe(ends) == 0 ? fork() : -1;
        if (child == 0) {
            opening = open_and_use(name, locale);
            _exit(write(ends[1], &opening, sizeof opening) != sizeof opening);
        }
        if (child < 0 || close(ends[1]) != 0 || read(ends[0], &opening, sizeof opening) != sizeof opening) {
            fputs("bench: a measuring process failed\n", stderr);
            exit(1);
        }
        close(ends[0]);
        waitpid(child, NULL, 0);
        best = (struct opening){fmin(best.opened, opening.opened), fmin(best.compared, opening.compared),
                                opening.megabytes};
    }
    return best;
}

/* Runs first, while this process has not touched ICU. */
static void measure_opening(void)
{
    static const char *const names[][2] = {
        {"de_DE", "de_DE"}, {"pl_PL", "pl_PL"}, {"zh_CN", "zh_CN"}, {"UNICODE_CI", ""}, {"tr_TR_NOCASE", "tr_TR"},
    };
    bench_table("Opening a locale collation, beyond what ICU takes");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        fflush(stdout);
        struct opening ours = open_in_new_process(names[i][0], NULL);
        struct opening icu = open_in_new_process(NULL, names[i][1]);
        bench_report(names[i][0], "ms to open", ours.opened - icu.opened, BENCH_AT_MOST, 2);
        bench_report(names[i][0], "ms to open and compare once", ours.compared - icu.compared, BENCH_NO_TARGET, 0);
        bench_report(names[i][0], "MB with every table filled", ours.megabytes - icu.megabytes, BENCH_AT_MOST, 1);
    }
}

static bool is_wanted(const char *group, int count, char **arguments)
{
    return count < 2 || strcmp(arguments[1], group) == 0;
}

int main(int count, char **arguments)
{
    if (is_wanted("opening", count, arguments)) {
        measure_opening();
    }
    if (is_wanted("compare", count, arguments)) {
        measure_languages("Locale compare, times ICU's speed", false);
    }
    if (is_wanted("keys", count, arguments)) {
        measure_languages("Sort keys from UTF-8, times ICU's speed", true);
    }
    if (is_wanted("scripts", count, arguments)) {
        measure_scripts();
    }
    if (vector_level > VECTOR_AVX2 && is_wanted("avx2", count, arguments)) {
        vector_level = VECTOR_AVX2;
        measure_languages("Locale compare with AVX2 alone, times ICU's speed", false);
        measure_languages("Sort keys with AVX2 alone, times ICU's speed", true);
    }
    if (count > 1 && is_wanted("portable", count, arguments)) {
        vector_level = VECTOR_PORTABLE;
        measure_languages("Locale compare without vector instructions, times ICU's speed", false);
    }
    return 0;
}
