/* SQLite's query plans, and what they say about tables and indexes. Nothing is run to get one. */
#ifndef CORE_SQLITE_CHECK_PLAN_H
#define CORE_SQLITE_CHECK_PLAN_H

#include "core/analysis/analysis.h"
#include "core/sqlite/connection.h"
#include "core/sqlite/lower.h"

#include <collato/check.h>

/* All zeros is a plan without steps. */
struct plan {
    collato_plan_step *steps;
    size_t count;
};

/* Plans a lowered statement, in the arena. For CREATE VIEW that is the view's query, and for CREATE TRIGGER its
 * condition and steps. A failure is SQLite's refusal to prepare it. */
collato_status plan_statement(collato_connection *connection, struct arena *arena, const struct lowered *lowered,
                              struct plan *out, collato_error **error);

/* The same for a CREATE VIEW or CREATE TRIGGER as it is stored. */
collato_status plan_body(collato_connection *connection, struct arena *arena, collato_text sql, struct plan *out,
                         collato_error **error);

/* How many steps read all of a table, to scan it or to build an automatic index. With `relation`, only of that one. */
size_t plan_count_scans(const struct plan *plan, const struct relation *relation);
size_t plan_count_sorts(const struct plan *plan);
/* How many steps read the relation through the index, and search by at least `terms` of its terms. */
size_t plan_count_uses(const struct plan *plan, const struct relation *relation, const struct catalog_index *index,
                       size_t terms);
/* For a query of one min or max: whether it goes straight to an end of this term, with all before it known. */
bool plan_reads_end(const struct plan *plan, const struct relation *relation, const struct catalog_index *index,
                    size_t term);

#endif
