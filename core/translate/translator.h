/* What the parts of one translation share, and the interface behind which each database's dialect lives.
 *
 * A translation first checks its input and may fail. Then, inside arena_run, it builds a tree, prints it and writes
 * diagnostics. */
#ifndef CORE_TRANSLATE_TRANSLATOR_H
#define CORE_TRANSLATE_TRANSLATOR_H

#include "core/catalog/model.h"

#include <collato/translate.h>

/* What an operation needs of a collation. */
enum use {
    USE_EQUALITY,
    USE_ORDER,
    USE_SEARCH,
    USE_CASING
};

/* An operand, with all that is known of it. */
struct side {
    collato_operand operand;               /* A catalog's names and type replace the caller's. */
    const struct catalog_table *table;     /* NULL without a catalog. */
    size_t position;                       /* In `table`. */
    struct catalog_collation collation;    /* Its name is no text for a parameter or an unknown one. Owns its rules. */
    const collato_collation_info *defined; /* How the database defines that collation, or NULL. */
    bool needs_cast;                       /* Its type is no text: numeric affinity, for one, takes '007' for 7. */
    bool agrees;                           /* As it is, it compares as the host does. */
    collato_span span;                     /* Its last place in the SQL. */
};

struct node {
    collato_node_kind kind;
    collato_node_type type;
    collato_text name;
    const struct node *arguments[2];
};

struct translator {
    struct arena *arena;
    const collato_catalog *catalog; /* May be NULL. */
    const struct dialect *dialect;
    collato_request request; /* With the catalog's dialect and version. */
    enum use use;
    collato_collation *wanted; /* The host's rule, or NULL where the column's decides. */
    struct side sides[2];
    size_t side_count;
    const char *inexact; /* What will differ from the host's answer, if that was allowed. */
    const char *remedy;  /* How to get an exact answer instead. */
    uint32_t flags;      /* Of collato_translation_flags. */
};

struct dialect {
    /* The database runs Collato's own collations, so what is proved of them holds for its columns. */
    bool has_our_collations;
    /* Fails if the answer can't be exact. It may choose `wanted` for a comparison that follows its column. */
    collato_status (*prepare)(struct translator *translator, collato_error **error);
    /* Whether a column, or an expression whose collation is known, compares as `wanted` does for this use. */
    bool (*agrees)(const struct translator *translator, const struct side *side);
    /* The operand in the form in which the database's operators give the host's answer. Of two, the one that
     * `decides` must impose its collation on the other. */
    const struct node *(*convert)(struct translator *translator, const struct side *side, const struct node *operand,
                                  bool decides);
    /* Where no rule is named: the operand that decides, such that its collation beats the other's. May be NULL. */
    const struct node *(*prevail)(struct translator *translator, const struct node *operand);
    /* The search, or the change of case, that the request asks for. */
    const struct node *(*search)(struct translator *translator, const struct node *text, const struct node *part);
    const struct node *(*change_case)(struct translator *translator, const struct node *text);
    /* Whether a term of an index holds the column in the form that `convert` gives it. */
    bool (*term_serves)(const struct translator *translator, const struct side *side, const struct catalog_term *term);
    /* Adds the statements after which a column that doesn't agree is no longer a mismatch. */
    void (*add_fix)(const struct translator *translator, const struct side *side, struct buffer *out);
    /* Whether a live column's or term's collation is what the model's would give. */
    bool (*realises)(const struct catalog_collation *model, const struct catalog_collation *live);

    void (*add_name)(struct buffer *out, collato_text name);
    /* Adds `table`, with `schema` if that is needed. */
    void (*add_table_name)(struct buffer *out, collato_text schema, collato_text table);
    /* Adds " COLLATE " and the name that a column or an index declares for a collation. */
    void (*add_collate_clause)(struct buffer *out, const struct catalog_collation *collation);
    /* Adds the statement that must come before that clause, if any, and a line feed. It may be NULL. */
    void (*add_definition)(struct buffer *out, const struct catalog_collation *collation, int32_t server_version);
    /* The words between a table's name and a column's, and between that and the type, which change a column. */
    const char *change_column;
    const char *change_type;
    const char *unstated_type; /* For a column whose type is not known, or NULL if it can be left out. */
    /* A query of the array's elements as the column `value`, with its parameter between these two. */
    const char *before_array;
    const char *after_array;
    bool nulls_sort_first;
    bool allows_empty_list;
};

extern const struct dialect SQLITE_DIALECT;
extern const struct dialect POSTGRESQL_DIALECT;

static inline const struct dialect *dialect_of(collato_dialect dialect)
{
    return dialect == COLLATO_DIALECT_POSTGRESQL ? &POSTGRESQL_DIALECT : &SQLITE_DIALECT;
}

/* dialect.c. The functions for casing and searching have the same names in every database. */
const char *casing_function(const struct translator *translator);
const char *search_function(const struct translator *translator);
collato_node_type search_type(const struct translator *translator);
/* Adds the statement that gives a column a collation. */
void dialect_add_column_change(const struct dialect *dialect, const collato_operand *column,
                               const struct catalog_collation *collation, struct buffer *out);

/* operand.c. The side needs side_close even after a failure. */
collato_status side_open(const struct translator *translator, const collato_operand *operand, bool is_list,
                         struct side *out, collato_error **error);
void side_close(struct side *side);
/* Steps through a list of parameters. */
bool parameters_next(collato_text list, size_t *offset, collato_text *parameter);

/* tree.c */
const struct node *node_new(struct translator *translator, collato_node_kind kind, collato_text name,
                            const struct node *argument);
const struct node *node_call(struct translator *translator, const char *function, collato_node_type type,
                             const struct node *first, const struct node *second);
const struct node *tree_build(struct translator *translator);
/* Whether the column's own equality is tested too, because the host's implies it. */
bool side_narrows(const struct translator *translator, const struct side *side);

/* print.c */
collato_text tree_print(struct translator *translator, const struct node *root);

/* mismatch.c: sets COLLATO_TRANSLATION_INDEXED, and reports host-mismatch and inexact. */
void report_mismatches(struct translator *translator, collato_text sql, collato_diagnostics *out);

static inline bool side_has_collation(const struct side *side)
{
    return side->collation.name.data != NULL;
}

static inline bool side_is_value(const struct side *side)
{
    return side->operand.kind == COLLATO_OPERAND_PARAMETER || side->operand.kind == COLLATO_OPERAND_ARRAY;
}

/* The side whose collation a comparison without a rule follows: the first that is no parameter. */
static inline const struct side *deciding_side(const struct translator *translator)
{
    const struct side *sides = translator->sides;
    bool right = translator->side_count == 2 && side_is_value(&sides[0]) && !side_is_value(&sides[1]) &&
                 translator->request.operation != COLLATO_OPERATION_IN;
    return &sides[right];
}

#endif
