/* The syntax tree of queries and expressions. It lives in one arena, and its spans count bytes of the parsed text.
 * A part that the statement lacks is zero. Fields named `binding` belong to core/analysis. */
#ifndef CORE_SQL_TREE_H
#define CORE_SQL_TREE_H

#include "core/base/text.h"

struct name {
    collato_text text; /* Without its quotes. */
    collato_span span;
    char quote; /* The opening quote, or 0. */
};

struct name_list {
    struct name *items;
    size_t count;
};

struct qualified_name {
    struct name schema;
    struct name name;
};

struct collate_clause {
    collato_text name;      /* One word: LOCALE("tr_TR") NOCASE gives tr_TR_NOCASE. No text if there is no clause. */
    collato_span name_span; /* All that follows COLLATE. */
    collato_span span;
};

struct expression_list {
    struct expression **items;
    size_t count;
};

/* Beside each kind, its operands in order. */
enum expression_kind {
    EXPRESSION_LITERAL,
    EXPRESSION_PARAMETER,
    EXPRESSION_COLUMN,     /* Any name, so also TRUE, FALSE and a "string" in double quotes. */
    EXPRESSION_UNARY,      /* operand; ISNULL, NOTNULL and NOT NULL too */
    EXPRESSION_BINARY,     /* left, right */
    EXPRESSION_COMPARISON, /* left, right */
    EXPRESSION_LIKE,       /* text, pattern, [escape] */
    EXPRESSION_BETWEEN,    /* value, low, high */
    EXPRESSION_IN_LIST,    /* value, items... */
    EXPRESSION_IN_SELECT,  /* value. For IN table or IN function(...), `select` is a made-up SELECT * FROM it. */
    EXPRESSION_EXISTS,
    EXPRESSION_SUBQUERY,
    EXPRESSION_CASE,    /* [base], when, then, ..., [else] */
    EXPRESSION_CAST,    /* operand */
    EXPRESSION_COLLATE, /* operand */
    EXPRESSION_CALL,    /* arguments... */
    EXPRESSION_VECTOR,  /* two or more elements */
    EXPRESSION_RAISE    /* [message] */
};

enum operation {
    OPERATION_OTHER, /* Arithmetic, bits and NOTNULL, which no collation touches. */
    OPERATION_ISNULL,
    OPERATION_PLUS,  /* Unary. */
    OPERATION_MINUS, /* Unary. */
    OPERATION_NOT,
    OPERATION_AND,
    OPERATION_OR,
    OPERATION_CONCATENATE,
    OPERATION_EXTRACT, /* -> and ->> */
    OPERATION_EQUAL,
    OPERATION_NOT_EQUAL,
    OPERATION_IS,     /* Also IS NOT DISTINCT FROM. */
    OPERATION_IS_NOT, /* Also IS DISTINCT FROM. */
    OPERATION_LESS,
    OPERATION_LESS_OR_EQUAL,
    OPERATION_GREATER,
    OPERATION_GREATER_OR_EQUAL,
    OPERATION_LIKE,
    OPERATION_ILIKE,
    OPERATION_OTHER_MATCH /* GLOB, REGEXP and MATCH, which are EXPRESSION_LIKE too. */
};

enum literal_kind {
    LITERAL_NULL,
    LITERAL_INTEGER,
    LITERAL_REAL,
    LITERAL_STRING,
    LITERAL_BLOB,
    LITERAL_CLOCK /* CURRENT_DATE, CURRENT_TIME and CURRENT_TIMESTAMP. */
};

/* A term of ORDER BY, of an index, of a key or of a conflict target. Its COLLATE is part of the expression. */
struct ordering {
    struct expression *expression;
    bool descending;
    collato_span span; /* With ASC, DESC and NULLS. */
};

struct ordering_list {
    struct ordering *items;
    size_t count;
};

struct window {
    struct name name; /* In a WINDOW clause. */
    struct name base; /* OVER base, or OVER (base ...). */
    struct expression_list partition;
    struct ordering_list order;
    struct expression_list frame; /* The offsets in its frame. */
};

struct call {
    struct name name;
    size_t arguments_start; /* Just after the opening parenthesis. */
    bool distinct;
    bool star;
    struct ordering_list order;
    struct expression *filter;
    struct window *over;
};

struct column_reference {
    struct name schema;
    struct name table;
    struct name column;
};

struct expression {
    enum expression_kind kind;
    enum operation operation;
    collato_span span;          /* With any parentheses around it, which make no node of their own. */
    collato_span operator_span; /* All words of the operator: NOT LIKE, IS NOT, NOT IN. */
    uint16_t height;            /* 1 for a leaf. It counts through subqueries and never passes the nesting limit. */
    bool parenthesized;
    bool negated; /* NOT LIKE, NOT BETWEEN, NOT IN. */
    struct expression_list operands;
    union {
        struct {
            enum literal_kind kind;
            collato_span span; /* The token. */
        } literal;
        struct {
            size_t number;     /* As SQLite numbers it. */
            collato_span span; /* The token. */
        } parameter;
        struct {
            bool has_base;
            bool has_else;
        } choice;
        struct column_reference *column;
        struct collate_clause *collate;
        struct call *call;
        struct select *select;
        collato_span escape_span; /* The word ESCAPE. */
        collato_text type;        /* Of a CAST. */
    };
    struct expression_binding *binding;
};

struct result_column {
    struct expression *expression; /* NULL for * and table.* */
    struct name table;
    struct name alias;
    collato_span span;
    /* The text after which SQLite names a column without an alias. It runs to the next token, less trailing white
     * space, so it takes in a comment. */
    collato_span name_span;
};

struct result_list {
    struct result_column *items;
    size_t count;
};

enum source_kind {
    SOURCE_TABLE,
    SOURCE_FUNCTION,
    SOURCE_SUBQUERY,
    SOURCE_GROUP /* A join in parentheses. */
};

enum join_kind {
    JOIN_INNER, /* Also a comma, CROSS JOIN, and the first source. */
    JOIN_LEFT,
    JOIN_RIGHT,
    JOIN_FULL
};

struct source_list {
    struct source *items;
    size_t count;
};

/* An item of FROM, with the way it joins those before it. */
struct source {
    enum source_kind kind;
    struct qualified_name table;
    struct expression_list arguments;
    struct select *select;
    struct source_list group;
    struct name alias;
    struct name indexed_by;
    bool not_indexed;
    collato_span span; /* From its first token through the alias and INDEXED BY; without ON or USING. */
    enum join_kind join;
    collato_span natural_span; /* The word NATURAL. */
    struct expression *on;
    struct name_list using_columns;
    collato_span using_span; /* From USING through the closing parenthesis. */
};

enum compound_kind {
    COMPOUND_FIRST,
    COMPOUND_UNION_ALL,
    COMPOUND_UNION,
    COMPOUND_INTERSECT,
    COMPOUND_EXCEPT
};

/* One SELECT or VALUES of a query. */
struct arm {
    enum compound_kind compound; /* How it combines with the arms before it. */
    collato_span span;           /* Without WITH, ORDER BY and LIMIT. */
    collato_span distinct_span;  /* The word DISTINCT. */
    struct result_list results;
    struct source_list from;
    struct expression *where;
    struct expression_list group_by;
    struct expression *having;
    struct window *windows;
    size_t window_count;
    struct expression_list *rows; /* Of VALUES, which has nothing else. */
    size_t row_count;
};

struct common_table {
    struct name name;
    struct name_list columns;
    struct select *select;
};

struct with {
    struct common_table *items;
    size_t count;
};

/* ORDER BY, LIMIT and OFFSET. */
struct tail {
    struct ordering_list order;
    struct expression *limit;
    struct expression *offset;
};

struct select {
    collato_span span; /* With WITH; without parentheses around it. */
    bool made_up;      /* It stands for the table after IN, and its span is that table's. */
    struct with with;
    struct arm *arms;
    size_t arm_count;
    struct tail tail;
    struct select_binding *binding;
};

#endif
