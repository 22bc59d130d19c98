/* ICU's sort key, byte for byte: writing one from table entries, and reading the weights out of one.
 *
 * A key is its levels with a byte 01 between them. After the primary level, most weights are the level's common one,
 * and a run of those is one byte that tells its length and whether a lower or a higher weight follows. */
#ifndef CORE_COLLATION_LOCALE_LEVELS_H
#define CORE_COLLATION_LOCALE_LEVELS_H

#include "core/collation/locale/entry.h"
#include "core/collation/locale/units.h"

#include <unicode/ucol.h>

enum level {
    LEVEL_PRIMARY,
    LEVEL_SECONDARY,
    LEVEL_CASE,
    LEVEL_TERTIARY
};

enum {
    LEVEL_COUNT = LEVEL_TERTIARY + 1,
    LEVEL_BYTES = 15,
    COMMON_WEIGHT = 0x00, /* In weights that are spelled out. Any other byte can be part of a weight. */
    LEVEL_SEPARATOR = 0x01,
    /* After a run of compressed primary weights, by whether a lower or a higher one follows. */
    RUN_END_LOW = 0x03,
    RUN_END_HIGH = 0xFF,
    /* The most that an entry adds to a key while it is written, and what a key needs besides. A Hangul syllable of
     * three plain letters counts as simple. */
    SIMPLE_KEY_BYTES = 16,
    DETAILED_KEY_BYTES = LEVEL_COUNT * (LEVEL_BYTES + 1),
    SPARE_KEY_BYTES = 16
};

/* The weights of one entry, spelled out in the key's order. A level that the collator ignores is empty. */
struct weights {
    struct level_weights {
        uint8_t length;
        uint8_t bytes[LEVEL_BYTES];
    } levels[LEVEL_COUNT];
};

/* A run of n common weights is low + n - 1 before a lower weight or the end, and high - n + 1 before a higher one.
 * A longer run than `longest` starts with a byte `middle` for each `longest` weights. `low` is 0 in an unused level. */
struct level_format {
    uint8_t low; /* Also the common weight itself, in an entry's `last`. */
    uint8_t middle;
    uint8_t high;
    uint8_t longest;
};

struct key_format {
    struct level_format levels[LEVEL_COUNT];
    enum level last; /* Of the levels in use. */
    uint32_t plain;  /* The entry_minor of a simple entry that has only common weights. */
    bool backwards;  /* Secondary weights count from the end of the text. */
    bool shifted;    /* Spaces and symbols are ignored, with the marks after them. */
    bool partial;    /* A quaternary or identical level follows, which only ICU knows. */
    /* A case level with capitals first. ICU writes a long run there as if it were the shortest, so the order of two
     * keys depends on all of both texts. */
    bool uneven;
};

/* An entry with other weights than a plain letter's, and how many plain ones came before it in all. */
struct key_event {
    uint32_t plain_before;
    uint32_t entry;
};

/* The primary level goes straight to `next`. The other levels wait in `events`, which needs a place for each entry. */
struct key_writer {
    uint8_t *next;
    struct key_event *events;
    size_t event_count;
    uint32_t plain_count;
    uint32_t lead; /* The first byte of the last primary weight, if that is compressed. */
};

void key_format_read(struct key_format *format, const UCollator *icu);

/* Ends a run of compressed weights unless `lead` goes on with it, and says whether it does. */
SPECIALISED bool key_continues_run(struct key_writer *writer, uint32_t lead)
{
    if (lead == writer->lead) {
        return true;
    }
    if (writer->lead) {
        *writer->next++ = lead < writer->lead ? RUN_END_LOW : RUN_END_HIGH;
    }
    return false;
}

SPECIALISED void key_add_simple(struct key_writer *writer, uint64_t entry, uint32_t plain)
{
    uint32_t primary = entry_primary(entry);
    uint32_t lead = primary >> 24;
    if (writer->lead | (entry & ENTRY_COMPRESSED)) {
        if (key_continues_run(writer, lead)) {
            primary <<= 8;
        }
        writer->lead = entry & ENTRY_COMPRESSED ? lead : 0;
    }
    const uint8_t bytes[] = {primary >> 24, primary >> 16, primary >> 8, primary};
    memcpy(writer->next, bytes, sizeof bytes);
    writer->next += sizeof bytes - (unsigned)__builtin_ctz(primary) / 8;
    /* Accents and capitals come at random, so the event is always written and only sometimes kept. */
    bool is_plain = entry_minor(entry) == plain;
    writer->events[writer->event_count] = (struct key_event){writer->plain_count, (uint32_t)entry};
    writer->event_count += !is_plain;
    writer->plain_count += is_plain;
}

/* Most letters of Greek, Cyrillic and their kin are direct and plain, and add one byte to the run that is going on.
 * Adds such an entry, and returns false for any other. */
SPECIALISED bool key_add_to_run(struct key_writer *writer, uint64_t entry, uint32_t plain)
{
    const uint64_t may_differ = (uint64_t)0xFF << 48 | ENTRY_LEADS;
    const uint32_t flags = ENTRY_FILLED | ENTRY_SIMPLE | ENTRY_COMPRESSED | ENTRY_DIRECT;
    if ((entry & ~may_differ) != ((uint64_t)writer->lead << 56 | plain << 8 | flags)) {
        return false;
    }
    *writer->next++ = (uint8_t)(entry >> 48);
    writer->plain_count++;
    return true;
}

SPECIALISED void key_add_detailed(struct key_writer *writer, uint64_t entry, const struct weights *details)
{
    const struct level_weights *primary = &details[entry_minor(entry)].levels[LEVEL_PRIMARY];
    if (primary->length > 0) {
        for (size_t i = key_continues_run(writer, primary->bytes[0]); i < primary->length; i++) {
            *writer->next++ = primary->bytes[i];
        }
        writer->lead = entry & ENTRY_COMPRESSED ? primary->bytes[0] : 0;
    }
    writer->events[writer->event_count++] = (struct key_event){writer->plain_count, (uint32_t)entry};
}

/* Writes the levels after the primary one, and returns the key's end. */
uint8_t *key_finish(const struct key_writer *writer, const struct key_format *format, const struct weights *details);

/* How many bytes of one of ICU's keys, which ends with a NUL, belong to the format's levels. */
size_t key_known_size(const uint8_t *key, const struct key_format *format);
/* Reads those levels, with their runs spelled out. A level with too many weights keeps its first, and gives false.
 * The second byte of a long secondary weight can look like a run: `long_accents` says which to take it for. */
bool key_read(const uint8_t *key, const struct key_format *format, bool long_accents, struct weights *out);

/* The simple entry for these weights, without flags, or 0 if they need details. */
uint64_t weights_pack(const struct weights *weights, const struct key_format *format);
void weights_unpack(uint64_t entry, const struct key_format *format, struct weights *out);
/* What goes in an entry's `primary`. */
uint32_t weights_primary(const struct weights *weights);

#endif
