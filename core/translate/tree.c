/* Builds a translation's tree. What is the same in every database is decided here. */
#include "core/translate/translator.h"

static const struct node OPERANDS[] = {{.kind = COLLATO_NODE_LEFT}, {.kind = COLLATO_NODE_RIGHT}};

static const struct node *make(struct translator *translator, struct node node)
{
    struct node *made = ARENA_NEW(translator->arena, struct node);
    *made = node;
    return made;
}

const struct node *node_new(struct translator *translator, collato_node_kind kind, collato_text name,
                            const struct node *argument)
{
    return make(translator,
                (struct node){kind, COLLATO_NODE_TYPE_TEXT, arena_copy(translator->arena, name), {argument}});
}

const struct node *node_call(struct translator *translator, const char *function, collato_node_type type,
                             const struct node *first, const struct node *second)
{
    return make(translator, (struct node){COLLATO_NODE_FUNCTION, type, text_of(function), {first, second}});
}

static const struct node *test(struct translator *translator, collato_node_kind kind, const struct node *first,
                               const struct node *second)
{
    return make(translator, (struct node){kind, COLLATO_NODE_TYPE_BOOLEAN, NO_TEXT, {first, second}});
}

/* AND or OR of those of two conditions that are there. */
static const struct node *join(struct translator *translator, collato_node_kind kind, const struct node *first,
                               const struct node *second)
{
    return first && second ? test(translator, kind, first, second) : first ? first : second;
}

static bool all_agree(const struct translator *translator)
{
    return translator->sides[0].agrees && (translator->side_count == 1 || translator->sides[1].agrees);
}

/* An operand as the comparison takes it. */
static const struct node *compared(struct translator *translator, size_t which)
{
    const struct side *side = &translator->sides[which];
    const struct node *node = &OPERANDS[which];
    if (!translator->wanted && translator->dialect->prevail && side == deciding_side(translator)) {
        return translator->dialect->prevail(translator, node);
    }
    if (!translator->wanted || all_agree(translator)) {
        return node;
    }
    if (side->needs_cast) {
        node = node_new(translator, COLLATO_NODE_CAST, TEXT("TEXT"), node);
    }
    return translator->dialect->convert(translator, side, node, side == deciding_side(translator));
}

/* Equal bytes are equal under any collation. NOCASE and CASEFOLD both work a code point at a time, and code points
 * with one simple upper case have one folding, which a test proves. Nothing else is known to hold. */
static bool equality_implies(const struct translator *translator, const struct catalog_collation *column)
{
    enum collation_family host = collation_family(translator->wanted);
    return host == FAMILY_BINARY || (host == FAMILY_NOCASE && translator->dialect->has_our_collations &&
                                     column->rules && collation_family(column->rules) == FAMILY_CASEFOLD);
}

static const struct side *other_side(const struct translator *translator, const struct side *side)
{
    return &translator->sides[side == &translator->sides[0]];
}

/* Whether the column's collation would decide against the other side without being named. */
static bool decides_alone(const struct translator *translator, const struct side *side)
{
    const struct side *other = other_side(translator, side);
    return side_is_value(other) ||
           (other->operand.kind == COLLATO_OPERAND_COLUMN && text_equals(other->collation.name, side->collation.name));
}

bool side_narrows(const struct translator *translator, const struct side *side)
{
    const struct dialect *dialect = translator->dialect;
    return translator->request.operation <= COLLATO_OPERATION_IN && translator->wanted && !side->agrees &&
           side->operand.kind == COLLATO_OPERAND_COLUMN && equality_implies(translator, &side->collation) &&
           !side->needs_cast && !other_side(translator, side)->needs_cast &&
           (dialect->has_our_collations || decides_alone(translator, side));
}

/* The equality of a column's own collation, which lets its index narrow the search:
 *
 *     email COLLATE BINARY = :value    becomes    email = :value AND email COLLATE BINARY = :value */
static const struct node *narrowing(struct translator *translator, collato_node_kind kind, size_t which)
{
    const struct side *side = &translator->sides[which];
    if (!side_narrows(translator, side)) {
        return NULL;
    }
    const struct node *operands[] = {&OPERANDS[0], &OPERANDS[1]};
    if (!decides_alone(translator, side)) {
        operands[which] = node_new(translator, COLLATO_NODE_COLLATE, side->collation.name, operands[which]);
        if (other_side(translator, side)->operand.kind == COLLATO_OPERAND_EXPRESSION && kind != COLLATO_NODE_IN) {
            operands[!which] = node_new(translator, COLLATO_NODE_COLLATE, side->collation.name, operands[!which]);
        }
    } else if (which == 1 && !side_is_value(&translator->sides[0])) {
        return NULL; /* The left column has the same collation, and has made this test. */
    }
    return test(translator, kind, operands[0], operands[1]);
}

static const struct node *null_test(struct translator *translator, collato_node_kind kind, size_t which)
{
    bool never_null = translator->sides[which].operand.flags & COLLATO_OPERAND_NOT_NULL;
    return never_null ? NULL : test(translator, kind, &OPERANDS[which], NULL);
}

/* The case in which the host says yes although a side is NULL, if there can be one. */
static const struct node *true_with_null(struct translator *translator, collato_node_kind kind)
{
    size_t least = kind == COLLATO_NODE_GREATER || kind == COLLATO_NODE_GREATER_OR_EQUAL;
    const struct node *is_null = null_test(translator, COLLATO_NODE_IS_NULL, least);
    if (!is_null || kind == COLLATO_NODE_LESS_OR_EQUAL || kind == COLLATO_NODE_GREATER_OR_EQUAL) {
        return is_null;
    }
    if (kind != COLLATO_NODE_EQUAL) {
        return join(translator, COLLATO_NODE_AND, is_null, null_test(translator, COLLATO_NODE_IS_NOT_NULL, !least));
    }
    const struct node *other_is_null = null_test(translator, COLLATO_NODE_IS_NULL, !least);
    return other_is_null ? test(translator, COLLATO_NODE_AND, is_null, other_is_null) : NULL;
}

static const struct node *comparison(struct translator *translator, collato_node_kind kind)
{
    const struct node *left = compared(translator, 0);
    const struct node *root = test(translator, kind, left, compared(translator, 1));
    const struct node *narrow =
        join(translator, COLLATO_NODE_AND, narrowing(translator, kind, 0), narrowing(translator, kind, 1));
    root = join(translator, COLLATO_NODE_AND, narrow, root);
    if (translator->request.flags & COLLATO_REQUEST_HOST_NULLS) {
        root = join(translator, COLLATO_NODE_AND, root, null_test(translator, COLLATO_NODE_IS_NOT_NULL, 0));
        root = join(translator, COLLATO_NODE_AND, root, null_test(translator, COLLATO_NODE_IS_NOT_NULL, 1));
        root = join(translator, COLLATO_NODE_OR, root, true_with_null(translator, kind));
    }
    return root;
}

static const struct node *key(struct translator *translator)
{
    const struct node *root = compared(translator, 0);
    if ((root->kind == COLLATO_NODE_COLLATE ? root->arguments[0] : root)->kind != COLLATO_NODE_FUNCTION) {
        translator->flags |= COLLATO_TRANSLATION_KEEPS_TEXT;
    }
    if (translator->use == USE_ORDER && (translator->request.flags & COLLATO_REQUEST_HOST_NULLS) &&
        !translator->dialect->nulls_sort_first && !(translator->sides[0].operand.flags & COLLATO_OPERAND_NOT_NULL)) {
        root = node_new(translator, COLLATO_NODE_NULLS_FIRST, NO_TEXT, root);
    }
    return root;
}

const struct node *tree_build(struct translator *translator)
{
    static const collato_node_kind COMPARING[] = {
        [COLLATO_OPERATION_EQUALS] = COLLATO_NODE_EQUAL,
        [COLLATO_OPERATION_IN] = COLLATO_NODE_IN,
        [COLLATO_OPERATION_LESS] = COLLATO_NODE_LESS,
        [COLLATO_OPERATION_LESS_OR_EQUAL] = COLLATO_NODE_LESS_OR_EQUAL,
        [COLLATO_OPERATION_GREATER] = COLLATO_NODE_GREATER,
        [COLLATO_OPERATION_GREATER_OR_EQUAL] = COLLATO_NODE_GREATER_OR_EQUAL,
    };
    if (translator->use == USE_CASING) {
        const struct node *text = &OPERANDS[0];
        bool cast = translator->sides[0].needs_cast;
        return translator->dialect->change_case(
            translator, cast ? node_new(translator, COLLATO_NODE_CAST, TEXT("TEXT"), text) : text);
    }
    if (translator->use == USE_SEARCH) {
        const struct node *text = compared(translator, 0);
        return translator->dialect->search(translator, text, compared(translator, 1));
    }
    return translator->side_count == 1 ? key(translator)
                                       : comparison(translator, COMPARING[translator->request.operation]);
}
