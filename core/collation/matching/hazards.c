/* Finds a locale's hazards by cutting each of its contractions at each place. */
#include "core/collation/matching/hazards.h"

#include <stdlib.h>

struct finding {
    struct scales *scales;
    struct buffer hazards;
    struct buffer text;
    struct buffer whole;
    struct buffer start;
};

struct primaries primaries_of(struct scales *scales, collato_text text, struct buffer *buffer)
{
    struct weights weights = scales_weigh(scales, text);
    uint32_t *items = (void *)buffer_reserve(buffer, weights.count * sizeof *items);
    size_t count = 0;
    for (size_t i = 0; items && i < weights.count; i++) {
        items[count] = primary_of(weights.items[i]);
        count += items[count] != 0;
    }
    scales->failed |= !items;
    return (struct primaries){items, count};
}

static void add_hazard(struct finding *finding, struct primaries tail, collato_text instead)
{
    if (tail.count == 0) {
        return;
    }
    struct hazard hazard = {.tail_length = (uint32_t)tail.count};
    size_t kept = tail.count < HAZARD_TAIL ? tail.count : HAZARD_TAIL;
    memcpy(hazard.tail, tail.items + tail.count - kept, kept * sizeof *tail.items);
    if (instead.data && instead.length <= HAZARD_TEXT) {
        hazard.instead_length = (uint8_t)instead.length;
        memcpy(hazard.instead, instead.data, instead.length);
    }
    buffer_add(&finding->hazards, (collato_text){(const char *)&hazard, sizeof hazard});
}

static void add_contraction(struct finding *finding, collato_text text)
{
    struct alphabet *alphabet = finding->scales->alphabet;
    struct primaries whole = primaries_of(finding->scales, text, &finding->whole);
    for (size_t cut = 0; cut < text.length;) {
        size_t before = cut;
        bool is_mark = alphabet_flags(alphabet, utf8_next(text, &cut)) & LETTER_MARK;
        struct primaries start = primaries_of(finding->scales, (collato_text){text.data, before}, &finding->start);
        if (primaries_start_with(whole, start)) {
            continue;
        }
        add_hazard(finding, start, text);
        /* Normalization may put a later mark first, and so undo a contraction that the piece has. */
        if (is_mark && alphabet->normalizing) {
            add_hazard(finding, whole, NO_TEXT);
        }
    }
}

static bool add_contractions(struct finding *finding)
{
    const USet *set = finding->scales->alphabet->contractions;
    UErrorCode status = U_ZERO_ERROR;
    for (int32_t i = uset_getItemCount(set); i-- > 0 && U_SUCCESS(status);) {
        UChar units[LONGEST_CONTRACTION];
        UChar32 unused;
        int32_t length = uset_getItem(set, i, &unused, &unused, units, LONGEST_CONTRACTION, &status);
        finding->text.length = 0;
        buffer_add_utf16(&finding->text, (struct utf16){units, U_SUCCESS(status) ? (size_t)length : 0});
        add_contraction(finding, buffer_text(&finding->text));
    }
    return U_SUCCESS(status);
}

/* Some marks have a primary weight. A contraction can skip them, and normalization can reorder them. */
static bool add_marks(struct finding *finding)
{
    UErrorCode status = U_ZERO_ERROR;
    USet *marks = uset_openPattern(u"[:^tccc=0:]", -1, &status);
    for (int32_t i = U_SUCCESS(status) ? uset_size(marks) : 0; i-- > 0;) {
        uint32_t character = (uint32_t)uset_charAt(marks, i);
        if (u_getIntPropertyValue((UChar32)character, UCHAR_LEAD_CANONICAL_COMBINING_CLASS) != 0) {
            finding->text.length = 0;
            buffer_add_character(&finding->text, character);
            add_hazard(finding, primaries_of(finding->scales, buffer_text(&finding->text), &finding->whole), NO_TEXT);
        }
    }
    if (marks) {
        uset_close(marks);
    }
    return U_SUCCESS(status);
}

const struct hazards *hazards_of(struct scales *scales)
{
    struct hazards *earlier = scales->alphabet->hazards;
    if (earlier) {
        return earlier;
    }
    struct finding finding = {.scales = scales};
    bool complete = add_contractions(&finding) && add_marks(&finding) && !scales->failed && !finding.text.failed &&
                    !finding.hazards.failed;
    struct hazards *made = complete ? malloc(sizeof *made + finding.hazards.length) : NULL;
    if (made) {
        made->count = finding.hazards.length / sizeof *made->items;
        memcpy(made->items, buffer_text(&finding.hazards).data, finding.hazards.length);
        if (!atomic_compare_exchange_strong(&scales->alphabet->hazards, &earlier, made)) {
            free(made);
            made = earlier;
        }
    }
    buffer_free(&finding.hazards);
    buffer_free(&finding.text);
    buffer_free(&finding.whole);
    buffer_free(&finding.start);
    return made;
}
