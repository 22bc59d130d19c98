/* What only CREATE and ALTER need: the terms of indexes, and the mark that says an object is ours.
 *
 *   (trim(v))                 (trim(v) COLLATE C)
 *   USING SORTKEY (v)         (collato_key('C', v))
 *   USING HASH (v)            (collato_hash('C', v))
 *   UNIQUE ... USING HASH (v) (collato_hash('C', v), v COLLATE C), so that a collision is no duplicate */
#include "core/sqlite/lower/lowering.h"

#include "core/sql/marks.h"

/* Puts one term on its key or hash. `values` collects what a unique hash index holds besides. */
static void key_term(struct lowering *lowering, struct expression *term, struct keying keying, struct phrase *values)
{
    if (!keying.collation->has_key) {
        collato_text message = arena_format(lowering->arena, "the collation %.*s has no key function",
                                            TEXT_ARGUMENTS(keying.collation->name));
        lowering_refuse(lowering, term->span, message.data, "register it with one, or leave out USING");
    }
    if (without_collate(term)->kind == EXPRESSION_LITERAL) {
        lowering_refuse(lowering, term->span, "a literal can't be a term of this kind of index",
                        "write a column's name bare or in double quotes");
    }
    wrap_in_key(lowering, keying, term);
    if (values) {
        phrase_add(values, ", (");
        phrase_add_expression(lowering, values, term);
        phrase_add(values, ")");
        phrase_add_collate(values, keying.collation);
    }
}

static void append_terms(struct lowering *lowering, struct ordering_list terms, struct phrase more)
{
    edit_insert(lowering->edits, terms.items[terms.count - 1].span.end, more, EDIT_CONTEXT);
}

/* Bytes are their own sort key, and a column of numbers is its own hash. */
static bool needs_key(enum index_method method, const struct value *value)
{
    if (method == INDEX_METHOD_HASH) {
        return !value->lineage.table || value->derivation.strength != STRENGTH_COERCIBLE;
    }
    return method == INDEX_METHOD_SORTKEY && !collation_is_binary(value->derivation.collation);
}

void lower_index_terms(struct lowering *lowering, const struct create_index *index)
{
    bool hashed = index->method == INDEX_METHOD_HASH;
    struct phrase values = phrase_of(lowering->edits, "");
    for (size_t i = 0; i < index->terms.count; i++) {
        struct expression *term = index->terms.items[i].expression;
        const struct value *value = &term->binding->value;
        const struct catalog_collation *collation = value->derivation.collation;
        if (needs_key(index->method, value)) {
            key_term(lowering, term, (struct keying){hashed ? FUNCTION_HASH : FUNCTION_KEY, collation, NULL},
                     hashed && index->unique ? &values : NULL);
        } else if (term->kind != EXPRESSION_COLUMN && term->kind != EXPRESSION_COLLATE &&
                   !collation_is_binary(collation)) {
            /* An index takes a collation only from a column or an outer COLLATE, not even through CAST. */
            force_collation(lowering, term, collation);
        }
    }
    append_terms(lowering, index->terms, values);
    if (index->method_span.end > 0) {
        edit_replace(lowering->edits, index->method_span, phrase_of(lowering->edits, ""), EDIT_CONTEXT);
    }
}

void lower_conflict_target(struct lowering *lowering, const struct conflict_target *target)
{
    bool hashed = target->index->kind == INDEX_HASH;
    struct ordering_list terms = target->upsert->target;
    struct phrase values = phrase_of(lowering->edits, "");
    for (size_t i = 0; i < terms.count; i++) {
        if (target->terms[i]->keyed) {
            struct keying keying = {hashed ? FUNCTION_HASH : FUNCTION_KEY, target->terms[i]->collation, NULL};
            key_term(lowering, terms.items[i].expression, keying, hashed ? &values : NULL);
        }
    }
    append_terms(lowering, terms, values);
}

static void mark_as_ours(struct lowering *lowering, size_t offset)
{
    if (!lowering->stored) {
        edit_insert(lowering->edits, offset, phrase_of(lowering->edits, OURS_MARK), EDIT_PERMANENT);
    }
}

/* A default names no column, so it needs the mark only if it was changed. */
static void finish_constraints(struct lowering *lowering, struct constraint_list constraints)
{
    for (size_t i = 0; i < constraints.count; i++) {
        const struct constraint *constraint = &constraints.items[i];
        if (constraint->body_span.end > 0 &&
            (constraint->kind != CONSTRAINT_DEFAULT || edits_touch(lowering->edits, constraint->body_span))) {
            mark_as_ours(lowering, constraint->body_span.start);
        }
        if (constraint->auto_span.end > 0) {
            edit_replace(lowering->edits, constraint->auto_span, phrase_of(lowering->edits, "AUTOINCREMENT"),
                         EDIT_PERMANENT);
        }
    }
}

static void finish_columns(struct lowering *lowering, const struct column_definition *columns, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        finish_constraints(lowering, columns[i].constraints);
    }
}

/* An index of bare columns means the same whoever wrote it. */
static bool is_bare(const struct create_index *index)
{
    bool bare = !index->where && index->method_span.end == 0;
    for (size_t i = 0; i < index->terms.count; i++) {
        bare &= index->terms.items[i].expression->kind == EXPRESSION_COLUMN;
    }
    return bare;
}

void finish_definition(struct lowering *lowering, const struct statement *statement)
{
    edits_sort(lowering->edits);
    if (statement->kind == STATEMENT_CREATE_TABLE) {
        finish_columns(lowering, statement->table->columns, statement->table->column_count);
        finish_constraints(lowering, statement->table->constraints);
    } else if (statement->kind == STATEMENT_ADD_COLUMN) {
        finish_columns(lowering, statement->alter->definitions, 1);
    } else if (statement->kind == STATEMENT_ALTER_CONSTRAINT) {
        finish_constraints(lowering, added_constraints(statement));
    } else if (statement->kind != STATEMENT_CREATE_INDEX || !is_bare(statement->index)) {
        mark_as_ours(lowering, statement->object.name.span.end);
    }
}
