/* A key from ICU is made on the stack if it fits, else on the heap, and else piece by piece, which takes ICU back to
 * the start of the text for each piece. */
#include "core/collation/locale/fallback.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unicode/uiter.h>
#include <unicode/ustring.h>
#include <xxhash.h>

enum {
    STACK_UNITS = 1024,
    STACK_KEY_BYTES = 4096,
    /* Waits double from a millisecond, so these come to half a minute. */
    MOST_WAITS = 15
};

/* Gives a key as one piece or several. Every piece but the last has STACK_KEY_BYTES. */
struct key_source {
    const UCollator *icu;
    uint8_t *piece;
    size_t size;
    bool more;
    UCharIterator iterator;
    uint32_t state[2];
    uint8_t room[STACK_KEY_BYTES];
};

/* ICU has run out of memory under a caller that can't report it. A guess would put rows in the wrong place of an index
 * for good, and waiting for ever would hold the caller's locks, so the last resort is to end the process. */
static void wait_for_memory(unsigned earlier_waits)
{
    if (earlier_waits == MOST_WAITS) {
        (void)fputs("collato: ICU has had no memory to compare text for half a minute\n", stderr);
        abort();
    }
    long milliseconds = 1L << earlier_waits;
    struct timespec rest = {milliseconds / 1000, milliseconds % 1000 * 1000000};
    while (nanosleep(&rest, &rest) != 0 && errno == EINTR) {
    }
}

static const UCollator *wait_for_icu(const struct locale_collator *collator)
{
    const UCollator *icu;
    for (unsigned waits = 0; !(icu = locale_icu(collator)); waits++) {
        wait_for_memory(waits);
    }
    return icu;
}

static int32_t icu_length(size_t length)
{
    return length < INT32_MAX ? (int32_t)length : INT32_MAX;
}

static const void *icu_data(struct units text)
{
    return text.length ? text.data : u"";
}

/* With the NUL that ends it. */
static size_t ask_icu(const UCollator *icu, const UChar *text, int32_t length, uint8_t *out, size_t capacity)
{
    int32_t size;
    for (unsigned waits = 0; (size = ucol_getSortKey(icu, text, length, out, icu_length(capacity))) == 0; waits++) {
        wait_for_memory(waits);
    }
    return (uint32_t)size;
}

SPECIALISED bool make_from_utf16(struct key_source *key, const UChar *text, int32_t length)
{
    size_t size = ask_icu(key->icu, text, length, key->room, sizeof key->room);
    if (size > sizeof key->room) {
        uint8_t *bytes = size <= INT32_MAX ? malloc(size) : NULL;
        if (!bytes) {
            return false;
        }
        key->piece = bytes;
        ask_icu(key->icu, text, length, bytes, size);
    }
    key->size = size - 1;
    return true;
}

SPECIALISED bool make_from_utf8(struct key_source *key, const char *text, int32_t length)
{
    UChar room[STACK_UNITS];
    UChar *wide = length <= STACK_UNITS ? room : malloc((size_t)length * sizeof *wide);
    if (!wide) {
        return false;
    }
    UErrorCode status = U_ZERO_ERROR;
    u_strFromUTF8WithSub(wide, length, &length, text, length, 0xFFFD, NULL, &status);
    bool made = make_from_utf16(key, wide, length);
    if (wide != room) {
        free(wide);
    }
    return made;
}

static void key_next_piece(struct key_source *key)
{
    for (unsigned waits = 0;; wait_for_memory(waits++)) {
        UErrorCode status = U_ZERO_ERROR;
        uint32_t state[] = {key->state[0], key->state[1]};
        int32_t size = ucol_nextSortKeyPart(key->icu, &key->iterator, state, key->room, STACK_KEY_BYTES, &status);
        if (U_SUCCESS(status)) {
            memcpy(key->state, state, sizeof state);
            key->size = (size_t)size;
            key->more = size == STACK_KEY_BYTES;
            return;
        }
    }
}

SPECIALISED void key_open(struct key_source *key, const struct locale_collator *collator, struct units text)
{
    key->icu = wait_for_icu(collator);
    key->piece = key->room;
    key->more = false;
    int32_t length = icu_length(text.length);
    if (text.wide ? make_from_utf16(key, icu_data(text), length) : make_from_utf8(key, icu_data(text), length)) {
        return;
    }
    if (text.wide) {
        uiter_setString(&key->iterator, text.data, length);
    } else {
        uiter_setUTF8(&key->iterator, text.data, length);
    }
    key->state[0] = key->state[1] = 0;
    key_next_piece(key);
}

static void key_close(struct key_source *key)
{
    if (key->piece != key->room) {
        free(key->piece);
    }
}

static int compare_utf16(const UCollator *icu, struct units a, struct units b, UErrorCode *status)
{
    int order = ucol_strcoll(icu, icu_data(a), icu_length(a.length), icu_data(b), icu_length(b.length));
    if (order != 0) {
        return order;
    }
    /* That is also its answer when memory runs out, which only this slower function would tell. */
    UCharIterator iterators[2];
    uiter_setString(&iterators[0], icu_data(a), icu_length(a.length));
    uiter_setString(&iterators[1], icu_data(b), icu_length(b.length));
    return ucol_strcollIter(icu, &iterators[0], &iterators[1], status);
}

int fallback_compare(const struct locale_collator *collator, struct units a, struct units b)
{
    const UCollator *icu = wait_for_icu(collator);
    UErrorCode status = U_ZERO_ERROR;
    int order =
        a.wide ? compare_utf16(icu, a, b, &status)
               : ucol_strcollUTF8(icu, icu_data(a), icu_length(a.length), icu_data(b), icu_length(b.length), &status);
    return USUALLY(U_SUCCESS(status)) ? order : fallback_compare_keys(collator, a, b);
}

int fallback_compare_keys(const struct locale_collator *collator, struct units a, struct units b)
{
    struct key_source keys[2];
    size_t done[2] = {0, 0};
    key_open(&keys[0], collator, a);
    key_open(&keys[1], collator, b);
    int order = 0;
    for (size_t shared = 1; order == 0 && shared > 0;) {
        size_t left[2];
        for (size_t i = 0; i < 2; i++) {
            if (done[i] == keys[i].size && keys[i].more) {
                key_next_piece(&keys[i]);
                done[i] = 0;
            }
            left[i] = keys[i].size - done[i];
        }
        shared = left[0] < left[1] ? left[0] : left[1];
        order = keys_compare(keys[0].piece + done[0], shared ? shared : left[0], keys[1].piece + done[1],
                             shared ? shared : left[1]);
        done[0] += shared;
        done[1] += shared;
    }
    key_close(&keys[0]);
    key_close(&keys[1]);
    return order;
}

size_t fallback_sort_key(const struct locale_collator *collator, struct units text, uint8_t *out, size_t capacity)
{
    struct key_source key;
    size_t size = 0;
    for (key_open(&key, collator, text);; key_next_piece(&key)) {
        if (key.size > 0 && size + key.size <= capacity) {
            memcpy(out + size, key.piece, key.size);
        }
        size += key.size;
        if (!key.more) {
            break;
        }
    }
    key_close(&key);
    return size;
}

static uint64_t hash_pieces(struct key_source *key)
{
    XXH3_state_t state;
    XXH3_INITSTATE(&state);
    XXH3_64bits_reset(&state);
    XXH3_64bits_update(&state, key->piece, key->size);
    while (key->more) {
        key_next_piece(key);
        XXH3_64bits_update(&state, key->piece, key->size);
    }
    return XXH3_64bits_digest(&state);
}

uint64_t fallback_hash(const struct locale_collator *collator, struct units text)
{
    struct key_source key;
    key_open(&key, collator, text);
    uint64_t hash = key.more ? hash_pieces(&key) : XXH3_64bits(key.piece, key.size);
    key_close(&key);
    return hash;
}
