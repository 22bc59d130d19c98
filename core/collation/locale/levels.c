/* The levels of a sort key after the primary one, and the two forms of an entry's weights. */
#include "core/collation/locale/levels.h"

static UColAttributeValue attribute(const UCollator *icu, UColAttribute name)
{
    UErrorCode status = U_ZERO_ERROR;
    return ucol_getAttribute(icu, name, &status);
}

void key_format_read(struct key_format *format, const UCollator *icu)
{
    static const struct level_format narrow = {0x05, 0x25, 0x45, 0x21};
    static const struct level_format wide = {0x05, 0x65, 0xC5, 0x61};
    static const struct level_format upper_first = {0x85, 0xA5, 0xC5, 0x21};
    static const struct level_format lower_case_first = {1, 7, 13, 7};
    static const struct level_format upper_case_first = {3, 3, 15, 13};

    UColAttributeValue strength = attribute(icu, UCOL_STRENGTH);
    UColAttributeValue first = attribute(icu, UCOL_CASE_FIRST);
    bool case_level = attribute(icu, UCOL_CASE_LEVEL) == UCOL_ON;
    *format = (struct key_format){
        .backwards = strength >= UCOL_SECONDARY && attribute(icu, UCOL_FRENCH_COLLATION) == UCOL_ON,
        .shifted = attribute(icu, UCOL_ALTERNATE_HANDLING) == UCOL_SHIFTED,
        .partial = strength > UCOL_TERTIARY,
        .uneven = case_level && first == UCOL_UPPER_FIRST,
    };
    if (strength >= UCOL_SECONDARY) {
        format->last = LEVEL_SECONDARY;
        format->levels[LEVEL_SECONDARY] = narrow;
    }
    if (case_level) {
        format->last = LEVEL_CASE;
        format->levels[LEVEL_CASE] = first == UCOL_UPPER_FIRST ? upper_case_first : lower_case_first;
    }
    if (strength >= UCOL_TERTIARY) {
        format->last = LEVEL_TERTIARY;
        format->levels[LEVEL_TERTIARY] = case_level || first == UCOL_OFF ? wide
                                         : first == UCOL_UPPER_FIRST     ? upper_first
                                                                         : narrow;
    }
    format->plain = format->last >= LEVEL_CASE ? format->levels[format->last].low : 0;
}

struct level_writer {
    struct level_format format;
    uint8_t *next;
    uint32_t run;
};

SPECIALISED void end_run(struct level_writer *level, bool higher_follows)
{
    uint32_t rest = level->run - 1;
    for (; RARELY((int32_t)rest >= level->format.longest); rest -= level->format.longest) {
        *level->next++ = level->format.middle;
    }
    *level->next = (uint8_t)(higher_follows ? level->format.high - rest : level->format.low + rest);
    level->next += level->run != 0;
    level->run = 0;
}

SPECIALISED void add_weight(struct level_writer *level, uint8_t weight, uint8_t common)
{
    if (weight == common) {
        level->run++;
    } else {
        end_run(level, weight > level->format.low);
        *level->next++ = weight;
    }
}

SPECIALISED void add_entry(struct level_writer *level, enum level which, uint32_t entry, const struct weights *details)
{
    uint32_t accents = entry_accents(entry);
    if (RARELY(entry & ENTRY_DETAILED)) {
        const struct level_weights *weights = &details[entry_minor(entry)].levels[which];
        for (size_t i = 0; i < weights->length; i++) {
            add_weight(level, weights->bytes[i], COMMON_WEIGHT);
        }
    } else if (which == LEVEL_SECONDARY) {
        level->run++;
        for (; accents; accents = accents << 8 & 0xFFFF) {
            add_weight(level, (uint8_t)(accents >> 8), COMMON_WEIGHT);
        }
    } else {
        add_weight(level, entry_last(entry), level->format.low);
        level->run += (accents != 0) + ((accents & 0xFF) != 0);
    }
}

SPECIALISED uint8_t *write_level(const struct key_writer *writer, const struct key_format *format, enum level which,
                                 bool backwards, const struct weights *details, uint8_t *next)
{
    *next++ = LEVEL_SEPARATOR;
    struct level_writer level = {format->levels[which], next, 0};
    uint32_t plain_done = 0;
    for (size_t i = 0; i < writer->event_count; i++) {
        struct key_event event = writer->events[backwards ? writer->event_count - 1 - i : i];
        uint32_t plain_before = backwards ? writer->plain_count - event.plain_before : event.plain_before;
        level.run += plain_before - plain_done;
        plain_done = plain_before;
        add_entry(&level, which, event.entry, details);
    }
    level.run += writer->plain_count - plain_done;
    bool all_lower_case = which == LEVEL_CASE && level.format.low == 1 && level.next == next;
    if (level.run > 0 && !all_lower_case) {
        end_run(&level, false);
    }
    return level.next;
}

/* The case level has two weights in a byte. */
static uint8_t *pack_halves(uint8_t *start, const uint8_t *end)
{
    size_t count = (size_t)(end - start);
    for (size_t i = 0; i < count; i += 2) {
        start[i / 2] = (uint8_t)(start[i] << 4 | (i + 1 < count ? start[i + 1] : 0));
    }
    return start + (count + 1) / 2;
}

uint8_t *key_finish(const struct key_writer *writer, const struct key_format *format, const struct weights *details)
{
    uint8_t *next = writer->next;
    if (format->backwards) {
        next = write_level(writer, format, LEVEL_SECONDARY, true, details, next);
    } else if (format->levels[LEVEL_SECONDARY].low) {
        next = write_level(writer, format, LEVEL_SECONDARY, false, details, next);
    }
    if (format->levels[LEVEL_CASE].low) {
        next = pack_halves(next + 1, write_level(writer, format, LEVEL_CASE, false, details, next));
    }
    if (format->levels[LEVEL_TERTIARY].low) {
        next = write_level(writer, format, LEVEL_TERTIARY, false, details, next);
    }
    return next;
}

static const uint8_t *level_end(const uint8_t *key)
{
    while (*key > LEVEL_SEPARATOR) {
        key++;
    }
    return key;
}

size_t key_known_size(const uint8_t *key, const struct key_format *format)
{
    const uint8_t *end = level_end(key);
    for (size_t level = LEVEL_SECONDARY; level < LEVEL_COUNT; level++) {
        if (format->levels[level].low && *end) {
            end = level_end(end + 1);
        }
    }
    return (size_t)(end - key);
}

static bool append(struct level_weights *level, uint8_t weight, size_t count)
{
    if (level->length + count > LEVEL_BYTES) {
        return false;
    }
    memset(level->bytes + level->length, weight, count);
    level->length += count;
    return true;
}

static bool is_run(struct level_format format, uint8_t byte)
{
    return byte >= format.low && byte <= format.high;
}

static bool read_weight(struct level_weights *level, struct level_format format, uint8_t byte)
{
    if (!is_run(format, byte)) {
        return byte == 0 || append(level, byte, 1);
    }
    int rest = byte - format.low < format.longest ? byte - format.low : format.high - byte;
    return append(level, COMMON_WEIGHT, (size_t)rest + 1);
}

static bool read_level(const uint8_t *key, struct level_format format, enum level which, bool in_pairs,
                       struct level_weights *out)
{
    bool whole = true;
    for (; *key > LEVEL_SEPARATOR; key++) {
        if (which == LEVEL_CASE) {
            whole &= read_weight(out, format, *key >> 4);
            whole &= read_weight(out, format, *key & 0xF);
            continue;
        }
        whole &= read_weight(out, format, *key);
        if (in_pairs && !is_run(format, *key) && key[1] > LEVEL_SEPARATOR && is_run(format, key[1])) {
            whole &= append(out, *++key, 1);
        }
    }
    return whole;
}

bool key_read(const uint8_t *key, const struct key_format *format, bool long_accents, struct weights *out)
{
    bool whole = true;
    *out = (struct weights){0};
    for (; *key > LEVEL_SEPARATOR; key++) {
        whole &= append(&out->levels[LEVEL_PRIMARY], *key, 1);
    }
    for (enum level level = LEVEL_SECONDARY; level <= LEVEL_TERTIARY; level++) {
        if (format->levels[level].low && *key) {
            bool in_pairs = long_accents && level == LEVEL_SECONDARY;
            whole &= read_level(key + 1, format->levels[level], level, in_pairs, &out->levels[level]);
            key = level_end(key + 1);
        }
    }
    return whole;
}

uint32_t weights_primary(const struct weights *weights)
{
    const struct level_weights *level = &weights->levels[LEVEL_PRIMARY];
    uint32_t primary = 0;
    for (size_t i = 0; i < sizeof primary; i++) {
        primary = primary << 8 | (i < level->length ? level->bytes[i] : 0);
    }
    return primary;
}

void weights_unpack(uint64_t entry, const struct key_format *format, struct weights *out)
{
    *out = (struct weights){0};
    for (uint32_t primary = entry_primary(entry); primary; primary <<= 8) {
        append(&out->levels[LEVEL_PRIMARY], (uint8_t)(primary >> 24), 1);
    }
    if (format->levels[LEVEL_SECONDARY].low) {
        append(&out->levels[LEVEL_SECONDARY], COMMON_WEIGHT, 1);
    }
    size_t accent_count = 0;
    for (uint32_t accents = entry_accents(entry); accents; accents = accents << 8 & 0xFFFF, accent_count++) {
        append(&out->levels[LEVEL_SECONDARY], (uint8_t)(accents >> 8), 1);
    }
    if (format->last >= LEVEL_CASE) {
        append(&out->levels[format->last], entry_last(entry) == format->plain ? COMMON_WEIGHT : entry_last(entry), 1);
        append(&out->levels[format->last], COMMON_WEIGHT, accent_count);
    }
}

uint64_t weights_pack(const struct weights *weights, const struct key_format *format)
{
    uint64_t entry = (uint64_t)weights_primary(weights) << 32;
    const struct level_weights *secondary = &weights->levels[LEVEL_SECONDARY];
    for (size_t i = 1; i < secondary->length && i <= 2; i++) {
        /* Comparing letter by letter is right only if an accent outweighs the next letter's common weight. */
        if (format->backwards || secondary->bytes[i] <= format->levels[LEVEL_SECONDARY].low) {
            return 0;
        }
        entry |= (uint64_t)secondary->bytes[i] << (32 - 8 * i);
    }
    if (format->last >= LEVEL_CASE) {
        uint8_t last = weights->levels[format->last].bytes[0];
        entry |= (last == COMMON_WEIGHT ? format->plain : last) << 8;
    }
    struct weights unpacked;
    weights_unpack(entry, format, &unpacked);
    return entry_primary(entry) && memcmp(&unpacked, weights, sizeof unpacked) == 0 ? entry : 0;
}
