/* LIKE. Where every character has weights of its own, as under the pinned collations and in most text under a locale,
 * the earliest match of each part between two % is the best, and one pass without memory decides. The pass gives up at
 * the first character of another kind, and splits.c takes over. */
#include "core/collation/match.h"

#include "core/base/compiler.h"
#include "core/base/error.h"
#include "core/collation/matching/splits.h"
#include "core/collation/pinned.h"
#include "core/collation/vector.h"

#include <stdlib.h>

struct like {
    collato_collation *collation;
    enum collation_family family;
    enum collation_family trimming; /* ILIKE changes the family, but still trims as the text's own does. */
    struct alphabet *alphabet;      /* NULL under a pinned collation. */
    const struct letter *ascii;
    struct pattern pattern;
    struct buffer weights;
    size_t longest_tail; /* The most bytes that the pattern after its last % can match under a pinned collation. */
    struct splitter splitter;
    struct buffer converted;
};

enum outcome {
    DIFFERS,
    MATCHES,
    UNSURE
};

/* One pass over one text. `by_locale` is a constant in each copy of the functions that take it. */
struct pass {
    const struct like *like;
    collato_text text;
    bool by_locale;
};

/* The page of the letter at `*position`, which it steps over; NULL unless the letter has weights of its own. */
SPECIALISED const struct page *read_letter(struct pass pass, size_t *position, const struct letter **letter)
{
    struct alphabet *alphabet = pass.like->alphabet;
    uint32_t character = utf8_next(pass.text, position);
    const struct page *page = alphabet_page(alphabet, character);
    if (!page) {
        return NULL;
    }
    *letter = &page->letters[character % PAGE_LETTERS];
    uint32_t flags = (*letter)->flags;
    if ((flags & (LETTER_LEADS | LETTER_TAKES_MARKS)) && *position < pass.text.length) {
        size_t after = *position;
        uint32_t next = utf8_next(pass.text, &after);
        const struct page *next_page = alphabet_page(alphabet, next);
        if (!next_page || letters_join(flags, next_page->letters[next % PAGE_LETTERS].flags)) {
            return NULL;
        }
    }
    return flags & LETTER_IRREGULAR ? NULL : page;
}

SPECIALISED enum outcome skip_one(struct pass pass, size_t *position)
{
    if (*position == pass.text.length) {
        return DIFFERS;
    }
    if (pass.by_locale) {
        const struct letter *letter;
        return read_letter(pass, position, &letter) ? MATCHES : UNSURE;
    }
    utf8_next(pass.text, position);
    return MATCHES;
}

SPECIALISED enum outcome skip_ones(struct pass pass, const struct step *step, size_t *position)
{
    enum outcome outcome = MATCHES;
    for (size_t i = 0; i < step->ones && outcome == MATCHES; i++) {
        outcome = skip_one(pass, position);
    }
    return outcome;
}

/* Reads one character against the weights from `*matched` on. */
SPECIALISED enum outcome match_character(struct pass pass, struct weights wanted, size_t *matched, size_t *position)
{
    uint32_t folded[LONGEST_FOLDING];
    const struct letter *letter = NULL;
    const struct page *page = NULL;
    if (pass.by_locale && !(page = read_letter(pass, position, &letter))) {
        return UNSURE;
    }
    size_t count = page ? letter->count : pinned_fold(pass.like->family, utf8_next(pass.text, position), folded);
    if (wanted.items[*matched] != (page ? letter->first : folded[0]) || count > wanted.count - *matched) {
        return DIFFERS;
    }
    for (size_t i = 1; i < count; i++) {
        if (wanted.items[*matched + i] != (page ? page->weights[letter->start + i] : folded[i])) {
            return DIFFERS;
        }
    }
    *matched += count;
    return MATCHES;
}

SPECIALISED enum outcome match_literal(struct pass pass, const struct step *step, size_t *position)
{
    for (size_t matched = 0; matched < step->weights.count;) {
        enum outcome outcome =
            *position < pass.text.length ? match_character(pass, step->weights, &matched, position) : DIFFERS;
        if (outcome != MATCHES) {
            return outcome;
        }
    }
    if (!pass.by_locale && step->unread_bytes > 0) {
        *position += step->unread_bytes;
        return *position <= pass.text.length && utf8_start(pass.text, *position) == *position ? MATCHES : DIFFERS;
    }
    return MATCHES;
}

/* The steps from one % to the next, or to the pattern's end. */
struct part {
    const struct step *first;
    const struct step *end;
    bool is_last;
};

SPECIALISED enum outcome match_part(struct pass pass, struct part part, size_t *position)
{
    enum outcome outcome = MATCHES;
    for (const struct step *step = part.first; step < part.end && outcome == MATCHES; step++) {
        outcome = step == part.first ? MATCHES : skip_ones(pass, step, position);
        outcome = outcome == MATCHES ? match_literal(pass, step, position) : outcome;
    }
    if (outcome != MATCHES || !part.is_last || *position == pass.text.length) {
        return outcome;
    }
    /* What is left over may weigh nothing. */
    return skip_one(pass, position) == UNSURE ? UNSURE : DIFFERS;
}

/* The first place from `start` on at which the step's literal may begin. */
SPECIALISED size_t find_opener(struct pass pass, const struct step *step, size_t start)
{
    collato_text text = pass.text;
    /* No other character is like an ASCII one, except under these two. */
    bool others = pass.by_locale || pass.like->family == FAMILY_CASEFOLD || step->weights.items[0] >= 0x80;
    while (start < text.length) {
        if (step->can_skip && (!others || (uint8_t)text.data[start] < 0x80)) {
            size_t skipped =
                vector_find(text.data + start, text.length - start, step->openers[0], step->openers[1], others);
            start += skipped;
            if (start == text.length || (uint8_t)text.data[start] < 0x80) {
                return start;
            }
            start -= pass.by_locale && (pass.like->ascii[(uint8_t)text.data[start - 1]].flags & LETTER_LEADS);
        }
        size_t end = start;
        size_t matched = 0;
        if (match_character(pass, step->weights, &matched, &end) != DIFFERS) {
            break;
        }
        start = end;
    }
    return start;
}

SPECIALISED enum outcome find_part(struct pass pass, struct part part, size_t *position)
{
    size_t start = *position;
    if (!pass.by_locale && part.is_last && pass.text.length - start > pass.like->longest_tail) {
        start = utf8_start(pass.text, pass.text.length - pass.like->longest_tail);
    }
    for (bool floats = part.first->any;; utf8_next(pass.text, &start)) {
        *position = start = floats && part.first->weights.count > 0 ? find_opener(pass, part.first, start) : start;
        enum outcome outcome = match_part(pass, part, position);
        if (outcome != DIFFERS || !floats || start == pass.text.length) {
            return outcome;
        }
    }
}

SPECIALISED enum outcome match_in_one_pass(struct pass pass)
{
    const struct step *end = pass.like->pattern.steps + pass.like->pattern.count;
    size_t position = 0;
    enum outcome outcome = MATCHES;
    for (struct part part = {pass.like->pattern.steps, NULL, false}; !part.is_last && outcome == MATCHES;
         part.first = part.end) {
        for (part.end = part.first + 1; part.end < end && !part.end->any; part.end++) {
        }
        part.is_last = part.end == end;
        outcome = skip_ones(pass, part.first, &position);
        if (outcome == MATCHES && !(part.first->any && part.first->literal.length == 0)) {
            outcome = find_part(pass, part, &position);
        }
    }
    return outcome;
}

/* A locale takes a lone surrogate for a character in UTF-16, but its three bytes in UTF-8 for three ill-formed ones.
 * Returns the text with such bytes made plainly ill-formed, in the buffer if it has any. */
static collato_text without_surrogates(collato_text text, struct buffer *buffer)
{
    if (!memchr(text_data(text), 0xED, text.length)) {
        return text;
    }
    buffer->length = 0;
    buffer_add(buffer, text);
    for (size_t i = 0; i + 1 < buffer->length; i++) {
        if ((uint8_t)text.data[i] == 0xED && (uint8_t)text.data[i + 1] >= 0xA0) {
            buffer->data[i] = (char)0xFF;
        }
    }
    return buffer_text(buffer);
}

static enum outcome try_one_pass(const struct like *like, collato_text text)
{
    if (like->pattern.never) {
        return DIFFERS;
    }
    if (!like->alphabet) {
        return match_in_one_pass((struct pass){like, pinned_trim(like->trimming, text), false});
    }
    return like->alphabet->beyond_tertiary ? UNSURE : match_in_one_pass((struct pass){like, text, true});
}

static collato_status finish(struct like *like, enum outcome outcome, collato_text text, bool *matches,
                             collato_error **error)
{
    *matches = outcome == MATCHES;
    if (like->converted.failed) {
        buffer_free(&like->converted);
        return error_memory(error);
    }
    return outcome == UNSURE ? splitter_match(&like->splitter, &like->pattern, text, matches, error) : COLLATO_OK;
}

collato_status like_match(struct like *like, collato_text text, bool *matches, collato_error **error)
{
    enum outcome outcome = try_one_pass(like, text);
    *matches = outcome == MATCHES;
    return outcome == UNSURE ? finish(like, outcome, without_surrogates(text, &like->converted), matches, error)
                             : COLLATO_OK;
}

collato_status like_match_utf16(struct like *like, struct utf16 text, bool *matches, collato_error **error)
{
    like->converted.length = 0;
    buffer_add_utf16(&like->converted, text);
    collato_text narrow = buffer_text(&like->converted);
    return finish(like, try_one_pass(like, narrow), narrow, matches, error);
}

static void weigh_pinned(struct like *like, struct step *step)
{
    for (size_t position = 0; position < step->literal.length && step->unread_bytes == 0;) {
        uint32_t folded[LONGEST_FOLDING];
        size_t count = pinned_fold(like->family, utf8_next(step->literal, &position), folded);
        for (size_t i = 0; i < count; i++) {
            buffer_add_weight(&like->weights, folded[i]);
        }
        step->unread_bytes = like->family == FAMILY_SQLITE_NOCASE && !folded[0] ? step->literal.length - position : 0;
    }
}

/* A match that starts with something ignorable also starts after it, so that is no opener. */
static bool may_open(const struct like *like, uint8_t character, uint64_t weight)
{
    if (!like->alphabet) {
        uint32_t folded[LONGEST_FOLDING];
        pinned_fold(like->family, character, folded);
        return folded[0] == weight;
    }
    const struct letter *letter = &like->ascii[character];
    if (letter->flags & LETTER_DIGIT) {
        return weight & WEIGHT_NUMERIC;
    }
    bool contracts = like->alphabet->ascii_contracts || (like->alphabet->numeric && like->alphabet->digits_contract);
    return letter->first == weight || (contracts && (letter->flags & LETTER_LEADS)) ||
           (letter->count > 1 && (letter->flags & LETTER_IRREGULAR));
}

static void find_openers(const struct like *like, struct step *step)
{
    size_t count = 0;
    step->openers[0] = step->openers[1] = 0x80;
    for (uint8_t character = 0; character < 0x80; character++) {
        if (may_open(like, character, step->weights.items[0])) {
            step->openers[count++ % 2] = character;
        }
    }
    step->openers[1] = count == 1 ? step->openers[0] : step->openers[1];
    step->can_skip = count <= 2;
}

static bool weigh_steps(struct like *like)
{
    struct step *end = like->pattern.steps + like->pattern.count;
    for (struct step *step = like->pattern.steps; step < end; step++) {
        size_t before = weights_in(&like->weights).count;
        if (!like->alphabet) {
            weigh_pinned(like, step);
        } else if (!splitter_weigh(&like->splitter, step->literal, &like->weights)) {
            return false;
        }
        step->weights.count = weights_in(&like->weights).count - before;
    }
    if (!buffer_reserve(&like->weights, 0)) {
        return false;
    }
    const uint64_t *weights = weights_in(&like->weights).items;
    bool floats = false;
    for (struct step *step = like->pattern.steps; step < end; weights += step++->weights.count) {
        step->weights.items = weights;
        if (step->any && step->weights.count > 0) {
            find_openers(like, step);
        }
        floats |= step->any;
        like->longest_tail = step->any ? 0 : like->longest_tail + LONGEST_CHARACTER * step->ones;
        like->longest_tail += LONGEST_CHARACTER * step->weights.count + step->unread_bytes;
    }
    like->longest_tail = floats ? like->longest_tail : SIZE_MAX;
    return true;
}

static collato_status prepare(struct like *like, collato_error **error)
{
    like->family = collation_family(like->collation);
    if (like->family == FAMILY_LOCALE) {
        like->alphabet = alphabet_of(like->collation);
        if (!like->alphabet) {
            return error_memory(error);
        }
        like->ascii = like->alphabet->pages[0]->letters;
        like->splitter = (struct splitter){.collation = like->collation, .scales.alphabet = like->alphabet};
    }
    return weigh_steps(like) ? COLLATO_OK : error_memory(error);
}

static collato_status compile(const collato_collation *collation, collato_text pattern, collato_text escape,
                              bool ignoring_case, struct like **out, collato_error **error)
{
    struct like *like = calloc(1, sizeof *like);
    if (!like) {
        return error_memory(error);
    }
    like->trimming = collation_family(collation);
    collato_status status = pattern_parse(like->trimming, pattern, escape, &like->pattern, error);
    if (!ignoring_case) {
        like->collation = collation_retain(collation);
    } else if (!status) {
        status = collation_open_ignoring_case(collation, &like->collation, error);
    }
    status = status ? status : prepare(like, error);
    if (status) {
        like_free(like);
        return status;
    }
    *out = like;
    return COLLATO_OK;
}

collato_status like_compile(const collato_collation *collation, collato_text pattern, collato_text escape,
                            bool ignoring_case, struct like **out, collato_error **error)
{
    struct buffer copy = {0};
    if (collation_family(collation) == FAMILY_LOCALE) {
        pattern = without_surrogates(pattern, &copy);
    }
    *out = NULL;
    collato_status status =
        copy.failed ? error_memory(error) : compile(collation, pattern, escape, ignoring_case, out, error);
    buffer_free(&copy);
    return status;
}

collato_status like_compile_utf16(const collato_collation *collation, struct utf16 pattern, struct utf16 escape,
                                  bool ignoring_case, struct like **out, collato_error **error)
{
    struct buffer both = {0};
    buffer_add_utf16(&both, pattern);
    size_t split = both.length;
    buffer_add_utf16(&both, escape);
    collato_text narrow_escape = both.length > split ? (collato_text){both.data + split, both.length - split} : NO_TEXT;
    *out = NULL;
    collato_status status =
        both.failed ? error_memory(error)
                    : compile(collation, (collato_text){both.data, split}, narrow_escape, ignoring_case, out, error);
    buffer_free(&both);
    return status;
}

void like_free(struct like *like)
{
    if (like) {
        splitter_free(&like->splitter);
        buffer_free(&like->weights);
        buffer_free(&like->converted);
        pattern_free(&like->pattern);
        collation_release(like->collation);
        free(like);
    }
}
