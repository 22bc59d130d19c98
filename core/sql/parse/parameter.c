/* Numbers parameters as SQLite does: ?N is N, a name keeps its first number, and anything new comes after the
 * highest so far. */
#include "core/sql/parse/grammar.h"

enum {
    HIGHEST_NUMBER = 250000, /* The most that common builds of SQLite allow. */
    FIRST_SLOT_COUNT = 8
};

static size_t add_parameter(struct parser *parser, collato_text name)
{
    struct parameters *parameters = &parser->parameters;
    *PARSER_APPEND(parser, parameters->names, parameters->count) = name;
    return parameters->count;
}

static size_t explicit_number(struct parser *parser, collato_text name)
{
    size_t number = 0;
    for (size_t i = 1; i < name.length && number <= HIGHEST_NUMBER; i++) {
        number = number * 10 + (size_t)(name.data[i] - '0');
    }
    if (number == 0 || number > HIGHEST_NUMBER) {
        parser_exceed(parser, parser->token.span, "a parameter's number must be between ?1 and ?250000", NULL);
    }
    while (parser->parameters.count < number) {
        add_parameter(parser, NO_TEXT);
    }
    if (!parser->parameters.names[number - 1].data) {
        parser->parameters.names[number - 1] = name;
    }
    return number;
}

/* The slot that holds this name's number, or the empty one where it belongs. Letter case counts. */
static uint32_t *slot_of(const struct parameters *parameters, collato_text name)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < name.length; i++) {
        hash = (hash + (uint8_t)name.data[i]) * 0x9E3779B97F4A7C15U;
    }
    for (size_t place = hash >> 32;; place++) {
        uint32_t *slot = &parameters->slots[place & (parameters->slot_count - 1)];
        if (*slot == 0 || text_equals(parameters->names[*slot - 1], name)) {
            return slot;
        }
    }
}

static void grow_slots(struct parser *parser)
{
    struct parameters *parameters = &parser->parameters;
    const uint32_t *old_slots = parameters->slots;
    size_t old_count = parameters->slot_count;
    parameters->slot_count = old_count ? old_count * 2 : FIRST_SLOT_COUNT;
    parameters->slots = ARENA_ARRAY(parser->arena, uint32_t, parameters->slot_count);
    for (size_t i = 0; i < old_count; i++) {
        if (old_slots[i]) {
            *slot_of(parameters, parameters->names[old_slots[i] - 1]) = old_slots[i];
        }
    }
}

size_t parameter_number(struct parser *parser)
{
    struct parameters *parameters = &parser->parameters;
    collato_text name = text_slice(parser->sql, parser->token.span);
    if (name.data[0] == '?') {
        return name.length == 1 ? add_parameter(parser, NO_TEXT) : explicit_number(parser, name);
    }
    if (parameters->named_count * 2 >= parameters->slot_count) {
        grow_slots(parser);
    }
    uint32_t *slot = slot_of(parameters, name);
    if (*slot == 0) {
        *slot = (uint32_t)add_parameter(parser, name);
        parameters->named_count++;
    }
    return *slot;
}
