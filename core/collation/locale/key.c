/* Sort keys and hashes. The tables write the bytes that ICU would, so a string may take either path. */
#include "core/collation/locale/key.h"

#include "core/collation/locale/fallback.h"
#include "core/collation/locale/permuted.h"
#include "core/collation/locale/table.h"

#include <stdlib.h>
#include <xxhash.h>

/* Lengths of text, in units. */
enum {
    SHORT_TEXT = 96,
    STACK_TEXT = 1024,
    HEAP_TEXT = 1 << 18
};

/* Room for a key of simple entries, and for some detailed ones in their place. */
#define KEY_ROOM(length) ((size_t)(length)*SIMPLE_KEY_BYTES + (size_t)4 * DETAILED_KEY_BYTES + SPARE_KEY_BYTES)

/* Room for a key whose primary weights have at most two bytes. */
#define QUICK_KEY_ROOM(length) (7 * (size_t)(length) + 2 * (size_t)SPARE_KEY_BYTES)

struct workspace {
    uint8_t *key;
    size_t key_room;
    struct key_event *events;
};

/* ICU weighs a Hangul syllable as its two or three jamo. Returns false unless those are plain letters. */
SPECIALISED bool add_syllable(const struct locale_collator *collator, uint32_t syllable, uint64_t entry,
                              struct key_writer *writer)
{
    enum {
        VOWELS = 21,
        FINALS = 28 /* The first is none. */
    };
    if (!entry || (entry & ENTRY_JOINS_ALL)) {
        return false;
    }
    uint32_t number = syllable - FIRST_HANGUL_SYLLABLE;
    const uint32_t jamo[] = {0x1100 + number / FINALS / VOWELS, 0x1161 + number / FINALS % VOWELS,
                             0x11A7 + number % FINALS};
    for (size_t i = 0; i < (number % FINALS ? 3 : 2); i++) {
        uint64_t letter = table_entry(collator, jamo[i]);
        if (!(letter & ENTRY_DIRECT) || entry_minor(letter) != collator->format.plain) {
            return false;
        }
        key_add_simple(writer, letter, collator->format.plain);
    }
    return true;
}

/* Takes one code point at a time and looks at no neighbour. Returns false at the first that might join one or has no
 * weights, and gives its entry. */
SPECIALISED bool add_apart(const struct locale_collator *collator, struct units text, struct key_writer *writer,
                           size_t spare, uint64_t *obstacle)
{
    uint32_t plain = collator->format.plain;
    for (size_t at = 0; at < text.length;) {
        uint32_t code_point = units_next_basic(text, &at);
        uint64_t entry = table_peek(collator, code_point);
        if (key_add_to_run(writer, entry, plain)) {
            continue;
        }
        if (USUALLY(entry & ENTRY_DIRECT)) {
            key_add_simple(writer, entry, plain);
        } else if ((entry & (ENTRY_DETAILED | ENTRY_JOINS_BACK)) == ENTRY_DETAILED && spare >= DETAILED_KEY_BYTES) {
            spare -= entry_is_ignorable(entry) ? 0 : DETAILED_KEY_BYTES;
            key_add_detailed(writer, entry, collator->details);
        } else if (!is_hangul_syllable(code_point) || !add_syllable(collator, code_point, entry, writer)) {
            *obstacle = entry;
            return false;
        }
    }
    return true;
}

SPECIALISED bool add_clusters(const struct locale_collator *collator, struct units text, struct key_writer *writer,
                              size_t spare)
{
    for (size_t at = 0; at < text.length;) {
        uint64_t entry = table_next(collator, text, &at);
        if (entry & ENTRY_SIMPLE) {
            key_add_simple(writer, entry, collator->format.plain);
        } else if ((entry & ENTRY_DETAILED) && spare >= DETAILED_KEY_BYTES) {
            spare -= entry_is_ignorable(entry) ? 0 : DETAILED_KEY_BYTES;
            key_add_detailed(writer, entry, collator->details);
        } else {
            return false;
        }
    }
    return true;
}

static size_t spare_room(const struct workspace *space, size_t length)
{
    return space->key_room - length * SIMPLE_KEY_BYTES - SPARE_KEY_BYTES;
}

OUT_OF_LINE uint8_t *write_clusters(const struct locale_collator *collator, const void *data, size_t length, bool wide,
                                    const struct workspace *space)
{
    struct key_writer writer = {.next = space->key, .events = space->events};
    size_t spare = spare_room(space, length);
    bool added = wide ? add_clusters(collator, (struct units){data, length, true}, &writer, spare)
                      : add_clusters(collator, (struct units){data, length, false}, &writer, spare);
    return added ? key_finish(&writer, &collator->format, collator->details) : NULL;
}

/* Returns the key's end, or NULL if the text needs ICU. */
SPECIALISED uint8_t *write_key(const struct locale_collator *collator, struct units text, const struct workspace *space)
{
    if (RARELY(collator->format.partial)) {
        return NULL;
    }
    struct key_writer writer = {.next = space->key, .events = space->events};
    uint64_t obstacle;
    if (RARELY(!add_apart(collator, text, &writer, spare_room(space, text.length), &obstacle))) {
        bool needs_icu = (obstacle & ENTRY_FLAGS & ~ENTRY_COMPRESSED) == ENTRY_FILLED;
        return needs_icu ? NULL : write_clusters(collator, text.data, text.length, text.wide, space);
    }
    /* A copy goes out of line, so that the loop keeps the writer in registers. */
    struct key_writer written = writer;
    return key_finish(&written, &collator->format, collator->details);
}

/* Where a key goes: it is hashed if `hashed`, and else copied. */
struct destination {
    bool hashed;
    uint8_t *out;
    size_t capacity;
};

SPECIALISED size_t copy_if_fits(const uint8_t *key, size_t size, uint8_t *out, size_t capacity)
{
    if (size > 0 && size <= capacity) {
        memcpy(out, key, size);
    }
    return size;
}

/* Returns the hash or the key's size. */
SPECIALISED uint64_t deliver(const struct locale_collator *collator, struct units text, const struct workspace *space,
                             struct destination to)
{
    const uint8_t *end = space->key ? write_key(collator, text, space) : NULL;
    if (RARELY(!end)) {
        return to.hashed ? fallback_hash(collator, text) : fallback_sort_key(collator, text, to.out, to.capacity);
    }
    size_t size = (size_t)(end - space->key);
    return to.hashed ? XXH3_64bits(space->key, size) : copy_if_fits(space->key, size, to.out, to.capacity);
}

OUT_OF_LINE uint64_t deliver_long(const struct locale_collator *collator, struct units text, struct destination to)
{
    struct workspace space = {.key_room = KEY_ROOM(text.length)};
    space.events = text.length <= HEAP_TEXT ? malloc(text.length * sizeof *space.events + space.key_room) : NULL;
    space.key = space.events ? (uint8_t *)(space.events + text.length) : NULL;
    uint64_t result = deliver(collator, text, &space, to);
    free(space.events);
    return result;
}

SPECIALISED uint64_t make_key(const struct locale_collator *collator, struct units text, struct destination to)
{
    if (RARELY(text.length > STACK_TEXT)) {
        return deliver_long(collator, text, to);
    }
    uint8_t key[KEY_ROOM(STACK_TEXT)];
    struct key_event events[STACK_TEXT];
    return deliver(collator, text, &(struct workspace){key, sizeof key, events}, to);
}

OUT_OF_LINE uint64_t make_key_from_utf8(const struct locale_collator *collator, const void *text, size_t length,
                                        bool hashed, uint8_t *out, size_t capacity)
{
    return make_key(collator, (struct units){text, length, false}, (struct destination){hashed, out, capacity});
}

OUT_OF_LINE uint64_t make_key_from_utf16(const struct locale_collator *collator, const void *text, size_t length,
                                         bool hashed, uint8_t *out, size_t capacity)
{
    return make_key(collator, (struct units){text, length, true}, (struct destination){hashed, out, capacity});
}

/* The key of a short text from the planes, or NULL if the text is not fit for them. */
SPECIALISED uint8_t *write_quickly(const struct locale_collator *collator, struct units text, uint8_t *key)
{
    const struct key_format *format = &collator->format;
    if (RARELY(text.length == 0 || text.length > LATIN_LONGEST || !planes_ready(&collator->planes, 0))) {
        return NULL;
    }
    uint32_t first = unit_at(text, 0);
    if (text.wide) {
        bool fit = first < LATIN_LIMIT && latin_writes(format);
        return fit ? latin_key_utf16(&collator->planes.latin, format, text.data, text.length, key) : NULL;
    }
    if (first < LATIN_FIRST_LEAD + LATIN_ROWS - 1 && latin_writes(format)) {
        return latin_key(&collator->planes.latin, format, text.data, text.length, key);
    }
#ifdef __x86_64__
    if (text.length < PERMUTED_WIDTH && first < 0xE0 && permuted_usable() && !format->partial) {
        return permuted_key(collator, text.data, text.length, key);
    }
#endif
    return NULL;
}

SPECIALISED uint64_t make_key_quickly(const struct locale_collator *collator, struct units text, struct destination to)
{
    uint8_t room[QUICK_KEY_ROOM(LATIN_LONGEST)];
    /* A key of other levels is longer while it is written than in the end, and would leave a trace after it. */
    bool exact = collator->format.levels[LEVEL_SECONDARY].low && !collator->format.levels[LEVEL_CASE].low;
    bool in_place = !to.hashed && exact && to.capacity >= QUICK_KEY_ROOM(text.length);
    uint8_t *key = in_place ? to.out : room;
    const uint8_t *end = write_quickly(collator, text, key);
    if (!end) {
        return (text.wide ? make_key_from_utf16 : make_key_from_utf8)(collator, text.data, text.length, to.hashed,
                                                                      to.out, to.capacity);
    }
    size_t size = (size_t)(end - key);
    return to.hashed ? XXH3_64bits(key, size) : in_place ? size : copy_if_fits(key, size, to.out, to.capacity);
}

size_t locale_sort_key(const struct locale_collator *collator, const char *text, size_t length, uint8_t *out,
                       size_t capacity)
{
    return make_key_quickly(collator, (struct units){text, length, false}, (struct destination){false, out, capacity});
}

size_t locale_sort_key_utf16(const struct locale_collator *collator, const uint16_t *text, size_t length, uint8_t *out,
                             size_t capacity)
{
    return make_key_quickly(collator, (struct units){text, length, true}, (struct destination){false, out, capacity});
}

uint64_t locale_hash(const struct locale_collator *collator, const char *text, size_t length)
{
    return make_key_quickly(collator, (struct units){text, length, false}, (struct destination){.hashed = true});
}

uint64_t locale_hash_utf16(const struct locale_collator *collator, const uint16_t *text, size_t length)
{
    return make_key_quickly(collator, (struct units){text, length, true}, (struct destination){.hashed = true});
}

bool key_compare_short(const struct locale_collator *collator, struct units a, struct units b, int *order)
{
    if (a.length > SHORT_TEXT || b.length > SHORT_TEXT) {
        return false;
    }
    const struct units texts[] = {a, b};
    uint8_t keys[2][KEY_ROOM(SHORT_TEXT)];
    size_t sizes[2];
    struct key_event events[SHORT_TEXT];
    for (size_t i = 0; i < 2; i++) {
        const uint8_t *end = write_key(collator, texts[i], &(struct workspace){keys[i], sizeof keys[i], events});
        if (!end) {
            return false;
        }
        sizes[i] = (size_t)(end - keys[i]);
    }
    *order = keys_compare(keys[0], sizes[0], keys[1], sizes[1]);
    return true;
}
