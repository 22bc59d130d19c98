/* Every pair of awkward endings at every offset up to two steps, with each set of instructions. Random texts rarely put
 * one exactly where a step ends. */
#include "tests/collation/texts.h"

#include "core/collation/vector.h"

#include <stdlib.h>

enum {
    LONGEST_START = 66,
    LONGEST_KEY = 256,
    MOST_ENDINGS = 24
};

/* Characters, each way to cut them short, and what may join the letter before. */
static const char endings[] = "|@| |a|A|b|h|\xC3|ä|Ä|äa|\xD1|ї|\xE2|\xE2\x82|€|\xF0\x90\x90|𐐨|\xA4|\u0308|\uFFFE";

struct specimen {
    collato_text text;
    uint8_t key[LONGEST_KEY];
    size_t size;
    uint64_t hash;
};

static void weigh(const collato_collation *collation, collato_text text, struct specimen *out)
{
    out->text = text;
    out->size = collation_sort_key(collation, text, out->key, sizeof out->key);
    assert_true(out->size <= sizeof out->key);
    out->hash = collation_hash(collation, text);
}

static int order_of_keys(const struct specimen *a, const struct specimen *b)
{
    int order = memcmp(a->key, b->key, a->size < b->size ? a->size : b->size);
    return order ? (order > 0) - (order < 0) : (a->size > b->size) - (a->size < b->size);
}

static collato_text text_ending_in(char initial, size_t start, collato_text ending)
{
    struct short_text text = {.length = start};
    memset(text.data, 'c', start);
    text.data[0] = initial;
    short_text_add(&text, ending);
    return exact_copy(short_text_view(&text));
}

static void check_against(const collato_collation *collation, const struct specimen *a, const struct specimen *others,
                          size_t count)
{
    struct specimen again;
    weigh(collation, a->text, &again);
    assert_int_equal(order_of_keys(a, &again), 0);
    assert_true(again.hash == a->hash);
    for (const struct specimen *b = others; b < others + count; b++) {
        if (collation_compare(collation, a->text, b->text) != order_of_keys(a, b)) {
            fail_msg("%s, level %d: '%s' and '%s'", collation_name(collation).data, vector_level, escaped(a->text),
                     escaped(b->text));
        }
    }
}

/* The portable keys are the reference: other tests hold them to ICU and SQLite. */
static void check_offset(const collato_collation *collation, const struct palette *palette, size_t start)
{
    static struct specimen specimens[2 * MOST_ENDINGS];
    size_t count = 2 * palette->count;
    assert_true(count <= COUNT_OF(specimens));
    enum vector_level best = vector_level;
    vector_level = VECTOR_PORTABLE;
    for (size_t i = 0; i < count; i++) {
        collato_text ending = {palette->pieces[i / 2].data, palette->pieces[i / 2].length};
        weigh(collation, text_ending_in(i % 2 ? 'C' : 'c', start, ending), &specimens[i]);
    }
    for (; vector_level <= best; vector_level++) {
        for (size_t i = 0; i < count; i++) {
            check_against(collation, &specimens[i], specimens, count);
        }
    }
    vector_level = best;
    for (size_t i = 0; i < count; i++) {
        free((void *)specimens[i].text.data);
    }
}

static void check_collations(const char *const *names, size_t count)
{
    struct palette palette = palette_of(endings);
    for (size_t i = 0; i < count; i++) {
        collato_collation *collation = open_named(names[i]);
        for (size_t start = 0; start <= LONGEST_START; start++) {
            check_offset(collation, &palette, start);
        }
        collato_collation_close(collation);
    }
}

static void a_pinned_compare_follows_its_keys_at_every_offset(void **state)
{
    (void)state;
    check_collations(pinned_collations, COUNT_OF(pinned_collations));
}

static void a_locales_compare_follows_its_keys_at_every_offset(void **state)
{
    (void)state;
    static const char *const names[] = {"de_DE", "cs_CZ_NOCASE", "sv_SE"};
    check_collations(names, COUNT_OF(names));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pinned_compare_follows_its_keys_at_every_offset),
        cmocka_unit_test(a_locales_compare_follows_its_keys_at_every_offset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
