/* The stored expressions that a server accepts under a column's new collation, and that fail when a row reaches them:
 * patterns under a nondeterministic collation, and comparisons between two collations. */
#include "core/postgres/migration/planning.h"

/* Each object that holds an expression over a changed column, with the table that it belongs to. */
#define HOLDERS                                                                                                        \
    ", holders(classid, objid, relid, definition) AS ("                                                                \
    "  SELECT 'pg_class'::regclass::oid, oid, oid, pg_get_viewdef(oid, true) FROM views"                               \
    "  UNION ALL SELECT 'pg_class'::regclass, oid, indrelid, pg_get_indexdef(oid, 0, true)"                            \
    "    FROM indexes JOIN pg_index ON indexrelid = oid WHERE indexprs IS NOT NULL OR indpred IS NOT NULL"             \
    "  UNION ALL SELECT k.tableoid, oid, conrelid, pg_get_constraintdef(oid, true)"                                    \
    "    FROM constraints JOIN pg_constraint k USING (oid) WHERE contype = 'c'"                                        \
    "  UNION ALL SELECT classid, objid, tgrelid, pg_get_triggerdef(objid, true)"                                       \
    "    FROM remade JOIN pg_trigger t ON classid = t.tableoid AND objid = t.oid"                                      \
    "  UNION ALL SELECT classid, objid, ev_class, pg_get_ruledef(objid, true)"                                         \
    "    FROM remade JOIN pg_rewrite r ON classid = r.tableoid AND objid = r.oid"                                      \
    "  UNION ALL SELECT classid, objid, polrelid,"                                                                     \
    "      concat(pg_get_expr(polqual, polrelid, true), ' ', pg_get_expr(polwithcheck, polrelid, true))"               \
    "    FROM remade JOIN pg_policy p ON classid = p.tableoid AND objid = p.oid) "

/* The server prints LIKE as ~~ and a regular expression as ~. $1 has the refused operators, and $2 the functions. */
static const char PATTERN_USERS[] = HOLDERS
    "SELECT DISTINCT pg_describe_object(classid, objid, 0), attname, objid IN (SELECT oid FROM views) AS is_view "
    "FROM holders, (SELECT DISTINCT attname FROM columns WHERE is_loose) AS loose,"
    "  regexp_replace(quote_ident(attname), '\\W', '\\\\\\&', 'g') AS name "
    "WHERE definition ~ format('(?<!\\w)%s(::text)?\\)? !?(%s) ', name, $1::text)"
    "  OR definition ~ format('\\m(%s)\\((\\S+\\.)?%s(::text)?,', $2::text, name) "
    "ORDER BY 1, 2";

#define REGULAR_FUNCTIONS "regexp_\\w+|starts_with"

/* A view that fails harms only its readers, and its text may mean another table's column. Anything else would stop
 * the use of the table itself. */
void planning_report_patterns(const struct planning *planning)
{
    struct task *task = planning->task;
    bool takes_like = task->server->version >= FIRST_SERVER_WITH_LOOSE_LIKE;
    struct rows users = planning_query(
        planning, AFTER, PATTERN_USERS,
        takes_like ? PARAMETERS("~\\*?|~~\\*", REGULAR_FUNCTIONS)
                   : PARAMETERS("~~?\\*?", REGULAR_FUNCTIONS "|replace|split_part|strpos|string_to_\\w+"));
    for (size_t i = 0; i < users.count; i++) {
        const collato_text *row = row_at(&users, i);
        collato_diagnostic diagnostic = {
            .code = COLLATO_CODE_INEXACT,
            .severity = is_true(row[2]) ? COLLATO_SEVERITY_WARNING : COLLATO_SEVERITY_ERROR,
            .object = row[0],
            .message =
                arena_format(task->arena, "the %s searches %s, and under the new collation the server refuses %s",
                             row[0].data, row[1].data,
                             takes_like ? "ILIKE and regular expressions"
                                        : "LIKE, ILIKE, regular expressions and searches for a substring"),
            .help = arena_format(task->arena, "write %s COLLATE \"C\" there", row[1].data)};
        task_report(task, &planning->plan->diagnostics, &task->server->severities, &diagnostic);
    }
}

static const char HOLDING_TABLES[] =
    HOLDERS "SELECT string_agg(DISTINCT quote_literal(relid::regclass), ', ') FROM holders";

/* Only the server can derive an expression's collation. In the tree that it stores, a comparison of text for which it
 * found none has the input collation 0. */
#define REFUSE_CONFLICTS                                                                                               \
    "DECLARE broken text;\n"                                                                                           \
    "BEGIN\n"                                                                                                          \
    "  SELECT pg_describe_object(class, object, 0) INTO broken FROM (\n"                                               \
    "    SELECT 'pg_class'::regclass, ev_class, ev_class, concat(ev_qual, ev_action) FROM pg_rewrite\n"                \
    "    UNION ALL SELECT tableoid, oid, polrelid, concat(polqual, polwithcheck) FROM pg_policy\n"                     \
    "    UNION ALL SELECT tableoid, oid, tgrelid, tgqual::text FROM pg_trigger\n"                                      \
    "    UNION ALL SELECT tableoid, oid, conrelid, conbin::text FROM pg_constraint\n"                                  \
    "    UNION ALL SELECT 'pg_class'::regclass, indexrelid, indrelid, concat(indexprs, indpred) FROM pg_index\n"       \
    "  ) AS stored(class, object, relid, tree),\n"                                                                     \
    "    regexp_matches(tree, ':opno ([0-9]+) [^{]*:inputcollid 0 ', 'g') AS call(number)\n"                           \
    "    JOIN pg_operator o ON o.oid = number[1]::oid\n"                                                               \
    "  WHERE relid = ANY (ARRAY[%s]::regclass[])\n"                                                                    \
    "    AND oprresult = 'boolean'::regtype AND ARRAY[oprleft, oprright]::regtype[] <@ '{text, name, character}';\n"   \
    "  IF FOUND THEN\n"                                                                                                \
    "    RAISE indeterminate_collation\n"                                                                              \
    "      USING MESSAGE = broken || ' would compare text of two collations, and fail at each use',\n"                 \
    "        HINT = 'name one there with COLLATE, or give both columns the same in one migration';\n"                  \
    "  END IF;\n"                                                                                                      \
    "END"

void planning_add_conflict_guard(const struct planning *planning, struct buffer *out)
{
    collato_text tables = planning_query(planning, AFTER, HOLDING_TABLES, NO_PARAMETERS).cells[0];
    if (tables.data) {
        add_block(out, arena_format(out->arena, REFUSE_CONFLICTS, tables.data));
    }
}
