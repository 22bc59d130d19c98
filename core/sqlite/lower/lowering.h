/* The state of one lowering, shared by the files of this folder. Every function here runs inside arena_run. */
#ifndef CORE_SQLITE_LOWER_LOWERING_H
#define CORE_SQLITE_LOWER_LOWERING_H

#include "core/analysis/shape.h"
#include "core/sqlite/function_names.h"
#include "core/sqlite/lower.h"
#include "core/sqlite/lower/edits.h"

struct lowering {
    struct arena *arena;
    const struct analysis *analysis;
    const struct lower_options *options;
    struct edit_list *edits;
    collato_error **error;
    bool reported;               /* `error` has been set. */
    bool stored;                 /* The statement came from sqlite_schema. */
    const struct arm **filtered; /* Arms that were given a WHERE. */
    size_t filtered_count;
};

/* The uses that one expression or term makes. */
struct use_group {
    const struct use *uses;
    size_t count;
};

/* lower.c */
_Noreturn void lowering_refuse(struct lowering *lowering, collato_span span, const char *message, const char *hint);

/* phrases.c */
collato_text current_stored_name(const struct catalog_collation *collation);
bool collation_is_binary(const struct catalog_collation *collation);
/* SQLITE_NOCASE or SQLITE_RTRIM. */
bool collation_is_sqlites(const struct catalog_collation *collation);
/* name('C', */
void phrase_add_call(struct phrase *phrase, const char *name, const struct catalog_collation *collation);
void phrase_add_collate(struct phrase *phrase, const struct catalog_collation *collation);
/* Repeats an expression, without its outer COLLATE. */
void phrase_add_expression(struct lowering *lowering, struct phrase *phrase, struct expression *expression);
void phrase_add_select(struct lowering *lowering, struct phrase *phrase, const struct select *select);
void phrase_add_affinity(struct phrase *phrase, const char *affinity);

/* A call that turns a value into what an index holds. */
struct keying {
    const char *function; /* FUNCTION_KEY or FUNCTION_HASH. */
    const struct catalog_collation *collation;
    const char *affinity; /* NULL, or one that FUNCTION_KEY takes. */
};
void phrase_add_key(struct lowering *lowering, struct phrase *phrase, struct keying keying,
                    struct expression *expression);
void wrap_in_key(struct lowering *lowering, struct keying keying, struct expression *expression);

/* meaning.c */
void lower_calls(struct lowering *lowering);
/* Returns false if the LIKE stays SQLite's own. */
bool lower_match(struct lowering *lowering, const struct use *use);
void lower_collation_names(struct lowering *lowering);
void lower_reindex(struct lowering *lowering, const struct qualified_name *object);
void keep_result_names(struct lowering *lowering);

/* force.c */
/* Whether a COLLATE stands anywhere in the lowered expression, which in SQLite gives the whole that collation. */
bool holds_collate(struct expression *expression);
bool shows_collation(struct expression *expression, const struct catalog_collation *collation);
/* Makes SQLite see this collation on the expression. With `exactly`, having none does not pass for BINARY. */
void pin_expression(struct lowering *lowering, struct expression *expression, const struct catalog_collation *collation,
                    bool exactly);
void force_collation(struct lowering *lowering, struct expression *expression,
                     const struct catalog_collation *collation);
void force_uses(struct lowering *lowering, struct use_group group);

/* columns.c */
/* Takes DISTINCT out of an arm that ends with its WHERE, and adds the GROUP BY clause. */
void group_instead_of_distinct(struct lowering *lowering, const struct arm *arm, struct phrase clause);
void pin_distinct_column(struct lowering *lowering, const struct use *use);
void pin_row_subquery(struct lowering *lowering, const struct expression *subquery, const struct use *elements);
void pin_select(struct lowering *lowering, const struct select *select);
void recollate_relation(struct lowering *lowering, const struct relation *relation);

/* terms.c */
/* The index terms that hold a value under some collation, by kind of index. */
struct indexed {
    const struct catalog_term *plain;
    const struct catalog_term *hash;
    const struct catalog_term *sortkey;
    bool keys_suffice; /* No plan is lost if the statement compares the sort keys instead of the values. */
};
/* For `equality` alone, BINARY and ORDINAL serve each other. With no `collation`, any will do. */
struct indexed find_indexed(const struct lowering *lowering, struct expression *expression,
                            const struct catalog_collation *collation, bool equality);
struct indexed find_indexed_column(const struct lineage *lineage, const struct catalog_collation *collation);
/* The use's collation, or one that compares alike and that an index on either side is stored under. */
const struct catalog_collation *collation_to_force(const struct lowering *lowering, const struct use *use);

/* probes.c */
/* Returns true if keys took the comparison's place, so that it needs no collation. */
bool probe_keyed_index(struct lowering *lowering, struct use_group group);
void probe_null_test(struct lowering *lowering, const struct expression *test);

/* ranges.c */
void narrow_to_prefix(struct lowering *lowering, const struct use *use);

/* sorts.c */
void sort_on_keys(struct lowering *lowering, const struct select *select);

/* definitions.c */
void lower_index_terms(struct lowering *lowering, const struct create_index *index);
void lower_conflict_target(struct lowering *lowering, const struct conflict_target *target);
void finish_definition(struct lowering *lowering, const struct statement *statement);

#endif
