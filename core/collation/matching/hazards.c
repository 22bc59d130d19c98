/* Finds a locale's hazards by cutting each of its contractions at each place. */
#include "core/collation/matching/hazards.h"

#include <stdlib.h>

_Static_assert(sizeof(struct hazard) % sizeof(uint64_t) == 0, "weights follow the hazards in one block");

struct finding {
    struct scales *scales;
    struct buffer hazards;
    struct buffer marks;
    struct buffer text;
    struct buffer whole;
    struct buffer start;
};

struct weights primaries_of(struct scales *scales, collato_text text, struct buffer *buffer)
{
    struct weights weights = scales_weigh(scales, text);
    uint64_t *items = (void *)buffer_reserve(buffer, weights.count * sizeof *items);
    size_t count = 0;
    for (size_t i = 0; items && i < weights.count; i++) {
        items[count] = weights.items[i];
        count += primary_of(weights.items[i]) != 0;
    }
    scales->failed |= !items;
    return (struct weights){items, count};
}

bool primaries_start_with(struct weights whole, struct weights start)
{
    size_t same = 0;
    while (same < start.count && same < whole.count && primary_of(whole.items[same]) == primary_of(start.items[same])) {
        same++;
    }
    return same == start.count;
}

bool hazards_has_mark(const struct hazards *hazards, uint64_t weight)
{
    for (size_t i = 0; i < hazards->marks.count; i++) {
        if (hazards->marks.items[i] == weight) {
            return true;
        }
    }
    return false;
}

static bool is_mark_at(collato_text text, size_t position)
{
    return position < text.length &&
           u_getIntPropertyValue((UChar32)utf8_next(text, &position), UCHAR_LEAD_CANONICAL_COMBINING_CLASS) != 0;
}

/* If the text starts with a mark, notes its primary weights. */
static void add_if_mark(struct finding *finding, collato_text text)
{
    struct weights weights = primaries_of(finding->scales, is_mark_at(text, 0) ? text : TEXT(""), &finding->whole);
    for (size_t i = 0; i < weights.count; i++) {
        buffer_add_weight(&finding->marks, weights.items[i]);
    }
}

static void add_hazard(struct finding *finding, struct weights tail, bool skips_marks, collato_text instead)
{
    struct hazard hazard = {.tail_length = (uint32_t)tail.count, .skips_marks = skips_marks};
    size_t kept = tail.count < HAZARD_TAIL ? tail.count : HAZARD_TAIL;
    for (size_t i = 0; i < kept; i++) {
        hazard.tail[i] = primary_of(tail.items[tail.count - kept + i]);
    }
    if (instead.data && instead.length <= HAZARD_TEXT) {
        hazard.instead_length = (uint8_t)instead.length;
        memcpy(hazard.instead, instead.data, instead.length);
    }
    buffer_add(&finding->hazards, (collato_text){(const char *)&hazard, sizeof hazard});
}

static void add_contraction(struct finding *finding, collato_text text)
{
    add_if_mark(finding, text);
    struct weights whole = primaries_of(finding->scales, text, &finding->whole);
    size_t cut = 0;
    for (utf8_next(text, &cut); cut < text.length; utf8_next(text, &cut)) {
        struct weights start = primaries_of(finding->scales, (collato_text){text.data, cut}, &finding->start);
        bool skips_marks = is_mark_at(text, cut);
        /* More weights at the end do no harm, unless they can get in before those of skipped marks. */
        if (primaries_start_with(whole, start) && (!skips_marks || whole.count == start.count)) {
            continue;
        }
        add_hazard(finding, start, skips_marks, text);
        /* Normalization may put a later mark first, and so undo a contraction that the piece has. */
        if (skips_marks && finding->scales->alphabet->normalizing) {
            add_hazard(finding, whole, skips_marks, NO_TEXT);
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
        if (finding->text.length > 0) {
            add_contraction(finding, buffer_text(&finding->text));
        }
    }
    return U_SUCCESS(status);
}

static bool add_marks(struct finding *finding)
{
    UErrorCode status = U_ZERO_ERROR;
    USet *marks = uset_openPattern(u"[:^lccc=0:]", -1, &status);
    for (int32_t i = U_SUCCESS(status) ? uset_size(marks) : 0; i-- > 0;) {
        uint8_t bytes[LONGEST_CHARACTER];
        add_if_mark(finding, (collato_text){(const char *)bytes, utf8_write((uint32_t)uset_charAt(marks, i), bytes)});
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
                    !finding.hazards.failed && !finding.marks.failed;
    size_t marks_start = sizeof(struct hazards) + finding.hazards.length;
    struct hazards *made = complete ? malloc(marks_start + finding.marks.length) : NULL;
    if (made) {
        void *marks = memcpy((char *)made + marks_start, buffer_text(&finding.marks).data, finding.marks.length);
        made->marks = (struct weights){marks, weights_in(&finding.marks).count};
        made->count = finding.hazards.length / sizeof *made->items;
        memcpy(made->items, buffer_text(&finding.hazards).data, finding.hazards.length);
        if (!atomic_compare_exchange_strong(&scales->alphabet->hazards, &earlier, made)) {
            free(made);
            made = earlier;
        }
    }
    buffer_free(&finding.hazards);
    buffer_free(&finding.marks);
    buffer_free(&finding.text);
    buffer_free(&finding.whole);
    buffer_free(&finding.start);
    return made;
}
