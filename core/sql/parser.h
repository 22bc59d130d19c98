/* Reads SQL into a syntax tree. Errors are located in the text that was given. */
#ifndef CORE_SQL_PARSER_H
#define CORE_SQL_PARSER_H

#include "core/base/error.h"
#include "core/sql/statement.h"

enum {
    STATEMENT_SIZE_LIMIT = 16 << 20,
    NESTING_LIMIT = 1000
};

enum dialect {
    DIALECT_COLLATO,
    DIALECT_SQLITE /* Without our additions, as sqlite_schema holds it. */
};

/* Parses the first statement of `sql`, which the tree borrows. Its time and memory do not depend on what follows. */
collato_status parse_statement(struct arena *arena, collato_text sql, enum dialect dialect, struct statement **out,
                               collato_error **error);
/* Parses text that is exactly one expression. */
collato_status parse_expression(struct arena *arena, collato_text sql, enum dialect dialect, struct expression **out,
                                collato_error **error);

#endif
