/* The rules of the grammar that one file of the parser takes from another. Each starts at its first token, unless it
 * says otherwise, and stops at the token after its last. */
#ifndef CORE_SQL_PARSE_GRAMMAR_H
#define CORE_SQL_PARSE_GRAMMAR_H

#include "core/sql/parse/cursor.h"

/* operator.c */
struct expression *parse_value(struct parser *parser);
/* The value after `keyword`, or NULL if that isn't there. */
struct expression *parse_value_after(struct parser *parser, enum token_kind keyword);
void parse_values(struct parser *parser, struct expression_list *out);
/* Any number of values in parentheses. */
void parse_arguments(struct parser *parser, struct expression_list *out);
struct expression *parse_parenthesized_value(struct parser *parser);

/* operand.c */
struct expression *parse_operand(struct parser *parser);
struct expression *parse_literal(struct parser *parser, enum literal_kind kind);
/* The literal at this token, or NULL if it is none. */
struct expression *parse_term(struct parser *parser);
bool token_starts_value(enum token_kind kind);
struct expression *node_start(struct parser *parser, enum expression_kind kind, size_t start);
void node_add(struct parser *parser, struct expression *node, struct expression *operand);
/* Sets the node's end and height. `inner_height` is that of its parts other than operands. */
struct expression *node_finish(struct parser *parser, struct expression *node, unsigned inner_height);

/* call.c; parse_call starts at the opening parenthesis. */
struct expression *parse_call(struct parser *parser, const struct name *name);
void parse_window(struct parser *parser, struct window *out);

/* collate.c */
void parse_collate(struct parser *parser, struct collate_clause *out);
void parse_collation_options(struct parser *parser, struct create_collation *out);

/* parameter.c: gives the number of the parameter at the parser's token. */
size_t parameter_number(struct parser *parser);

/* select.c */
bool token_starts_select(enum token_kind kind);
struct select *parse_select(struct parser *parser);
/* The rest of a query that started at `start`, after its WITH. */
struct select *parse_select_after(struct parser *parser, size_t start, struct with with);
/* A query and its closing parenthesis. It gives the height of what is in it. */
unsigned parse_subquery(struct parser *parser, struct select **out);
struct with parse_with(struct parser *parser);
void parse_results(struct parser *parser, struct result_list *out);
void parse_alias(struct parser *parser, struct name *out);
void parse_orderings(struct parser *parser, struct ordering_list *out);
/* These two read nothing if their clause isn't there. */
void parse_order_by(struct parser *parser, struct ordering_list *out);
void parse_tail(struct parser *parser, struct tail *out);

/* source.c */
void parse_sources(struct parser *parser, struct source_list *out);
void parse_index_choice(struct parser *parser, struct source *out);
/* The table or function after IN, as a query. */
struct select *parse_table_as_select(struct parser *parser);

/* change.c: a query, INSERT, UPDATE or DELETE. */
void parse_data_statement(struct parser *parser, const char *what, struct statement *out);
void parse_conflict_action(struct parser *parser);

/* table.c */
void parse_table_body(struct parser *parser, struct create_table *out);
void parse_alter_table(struct parser *parser, struct statement *out);
collato_span parse_type(struct parser *parser);
void parse_signed_number(struct parser *parser);
/* The names in parentheses that a view, a common table or a foreign key may have. */
void parse_declared_columns(struct parser *parser, struct name_list *out);

/* schema.c */
void parse_create(struct parser *parser, struct statement *out);
void parse_drop(struct parser *parser, struct statement *out);

/* command.c: any statement, up to its semicolon. */
void parse_command(struct parser *parser, struct statement *out);

#endif
