/* Finds the unique index that an upsert's target names. SQLite matches the two by their lowered text, so the target
 * must be lowered as that index was: not at all if plain SQLite wrote it, and onto keys if it holds keys. */
#include "core/analysis/walk.h"

/* How well a term matches. An index is as good as its worst term. */
enum fit {
    FIT_NONE,
    FIT_AS_WRITTEN, /* Its COLLATE names the index's collation only as plain SQLite reads the name. */
    FIT_OTHER,      /* It has no COLLATE, and the index has another collation than the column. */
    FIT_EXACT
};

static bool names_collation(struct walk *walk, const struct collate_clause *clause, enum naming naming,
                            const struct catalog_collation *wanted)
{
    const struct catalog_source *catalog = walk->analysis->catalog;
    const struct catalog_collation *found = NULL;
    collato_status status =
        catalog->find_collation(catalog->context, walk->mode.schema, clause->name, naming, &found, NULL);
    if (status == COLLATO_ERROR_MEMORY) {
        arena_escape(walk->arena, status);
    }
    return status == COLLATO_OK && catalog_collations_agree(found, wanted);
}

static enum fit term_fit(struct walk *walk, struct expression *written, const struct catalog_table *table,
                         const struct catalog_index *index, const struct catalog_term *term)
{
    if (!expression_is_term(walk->analysis, written, table, index, term)) {
        return FIT_NONE;
    }
    if (written->kind != EXPRESSION_COLLATE) {
        bool inherited = term->column == NO_COLUMN ||
                         catalog_collations_agree(term->collation, table->columns[term->column].collation);
        return inherited ? FIT_EXACT : FIT_OTHER;
    }
    if (names_collation(walk, written->collate, NAMING_USER, term->collation)) {
        return FIT_EXACT;
    }
    return !index->ours && names_collation(walk, written->collate, NAMING_STORED, term->collation) ? FIT_AS_WRITTEN
                                                                                                   : FIT_NONE;
}

static enum fit index_fit(struct walk *walk, const struct catalog_table *table, struct conflict_target *target)
{
    const struct catalog_index *index = target->index;
    struct ordering_list written = target->upsert->target;
    if (!index->unique || index->term_count != written.count || (index->where.data && !target->upsert->target_where)) {
        return FIT_NONE;
    }
    target->terms = ARENA_ARRAY(walk->arena, const struct catalog_term *, written.count);
    enum fit worst = FIT_EXACT;
    for (size_t i = 0; worst != FIT_NONE && i < written.count; i++) {
        enum fit fit = FIT_NONE;
        for (size_t t = 0; fit == FIT_NONE && t < index->term_count; t++) {
            target->terms[i] = &index->terms[t];
            fit = term_fit(walk, written.items[i].expression, table, index, &index->terms[t]);
        }
        worst = fit < worst ? fit : worst;
    }
    return worst;
}

void analyse_conflict_target(struct walk *walk, const struct catalog_table *table, const struct upsert *upsert)
{
    struct analysis *analysis = walk->analysis;
    struct conflict_target best = {0};
    enum fit best_fit = FIT_NONE;
    for (size_t i = 0; table && !walk->mode.legacy && i < table->index_count; i++) {
        struct conflict_target target = {upsert, &table->indexes[i], NULL};
        enum fit fit = index_fit(walk, table, &target);
        if (fit > best_fit) {
            best = target;
            best_fit = fit;
        }
    }
    if (best.index) {
        *ARENA_APPEND(walk->arena, analysis->targets, analysis->target_count) = best;
    }
    bool legacy = walk->mode.legacy;
    walk->mode.legacy |= best.index && !best.index->ours;
    for (size_t i = 0; i < upsert->target.count; i++) {
        struct expression *term = upsert->target.items[i].expression;
        if (best.index && term->kind == EXPRESSION_COLLATE) {
            analyse_expression(walk, operand_of(term, 0));
            bind_collate_as(walk, term, best.terms[i]->collation, false);
        } else {
            analyse_expression(walk, term);
        }
    }
    analyse_expression(walk, upsert->target_where);
    walk->mode.legacy = legacy;
}
