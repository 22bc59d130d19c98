/* The state of one analysis, shared by the files of this folder. Every function here runs inside arena_run. */
#ifndef CORE_ANALYSIS_WALK_H
#define CORE_ANALYSIS_WALK_H

#include "core/analysis/analysis.h"
#include "core/analysis/shape.h"
#include "core/base/name_map.h"

/* SQLite's limits. We check them first, since the work below them is a product of the counts. */
enum {
    COLUMN_LIMIT = 2000, /* Also of the terms of ORDER BY and GROUP BY. */
    ARM_LIMIT = 500
};

/* A column that USING or NATURAL made of two. */
struct merge {
    const struct relation *right;
    struct field field;
    bool nested; /* Its join is in parentheses that SQLite reads as a subquery. */
};

/* The names that one SELECT or statement can see. */
struct scope {
    const struct scope *outer;
    struct relation **relations;
    size_t relation_count;
    struct merge *merges;
    size_t merge_count;
    bool has_right_join; /* Or a FULL one. */
    /* Result columns, once their aliases can be used. */
    const struct result_list *results;
    struct field_list result_fields;
    const size_t *result_positions; /* Of each result among the fields. */
};

enum common_state {
    COMMON_WAITING,
    COMMON_RUNNING,
    COMMON_DONE
};

struct common_binding {
    enum common_state state;
    struct field_list fields;
};

struct with_scope {
    struct with_scope *outer;
    const struct with *with;
    struct common_binding *bindings;
    struct name_map by_name; /* Into `bindings`. */
    bool silent;
};

/* What changes on entering a view, a constraint or a common table. */
struct mode {
    collato_text source;
    collato_text schema; /* The file to which names are tied, if any. */
    struct with_scope *with;
    bool silent;  /* Add nothing to the lists. */
    bool foreign; /* Spans are not the statement's. */
    bool legacy;  /* Plain SQLite wrote this. */
};

/* Where the walk is in a query. */
struct place {
    const struct scope *scope;
    enum clause clause;
    struct select *select;
    struct arm *arm;
};

struct walk {
    struct analysis *analysis;
    struct arena *arena;
    collato_error **error;
    bool reported; /* `error` has been set. */
    bool stored;
    struct mode mode;
    struct place place;
    struct view_memory *memory; /* Set if this walk derives views for later statements too. */
    struct name_map views;      /* By address: those met so far that no memory can hold. */
    size_t depth;
    size_t deepest;
    size_t unrepeatable; /* Counts the calls, queries and views met so far that might not answer twice alike. */
};

/* walk.c */
void walk_check(struct walk *walk, collato_status status, collato_span span);
_Noreturn void walk_refuse(struct walk *walk, collato_status status, collato_span span, const char *message);
/* Notes a depth of nesting, and refuses one past the limit. */
void walk_reach(struct walk *walk, size_t depth, collato_span span);
void walk_descend(struct walk *walk, collato_span span);
/* Ends a walk that derives views for the memory, on meeting what each statement must look up for itself. */
void walk_stop_remembering(struct walk *walk);
collato_span walk_span(const struct walk *walk, collato_span span);
const struct catalog_table *walk_find_table(struct walk *walk, const struct qualified_name *name);
const struct catalog_collation *walk_find_collation(struct walk *walk, const struct collate_clause *clause,
                                                    enum naming naming);
void walk_note_unknown(struct walk *walk, const struct name *name, const struct scope *scope);
void walk_note_naming(struct walk *walk, struct naming_use naming);
/* Fills in the use's place, and for legacy SQL puts SQLite's choice in its derivation. */
void walk_note_use(struct walk *walk, struct use use);

/* derive.c */
struct value value_coercible(const struct walk *walk);
struct derivation derivation_merge(struct derivation left, struct derivation right);
const struct catalog_collation *native_choice(const struct walk *walk, struct native_derivation left,
                                              struct native_derivation right);
/* The value of an expression whose operands, names and clauses are bound. */
struct value derive_value(const struct walk *walk, const struct expression *expression);
/* The value as it leaves a query as a column. */
struct value value_as_column(const struct walk *walk, struct value value);
struct value value_collated(struct walk *walk, struct value value, const struct catalog_collation *collation,
                            collato_span span);

/* scope.c */
struct relation *scope_add(struct walk *walk, struct scope *scope, collato_text name,
                           const struct catalog_table *table);
size_t relation_width(const struct relation *relation);
collato_text relation_column_name(const struct relation *relation, size_t position);
size_t relation_find(const struct relation *relation, collato_text name);
struct field relation_field(struct walk *walk, const struct relation *relation, size_t position);
const struct merge *scope_find_merge(const struct scope *scope, const struct relation *right, collato_text name);
const struct field *scope_find_alias(const struct scope *scope, collato_text name);
void scope_expand_star(struct walk *walk, const struct scope *scope, const struct result_column *star,
                       struct field_list *fields);
void bind_column(struct walk *walk, struct expression *expression);

/* expression.c */
/* These take NULL. */
void analyse_expression(struct walk *walk, struct expression *expression);
void analyse_condition(struct walk *walk, struct expression *condition, enum clause clause);
void analyse_expressions(struct walk *walk, struct expression_list list);
void analyse_window(struct walk *walk, const struct window *window);
/* These need the operand bound. */
void bind_collate(struct walk *walk, struct expression *expression);
void bind_collate_as(struct walk *walk, struct expression *expression, const struct catalog_collation *collation,
                     bool is_stored_form);

/* uses.c */
void note_uses(struct walk *walk, struct expression *expression, bool filters);
void note_term(struct walk *walk, enum use_kind kind, struct expression *term);

/* from.c */
void analyse_sources(struct walk *walk, struct scope *scope, struct source_list sources);
/* Second half, once the scope is whole: ON and the arguments of table-valued functions. */
void analyse_source_conditions(struct walk *walk, struct source_list sources);
/* Adds a table or view, never a common table. */
struct relation *scope_add_stored(struct walk *walk, struct scope *scope, const struct source *source);

/* common.c */
void with_enter(struct walk *walk, const struct with *with);
void with_leave(struct walk *walk, const struct with *with);
bool with_find(struct walk *walk, collato_text name, struct field_list *fields);
struct field_list fields_renamed(struct walk *walk, struct field_list fields, struct name_list names);

/* view.c */
struct field_list view_fields(struct walk *walk, const struct catalog_table *view);

/* select.c */
/* `recursion`, if given, is told the columns as soon as they are known. */
struct recursion {
    const struct common_table *table;
    struct common_binding *binding;
};
struct field_list analyse_select(struct walk *walk, struct select *select, enum select_role role,
                                 const struct recursion *recursion);
struct field_list analyse_results(struct walk *walk, struct scope *scope, const struct result_list *results,
                                  enum select_role role);

/* order.c */
void analyse_term(struct walk *walk, struct expression *term, enum clause clause, struct field_list fields);
void analyse_order(struct walk *walk, struct ordering_list order, struct field_list fields);
/* Returns the column by which the term orders a compound query under that column's collation, or NO_COLUMN. */
size_t analyse_compound_term(struct walk *walk, struct select *select, const struct scope *scopes,
                             struct expression *term);

/* change.c */
void analyse_change(struct walk *walk, struct change *change);

/* conflict_target.c */
void analyse_conflict_target(struct walk *walk, const struct catalog_table *table, const struct upsert *upsert);

/* definition.c */
void analyse_definition(struct walk *walk, struct statement *statement);

/* statement.c */
void analyse_any(struct walk *walk, struct statement *statement);
/* Runs `work` on a new walk, and makes sure that a failure has its error. */
collato_status walk_run(struct walk *walk, void (*work)(void *context), void *context);

#endif
