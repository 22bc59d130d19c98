/* Brings hash and sort-key indexes into play. SQLite uses an index on an expression only where the query has that
 * expression, so a filter gets it:
 *
 *   v = ?             (v = ?1 AND collato_hash('C', v) = collato_hash('C', ?1, 'text'))
 *   v BETWEEN a AND b  collato_key('C', v) BETWEEN collato_key('C', a, 'text') AND collato_key('C', b, 'text')
 *
 * The first form keeps the comparison, so a collision changes no answer and every other index stays usable, but it
 * evaluates its operands twice. The second is exact by itself. */
#include "core/sqlite/lower/lowering.h"

#include "core/sql/lexer.h"

enum {
    LONGEST_KEYED_LIST = 64
};

static const struct value LIST_ITEM = {.affinity = AFFINITY_NONE};

static bool is_numeric(enum affinity affinity)
{
    return affinity >= AFFINITY_NUMERIC;
}

/* Finds the affinity that the comparison would apply to `other`. If it would convert the indexed value instead, the
 * index can't answer it. */
static bool probe_affinity(const struct value *indexed, const struct value *other, const char **affinity)
{
    *affinity = NULL;
    if (indexed->affinity_varies || other->affinity_varies) {
        return false;
    }
    if (is_numeric(indexed->affinity)) {
        *affinity = "numeric";
        return true;
    }
    if (indexed->affinity == AFFINITY_TEXT && other->affinity == AFFINITY_NONE) {
        *affinity = "text";
    }
    return !is_numeric(other->affinity) && !(indexed->affinity == AFFINITY_NONE && other->affinity == AFFINITY_TEXT);
}

/* A comparison, BETWEEN or IN list, and which of its operands an index holds. */
struct probe {
    struct expression *whole;
    size_t subject;
    struct keying keying;
};

static bool keying_of(const struct probe *probe, size_t position, struct keying *out)
{
    const struct value *other =
        probe->whole->kind == EXPRESSION_IN_LIST ? &LIST_ITEM : &operand_of(probe->whole, position)->binding->value;
    *out = probe->keying;
    return position == probe->subject ||
           probe_affinity(&operand_of(probe->whole, probe->subject)->binding->value, other, &out->affinity);
}

/* Puts the test in parentheses with a second one, which `after` holds. */
static void add_test(struct lowering *lowering, const struct expression *whole, struct phrase after)
{
    phrase_add(&after, ")");
    edit_wrap(lowering->edits, whole->span, phrase_of(lowering->edits, "("), after, EDIT_CONTEXT);
}

static void replace_by_keys(struct lowering *lowering, const struct probe *probe)
{
    for (size_t i = 0; i < probe->whole->operands.count; i++) {
        struct keying keying;
        keying_of(probe, i, &keying);
        wrap_in_key(lowering, keying, operand_of(probe->whole, i));
    }
}

static void add_separator(struct phrase *phrase, const struct expression *whole, size_t position)
{
    if (position == 1) {
        phrase_add(phrase, " ");
        phrase_add_copy(phrase, whole->operator_span);
        phrase_add(phrase, whole->kind == EXPRESSION_IN_LIST ? " (" : " ");
    } else {
        phrase_add(phrase, position > 0 && whole->kind == EXPRESSION_IN_LIST ? ", " : " AND ");
    }
}

/* From v = constant under BINARY, SQLite learns to put the constant for v in the other tests, ours too, which then
 * matches no index. With `hide`, the comparison becomes (v = constant) = 1. */
static void add_key_test(struct lowering *lowering, const struct probe *probe, bool hide)
{
    struct expression *whole = probe->whole;
    struct phrase after = phrase_of(lowering->edits, hide ? ") = 1" : "");
    for (size_t i = 0; i < whole->operands.count; i++) {
        struct keying keying;
        keying_of(probe, i, &keying);
        add_separator(&after, whole, i);
        phrase_add_key(lowering, &after, keying, operand_of(whole, i));
    }
    phrase_add(&after, whole->kind == EXPRESSION_IN_LIST ? "))" : ")");
    edit_wrap(lowering->edits, whole->span, phrase_of(lowering->edits, hide ? "((" : "("), after, EDIT_CONTEXT);
}

/* Prefers the sort key, which can stand alone. Returns false if no index of either kind can serve. */
static bool choose_keying(struct indexed indexed, bool equality, struct keying *out)
{
    const struct catalog_term *term = indexed.sortkey ? indexed.sortkey : equality ? indexed.hash : NULL;
    *out = (struct keying){indexed.sortkey ? FUNCTION_KEY : FUNCTION_HASH, term ? term->collation : NULL, NULL};
    return term != NULL;
}

struct operand_facts {
    bool convertible;
    bool repeatable;
    bool joins;
    bool converts;
};

static struct operand_facts study_operands(const struct probe *probe)
{
    struct operand_facts facts = {.convertible = true, .repeatable = true};
    for (size_t i = 0; i < probe->whole->operands.count; i++) {
        const struct expression *operand = operand_of(probe->whole, i);
        struct keying keying;
        facts.convertible &= keying_of(probe, i, &keying);
        facts.converts |= keying.affinity != NULL;
        facts.repeatable &= expression_is_repeatable(operand);
        facts.joins |= i != probe->subject && expression_first_column(operand);
    }
    return facts;
}

/* In a join, each side may have an index, and often one test serves both. */
static bool probe_operands(struct lowering *lowering, const struct use *use)
{
    bool equality = use_is_equality(use);
    struct keying added = {0};
    for (size_t side = 0; side < (use->kind == USE_COMPARISON ? 2 : 1); side++) {
        struct probe probe = {use->expression, side, {0}};
        struct indexed indexed =
            find_indexed(lowering, operand_of(use->expression, side), use->derivation.collation, equality);
        if (!choose_keying(indexed, equality, &probe.keying)) {
            continue;
        }
        struct operand_facts facts = study_operands(&probe);
        bool alone = facts.repeatable ? indexed.keys_suffice : indexed.sortkey && !indexed.plain;
        if (facts.convertible && alone && !facts.joins) {
            replace_by_keys(lowering, &probe);
            return true;
        }
        bool served = added.function == probe.keying.function && added.collation == probe.keying.collation;
        if (facts.convertible && facts.repeatable && (!served || facts.converts)) {
            add_key_test(lowering, &probe,
                         collation_is_binary(use->derivation.collation) && !indexed.plain && !facts.joins);
            added = facts.converts ? added : probe.keying;
        }
    }
    return false;
}

/* The two halves of:  (WITH collato_set(c) AS (query) SELECT collato_key('C', c) FROM collato_set) */
static void open_key_set(struct phrase *phrase, bool of_table)
{
    phrase_add(phrase, of_table ? "(WITH collato_set(c) AS (SELECT * FROM " : "WITH collato_set(c) AS (");
}

static void close_key_set(struct phrase *phrase, bool of_table, struct keying keying)
{
    phrase_add(phrase, ") SELECT ");
    phrase_add_call(phrase, keying.function, keying.collation);
    phrase_add(phrase, "c");
    phrase_add_affinity(phrase, keying.affinity);
    phrase_add(phrase, of_table ? ") FROM collato_set)" : ") FROM collato_set");
}

/* Which of several equal strings DISTINCT keeps may change from run to run, so they must be equal to IN too. */
static bool gives_the_same_set(const struct use *use)
{
    const struct select *select = use->expression->select;
    const struct value *item = use->right_value;
    return select->binding->repeatable ||
           (select->binding->repeatable_but_for_distinct && item->affinity == AFFINITY_TEXT &&
            (collation_is_binary(item->derivation.collation) ||
             catalog_collations_agree(item->derivation.collation, use->derivation.collation)));
}

/* Sort keys take the place of the values. Hashes are a second test, on a second run of the query. */
static bool probe_subquery(struct lowering *lowering, const struct use *use)
{
    const struct select *select = use->expression->select;
    struct indexed indexed = find_indexed(lowering, use->left, use->derivation.collation, true);
    struct keying keying;
    if (indexed.plain || !choose_keying(indexed, true, &keying)) {
        return false;
    }
    struct keying item = keying;
    struct phrase before = phrase_of(lowering->edits, "");
    struct phrase after = before;
    if (!probe_affinity(use->left_value, use->right_value, &item.affinity)) {
        return false;
    }
    if (indexed.sortkey) {
        open_key_set(&before, select->made_up);
        close_key_set(&after, select->made_up, item);
        edit_wrap(lowering->edits, select->span, before, after, EDIT_CONTEXT);
        wrap_in_key(lowering, keying, use->left);
    } else if (gives_the_same_set(use) && expression_is_repeatable(use->left)) {
        phrase_add(&before, "(");
        phrase_add(&after, " AND ");
        phrase_add_key(lowering, &after, keying, use->left);
        phrase_add(&after, select->made_up ? " IN " : " IN (");
        open_key_set(&after, select->made_up);
        phrase_add_select(lowering, &after, select);
        close_key_set(&after, select->made_up, item);
        phrase_add(&after, select->made_up ? ")" : "))");
        edit_wrap(lowering->edits, use->expression->span, before, after, EDIT_CONTEXT);
    }
    return indexed.sortkey != NULL;
}

/* A hash needs the value of  v = (query)  a second time. */
static void probe_scalar_subquery(struct lowering *lowering, const struct use *use)
{
    if (use->expression->operation != OPERATION_EQUAL || use->right->kind != EXPRESSION_SUBQUERY ||
        !use->right->select->binding->repeatable || !expression_is_repeatable(use->left)) {
        return;
    }
    struct indexed indexed = find_indexed(lowering, use->left, use->derivation.collation, true);
    struct keying keying;
    const char *affinity;
    if (indexed.plain || !choose_keying(indexed, true, &keying) ||
        !probe_affinity(use->left_value, use->right_value, &affinity)) {
        return;
    }
    struct phrase after = phrase_of(lowering->edits, " AND ");
    phrase_add_key(lowering, &after, keying, use->left);
    phrase_add(&after, " = ");
    phrase_add_call(&after, keying.function, keying.collation);
    phrase_add(&after, "(");
    phrase_add_select(lowering, &after, use->right->select);
    phrase_add(&after, ")");
    phrase_add_affinity(&after, affinity);
    phrase_add(&after, ")");
    add_test(lowering, use->expression, after);
}

static bool is_long_list(const struct expression *in)
{
    bool is_long = in->operands.count > LONGEST_KEYED_LIST;
    for (size_t i = 1; is_long && i < in->operands.count; i++) {
        is_long = !expression_first_column(operand_of(in, i));
    }
    return is_long;
}

/* SQLite compares each constant call in a statement with all before it, so a long list becomes rows for one call. A
 * plus sign takes away an item's affinity, which it doesn't have in a list either.
 *
 *   v IN (a, ...)   (v IN (a, ...) AND collato_hash('C', v) IN (WITH collato_set(c) AS (VALUES (+(a)), ...) ...)) */
static void probe_long_list(struct lowering *lowering, const struct use *use)
{
    struct probe probe = {use->expression, 0, {0}};
    struct indexed indexed = find_indexed(lowering, use->left, use->derivation.collation, true);
    struct keying item;
    if (indexed.plain || !choose_keying(indexed, true, &probe.keying) || !keying_of(&probe, 1, &item) ||
        !study_operands(&probe).repeatable) {
        return;
    }
    struct phrase after = phrase_of(lowering->edits, " AND ");
    phrase_add_key(lowering, &after, probe.keying, use->left);
    phrase_add(&after, " IN (");
    open_key_set(&after, false);
    for (size_t i = 1; i < probe.whole->operands.count; i++) {
        phrase_add(&after, i == 1 ? "VALUES (+(" : ", (+(");
        phrase_add_expression(lowering, &after, operand_of(probe.whole, i));
        phrase_add(&after, "))");
    }
    close_key_set(&after, false, item);
    phrase_add(&after, ")");
    add_test(lowering, probe.whole, after);
}

static bool has_only_inner_joins(struct source_list sources)
{
    for (size_t i = 0; i < sources.count; i++) {
        if (sources.items[i].join != JOIN_INNER || sources.items[i].kind == SOURCE_GROUP) {
            return false;
        }
    }
    return true;
}

static void add_joined_key(struct phrase *phrase, struct keying keying, const struct relation *relation,
                           collato_text column)
{
    phrase_add_call(phrase, keying.function, keying.collation);
    buffer_add_name(&phrase->text, relation->name);
    phrase_add(phrase, ".");
    buffer_add_name(&phrase->text, column);
    phrase_add(phrase, ")");
}

static bool choose_join_keying(const struct use *use, struct keying *out)
{
    const struct value *left = use->left_value;
    const struct value *right = use->right_value;
    return use->arm && has_only_inner_joins(use->arm->from) && use->left_relation->name.data &&
           use->right_relation->name.data && !left->affinity_varies && !right->affinity_varies &&
           left->affinity == right->affinity &&
           (choose_keying(find_indexed_column(&right->lineage, use->derivation.collation), true, out) ||
            choose_keying(find_indexed_column(&left->lineage, use->derivation.collation), true, out));
}

/* USING takes no further condition, but among inner joins WHERE does as well:
 *   a JOIN b USING (k)   a JOIN b USING (k) WHERE collato_hash('C', a.k) = collato_hash('C', b.k) */
static void probe_joined_column(struct lowering *lowering, const struct use *use)
{
    struct keying keying;
    if (!choose_join_keying(use, &keying)) {
        return;
    }
    const struct arm *arm = use->arm;
    struct phrase test = phrase_of(lowering->edits, arm->where ? ") AND " : " WHERE ");
    for (size_t i = 0; !arm->where && i < lowering->filtered_count; i++) {
        test = lowering->filtered[i] == arm ? phrase_of(lowering->edits, " AND ") : test;
    }
    add_joined_key(&test, keying, use->left_relation, use->column);
    phrase_add(&test, " = ");
    add_joined_key(&test, keying, use->right_relation, use->column);
    if (arm->where) {
        edit_wrap(lowering->edits, arm->where->span, phrase_of(lowering->edits, "("), test, EDIT_CONTEXT);
        return;
    }
    const struct source *last = &arm->from.items[arm->from.count - 1];
    size_t end = last->on ? last->on->span.end : last->using_columns.count ? last->using_span.end : last->span.end;
    edit_wrap(lowering->edits, (collato_span){arm->from.items[0].span.start, end}, phrase_of(lowering->edits, ""), test,
              EDIT_CONTEXT);
    *ARENA_APPEND(lowering->arena, lowering->filtered, lowering->filtered_count) = arm;
}

/*   v IS NULL   (v IS NULL AND collato_hash('C', v) IS NULL) */
void probe_null_test(struct lowering *lowering, const struct expression *test)
{
    struct expression *subject = operand_of(test, 0);
    struct indexed indexed = find_indexed(lowering, subject, NULL, true);
    struct keying keying;
    if (!indexed.plain && choose_keying(indexed, true, &keying) && expression_is_repeatable(subject)) {
        struct phrase after = phrase_of(lowering->edits, " AND ");
        phrase_add_key(lowering, &after, keying, subject);
        phrase_add(&after, " IS NULL");
        add_test(lowering, test, after);
    }
}

/* What a comparison of rows implies for one pair of elements, or NULL. */
static const char *implied_relation(const struct use *use)
{
    switch (use->expression->operation) {
    case OPERATION_EQUAL:
        return " = ";
    case OPERATION_IS:
        return " IS ";
    case OPERATION_LESS:
    case OPERATION_LESS_OR_EQUAL:
        return use->element == 0 ? " <= " : NULL;
    case OPERATION_GREATER:
    case OPERATION_GREATER_OR_EQUAL:
        return use->element == 0 ? " >= " : NULL;
    default:
        return NULL;
    }
}

/*   (v, id) > (?, ?)   ((v, id) > (?1, ?) AND collato_key('C', v) >= collato_key('C', ?1, 'text')) */
static void probe_element(struct lowering *lowering, const struct use *use)
{
    const char *relation = implied_relation(use);
    struct expression *sides[] = {use->left, use->right};
    if (!relation || !use->left || !use->right || !expression_is_repeatable(use->left) ||
        !expression_is_repeatable(use->right)) {
        return;
    }
    for (size_t side = 0; side < COUNT_OF(sides); side++) {
        struct keying keyings[2];
        bool equality = use_is_equality(use);
        struct indexed indexed = find_indexed(lowering, sides[side], use->derivation.collation, equality);
        if (indexed.plain || !choose_keying(indexed, equality, &keyings[side])) {
            continue;
        }
        keyings[!side] = keyings[side];
        if (probe_affinity(&sides[side]->binding->value, &sides[!side]->binding->value, &keyings[!side].affinity)) {
            struct phrase after = phrase_of(lowering->edits, " AND ");
            phrase_add_key(lowering, &after, keyings[0], use->left);
            phrase_add(&after, relation);
            phrase_add_key(lowering, &after, keyings[1], use->right);
            add_test(lowering, use->expression, after);
            return;
        }
    }
}

bool probe_keyed_index(struct lowering *lowering, struct use_group group)
{
    const struct use *use = group.uses;
    for (size_t i = 0; use->filters && use->in_row && use->kind == USE_COMPARISON && i < group.count; i++) {
        probe_element(lowering, &group.uses[i]);
    }
    if (!use->filters || use->in_row) {
        return false;
    }
    switch (use->kind) {
    case USE_COMPARISON:
        if (use->expression->operation == OPERATION_NOT_EQUAL || use->expression->operation == OPERATION_IS_NOT) {
            return false;
        }
        if (probe_operands(lowering, use)) {
            return true;
        }
        probe_scalar_subquery(lowering, use);
        return false;
    case USE_BETWEEN:
        return group.count == 2 && catalog_collations_agree(use->derivation.collation, use[1].derivation.collation) &&
               probe_operands(lowering, use);
    case USE_IN_LIST:
        if (is_long_list(use->expression)) {
            probe_long_list(lowering, use);
            return false;
        }
        return !is_list_or_subquery(use->expression) && probe_operands(lowering, use);
    case USE_IN_SELECT:
        return probe_subquery(lowering, use);
    case USE_JOIN_COLUMN:
        probe_joined_column(lowering, use);
        return false;
    default:
        return false;
    }
}
