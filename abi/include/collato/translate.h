/* Translation: from a string comparison as a host program means it to SQL that returns the same rows. */
#ifndef COLLATO_TRANSLATE_H
#define COLLATO_TRANSLATE_H

#include <collato/catalog.h>
#include <collato/collation.h>

COLLATO_BEGIN_DECLARATIONS

/** What the host does with its strings. */
typedef enum collato_operation {
    COLLATO_OPERATION_EQUALS = 0,
    COLLATO_OPERATION_IN = 1, /**< The right operand is a list. */
    COLLATO_OPERATION_LESS = 2,
    COLLATO_OPERATION_LESS_OR_EQUAL = 3,
    COLLATO_OPERATION_GREATER = 4,
    COLLATO_OPERATION_GREATER_OR_EQUAL = 5,
    COLLATO_OPERATION_STARTS_WITH = 6,
    COLLATO_OPERATION_ENDS_WITH = 7,
    COLLATO_OPERATION_CONTAINS = 8,
    COLLATO_OPERATION_INDEX_OF = 9, /**< From 0, in the host's units; -1 if it is not there. */
    COLLATO_OPERATION_ORDER = 10,   /**< A key for ORDER BY. This and those below have no right operand. */
    COLLATO_OPERATION_GROUP = 11,   /**< A key for GROUP BY, or for one side of a join. */
    COLLATO_OPERATION_DISTINCT = 12,
    COLLATO_OPERATION_LOWER = 13, /**< Simple case mapping: a culture's, or else the invariant culture's. */
    COLLATO_OPERATION_UPPER = 14
} collato_operation;

/** The rule by which the host compares. */
typedef enum collato_comparison {
    COLLATO_COMPARISON_COLUMN = 0, /**< The host names no rule, so the column's collation decides. */
    COLLATO_COMPARISON_ORDINAL = 1,
    COLLATO_COMPARISON_ORDINAL_IGNORE_CASE = 2,
    COLLATO_COMPARISON_INVARIANT_CULTURE = 3,
    COLLATO_COMPARISON_INVARIANT_CULTURE_IGNORE_CASE = 4,
    COLLATO_COMPARISON_CURRENT_CULTURE = 5,             /**< Of the request's `culture`. */
    COLLATO_COMPARISON_CURRENT_CULTURE_IGNORE_CASE = 6, /**< Of the request's `culture`. */
    COLLATO_COMPARISON_CULTURE = 7,                     /**< The request's `culture` with its `compare_options`. */
    COLLATO_COMPARISON_CASEFOLD = 8,                    /**< Python's, after str.casefold(). */
    COLLATO_COMPARISON_CODE_POINT = 9                   /**< Python's own. */
} collato_comparison;

/** How comparisons map to collations. */
typedef enum collato_mapping {
    COLLATO_MAPPING_EXACT = 0, /**< The host's own answer. */
    COLLATO_MAPPING_SIMPLE = 1 /**< The column's collation, NOCASE or UNICODE_CI: two indexes serve every culture. */
} collato_mapping;

/** The host's language, which gives the units of a position and the language of a fix. */
typedef enum collato_host {
    COLLATO_HOST_NONE = 0,   /**< Fixes are SQL, and units are those of the language that has the comparison. */
    COLLATO_HOST_DOTNET = 1, /**< UTF-16 units, and C# for EF Core. */
    COLLATO_HOST_PYTHON = 2  /**< Code points, and Python for SQLAlchemy. */
} collato_host;

/** Choices for a translation. */
typedef enum collato_request_flags {
    /** NULL equals NULL and is less than all text, as in .NET, and a comparison is never NULL. It changes equals,
     * less, greater and order; a list refuses it. */
    COLLATO_REQUEST_HOST_NULLS = 1,
    COLLATO_REQUEST_DESCENDING = 2,    /**< For ORDER. */
    COLLATO_REQUEST_ALLOW_INEXACT = 4, /**< Where a server can come near, take that with a diagnostic. */
    COLLATO_REQUEST_TRUST_INDEXES = 8, /**< No host-mismatch where an index in the catalog serves the comparison. */
    COLLATO_REQUEST_STRICT = 16        /**< A warning fails the translation. */
} collato_request_flags;

/** What to translate. */
typedef struct collato_request {
    size_t size;
    collato_operation operation;
    collato_comparison comparison;
    collato_text culture;     /**< Such as "tr-TR". None or empty is the invariant culture. */
    uint32_t compare_options; /**< Any of collato_compare_flags. */
    collato_mapping mapping;
    collato_host host;
    uint32_t flags;          /**< Any of collato_request_flags. */
    collato_dialect dialect; /**< Without a catalog: the database's dialect. */
    int32_t server_version;  /**< Without a catalog: PostgreSQL's version, as in 160002. The default is 15. */
} collato_request;

/** What an operand is. */
typedef enum collato_operand_kind {
    /** A named or numbered parameter; ":value" by default. For IN: any number of them, with commas between. */
    COLLATO_OPERAND_PARAMETER = 0,
    COLLATO_OPERAND_COLUMN = 1,
    /** Any SQL expression, which may be evaluated more than once. For IN: a query of one column. */
    COLLATO_OPERAND_EXPRESSION = 2,
    /** For IN: one parameter that holds the list, as a JSON array in SQLite and as text[] in PostgreSQL. */
    COLLATO_OPERAND_ARRAY = 3
} collato_operand_kind;

/** Facts about an operand. */
typedef enum collato_operand_flags {
    COLLATO_OPERAND_NOT_NULL = 1
} collato_operand_flags;

/** One side of a comparison. With a catalog, a column that has `table` set is looked up there. Otherwise `collation`
 * and `type` describe it, and its names only go into SQL and messages. */
typedef struct collato_operand {
    size_t size;
    collato_operand_kind kind;
    uint32_t flags;   /**< Any of collato_operand_flags. */
    collato_text sql; /**< How SQL refers to it. A column's default is its quoted name. */
    collato_text schema;
    collato_text table;
    collato_text column;
    collato_text collation;   /**< None is the database's default for a column, and unknown for an expression. */
    collato_text type;        /**< A column's declared type. None is text. */
    collato_text host_type;   /**< For a fix in the host's language: the class that the table maps to. */
    collato_text host_member; /**< The member that the column maps to. */
} collato_operand;

/** What a node of a translation is. */
typedef enum collato_node_kind {
    COLLATO_NODE_LEFT = 0,     /**< The left operand. */
    COLLATO_NODE_RIGHT = 1,    /**< The right operand. Under IN, each element of the list in turn. */
    COLLATO_NODE_COLLATE = 2,  /**< Its argument under the collation `name`. */
    COLLATO_NODE_FUNCTION = 3, /**< A call of the function `name`, which is NULL exactly if an argument is. */
    COLLATO_NODE_CAST = 4,     /**< Its argument cast to the type `name`. */
    COLLATO_NODE_EQUAL = 5,
    COLLATO_NODE_LESS = 6,
    COLLATO_NODE_LESS_OR_EQUAL = 7,
    COLLATO_NODE_GREATER = 8,
    COLLATO_NODE_GREATER_OR_EQUAL = 9,
    COLLATO_NODE_IN = 10, /**< Whether its first argument equals its second for some element of the list. */
    COLLATO_NODE_AND = 11,
    COLLATO_NODE_OR = 12,
    COLLATO_NODE_IS_NULL = 13,
    COLLATO_NODE_IS_NOT_NULL = 14,
    COLLATO_NODE_NULLS_FIRST = 15 /**< Only at the root: order by its argument, with NULL as the least value. */
} collato_node_kind;

/** The SQL type of a node. */
typedef enum collato_node_type {
    COLLATO_NODE_TYPE_TEXT = 0,
    COLLATO_NODE_TYPE_BOOLEAN = 1,
    COLLATO_NODE_TYPE_INTEGER = 2
} collato_node_type;

/** One node. They come in postfix order: each pops its arguments off a stack, and pushes itself. */
typedef struct collato_node {
    collato_node_kind kind;
    collato_node_type type;
    size_t argument_count;
    collato_text name; /**< Unquoted. In SQLite it is quoted only if it is no plain word. */
} collato_node;

/** Facts about a translation. */
typedef enum collato_translation_flags {
    COLLATO_TRANSLATION_KEEPS_TEXT = 1,     /**< The key is the operand's own text, so a query can select it. */
    COLLATO_TRANSLATION_INDEXED = 2,        /**< An index in the catalog has the column in the form compared. */
    COLLATO_TRANSLATION_NEEDS_HELPERS = 4,  /**< It calls the functions of collato_postgres_helpers_sql. */
    COLLATO_TRANSLATION_NEEDS_COLLATION = 8 /**< It names what collato_postgres_collation_sql makes of `collation`. */
} collato_translation_flags;

/** A translation as a whole. */
typedef struct collato_translation_info {
    collato_text sql;       /**< One expression, or one term of ORDER BY. AND, OR and NOT may be put around it. */
    collato_text collation; /**< The collation that decides, or none if it is an expression's that is unknown. */
    uint32_t flags;         /**< Any of collato_translation_flags. */
    size_t node_count;
} collato_translation_info;

/** A translated comparison. */
typedef struct COLLATO_THREAD_SAFE collato_translation collato_translation;

/** Translates a comparison. One that can't be exact fails with COLLATO_ERROR_UNSUPPORTED and the reason. */
COLLATO_API collato_status collato_translate(const collato_catalog *catalog COLLATO_NULLABLE,
                                             const collato_request *request, const collato_operand *left,
                                             const collato_operand *right COLLATO_NULLABLE,
                                             collato_translation **out COLLATO_OUT COLLATO_OWNED,
                                             collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** The translation's SQL, and what else is known of it. */
COLLATO_API const collato_translation_info *collato_translation_describe(const collato_translation *translation);

/** The node at a position, or NULL past the end. The last is the root. */
COLLATO_API COLLATO_NULLABLE const collato_node *collato_translation_node_at(const collato_translation *translation,
                                                                             size_t position);

/** The translation's diagnostics, whose spans count in its SQL. */
COLLATO_API const collato_diagnostics *collato_translation_diagnostics(const collato_translation *translation);

/** Releases a translation. */
COLLATO_API void collato_translation_free(collato_translation *translation COLLATO_RELEASED COLLATO_NULLABLE);

/** The collation that a column or an index should have to serve a request. It is empty if any will do. */
COLLATO_API collato_status collato_request_collation(const collato_request *request,
                                                     collato_string **out COLLATO_OUT COLLATO_OWNED,
                                                     collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Finds an operation by its name, such as "starts-with". */
COLLATO_API collato_status collato_operation_parse(const char *name COLLATO_LENGTH(name_len), size_t name_len,
                                                   collato_operation *out COLLATO_OUT,
                                                   collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Finds a comparison by its name: a StringComparison's, "casefold", "codepoint" or "column". */
COLLATO_API collato_status collato_comparison_parse(const char *name COLLATO_LENGTH(name_len), size_t name_len,
                                                    collato_comparison *out COLLATO_OUT,
                                                    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Reads names of CompareOptions with commas or bars between them, such as "IgnoreCase, IgnoreNonSpace". */
COLLATO_API collato_status
collato_compare_options_parse(const char *names COLLATO_LENGTH(names_len), size_t names_len, uint32_t *out COLLATO_OUT,
                              collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

COLLATO_END_DECLARATIONS

#endif
