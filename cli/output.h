/* Writing to standard output. A failed write is remembered, so one check after many writes will do. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/command.h"

#include <stdio.h>

/* Returns false if any write has failed, which it reports once. */
bool output_flush(void);
/* Forgets a failure, for a shell that goes on. */
void output_recover(void);

void output_text(collato_text text);
/* As one line in which no control character acts. */
void output_shown(collato_text text);

/* A JSON string, or null for no text. U+FFFD stands for what is not UTF-8. */
void output_json_string(collato_text text);
/* A CSV cell. Unless `raw`, an apostrophe goes before text that a spreadsheet would run as a formula. */
void output_csv_cell(collato_text text, bool raw);

#endif
