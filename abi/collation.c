/* collato/collation.h, up to the matchers. */
#include "core/base/handoff.h"
#include "core/collation/casing.h"
#include "core/collation/state.h"

collato_status collato_collation_open(const char *name, size_t name_len, collato_collation **out, collato_error **error)
{
    return collation_open((collato_text){name, name_len}, out, error);
}

collato_status collato_collation_open_culture(const char *culture, size_t culture_len, uint32_t options,
                                              collato_collation **out, collato_error **error)
{
    return collation_open_culture((collato_text){culture, culture_len}, options, out, error);
}

collato_status collato_collation_open_custom(const char *name, size_t name_len, const char *locale, size_t locale_len,
                                             const char *rules, size_t rules_len, collato_collation **out,
                                             collato_error **error)
{
    return collation_open_custom((collato_text){name, name_len}, (collato_text){locale, locale_len},
                                 (collato_text){rules, rules_len}, out, error);
}

void collato_collation_close(collato_collation *collation)
{
    collation_release(collation);
}

collato_text collato_collation_name(const collato_collation *collation)
{
    return collation_name(collation);
}

collato_text collato_collation_stored_name(const collato_collation *collation)
{
    return collation_stored_name(collation);
}

int32_t collato_collation_same_rules(const collato_collation *collation, const collato_collation *other)
{
    return collation_rules_id(collation) == collation_rules_id(other);
}

static bool add_line(void *lines, collato_text name, enum collation_family family)
{
    (void)family;
    buffer_add(lines, name);
    buffer_add_byte(lines, '\n');
    return true;
}

collato_status collato_collation_list(collato_string **out, collato_error **error)
{
    struct buffer lines = {0};
    collation_list(add_line, &lines);
    return string_from_buffer(&lines, out, error);
}

int32_t collato_compare(const collato_collation *collation, const char *a, size_t a_len, const char *b, size_t b_len)
{
    return collation_compare_inline(collation, (collato_text){a, a_len}, (collato_text){b, b_len});
}

int32_t collato_compare_utf16(const collato_collation *collation, const uint16_t *a, size_t a_len, const uint16_t *b,
                              size_t b_len)
{
    return collation_compare_utf16(collation, (struct utf16){a, a_len}, (struct utf16){b, b_len});
}

size_t collato_sort_key(const collato_collation *collation, const char *text, size_t len, uint8_t *out, size_t capacity)
{
    return collation_sort_key(collation, (collato_text){text, len}, out, capacity);
}

size_t collato_sort_key_utf16(const collato_collation *collation, const uint16_t *text, size_t len, uint8_t *out,
                              size_t capacity)
{
    return collation_sort_key_utf16(collation, (struct utf16){text, len}, out, capacity);
}

uint64_t collato_hash(const collato_collation *collation, const char *text, size_t len)
{
    return collation_hash(collation, (collato_text){text, len});
}

uint64_t collato_hash_utf16(const collato_collation *collation, const uint16_t *text, size_t len)
{
    return collation_hash_utf16(collation, (struct utf16){text, len});
}

size_t collato_change_case(const collato_collation *collation, collato_case wanted, const char *text, size_t len,
                           char *out, size_t capacity)
{
    return casing_change(wanted, casing_of(collation), (collato_text){text, len}, out, capacity);
}

size_t collato_change_case_utf16(const collato_collation *collation, collato_case wanted, const uint16_t *text,
                                 size_t len, uint16_t *out, size_t capacity)
{
    if (len <= capacity) {
        casing_change_utf16(wanted, casing_of(collation), (struct utf16){text, len}, out);
    }
    return len;
}
