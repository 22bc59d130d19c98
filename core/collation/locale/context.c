/* Contexts come from the root locale's contractions, which the process reads once, from the tailoring's, and from the
 * attributes. */
#include "core/collation/locale/context.h"

#include "core/collation/locale/entry.h"
#include "core/collation/locale/icu_memory.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unicode/uchar.h>
#include <unicode/unorm2.h>
#include <unicode/uset.h>

enum {
    /* Longer than the contraction that effort.c admits, with its prefix and in any canonical form. */
    LONGEST_CONTEXT = 1024,
    LONGEST_DECOMPOSITION = 16
};

static size_t place_of(uint32_t code_point)
{
    return code_point < 0x10000 ? code_point : 0x10000 + code_point % (CONTEXT_PLACES - 0x10000);
}

static uint32_t map_get(const struct context_map *map, uint32_t code_point)
{
    size_t place = place_of(code_point);
    return map->bits[place / 4] >> (place % 4 * 2) & (ENTRY_LEADS | ENTRY_FOLLOWS);
}

static void map_add(struct context_map *map, uint32_t code_point, uint32_t flag)
{
    size_t place = place_of(code_point);
    map->bits[place / 4] |= flag << (place % 4 * 2);
}

static bool is_mark(uint32_t code_point)
{
    return u_getIntPropertyValue((UChar32)code_point, UCHAR_LEAD_CANONICAL_COMBINING_CLASS) != 0;
}

/* A European letter is always weighed together with its marks, so it need not lead for their sake. */
static void map_add_string(struct context_map *map, const UChar *string, int32_t length)
{
    UChar32 before = U_SENTINEL;
    for (int32_t at = 0; at < length;) {
        UChar32 after;
        U16_NEXT(string, at, length, after);
        if (before != U_SENTINEL && !context_is_heading(before) && !(is_mark(after) && context_is_european(before))) {
            map_add(map, before, ENTRY_LEADS);
            map_add(map, after, is_mark(after) ? 0 : ENTRY_FOLLOWS);
            map->marks_lead |=
                u_getIntPropertyValue(before, UCHAR_TRAIL_CANONICAL_COMBINING_CLASS) != 0 && !is_mark(after);
        }
        before = after;
    }
}

/* Takes in the strings of a set that was made since icu_watch_memory, and closes it. */
static bool map_add_set(struct context_map *map, USet *set, UErrorCode status)
{
    int32_t count = set && U_SUCCESS(status) ? uset_getItemCount(set) : 0;
    for (int32_t i = 0; i < count && U_SUCCESS(status); i++) {
        UChar string[LONGEST_CONTEXT];
        UChar32 first;
        UChar32 last;
        int32_t length = uset_getItem(set, i, &first, &last, string, LONGEST_CONTEXT, &status);
        map_add_string(map, string, U_SUCCESS(status) ? length : 0);
    }
    if (set) {
        uset_close(set);
    }
    return set && U_SUCCESS(status) && !icu_lacked_memory();
}

static const struct context_map *root_map(void)
{
    static struct context_map map;
    static atomic_bool ready;
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    if (!ready) {
        pthread_mutex_lock(&lock);
        if (!ready) {
            UErrorCode status = U_ZERO_ERROR;
            icu_watch_memory();
            UCollator *root = ucol_open("", &status);
            USet *set = uset_openEmpty();
            ucol_getContractionsAndExpansions(root, set, NULL, true, &status);
            ready = map_add_set(&map, set, status);
            ucol_close(root);
        }
        pthread_mutex_unlock(&lock);
    }
    return ready ? &map : NULL;
}

static bool may_start_mark(uint32_t byte)
{
    return byte == 0xCC || byte == 0xCD || byte == 0xD2 || (byte >= 0xD6 && byte <= 0xE3) || byte == 0xEA ||
           byte >= 0xEF;
}

static bool may_start_follower(const struct locale_contexts *contexts, uint32_t byte)
{
    if (byte < 0x80) {
        return (map_get(&contexts->tailored, byte) & ENTRY_FOLLOWS) || (contexts->numeric && u_isdigit((UChar32)byte));
    }
    uint32_t first = (byte & 0x1F) << 6;
    bool follows = byte >= 0xE0 || contexts->normalising || !context_is_european(first + 0x3F);
    for (uint32_t i = 0; i <= 0x3F && byte >= 0xC2 && !follows; i++) {
        follows = map_get(&contexts->tailored, first + i) & ENTRY_FOLLOWS;
    }
    return follows;
}

bool contexts_read(struct locale_contexts *contexts, const UCollator *icu)
{
    UErrorCode status = U_ZERO_ERROR;
    int32_t rules_length;
    ucol_getRules(icu, &rules_length);
    contexts->numeric = ucol_getAttribute(icu, UCOL_NUMERIC_COLLATION, &status) == UCOL_ON;
    contexts->normalising = ucol_getAttribute(icu, UCOL_NORMALIZATION_MODE, &status) == UCOL_ON;
    if (rules_length > 0) {
        icu_watch_memory();
        USet *tailored = ucol_getTailoredSet(icu, &status);
        if (!map_add_set(&contexts->tailored, tailored, status)) {
            return false;
        }
    }
    static const UChar middle_dots[][3] = {u"l\u00B7", u"L\u0387"};
    for (size_t i = 0; i < COUNT_OF(middle_dots); i++) {
        map_add_string(&contexts->tailored, middle_dots[i], 2);
    }
    for (uint32_t byte = 0; byte < COUNT_OF(contexts->joining); byte++) {
        contexts->joining[byte] = may_start_mark(byte)                 ? ENTRY_FILLED
                                  : may_start_follower(contexts, byte) ? ENTRY_LEADS
                                                                       : 0;
    }
    return true;
}

static bool add_listed(const struct locale_contexts *contexts, uint32_t code_point, uint32_t wanted, uint32_t *flags)
{
    *flags |= map_get(&contexts->tailored, code_point) & wanted;
    if (context_is_european(code_point)) {
        return true;
    }
    const struct context_map *root = root_map();
    *flags |= root ? map_get(root, code_point) & wanted : 0;
    return root != NULL;
}

/* ICU may weigh a character's canonical decomposition in its place, and always does so for a Hangul syllable. */
static bool add_decomposed(const struct locale_contexts *contexts, uint32_t code_point, uint32_t *flags)
{
    UErrorCode status = U_ZERO_ERROR;
    const UNormalizer2 *normalizer = unorm2_getNFDInstance(&status);
    UChar parts[LONGEST_DECOMPOSITION];
    int32_t length = unorm2_getDecomposition(normalizer, (UChar32)code_point, parts, LONGEST_DECOMPOSITION, &status);
    bool found = U_SUCCESS(status);
    uint32_t wanted = ENTRY_LEADS | ENTRY_FOLLOWS;
    for (int32_t at = 0; found && at < length;) {
        UChar32 part;
        U16_NEXT(parts, at, length, part);
        found = add_listed(contexts, part, is_mark(part) ? ENTRY_LEADS : wanted, flags);
    }
    return found;
}

bool contexts_find(const struct locale_contexts *contexts, uint32_t code_point, uint32_t *flags)
{
    *flags = context_is_heading(code_point) ? ENTRY_JOINS_ALL : 0;
    if (is_mark(code_point)) {
        /* ICU may reorder marks or match past one, so if any mark leads, each does for those before it. */
        *flags |= contexts->tailored.marks_lead ? ENTRY_MARK | ENTRY_LEADS : ENTRY_MARK;
    }
    if (contexts->numeric && u_isdigit((UChar32)code_point)) {
        *flags |= ENTRY_LEADS | ENTRY_FOLLOWS;
    }
    return add_listed(contexts, code_point, ENTRY_LEADS | ENTRY_FOLLOWS, flags) &&
           (!(contexts->normalising || is_hangul_syllable(code_point)) || add_decomposed(contexts, code_point, flags));
}
