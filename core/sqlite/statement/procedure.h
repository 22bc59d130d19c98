/* Statements that take more than SQLite's own. */
#ifndef CORE_SQLITE_STATEMENT_PROCEDURE_H
#define CORE_SQLITE_STATEMENT_PROCEDURE_H

#include "core/sqlite/statement/statement.h"

/* Runs a statement of EFFECT_PROCEDURE, whole or not at all. */
collato_status procedure_run(collato_statement *statement, collato_error **error);

/* The file in which a CREATE puts its table, view or collation. */
static inline collato_text created_in(const struct statement *tree)
{
    return tree->object.schema.text.data ? tree->object.schema.text : tree->temporary ? TEXT("temp") : TEXT("main");
}

/* The steps of procedures. Each needs a savepoint around it and a fresh catalog. */

collato_status user_collation_create(collato_connection *connection, const struct statement *tree,
                                     collato_error **error);
collato_status user_collation_drop(collato_connection *connection, const struct statement *tree, collato_error **error);

/* Lowers again our views and triggers that mention a table or view, directly or through other views. */
collato_status relower_dependents(collato_connection *connection, collato_text name, collato_diagnostics *diagnostics,
                                  collato_error **error);
/* False only if that would find none. */
bool relower_is_needed(collato_connection *connection, collato_text name);

/* Lowers again our temporary views and triggers, whose tables another connection may have changed. It needs no
 * savepoint. */
collato_status relower_temporary(collato_connection *connection, collato_error **error);

#endif
