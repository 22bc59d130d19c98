/* Ignorable characters let a literal equal several pieces that start at one place, and a contraction weighs otherwise
 * when a piece ends inside it. So this keeps the set of places that the steps so far can reach, and from each of them
 * walks the text against the next literal's weights.
 *
 * A walk goes unit by unit. A unit is a character, or several that ICU weighs together, and its weights don't depend on
 * the text outside it. A walk stops at the first wrong weight, or where the walk before it passed in the same state, so
 * one literal costs its length times the text's. */
#include "core/collation/matching/splits.h"

#include "core/base/error.h"

#include <float.h>
#include <unicode/uchar.h>

enum {
    /* The weight that opens a number. Those of its digits are 0 to 9, shifted likewise. */
    NUMBER_START = 10,
    /* ICU starts a new number after this many digits. */
    LONGEST_NUMBER = 254,
    /* Bytes that ICU may be asked to weigh: some for any match, and some for each pair of text and pattern bytes. Only
     * a unit of hundreds of characters can use them up. */
    FREE_WORK = 1 << 24,
    WORK_FACTOR = 64
};

/* How far a piece has come through a literal's weights. */
struct progress {
    struct weights wanted;
    struct buffer *record; /* If set, weights are added here instead of being checked. */
    size_t matched;
    uint32_t digits; /* 0 outside a number, and otherwise one more than its digits after the leading zeros. */
    bool after_shifted;
};

struct run {
    struct splitter *splitter;
    struct alphabet *alphabet;
    collato_text text;
    double work_left;
    /* By byte offset. The steps so far reach the places that have `reached[turn % 2]` equal to `turn`. */
    struct place {
        uint64_t last_state;
        uint32_t reached[2];
    } * places;
    uint32_t turn;
    size_t lowest; /* These two bound the places of this turn. */
    size_t highest;
};

void splitter_free(struct splitter *splitter)
{
    scales_free(&splitter->scales);
    buffer_free(&splitter->places);
}

static bool expect(struct progress *progress, uint64_t weight)
{
    if (progress->record) {
        buffer_add_weight(progress->record, weight);
        return true;
    }
    return progress->matched < progress->wanted.count && progress->wanted.items[progress->matched++] == weight;
}

static bool advance(struct progress *progress, struct weights weights)
{
    progress->digits = 0;
    for (size_t i = 0; i < weights.count; i++) {
        uint64_t weight = weights.items[i];
        progress->after_shifted = (weight & WEIGHT_SHIFTED) || (progress->after_shifted && !primary_of(weight));
        if (!progress->after_shifted && !expect(progress, weight)) {
            return false;
        }
    }
    return true;
}

/* Numbers are equal if their digits are, leading zeros aside, so a digit can be a unit by itself. */
static bool advance_digit(struct progress *progress, uint32_t character)
{
    progress->after_shifted = false;
    if (progress->digits == 0 || progress->digits > LONGEST_NUMBER) {
        progress->digits = 1;
        if (!expect(progress, (uint64_t)NUMBER_START << 8 | WEIGHT_NUMERIC)) {
            return false;
        }
    }
    uint64_t value = (uint64_t)u_charDigitValue((UChar32)character);
    if (value == 0 && progress->digits == 1) {
        return true;
    }
    progress->digits++;
    return expect(progress, value << 8 | WEIGHT_NUMERIC);
}

static size_t next_place(const struct run *run, size_t position)
{
    utf8_next_replacing(run->text, &position);
    return position;
}

static uint32_t flags_at(const struct run *run, size_t position)
{
    return position < run->text.length ? alphabet_flags(run->alphabet, utf8_next_replacing(run->text, &position)) : 0;
}

/* A piece that ICU is about to read. */
static collato_text costly_piece(struct run *run, size_t start, size_t end)
{
    /* ICU sorts a run of marks by insertion. */
    double length = (double)(end - start);
    run->work_left -= run->alphabet->normalizing ? length + length * length / WORK_FACTOR : length;
    return (collato_text){run->text.data + start, end - start};
}

struct window {
    size_t end;
    size_t last_cut; /* A unit that ends by here can't be changed by what comes after `end`. */
    /* Normalization may break up a contraction that a shorter piece keeps, so the whole window must be one unit. */
    bool reorders;
};

/* The characters from `start` on that may join, or enough of them to settle the units of the first `count`. */
static struct window find_window(const struct run *run, size_t start, size_t count)
{
    struct window window = {next_place(run, start), start, false};
    uint32_t before = flags_at(run, start);
    for (size_t starters = 1; window.reorders || starters <= count + run->alphabet->longest_contraction;) {
        uint32_t flags = flags_at(run, window.end);
        if (flags & LETTER_MARK) {
            before |= flags;
            window.reorders = run->alphabet->normalizing;
        } else if (letters_join(before, flags)) {
            before = flags;
            window.last_cut = starters++ <= count ? window.end : window.last_cut;
        } else {
            return (struct window){window.end, window.end, window.reorders};
        }
        window.end = next_place(run, window.end);
    }
    return window;
}

/* Leaves the weights of the unit at `start` on the scales, and returns its end. */
static size_t weigh_unit(struct run *run, size_t start)
{
    struct scales *scales = &run->splitter->scales;
    for (size_t count = run->alphabet->longest_contraction + 1; !scales->failed && run->work_left > 0; count *= 2) {
        struct window window = find_window(run, start, count);
        collato_text piece = costly_piece(run, start, window.end);
        scales_start(scales, run->work_left > 0 ? piece : TEXT(""));
        size_t end = start;
        uint32_t last = 0;
        for (size_t units = 0, step_end; (step_end = scales_step(scales)) > 0;) {
            while (units < step_end) {
                last = utf8_next_replacing(run->text, &end);
                units += last < FIRST_SUPPLEMENTARY ? 1 : 2;
            }
            size_t after = end;
            if (end <= window.last_cut &&
                (end == window.end ||
                 !(window.reorders ||
                   alphabet_looks_back(run->alphabet, last, utf8_next_replacing(run->text, &after))))) {
                return end;
            }
        }
    }
    return run->text.length;
}

static void reach(struct run *run, size_t position)
{
    run->places[position].reached[run->turn % 2] = run->turn;
    run->lowest = position < run->lowest ? position : run->lowest;
    run->highest = position > run->highest ? position : run->highest;
}

/* One walk: a piece that starts at `start`, against a step's literal. */
struct walk {
    const struct step *step;
    size_t start;
    size_t position;
    struct progress progress;
};

static void end_piece(struct run *run, const struct walk *walk, const struct progress *progress, size_t end)
{
    if (progress->matched == progress->wanted.count &&
        (!run->alphabet->beyond_tertiary ||
         collation_compare(run->splitter->collation, costly_piece(run, walk->start, end), walk->step->literal) == 0)) {
        reach(run, end);
    }
}

static bool walk_joined(struct run *run, struct walk *walk)
{
    struct scales *scales = &run->splitter->scales;
    size_t start = walk->position;
    /* A literal is never cut, so it need not be taken apart, except to keep its numbers from ICU. */
    if (walk->progress.record && !run->alphabet->numeric) {
        walk->position = find_window(run, start, run->text.length).end;
        return advance(&walk->progress,
                       scales_weigh(scales, text_slice(run->text, (collato_span){start, walk->position})));
    }
    walk->position = weigh_unit(run, start);
    struct progress before = walk->progress;
    bool going = run->work_left > 0 && advance(&walk->progress, weights_in(&scales->weights));
    for (size_t end = next_place(run, start); !before.record && end < walk->position && run->work_left > 0;
         end = next_place(run, end)) {
        struct progress cut_short = before;
        if (advance(&cut_short, scales_weigh(scales, costly_piece(run, start, end)))) {
            end_piece(run, walk, &cut_short, end);
        }
    }
    return going;
}

/* Steps over one unit, and returns whether its weights were the wanted ones. */
static bool walk_unit(struct run *run, struct walk *walk)
{
    size_t end = walk->position;
    uint32_t character = utf8_next_replacing(run->text, &end);
    const struct page *page = alphabet_page(run->alphabet, character);
    const struct letter *letter = page ? &page->letters[character % PAGE_LETTERS] : NULL;
    uint32_t flags = letter ? letter->flags : alphabet_flags(run->alphabet, character);
    if (flags & LETTER_DIGIT) {
        walk->position = end;
        return advance_digit(&walk->progress, character);
    }
    if (!letter || ((flags & (LETTER_LEADS | LETTER_TAKES_MARKS)) && letters_join(flags, flags_at(run, end)))) {
        return walk_joined(run, walk);
    }
    walk->position = end;
    return advance(&walk->progress, (struct weights){page->weights + letter->start, letter->count});
}

__attribute__((nonnull)) bool splitter_weigh(struct splitter *splitter, collato_text literal, struct buffer *weights)
{
    struct run run = {
        .splitter = splitter, .alphabet = splitter->scales.alphabet, .text = literal, .work_left = DBL_MAX};
    for (struct walk walk = {.progress.record = weights}; walk.position < literal.length;) {
        walk_unit(&run, &walk);
    }
    return !splitter->scales.failed && !weights->failed;
}

static void walk_from(struct run *run, const struct step *step, size_t start)
{
    struct walk walk = {step, start, start, {.wanted = step->weights}};
    const struct progress *progress = &walk.progress;
    do {
        uint64_t state = (uint64_t)run->turn << 44 | (uint64_t)progress->matched << 9 | progress->digits << 1 |
                         progress->after_shifted;
        if (run->places[walk.position].last_state == state && !run->alphabet->beyond_tertiary) {
            return;
        }
        run->places[walk.position].last_state = state;
        run->work_left -= run->alphabet->beyond_tertiary;
        end_piece(run, &walk, progress, walk.position);
    } while (walk.position < run->text.length && run->work_left > 0 && walk_unit(run, &walk));
}

static bool was_reached(const struct run *run, size_t position, uint32_t turn)
{
    return run->places[position].reached[turn % 2] == turn;
}

/* Moves the set of places over one step. With `first_only`, only its lowest place need be right. */
static void take_step(struct run *run, const struct step *step, bool first_only)
{
    size_t length = run->text.length;
    size_t from = run->lowest;
    size_t last_from = step->any ? length : run->highest;
    size_t start = from;
    run->turn++;
    run->lowest = SIZE_MAX;
    run->highest = 0;
    for (size_t i = 0; i < step->ones; i++) {
        if (start == length) {
            return;
        }
        start = next_place(run, start);
    }
    for (; from <= last_from && !(first_only && start >= run->lowest);
         from = next_place(run, from), start = next_place(run, start)) {
        if (step->any || was_reached(run, from, run->turn - 1)) {
            /* The empty pattern is a literal too, and equals text that weighs nothing. */
            if (step->literal.length > 0 || (!step->any && step->ones == 0)) {
                walk_from(run, step, start);
            } else {
                reach(run, step->any ? length : start);
            }
        }
        if (start == length || run->work_left <= 0 || (step->any && step->literal.length == 0)) {
            return;
        }
    }
}

collato_status splitter_match(struct splitter *splitter, const struct pattern *pattern, collato_text text,
                              bool *matches, collato_error **error)
{
    struct run run = {splitter, splitter->scales.alphabet, text, .turn = 1};
    run.work_left = FREE_WORK + WORK_FACTOR * (double)text.length * (double)pattern->literals.length;
    size_t size = (text.length + 1) * sizeof *run.places;
    run.places = (void *)buffer_reserve(&splitter->places, size);
    if (run.places) {
        memset(run.places, 0, size);
        reach(&run, 0);
    }
    for (size_t i = 0; run.places && i < pattern->count && run.lowest != SIZE_MAX; i++) {
        take_step(&run, &pattern->steps[i], i + 1 < pattern->count && pattern->steps[i + 1].any);
    }
    if (!run.places || splitter->scales.failed) {
        splitter_free(splitter);
        return error_memory(error);
    }
    *matches = was_reached(&run, text.length, run.turn);
    if (!*matches && run.work_left <= 0) {
        error_set(error, COLLATO_ERROR_LIMIT,
                  "LIKE would cost more than its limit, the pattern's length times the text's: under %s, hundreds of "
                  "combining marks or other characters in a row of this text act as one",
                  collation_name(splitter->collation).data);
        error_hint(error, "match this text under BINARY, NOCASE or CASEFOLD");
        return COLLATO_ERROR_LIMIT;
    }
    return COLLATO_OK;
}
