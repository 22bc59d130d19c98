/* The rules and attributes for each option. The order of the rules decides the weights, so it is .NET's too. */
#include "core/collation/locale/options.h"

enum {
    KATAKANA_OFFSET = 0x60,
    FULL_WIDTH_OFFSET = 0xFEE0
};

/* Runs of width variants whose ordinary forms are consecutive too. */
static const struct width_run {
    UChar variant;
    UChar ordinary;
    uint8_t count;
} ascii_runs[] = {{0xFF01, '!', 59}, {0xFF3D, ']', 34}},
  hangul_runs[] = {{0xFFA0, 0x3164, 1}, {0xFFA1, 0x3131, 30}, {0xFFC2, 0x314F, 6},
                   {0xFFCA, 0x3155, 6}, {0xFFD2, 0x315B, 6},  {0xFFDA, 0x3161, 3}};

/* The ordinary forms of the variants from U+FFE0, U+FF61, U+FF66 and U+FF71 on. */
static const UChar signs[] = u"¢£¬¯¦¥₩";
static const UChar punctuation[] = u"。「」、・";
static const UChar small_kana[] = u"ヲァィゥェォャュョッ";
static const UChar kana[] =
    u"アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン";

static const UChar voiced_hiragana[] = u"がぎぐげござじずぜぞだぢづでどばぱびぴぶぷべぺぼぽゔゞ";

static bool is_syntax(UChar character)
{
    char lower = ascii_lower((char)character);
    return character < 0x80 && !(lower >= 'a' && lower <= 'z') && !(lower >= '0' && lower <= '9');
}

static UChar *add_rule(UChar *next, UChar anchor, UChar relation, UChar placed)
{
    *next++ = '&';
    if (is_syntax(anchor)) {
        *next++ = '\\';
    }
    *next++ = anchor;
    *next++ = relation;
    *next++ = placed;
    return next;
}

/* Kept apart, a voiced kana needs no rule: it follows from its unvoiced one. */
static UChar *add_kana_rules(UChar *next, bool ignored)
{
    const UChar *voiced = voiced_hiragana;
    for (UChar hiragana = u'ぁ'; hiragana <= u'ゞ'; hiragana = hiragana == u'ゖ' ? u'ゝ' : hiragana + 1) {
        bool is_voiced = hiragana == *voiced;
        voiced += is_voiced;
        if (ignored || !is_voiced) {
            next = add_rule(next, hiragana, ignored ? '=' : '<', hiragana + KATAKANA_OFFSET);
        }
    }
    return next;
}

static UChar *add_listed(UChar *next, const UChar *ordinary, UChar relation, UChar variant)
{
    while (*ordinary) {
        next = add_rule(next, *ordinary++, relation, variant++);
    }
    return next;
}

static UChar *add_runs(UChar *next, const struct width_run *runs, size_t count, UChar relation, bool with_symbols)
{
    for (const struct width_run *run = runs; run < runs + count; run++) {
        for (UChar i = 0; i < run->count; i++) {
            if (with_symbols || !is_syntax(run->ordinary + i)) {
                next = add_rule(next, run->ordinary + i, relation, run->variant + i);
            }
        }
    }
    return next;
}

static UChar *add_width_rules(UChar *next, uint32_t options)
{
    bool ignored = options & COLLATO_COMPARE_IGNORE_WIDTH;
    bool with_symbols = ignored || !(options & COLLATO_COMPARE_IGNORE_SYMBOLS);
    UChar relation = ignored ? '=' : '<';
    next = add_runs(next, ascii_runs, COUNT_OF(ascii_runs), relation, with_symbols);
    if (with_symbols) {
        next = add_listed(next, signs, relation, 0xFFE0);
        next = add_listed(next, punctuation, relation, 0xFF61);
    }
    next = add_listed(next, small_kana, relation, 0xFF66);
    next = add_listed(next, kana, relation, 0xFF71);
    next = add_runs(next, hangul_runs, COUNT_OF(hangul_runs), relation, with_symbols);
    /* The rules above gave the two cases of a full-width letter different primary weights. */
    for (UChar capital = 'A'; !ignored && (options & COLLATO_COMPARE_IGNORE_CASE) && capital <= 'Z'; capital++) {
        next = add_rule(next, ascii_lower((char)capital) + FULL_WIDTH_OFFSET, '=', capital + FULL_WIDTH_OFFSET);
    }
    return next;
}

UColAttributeValue options_strength(uint32_t options, UColAttributeValue own)
{
    return options & COLLATO_COMPARE_IGNORE_NON_SPACE ? UCOL_PRIMARY
           : options & COLLATO_COMPARE_IGNORE_CASE    ? UCOL_SECONDARY
                                                      : own;
}

int32_t options_rules(uint32_t options, UColAttributeValue strength, UChar rules[OPTION_RULES_CAPACITY])
{
    if (options == 0) {
        return 0;
    }
    bool ignored_already = strength < UCOL_TERTIARY;
    UChar *next = rules;
    if (((options & COLLATO_COMPARE_IGNORE_KANA_TYPE) != 0) != ignored_already) {
        next = add_kana_rules(next, !ignored_already);
    }
    if (((options & COLLATO_COMPARE_IGNORE_WIDTH) != 0) != ignored_already) {
        next = add_width_rules(next, options);
    }
    /* .NET ends with this rule. */
    return next == rules ? 0 : (int32_t)(add_rule(next, 'a', '=', 'a') - rules);
}

void options_apply(uint32_t options, UColAttributeValue strength, UCollator *icu, UErrorCode *status)
{
    if (options == 0) {
        return;
    }
    ucol_setAttribute(icu, UCOL_STRENGTH, strength, status);
    if (strength < UCOL_TERTIARY && !(options & COLLATO_COMPARE_IGNORE_CASE)) {
        ucol_setAttribute(icu, UCOL_CASE_LEVEL, UCOL_ON, status);
    }
    if (options & COLLATO_COMPARE_IGNORE_SYMBOLS) {
        ucol_setAttribute(icu, UCOL_ALTERNATE_HANDLING, UCOL_SHIFTED, status);
        ucol_setMaxVariable(icu, UCOL_REORDER_CODE_CURRENCY, status);
    }
    if (options & COLLATO_COMPARE_NUMERIC_ORDERING) {
        ucol_setAttribute(icu, UCOL_NUMERIC_COLLATION, UCOL_ON, status);
    }
}
