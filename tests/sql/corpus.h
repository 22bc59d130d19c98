/* Statements that between them use every rule of SQLite 3.40's grammar, and a schema in which they all prepare. */
#ifndef TESTS_SQL_CORPUS_H
#define TESTS_SQL_CORPUS_H

#include <stddef.h>

extern const char corpus_schema[];
extern const char *const corpus[];
extern const size_t corpus_count;

#endif
