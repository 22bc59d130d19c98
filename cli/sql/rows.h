/* Printing the rows of a statement. */
#ifndef CLI_SQL_ROWS_H
#define CLI_SQL_ROWS_H

#include "cli/report.h"

#include <collato/statement.h>

#define FORMAT_NAMES "table|list|csv|json"

enum format {
    FORMAT_TABLE,
    FORMAT_LIST,
    FORMAT_CSV,
    FORMAT_JSON
};

/* A statement that is being stepped through. */
struct rows {
    collato_statement *statement;
    size_t column_count;
    bool has_row;
    bool out_of_memory;
    collato_error *error;
};

/* Steps, and returns whether there is a row to print. There is none after any failure, that of a write included. */
bool rows_next(struct rows *rows);
/* A value of the current row as SQLite casts it to text. NULL is no text. */
collato_text rows_text(struct rows *rows, size_t column);
/* Prints bytes as the literal X'0AFF'. */
void print_blob(collato_text bytes);

/* Each prints from the current row, if there is one, to the last. */
void print_table(struct rows *rows);
void print_list(struct rows *rows);
void print_csv(struct rows *rows, bool raw);
void print_json(struct rows *rows);
/* The rows of EXPLAIN QUERY PLAN, as a tree. */
void print_plan(struct rows *rows);

#endif
