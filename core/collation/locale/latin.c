/* The steps of Latin letters, and keys made from them without a branch on any letter. */
#include "core/collation/locale/latin.h"

/* Where each field of a step starts. */
enum field {
    EVENTS = 0,
    PRIMARIES = 8,
    WEIGHTS = 16,
    UNKNOWN = 24,
    ACCENT = 32,
    LAST = 40,
    PRIMARY = 48
};

SPECIALISED uint32_t field_of(uint64_t step, enum field field)
{
    return (uint8_t)(step >> field);
}

static uint64_t step_of(uint32_t code_point, uint64_t entry, const struct key_format *format)
{
    if (entry_is_ignorable(entry) && !(entry & ENTRY_JOINS_BACK)) {
        return 0;
    }
    uint32_t primary = entry_primary(entry);
    uint32_t accents_without_room = code_point < 0x80 ? 0xFFFF : 0xFF;
    if ((entry & (ENTRY_DIRECT | ENTRY_COMPRESSED)) != ENTRY_DIRECT || (primary & 0xFFFF) ||
        (entry_accents(entry) & accents_without_room)) {
        return 1U << UNKNOWN;
    }
    const uint8_t bytes[] = {primary >> 24, primary >> 16};
    uint16_t in_memory_order;
    memcpy(&in_memory_order, bytes, sizeof bytes);
    uint64_t accent = entry_accents(entry) >> 8;
    uint64_t last = entry_last(entry) == format->plain ? 0 : entry_last(entry);
    return (uint64_t)in_memory_order << PRIMARY | last << LAST | accent << ACCENT | (accent ? 2U : 1U) << WEIGHTS |
           (bytes[1] ? 2U : 1U) << PRIMARIES | (accent || last ? 1U : 0U) << EVENTS;
}

SPECIALISED size_t place_of(uint32_t code_point)
{
    uint32_t in_later_row = ((code_point >> 6) - 1) << 8 | 0x80 | (code_point & 0x3F);
    return code_point < 0x80 ? code_point : in_later_row;
}

void latin_fill(struct latin_steps *table, const uint64_t entries[LATIN_LIMIT], const struct key_format *format)
{
    for (size_t i = 0; i < COUNT_OF(table->steps); i++) {
        table->steps[i] = 1U << UNKNOWN;
    }
    for (uint32_t row = 1; row < LATIN_ROWS; row++) {
        table->steps[LATIN_FIRST_LEAD + row - 1] = 0;
        table->row_after[LATIN_FIRST_LEAD + row - 1] = (uint16_t)(row << 8);
    }
    for (uint32_t code_point = 0; code_point < LATIN_LIMIT; code_point++) {
        table->steps[place_of(code_point)] = step_of(code_point, entries[code_point], format);
    }
}

/* What is not to be written goes to the level's first byte, which becomes the separator in the end. */
struct blind_writer {
    struct level_format format;
    uint8_t *level;
    uint32_t size;
};

SPECIALISED void put_if(struct blind_writer *writer, bool wanted, uint32_t byte)
{
    writer->level[writer->size & -(uint32_t)wanted] = (uint8_t)byte;
    writer->size += wanted;
}

SPECIALISED void put_run(struct blind_writer *writer, uint32_t run, bool higher_follows)
{
    struct level_format format = writer->format;
    for (; RARELY(run > format.longest); run -= format.longest) {
        put_if(writer, true, format.middle);
    }
    uint32_t from_low = format.low + (run - 1);
    uint32_t from_high = format.high - (run - 1);
    put_if(writer, run != 0, from_low ^ ((from_low ^ from_high) & -(uint32_t)higher_follows));
}

/* An event is a letter's step, added to the counters before it. A text with none has a blank one, so that it takes the
 * same way as a text with one. */
SPECIALISED uint8_t *write_level(const uint64_t *events, uint32_t counters, struct level_format format,
                                 enum field field, uint8_t *level)
{
    struct blind_writer writer = {format, level, 1};
    uint32_t done = 0;
    uint32_t i = 0;
    do {
        uint32_t weight = field_of(events[i], field);
        /* An accent has a common weight before it at the secondary level, and one for itself at the last. */
        uint32_t place = field_of(events[i], WEIGHTS) - 1 - (field == LAST && field_of(events[i], ACCENT));
        uint32_t run = (place - done) & -(uint32_t)(weight != 0);
        put_run(&writer, run, field == ACCENT || weight > format.low);
        put_if(&writer, weight != 0, weight);
        done += run + (weight != 0);
    } while (++i < field_of(counters, EVENTS));
    put_run(&writer, field_of(counters, WEIGHTS) - done, false);
    level[0] = LEVEL_SEPARATOR;
    return level + writer.size;
}

SPECIALISED uint8_t *write_key(const struct latin_steps *table, const struct key_format *format, struct units text,
                               uint8_t *key)
{
    uint64_t events[LATIN_LONGEST + 1];
    uint32_t counters = 0;
    size_t row = 0;
    for (size_t at = 0; at < text.length; at++) {
        uint32_t unit = unit_at(text, at);
        if (text.wide && RARELY(unit >= LATIN_LIMIT)) {
            return NULL;
        }
        uint64_t event = table->steps[text.wide ? place_of(unit) : row + unit] + counters;
        if (RARELY(field_of(event, UNKNOWN))) {
            return NULL;
        }
        row = text.wide ? 0 : table->row_after[unit];
        events[field_of(counters, EVENTS)] = event;
        memcpy(key + field_of(counters, PRIMARIES), &(uint16_t){event >> PRIMARY}, sizeof(uint16_t));
        counters = (uint32_t)event;
    }
    if (RARELY(row || !field_of(counters, WEIGHTS))) {
        return NULL;
    }
    events[field_of(counters, EVENTS)] = 0;
    uint8_t *next = key + field_of(counters, PRIMARIES);
    if (format->levels[LEVEL_SECONDARY].low) {
        next = write_level(events, counters, format->levels[LEVEL_SECONDARY], ACCENT, next);
    }
    if (format->levels[LEVEL_TERTIARY].low) {
        next = write_level(events, counters, format->levels[LEVEL_TERTIARY], LAST, next);
    }
    return next;
}

uint8_t *latin_key(const struct latin_steps *table, const struct key_format *format, const char *text, size_t length,
                   uint8_t *key)
{
    return write_key(table, format, (struct units){text, length, false}, key);
}

uint8_t *latin_key_utf16(const struct latin_steps *table, const struct key_format *format, const uint16_t *text,
                         size_t length, uint8_t *key)
{
    return write_key(table, format, (struct units){text, length, true}, key);
}
