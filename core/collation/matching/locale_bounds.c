/* A match's primary weights start with those of a stem: the prefix itself or, where the text after it may change its
 * end, the prefix with another end or with none. The range runs from below the lowest stem to above the highest:
 *
 *     Czech "abc%"    stems abc and abch    from "abb\uFFFD"    to "abi"
 *
 * The bounds differ from every match in a primary weight, so no accent, case or backward level can cross them. They
 * are guessed from neighbouring characters, and each guess is checked against ICU's weights. */
#include "core/collation/matching/locale_bounds.h"

#include "core/collation/matching/hazards.h"

enum {
    /* A longer stem would hardly narrow the range. */
    LONGEST_STEM = 96,
    /* How far from the end a guess may start to differ, in characters. */
    LONGEST_TAIL = 4,
    /* The first byte of a primary weight, which all of a number's share. */
    LEAD_BYTE_SHIFT = 56,
    GRAPHEME_JOINER = 0x34F /* It weighs nothing, and keeps its neighbours from contracting. */
};

struct stem {
    size_t length;
    char data[LONGEST_STEM + HAZARD_TEXT + 4 * LONGEST_CHARACTER];
};

struct bounding {
    const collato_collation *collation;
    struct scales scales;
    collato_text prefix;
    struct weights primaries; /* The prefix's. */
    struct stem longest;
    struct stem lowest;
    struct stem highest;
    bool has_stems;
    struct buffer buffers[3]; /* For the prefix's primaries, and for two others at a time. */
};

static collato_text stem_text(const struct stem *stem)
{
    return (collato_text){stem->data, stem->length};
}

static void stem_add(struct stem *stem, uint32_t character)
{
    stem->length += utf8_write(character, (uint8_t *)stem->data + stem->length);
}

static struct weights weigh(struct bounding *bounding, collato_text text, size_t buffer)
{
    return primaries_of(&bounding->scales, text, &bounding->buffers[buffer]);
}

static struct stem longest_stem(collato_text prefix)
{
    struct stem stem = {0};
    for (size_t position = 0; position < prefix.length && stem.length < LONGEST_STEM;) {
        uint32_t character = utf8_next(prefix, &position);
        if (!can_be_in_bound(character)) {
            break;
        }
        stem_add(&stem, character);
    }
    return stem;
}

/* The longest start of the prefix whose primaries are the prefix's first, and at most `count`. */
static struct stem cut_stem(struct bounding *bounding, size_t count, size_t *kept)
{
    struct stem stem = bounding->longest;
    for (;; stem.length = utf8_start(stem_text(&stem), stem.length - 1)) {
        struct weights primaries = weigh(bounding, stem_text(&stem), 1);
        *kept = primaries.count;
        if (stem.length == 0 || (primaries.count <= count && primaries_start_with(bounding->primaries, primaries))) {
            return stem;
        }
    }
}

/* Negative or positive as the first primary weight that differs; 0 if one text's are a prefix of the other's. */
static int compare_primaries(struct bounding *bounding, const struct stem *a, const struct stem *b, bool *a_is_shorter)
{
    struct weights left = weigh(bounding, stem_text(a), 1);
    struct weights right = weigh(bounding, stem_text(b), 2);
    *a_is_shorter = left.count < right.count;
    return primaries_start_with(left, right) || primaries_start_with(right, left)
               ? 0
               : collation_compare(bounding->collation, stem_text(a), stem_text(b));
}

static void include_stem(struct bounding *bounding, const struct stem *stem)
{
    bool shorter = false;
    int order = bounding->has_stems ? compare_primaries(bounding, stem, &bounding->lowest, &shorter) : -1;
    if (order < 0 || (order == 0 && shorter)) {
        bounding->lowest = *stem;
    }
    order = bounding->has_stems ? compare_primaries(bounding, stem, &bounding->highest, &shorter) : 1;
    if (order > 0 || (order == 0 && shorter)) {
        bounding->highest = *stem;
    }
    bounding->has_stems = true;
}

/* Whether the stem's primaries are the prefix's first `count`, and then those of `end`. */
static bool has_end(struct bounding *bounding, const struct stem *stem, size_t count, collato_text end)
{
    struct weights whole = weigh(bounding, stem_text(stem), 1);
    struct weights last = weigh(bounding, end, 2);
    return whole.count == count + last.count &&
           primaries_start_with(whole, (struct weights){bounding->primaries.items, count}) &&
           primaries_start_with((struct weights){whole.items + count, last.count}, last);
}

static void include_ending(struct bounding *bounding, size_t count, collato_text end)
{
    size_t kept;
    struct stem stem = cut_stem(bounding, count, &kept);
    struct stem longer = stem;
    memcpy(longer.data + longer.length, text_data(end), end.length);
    longer.length += end.length;
    include_stem(bounding, kept == count && end.length > 0 && has_end(bounding, &longer, count, end) ? &longer : &stem);
}

static bool threatens(const struct hazard *hazard, struct weights primaries, size_t end)
{
    size_t kept = hazard->tail_length < HAZARD_TAIL ? hazard->tail_length : HAZARD_TAIL;
    bool same = hazard->tail_length <= end;
    for (size_t i = 0; same && i < kept; i++) {
        same = hazard->tail[i] == primary_of(primaries.items[end - kept + i]);
    }
    return same;
}

/* How many primaries come before a number at the prefix's end, which more digits may follow. */
static size_t count_before_number(struct bounding *bounding)
{
    struct weights zero = weigh(bounding, bounding->scales.alphabet->numeric ? TEXT("0") : TEXT(""), 1);
    size_t count = bounding->primaries.count;
    while (zero.count > 0 && count > 0 &&
           bounding->primaries.items[count - 1] >> LEAD_BYTE_SHIFT == zero.items[0] >> LEAD_BYTE_SHIFT) {
        count--;
    }
    return count;
}

/* Includes the stems of the contractions that the text after the piece can complete. One may start before weights that
 * could be those of marks, since it can skip them. Returns how many of the first `settled` primaries stay so. */
static size_t include_hazards(struct bounding *bounding, const struct hazards *hazards, size_t settled)
{
    const struct alphabet *alphabet = bounding->scales.alphabet;
    bool skipping = false;
    for (size_t end = alphabet->digits_contract ? bounding->primaries.count : settled;; end--) {
        for (const struct hazard *hazard = hazards->items; hazard < hazards->items + hazards->count; hazard++) {
            if ((hazard->skips_marks || !skipping || alphabet->normalizing) &&
                threatens(hazard, bounding->primaries, end)) {
                size_t start = end - hazard->tail_length;
                include_ending(bounding, start, (collato_text){hazard->instead, hazard->instead_length});
                settled = hazard->instead_length == 0 && start < settled ? start : settled;
            }
        }
        if (end == 0 || (end <= settled && !hazards_has_mark(hazards, bounding->primaries.items[end - 1]))) {
            return settled;
        }
        skipping |= end <= settled;
        settled = alphabet->normalizing && end <= settled ? end - 1 : settled;
    }
}

static bool find_stems(struct bounding *bounding, enum prefix_kind kind)
{
    bounding->longest = longest_stem(bounding->prefix);
    size_t kept;
    bounding->longest = cut_stem(bounding, bounding->primaries.count, &kept);
    size_t settled = count_before_number(bounding);
    const struct hazards *hazards = kind == PREFIX_OF_TEXT ? hazards_of(&bounding->scales) : NULL;
    include_ending(bounding, hazards ? include_hazards(bounding, hazards, settled) : settled, NO_TEXT);
    return hazards || kind != PREFIX_OF_TEXT;
}

/* The character nearest to `tail` on one side, `direction` being -1 or 1, with another first primary weight; 0 if none
 * is found. A script's letters lie close together, so only ASCII and the pages around the tail are tried. */
static uint32_t find_neighbour(struct bounding *bounding, collato_text tail, int direction)
{
    struct weights primaries = weigh(bounding, tail, 1);
    size_t position = 0;
    uint32_t near = utf8_next(tail, &position) & ~(2U * PAGE_LETTERS - 1);
    uint32_t best = 0;
    struct stem best_text = {0};
    for (uint32_t c = '!'; primaries.count > 0 && c < near + 2 * PAGE_LETTERS; c = c == '~' && near ? near : c + 1) {
        const struct page *page = alphabet_page(bounding->scales.alphabet, c);
        uint32_t primary = page ? primary_of(page->letters[c % PAGE_LETTERS].first) : 0;
        if (primary == 0 || primary == primary_of(primaries.items[0]) || !can_be_in_bound(c)) {
            continue;
        }
        uint8_t bytes[LONGEST_CHARACTER];
        collato_text text = {(const char *)bytes, utf8_write(c, bytes)};
        if ((!best || collation_compare(bounding->collation, text, stem_text(&best_text)) == -direction) &&
            collation_compare(bounding->collation, text, tail) == direction) {
            best = c;
            best_text.length = 0;
            stem_add(&best_text, c);
        }
    }
    return best;
}

static bool is_bound(struct bounding *bounding, const struct stem *guess, const struct stem *stem, int direction)
{
    bool shorter;
    int order = compare_primaries(bounding, guess, stem, &shorter);
    return order == direction || (direction < 0 && order == 0 && shorter);
}

/* Tries the stem's start up to `cut`, and then `character`, if any. Below, U+FFFD follows, which sorts after nearly
 * all. */
static bool try_bound(struct bounding *bounding, const struct stem *stem, size_t cut, uint32_t character, int direction,
                      struct buffer *out)
{
    for (int attempt = 0; attempt < (character ? 2 : 1); attempt++) {
        struct stem guess = *stem;
        guess.length = cut;
        if (attempt > 0) {
            stem_add(&guess, GRAPHEME_JOINER);
        }
        if (character) {
            stem_add(&guess, character);
        }
        if (character && direction < 0) {
            stem_add(&guess, REPLACEMENT_CHARACTER);
        }
        if (is_bound(bounding, &guess, stem, direction)) {
            buffer_add(out, stem_text(&guess));
            return true;
        }
    }
    return false;
}

static void find_bound(struct bounding *bounding, const struct stem *stem, int direction, struct buffer *out)
{
    collato_text text = stem_text(stem);
    size_t cut = text.length;
    for (size_t tried = 0; cut > 0 && tried < LONGEST_TAIL;) {
        cut = utf8_start(text, cut - 1);
        collato_text tail = {text.data + cut, text.length - cut};
        if (weigh(bounding, tail, 1).count == 0) {
            continue;
        }
        tried++;
        uint32_t neighbour = find_neighbour(bounding, tail, direction);
        if (!neighbour && direction > 0) {
            neighbour = REPLACEMENT_CHARACTER;
        }
        if (try_bound(bounding, stem, cut, neighbour, direction, out)) {
            return;
        }
    }
}

bool locale_bounds(const collato_collation *collation, collato_text prefix, enum prefix_kind kind, struct bounds *out)
{
    struct bounding bounding = {collation, {.alphabet = alphabet_of(collation)}, prefix, .has_stems = false};
    bool complete = bounding.scales.alphabet != NULL;
    if (complete) {
        bounding.primaries = weigh(&bounding, prefix, 0);
        complete = !bounding.scales.failed && find_stems(&bounding, kind);
    }
    if (complete) {
        find_bound(&bounding, &bounding.lowest, -1, &out->from);
        find_bound(&bounding, &bounding.highest, 1, &out->to);
        complete = !bounding.scales.failed;
    }
    scales_free(&bounding.scales);
    for (size_t i = 0; i < COUNT_OF(bounding.buffers); i++) {
        buffer_free(&bounding.buffers[i]);
    }
    return complete;
}
