/* The tables that every query of a plan starts with: what changes, and what the change reaches. The server works out
 * only those that a query reads. */
#include "core/postgres/migration/planning.h"
#include "core/translate/postgresql/collations.h"

/* It goes on from the values of `changed`. */
static const char COLUMNS[] =
    ") UNION SELECT inhrelid, attname, \"cast\", clause, was_loose, is_loose"
    "  FROM changed JOIN pg_inherits ON inhparent = relid), "
    "columns AS ("
    "  SELECT changed.*, attnum FROM changed JOIN pg_attribute a ON attrelid = relid AND a.attname = changed.attname), "
    "column_users AS ("
    "  SELECT pg_depend.* FROM columns"
    "    JOIN pg_depend ON refclassid = 'pg_class'::regclass AND refobjid = relid AND refobjsubid = attnum), ";

/* A view's depth is above that of each view that it reads. The limit ends a circle, which the server then refuses. */
static const char VIEWS[] =
    "reached(oid, depth) AS ("
    "  SELECT ev_class, 1 FROM column_users JOIN pg_rewrite r ON classid = r.tableoid AND objid = r.oid"
    "    WHERE rulename = '_RETURN'"
    "  UNION SELECT ev_class, depth + 1 FROM reached"
    "    JOIN pg_depend ON refclassid = 'pg_class'::regclass AND refobjid = reached.oid"
    "    JOIN pg_rewrite r ON classid = r.tableoid AND objid = r.oid"
    "    WHERE rulename = '_RETURN' AND ev_class <> reached.oid AND depth < 999), "
    "views(oid, depth) AS (SELECT oid, max(depth) FROM reached GROUP BY oid), "
    "view_users AS ("
    "  SELECT pg_depend.* FROM views JOIN pg_depend ON refclassid = 'pg_class'::regclass AND refobjid = views.oid), ";

static const char INDEXES_AND_CONSTRAINTS[] =
    "indexes(oid) AS ("
    "  SELECT indexrelid FROM pg_index JOIN columns ON relid = indrelid AND attnum = ANY (indkey)"
    "  UNION SELECT indexrelid FROM pg_index"
    "    JOIN column_users ON classid = 'pg_class'::regclass AND objid = indexrelid), "
    "constraints(oid) AS ("
    "  SELECT objid FROM column_users WHERE classid = 'pg_constraint'::regclass"
    "  UNION SELECT k.oid FROM pg_constraint k JOIN indexes ON indexes.oid = conindid WHERE contype <> 'f'), ";

/* The server refuses to change a column under a view, trigger, rule or policy. From version 18 it also refuses a
 * foreign key of which only one end has changed so far. And it would put an index of a helper's key under the column's
 * new collation, if the old one was "C". */
static const char REMADE[] =
    "remade(classid, objid, step) AS ("
    "  SELECT 'pg_class'::regclass::oid, oid, depth FROM views"
    "  UNION SELECT classid, objid, 1000 FROM (TABLE column_users UNION ALL TABLE view_users) AS users"
    "    WHERE classid = 'pg_policy'::regclass OR (classid, objid) IN ("
    "      SELECT tableoid, oid FROM pg_trigger WHERE NOT tgisinternal AND tgparentid = 0"
    "      UNION ALL SELECT tableoid, oid FROM pg_rewrite WHERE rulename <> '_RETURN')"
    "  UNION SELECT 'pg_class'::regclass::oid, indexrelid, 1000 FROM pg_index JOIN views ON oid = indrelid"
    "  UNION SELECT tableoid, oid, 1000 FROM pg_constraint WHERE contype = 'f' AND conparentid = 0"
    "    AND EXISTS (SELECT FROM columns WHERE relid = conrelid AND attnum = ANY (conkey))"
    "    AND EXISTS (SELECT FROM columns WHERE relid = confrelid AND attnum = ANY (confkey))"
    "  UNION SELECT c.tableoid, oid, 1000 FROM indexes JOIN pg_class c USING (oid) JOIN pg_index ON indexrelid = oid"
    "    WHERE NOT relispartition AND NOT indisexclusion AND " C_COLLATION " = ANY (indcollation)"
    "      AND pg_get_indexdef(oid) ~ '" HELPER_TERM "') ";

static void add_changed_column(struct buffer *query, const struct target *target, enum moment moment)
{
    const struct column_state *to = &target->states[moment];
    const struct column_state *from = &target->states[!moment];
    bool keeps_type = text_equals(to->type, from->type);
    buffer_format(query, "(%s::oid, ", target->table_oid.data);
    server_add_literal(query, target->column->name);
    buffer_add_string(query, ", ");
    server_add_literal(query, keeps_type ? TEXT("") : arena_format(query->arena, "::%s", to->type.data));
    buffer_add_string(query, ", ");
    server_add_literal(query, to->collation);
    buffer_format(query, ", %s, %s)", from->is_loose ? "true" : "false", to->is_loose ? "true" : "false");
}

struct rows planning_query(const struct planning *planning, enum moment moment, const char *sql,
                           const char *const *parameters)
{
    struct buffer query = {.arena = planning->task->arena};
    const char *separator =
        "WITH RECURSIVE changed(relid, attname, \"cast\", clause, was_loose, is_loose) AS ((VALUES ";
    for (size_t i = 0; i < planning->target_count; i++) {
        if (planning->targets[i].changes) {
            buffer_add_string(&query, separator);
            add_changed_column(&query, &planning->targets[i], moment);
            separator = ", ";
        }
    }
    buffer_format(&query, "%s%s%s%s%s", COLUMNS, VIEWS, INDEXES_AND_CONSTRAINTS, REMADE, sql);
    return task_query(planning->task, query.data, parameters);
}
