/* lower and upper, one code point at a time. */
#include "core/collation/casing.h"

#include "core/collation/case_tables.h"
#include "core/collation/vector.h"

enum {
    CAPITAL_I_WITH_DOT = 0x130,
    SMALL_DOTLESS_I = 0x131
};

static uint32_t changed(collato_case wanted, enum casing casing, uint32_t character)
{
    bool turkish = casing == CASING_TURKISH;
    if (casing == CASING_INVARIANT && (character == CAPITAL_I_WITH_DOT || character == SMALL_DOTLESS_I)) {
        return character;
    }
    if (wanted == COLLATO_CASE_UPPER) {
        return turkish && character == 'i' ? CAPITAL_I_WITH_DOT : case_map(MAPPING_UPPER, character);
    }
    return turkish && character == 'I' ? SMALL_DOTLESS_I : case_map(MAPPING_LOWER, character);
}

size_t casing_change(collato_case wanted, enum casing casing, collato_text text, char *out, size_t capacity)
{
    enum ascii_case ascii = wanted == COLLATO_CASE_UPPER ? ASCII_UPPER : ASCII_LOWER;
    if (casing != CASING_TURKISH && text.length <= capacity &&
        vector_copy_in_case(out, text.data, text.length, ascii)) {
        return text.length;
    }
    size_t length = 0;
    for (size_t position = 0; position < text.length;) {
        uint32_t character = utf8_next(text, &position);
        uint8_t bytes[LONGEST_CHARACTER] = {(uint8_t)character};
        size_t count = character < STRAY_BYTE ? utf8_write(changed(wanted, casing, character), bytes) : 1;
        for (size_t i = 0; i < count; i++, length++) {
            if (length < capacity) {
                out[length] = (char)bytes[i];
            }
        }
    }
    return length;
}

void casing_change_utf16(collato_case wanted, enum casing casing, struct utf16 text, uint16_t *out)
{
    for (size_t position = 0; position < text.length;) {
        uint16_t *place = out + position;
        utf16_write(changed(wanted, casing, utf16_next(text, &position)), place);
    }
}
