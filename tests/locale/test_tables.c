/* The tables: what they cover and assume, and how they bear threads, long text and a lack of memory. */
#define _DEFAULT_SOURCE /* MAP_ANONYMOUS */
#include "tests/locale/samples.h"

#include "core/base/buffer.h"
#include "core/collation/locale/table.h"
#include "core/collation/vector.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unicode/uchar.h>
#include <unistd.h>

static void letters_of_latin_greek_and_cyrillic_have_weights(void **state)
{
    (void)state;
    static const char *const names[] = {"", "de-u-co-phonebk", "pl", "uk", "el", "fr-CA", "da", "vi", "tr"};
    static const uint32_t options[] = {0, COLLATO_COMPARE_IGNORE_CASE, COLLATO_COMPARE_IGNORE_NON_SPACE,
                                       COLLATO_COMPARE_IGNORE_SYMBOLS};
    static const uint32_t ranges[][2] = {{'A', 'z'}, {0xC0, 0x17F}, {0x386, 0x3CE}, {0x400, 0x45F}, {0x1EA0, 0x1EF9}};
    for (size_t i = 0; i < COUNT_OF(names) * COUNT_OF(options); i++) {
        struct subject subject = subject_open(names[i / COUNT_OF(options)], options[i % COUNT_OF(options)], NULL);
        for (size_t range = 0; range < COUNT_OF(ranges); range++) {
            for (uint32_t letter = ranges[range][0]; letter <= ranges[range][1]; letter++) {
                if (u_isalpha((UChar32)letter) &&
                    !(table_entry(subject.collator, letter) & (ENTRY_SIMPLE | ENTRY_DETAILED))) {
                    fail_msg("U+%04X under \"%s\" with options 0x%X", letter, subject.name, subject.options);
                }
            }
        }
        subject_close(&subject);
    }
}

/* European text goes without ICU's list of the root's contractions, so a new ICU could prove it wrong here. */
static void every_contraction_of_the_root_joins(void **state)
{
    (void)state;
    struct subject root = subject_open("", 0, NULL);
    UErrorCode status = U_ZERO_ERROR;
    USet *set = uset_openEmpty();
    ucol_getContractionsAndExpansions(root.icu, set, NULL, true, &status);
    assert_true(uset_getItemCount(set) > 500);
    for (int32_t i = 0; i < uset_getItemCount(set); i++) {
        UChar string[SAMPLE_UNITS];
        UChar32 before = U_SENTINEL;
        UChar32 after;
        int32_t length = uset_getItem(set, i, &after, &after, string, SAMPLE_UNITS, &status);
        for (int32_t at = 0; at < length; before = after) {
            U16_NEXT(string, at, length, after);
            if (before != U_SENTINEL) {
                uint64_t context = table_entry(root.collator, (uint32_t)after);
                assert_true(entries_join(table_entry(root.collator, (uint32_t)before), context));
                assert_true(u_getCombiningClass(before) == 0 || (context & ENTRY_MARK));
            }
        }
    }
    uset_close(set);
    subject_close(&root);
}

static void ordinary_text_needs_no_memory_and_no_rules_built(void **state)
{
    (void)state;
    static const char *const texts[] = {"Öl",          "straße", "Ёлка", "e\u0301te\u0301",
                                        "l’été à 5 €", "Ἀθῆναι", "中文", "😀"};
    struct locale_collator *collator;
    assert_int_equal(locale_open("", COLLATO_COMPARE_IGNORE_CASE, NO_TEXT, &collator, NULL), COLLATO_OK);
    size_t before = allocations_made();
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        for (size_t j = 0; j < COUNT_OF(texts); j++) {
            collato_text a = text_of(texts[i]);
            collato_text b = text_of(texts[j]);
            assert_int_equal(locale_compare(collator, a.data, a.length, b.data, b.length) == 0, i == j);
            assert_int_equal(locale_hash(collator, a.data, a.length) == locale_hash(collator, b.data, b.length),
                             i == j);
        }
    }
    assert_int_equal(allocations_made(), before);
    assert_null(collator->icu);
    locale_close(collator);
}

static void the_first_kana_needs_no_memory_of_ours(void **state)
{
    (void)state;
    struct locale_collator *collator;
    assert_int_equal(locale_open("cs", COLLATO_COMPARE_IGNORE_CASE, NO_TEXT, &collator, NULL), COLLATO_OK);
    allocations_fail_after(0);
    int order = locale_compare(collator, "あ", strlen("あ"), "ア", strlen("ア"));
    assert_false(allocations_restore());
    assert_int_equal(order, -1);
    locale_close(collator);
}

static void empty_text_may_be_null(void **state)
{
    (void)state;
    struct subject subject = subject_open("und-u-ks-identic", 0, NULL);
    assert_int_equal(locale_compare(subject.collator, NULL, 0, "\0", 1), -1);
    assert_int_equal(locale_compare(subject.collator, NULL, 0, NULL, 0), 0);
    assert_int_equal(locale_compare_utf16(subject.collator, u"a", 1, NULL, 0), 1);
    assert_int_equal(locale_sort_key(subject.collator, NULL, 0, NULL, 0), strlen("\x01\x01\x01\x01"));
    assert_int_equal(locale_hash(subject.collator, NULL, 0), locale_hash_utf16(subject.collator, NULL, 0));
    subject_close(&subject);
}

static void check_long_text(const struct subject *subject, collato_text text, size_t allowed)
{
    UErrorCode status = U_ZERO_ERROR;
    UChar *units = test_malloc(text.length * sizeof *units);
    int32_t length;
    u_strFromUTF8(units, (int32_t)text.length, &length, text.data, (int32_t)text.length, &status);
    size_t size = (size_t)ucol_getSortKey(subject->icu, units, length, NULL, 0) - 1;
    uint8_t *expected = test_malloc(size + 1);
    uint8_t *key = test_malloc(size);
    ucol_getSortKey(subject->icu, units, length, expected, (int32_t)size + 1);

    allocations_fail_after(allowed);
    assert_int_equal(locale_sort_key(subject->collator, text.data, text.length, key, size / 2), size);
    assert_int_equal(locale_sort_key(subject->collator, text.data, text.length, key, size), size);
    assert_memory_equal(key, expected, size);
    assert_int_equal(locale_hash(subject->collator, text.data, text.length), XXH3_64bits(expected, size));
    assert_int_equal(locale_hash_utf16(subject->collator, units, (size_t)length), XXH3_64bits(expected, size));
    /* The text ends with an accent of two bytes. */
    assert_int_equal(locale_compare(subject->collator, text.data, text.length, text.data, text.length - 2), 1);
    assert_int_equal(locale_compare_utf16(subject->collator, units, (size_t)length - 1, units, (size_t)length), -1);
    allocations_restore();
    test_free(key);
    test_free(expected);
    test_free(units);
}

static void long_text_has_the_same_answers_with_and_without_memory(void **state)
{
    (void)state;
    static const char *const names[] = {"", "fr-CA", "th-u-ks-identic"};
    static const char *const words[] = {"Wort ", "Größe ", "Їжак", "각\u0301\u0323"};
    for (size_t i = 0; i < COUNT_OF(names) * COUNT_OF(words); i++) {
        struct subject subject = subject_open(names[i % COUNT_OF(names)], 0, NULL);
        for (size_t length = 60; length < 20000; length *= 4) {
            struct buffer text = {0};
            while (text.length < length) {
                buffer_add_string(&text, words[i / COUNT_OF(names)]);
            }
            buffer_add_string(&text, "a\u034F\u0301");
            check_long_text(&subject, buffer_text(&text), SIZE_MAX / 2);
            check_long_text(&subject, buffer_text(&text), 0);
            buffer_free(&text);
        }
        subject_close(&subject);
    }
}

/* The sanitizers don't see what a masked load reads, so the texts lie against pages that can't be read. */
static void no_instruction_set_reads_outside_a_text(void **state)
{
    (void)state;
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_int_equal(mprotect(pages + page, page, PROT_READ | PROT_WRITE), 0);
    char *first = memset(pages + page, 'a', page);
    char *end = (char *)memset(first + page / 2, 'A', page / 2) + page / 2;
    struct subject subject = subject_open("", 0, NULL);
    collato_collation *nocase;
    assert_int_equal(collato_collation_open("NOCASE", strlen("NOCASE"), &nocase, NULL), COLLATO_OK);
    enum vector_level best = vector_level;
    for (vector_level = VECTOR_PORTABLE; vector_level <= best; vector_level++) {
        for (size_t length = 1; length < 140; length++) {
            const char *last = end - length;
            assert_int_equal(locale_compare(subject.collator, first, length, last, length), -1);
            assert_int_equal(locale_compare(subject.collator, last, length, last - 1, length + 1), -1);
            assert_int_equal(locale_hash(subject.collator, last, length),
                             locale_hash(subject.collator, last - 1, length));
            assert_int_equal(collato_compare(nocase, last, length, first, length), 0);
        }
    }
    vector_level = best;
    collato_collation_close(nocase);
    subject_close(&subject);
    munmap(pages, 3 * page);
}

enum {
    THREADS = 4,
    SHARED_SAMPLES = 400
};

struct race {
    struct locale_collator *collator;
    const UCollator *icu;
    struct sample samples[SHARED_SAMPLES];
    pthread_barrier_t start;
};

static void *check_samples(void *context)
{
    struct race *race = context;
    pthread_barrier_wait(&race->start);
    const char *found = NULL;
    for (size_t i = 0; i < SHARED_SAMPLES && !found; i += 2) {
        found = disagreement(race->collator, race->icu, &race->samples[i], &race->samples[i + 1]);
    }
    return (void *)found;
}

static void threads_that_fill_one_collator_all_get_icus_answers(void **state)
{
    (void)state;
    static const char *const names[] = {"", "cs", "uk", "th"};
    static struct race race;
    for (uint64_t round = 0, seed = 1; round < test_rounds(8); round++) {
        struct subject subject = subject_open(names[round / 2 % COUNT_OF(names)], round % 2, NULL);
        for (size_t i = 0; i < SHARED_SAMPLES; i += 2) {
            samples_make(&subject, &seed, &race.samples[i], &race.samples[i + 1]);
        }
        race.icu = subject.icu;
        assert_int_equal(locale_open(subject.name, subject.options, NO_TEXT, &race.collator, NULL), COLLATO_OK);
        pthread_barrier_init(&race.start, NULL, THREADS);
        pthread_t threads[THREADS];
        void *found[THREADS];
        for (size_t i = 0; i < THREADS; i++) {
            assert_int_equal(pthread_create(&threads[i], NULL, check_samples, &race), 0);
        }
        for (size_t i = 0; i < THREADS; i++) {
            pthread_join(threads[i], &found[i]);
        }
        for (size_t i = 0; i < THREADS; i++) {
            assert_null(found[i]);
        }
        pthread_barrier_destroy(&race.start);
        locale_close(race.collator);
        subject_close(&subject);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_that_fill_one_collator_all_get_icus_answers),
        cmocka_unit_test(letters_of_latin_greek_and_cyrillic_have_weights),
        cmocka_unit_test(every_contraction_of_the_root_joins),
        cmocka_unit_test(ordinary_text_needs_no_memory_and_no_rules_built),
        cmocka_unit_test(the_first_kana_needs_no_memory_of_ours),
        cmocka_unit_test(no_instruction_set_reads_outside_a_text),
        cmocka_unit_test(empty_text_may_be_null),
        cmocka_unit_test(long_text_has_the_same_answers_with_and_without_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
