/* What a change can't keep. That is refused while planning, so that a dry run and a script say so too. */
#include "core/postgres/migration/planning.h"

#define MAKE_AGAIN "drop it, migrate, and create it again"

/* Each query gives the objects that stand in the way, as the server describes them. */
static const struct obstacle {
    const char *query;
    const char *reason;
    const char *hint;
} OBSTACLES[] = {
    {"SELECT pg_describe_object(classid, objid, objsubid) FROM columns"
     "  JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = relid AND objsubid = attnum WHERE deptype = 'i'",
     "is part of the partition key", "copy the rows to a new partitioned table that has the collation"},

    {"SELECT 'the generated ' || pg_describe_object('pg_class'::regclass, adrelid, adnum) FROM column_users"
     "  JOIN pg_attrdef d ON classid = d.tableoid AND objid = d.oid WHERE adnum <> refobjsubid "
     "UNION SELECT pg_describe_object(classid, objid, objsubid) FROM column_users"
     "  WHERE classid <> ALL ('{pg_attrdef, pg_class, pg_constraint, pg_policy, pg_rewrite, pg_statistic_ext,"
     "    pg_trigger}'::regclass[])",
     "uses the column", MAKE_AGAIN},

    {"SELECT pg_describe_object(classid, objid, objsubid) FROM (TABLE view_users UNION ALL"
     "  SELECT pg_depend.* FROM views JOIN pg_type t ON typrelid = views.oid"
     "    JOIN pg_depend ON refclassid = t.tableoid AND refobjid IN (t.oid, typarray)) AS users "
     "WHERE deptype <> 'i' AND classid <> 'pg_attrdef'::regclass"
     "  AND (classid, objid) NOT IN (SELECT classid, objid FROM remade"
     "    UNION ALL SELECT r.tableoid, r.oid FROM pg_rewrite r JOIN views ON views.oid = ev_class)",
     "depends on a view that must be made again", MAKE_AGAIN},

    {"SELECT pg_describe_object(classid, objid, 0) FROM remade WHERE (classid, objid) IN ("
     "  SELECT classid, objid FROM pg_depend WHERE deptype IN ('e', 'x')"
     "  UNION ALL SELECT classoid, objoid FROM pg_seclabel)",
     "must be made again, and would lose its extension or its security label", MAKE_AGAIN},

    {"SELECT pg_describe_object(c.tableoid, oid, 0) FROM views JOIN pg_class c USING (oid) WHERE relowner <> ANY ("
     "  SELECT grantor FROM aclexplode(relacl)"
     "  UNION SELECT grantor FROM pg_attribute, aclexplode(attacl) WHERE attrelid = c.oid)",
     "must be made again, and has a grant that another role than its owner gave",
     "have that role revoke it, migrate, and grant it again"},

    {"SELECT pg_describe_object(k.tableoid, k.oid, 0) FROM constraints JOIN pg_constraint k USING (oid)"
     "  JOIN pg_constraint parent ON parent.oid = k.conparentid "
     "WHERE k.contype = 'f' AND k.conrelid <> parent.conrelid AND k.conname <> parent.conname",
     "would lose its name", "rename it as the partitioned table's foreign key is named"},

    {"SELECT pg_describe_object('pg_class'::regclass, indexrelid, 0) FROM indexes JOIN pg_index ON indexrelid = oid"
     "  CROSS JOIN generate_series(0, indnkeyatts - 1) AS k JOIN pg_opclass p ON p.oid = indclass[k]"
     "  JOIN columns ON relid = indrelid AND attnum = indkey[k]"
     "  JOIN pg_attribute a ON attrelid = relid AND a.attnum = columns.attnum "
     "WHERE is_loose AND opcname ~ '_pattern_ops$' AND indcollation[k] = attcollation",
     "has pattern operators, which the server refuses under a nondeterministic collation",
     "drop it, migrate, and index the column with COLLATE \"C\" instead"},
};

static const struct obstacle OTHER_OWNER = {
    "SELECT pg_describe_object(tableoid, oid, 0) FROM pg_class "
    "WHERE oid IN (SELECT relid FROM columns UNION ALL SELECT oid FROM views) AND NOT pg_has_role(relowner, 'USAGE')",
    "belongs to another role, and you must be owner of it", "connect as its owner, or give them what --script prints"};

static void refuse_obstacle(const struct planning *planning, const struct obstacle *obstacle)
{
    struct task *task = planning->task;
    struct rows found = planning_query(planning, AFTER, obstacle->query, NO_PARAMETERS);
    if (found.count) {
        error_set(task->error, COLLATO_ERROR_UNSUPPORTED, "can't change the collation: %s %s", found.cells[0].data,
                  obstacle->reason);
        error_hint(task->error, "%s", obstacle->hint);
        task_require(task, COLLATO_ERROR_UNSUPPORTED);
    }
}

void planning_refuse_obstacles(const struct planning *planning)
{
    for (size_t i = 0; i < COUNT_OF(OBSTACLES); i++) {
        refuse_obstacle(planning, &OBSTACLES[i]);
    }
    if (planning->purpose != FOR_SCRIPT) {
        refuse_obstacle(planning, &OTHER_OWNER);
    }
}
