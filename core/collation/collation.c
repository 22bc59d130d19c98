/* What an open collation answers, from its pinned rules or its locale's collator. */
#include "core/collation/state.h"

enum collation_family collation_family(const collato_collation *collation)
{
    return collation->family;
}

collato_text collation_name(const collato_collation *collation)
{
    return collation->state ? buffer_text(&collation->state->name) : pinned_names[collation->family].printed;
}

collato_text collation_stored_name(const collato_collation *collation)
{
    return collation->state ? buffer_text(&collation->state->stored_name) : pinned_names[collation->family].stored;
}

uint64_t collation_rules_id(const collato_collation *collation)
{
    return collation->collator ? locale_rules_id(collation->collator) : (uint64_t)collation->family + 1;
}

uint32_t collation_modifiers(const collato_collation *collation)
{
    return collation->state ? collation->state->meaning.modifiers : 0;
}

collato_text collation_language_tag(const collato_collation *collation)
{
    return collation->state ? buffer_text(&collation->state->language_tag) : NO_TEXT;
}

bool collation_is_custom(const collato_collation *collation)
{
    return collation->state && collation->state->custom;
}

bool collation_is_turkish(const collato_collation *collation)
{
    const char *language = collation->state ? collation->state->meaning.tag.language : "";
    return strcmp(language, "tr") == 0 || strcmp(language, "az") == 0;
}

int collation_compare(const collato_collation *collation, collato_text a, collato_text b)
{
    return collation_compare_inline(collation, a, b);
}

size_t collation_sort_key(const collato_collation *collation, collato_text text, uint8_t *out, size_t capacity)
{
    return collation->collator ? locale_sort_key(collation->collator, text.data, text.length, out, capacity)
                               : pinned_sort_key(collation->family, text, out, capacity);
}

uint64_t collation_hash(const collato_collation *collation, collato_text text)
{
    return collation->collator ? locale_hash(collation->collator, text.data, text.length)
                               : pinned_hash(collation->family, text);
}

int collation_compare_utf16(const collato_collation *collation, struct utf16 a, struct utf16 b)
{
    return collation->collator ? locale_compare_utf16(collation->collator, a.units, a.length, b.units, b.length)
                               : pinned_compare_utf16(collation->family, a, b);
}

size_t collation_sort_key_utf16(const collato_collation *collation, struct utf16 text, uint8_t *out, size_t capacity)
{
    return collation->collator ? locale_sort_key_utf16(collation->collator, text.units, text.length, out, capacity)
                               : pinned_sort_key_utf16(collation->family, text, out, capacity);
}

uint64_t collation_hash_utf16(const collato_collation *collation, struct utf16 text)
{
    return collation->collator ? locale_hash_utf16(collation->collator, text.units, text.length)
                               : pinned_hash_utf16(collation->family, text);
}
