/* What depends on the changed columns. The server rebuilds indexes and constraints itself, but refuses to change a
 * column under a view, trigger, rule or policy. Those are dropped and made again, with all that belongs to them. */
#include "core/postgres/migration/planning.h"

/* `objects` has each with its step: a view comes after those that it reads, and the rest after all views. */
#define OBJECTS                                                                                                        \
    ", reached(oid, depth) AS ("                                                                                       \
    "  SELECT ev_class, 1 FROM columns JOIN pg_depend ON refobjid = relid AND refobjsubid = attnum"                    \
    "    JOIN pg_rewrite r ON classid = r.tableoid AND objid = r.oid"                                                  \
    "    WHERE refclassid = 'pg_class'::regclass AND rulename = '_RETURN'"                                             \
    "  UNION SELECT ev_class, depth + 1 FROM reached JOIN pg_depend ON refobjid = reached.oid"                         \
    "    JOIN pg_rewrite r ON classid = r.tableoid AND objid = r.oid"                                                  \
    "    WHERE refclassid = 'pg_class'::regclass AND rulename = '_RETURN' AND ev_class <> reached.oid"                 \
    "      AND depth < 999),"                                                                                          \
    "objects(classid, objid, step) AS ("                                                                               \
    "  SELECT 'pg_class'::regclass::oid, oid, max(depth) FROM reached GROUP BY oid"                                    \
    "  UNION SELECT classid, objid, 1000 FROM pg_depend WHERE refclassid = 'pg_class'::regclass"                       \
    "    AND (refobjid IN (SELECT oid FROM reached) OR (refobjid, refobjsubid) IN (SELECT relid, attnum FROM "         \
    "columns))"                                                                                                        \
    "    AND (classid = 'pg_policy'::regclass OR (classid, objid) IN ("                                                \
    "      SELECT tableoid, oid FROM pg_trigger WHERE NOT tgisinternal AND tgparentid = 0"                             \
    "      UNION ALL SELECT tableoid, oid FROM pg_rewrite WHERE rulename <> '_RETURN'))"                               \
    "  UNION SELECT 'pg_class'::regclass::oid, indexrelid, 1000 FROM pg_index JOIN reached ON oid = indrelid) "

#define GRANTEE "CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END"
#define GRANT_OPTION "CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END"
#define FIRING(column)                                                                                                 \
    "CASE " column " WHEN 'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA' WHEN 'A' THEN 'ENABLE ALWAYS' END"

/* A new view has the creator's default privileges, which the old one may have lacked. */
#define CREATE_VIEW                                                                                                    \
    "SELECT concat_ws(E'\\n',"                                                                                         \
    "  format('CREATE %s %s%s%s AS%s%s;', upper(o.type), o.identity, ' WITH (' || array_to_string(reloptions, ', ') "  \
    "|| ')',"                                                                                                          \
    "    (SELECT format(' TABLESPACE %I', spcname) FROM pg_tablespace s WHERE s.oid = reltablespace),"                 \
    "    rtrim(pg_get_viewdef(c.oid), ';'), CASE WHEN NOT relispopulated THEN ' WITH NO DATA' END),"                   \
    "  (SELECT string_agg(DISTINCT format('REVOKE ALL ON %s FROM %s;', o.identity, " GRANTEE "), E'\\n')"              \
    "    FROM pg_default_acl, aclexplode(defaclacl) WHERE defaclobjtype = 'r' AND grantee <> defaclrole),"             \
    "  format('ALTER %s %s OWNER TO %s;', upper(o.type), o.identity, relowner::regrole),"                              \
    "  CASE WHEN relacl IS NOT NULL THEN format('REVOKE ALL ON %s FROM %s;', o.identity, relowner::regrole) END,"      \
    "  (SELECT string_agg(format('GRANT %s ON %s TO %s%s;', privilege_type, o.identity, " GRANTEE ", " GRANT_OPTION    \
    "    ), E'\\n') FROM aclexplode(relacl)),"                                                                         \
    "  (SELECT string_agg(format('GRANT %s (%I) ON %s TO %s%s;', privilege_type, attname, o.identity, " GRANTEE        \
    ", " GRANT_OPTION "    ), E'\\n') FROM pg_attribute, aclexplode(attacl) WHERE attrelid = c.oid),"                  \
    "  (SELECT string_agg(format('ALTER VIEW %s ALTER %I SET DEFAULT %s;', o.identity, attname,"                       \
    "    pg_get_expr(adbin, adrelid)), E'\\n')"                                                                        \
    "    FROM pg_attrdef JOIN pg_attribute ON attrelid = adrelid AND attnum = adnum WHERE adrelid = c.oid)) "          \
    "FROM pg_class c WHERE c.oid = objid"

#define CREATE_TRIGGER                                                                                                 \
    "SELECT concat_ws(E'\\n', pg_get_triggerdef(t.oid) || ';',"                                                        \
    "  'ALTER TABLE ' || tgrelid::regclass || ' ' || " FIRING("tgenabled") " || format(' TRIGGER %I;', tgname)) "      \
                                                                           "FROM pg_trigger t WHERE t.oid = objid"

#define CREATE_RULE                                                                                                    \
    "SELECT concat_ws(E'\\n', pg_get_ruledef(r.oid),"                                                                  \
    "  'ALTER TABLE ' || ev_class::regclass || ' ' || " FIRING("ev_enabled") " || format(' RULE %I;', rulename)) "     \
                                                                             "FROM pg_rewrite r WHERE r.oid = objid"

#define CREATE_POLICY                                                                                                  \
    "SELECT format('CREATE POLICY %s AS %s FOR %s TO %s%s%s;', o.identity,"                                            \
    "  CASE WHEN polpermissive THEN 'PERMISSIVE' ELSE 'RESTRICTIVE' END,"                                              \
    "  CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE'"        \
    "    ELSE 'ALL' END,"                                                                                              \
    "  (SELECT string_agg(" GRANTEE ", ', ') FROM unnest(polroles) AS grantee),"                                       \
    "  ' USING (' || pg_get_expr(polqual, polrelid) || ')',"                                                           \
    "  ' WITH CHECK (' || pg_get_expr(polwithcheck, polrelid) || ')') "                                                \
    "FROM pg_policy p WHERE p.oid = objid"

static const char REBUILT[] = OBJECTS
    "SELECT o.type, a.object_names[1], a.object_names[2], a.object_names[cardinality(a.object_names)],"
    "  format('DROP %s %s;', upper(o.type), o.identity), concat_ws(E'\\n',"
    "    CASE o.type WHEN 'index' THEN pg_get_indexdef(objid) || ';' WHEN 'trigger' THEN (" CREATE_TRIGGER ")"
    "      WHEN 'rule' THEN (" CREATE_RULE ") WHEN 'policy' THEN (" CREATE_POLICY ") ELSE (" CREATE_VIEW ") END,"
    "    (SELECT string_agg(format('COMMENT ON %s %s IS %L;', CASE objsubid WHEN 0 THEN upper(o.type) ELSE 'COLUMN' "
    "END,"
    "      (pg_identify_object(classoid, objoid, objsubid)).identity, description), E'\\n')"
    "      FROM pg_description WHERE classoid = classid AND objoid = objid)) "
    "FROM objects, pg_identify_object(classid, objid, 0) AS o, pg_identify_object_as_address(classid, objid, 0) AS a "
    "ORDER BY step, objid";

/* The server prints LIKE as ~~, and a regular expression as ~. */
static const char PATTERN_USERS[] = OBJECTS
    "SELECT DISTINCT what, attname FROM ("
    "  SELECT format('view %s', oid::regclass), pg_get_viewdef(oid, true) FROM reached"
    "  UNION SELECT format('constraint %I', conname), pg_get_constraintdef(oid, true) FROM pg_constraint"
    "    WHERE contype = 'c' AND conrelid IN (SELECT relid FROM columns)) AS users(what, definition), columns "
    "WHERE clause = ANY (string_to_array($1, E'\\n'))"
    "  AND strpos(regexp_replace(definition, '(::text)? !?~', ' ~', 'g'), quote_ident(attname) || ' ~') > 0 ORDER BY 1";

/* Such an object can be made, and fails only when a row reaches it. */
static void warn_of_patterns(struct planning *planning)
{
    struct task *task = planning->task;
    struct buffer loose = {.arena = task->arena};
    for (size_t i = 0; i < planning->target_count; i++) {
        if (planning->targets[i].states[AFTER].is_loose) {
            buffer_format(&loose, "%s\n", planning->targets[i].states[AFTER].collation.data);
        }
    }
    struct rows users = planning_query(planning, AFTER, PATTERN_USERS, PARAMETERS(buffer_text(&loose).data));
    for (size_t i = 0; i < users.count; i++) {
        const collato_text *row = row_at(&users, i);
        collato_diagnostic diagnostic = {
            .code = COLLATO_CODE_INEXACT,
            .object = row[0],
            .message = arena_format(
                task->arena, "the %s matches %s with a pattern, and under the new collation the server refuses %s",
                row[0].data, row[1].data,
                task->server->version < FIRST_SERVER_WITH_LOOSE_LIKE ? "LIKE, ILIKE and regular expressions"
                                                                     : "ILIKE and regular expressions"),
            .help = arena_format(task->arena, "write %s COLLATE \"C\" there", row[1].data)};
        task_report(task, &planning->plan->diagnostics, &task->server->severities, &diagnostic);
    }
}

struct rebuild planning_rebuild(struct planning *planning)
{
    enum {
        TYPE,
        SCHEMA,
        TABLE,
        NAME,
        DROP,
        CREATE
    };
    struct arena *arena = planning->task->arena;
    collato_migration_plan *plan = planning->plan;
    struct rebuild rebuild = {{.arena = arena}, {.arena = arena}};
    struct rows objects = planning_query(planning, AFTER, REBUILT, NO_PARAMETERS);
    for (size_t i = 0; i < objects.count; i++) {
        const collato_text *row = row_at(&objects, i);
        buffer_format(&rebuild.drops, "%s\n", row_at(&objects, objects.count - 1 - i)[DROP].data);
        buffer_format(&rebuild.creations, "%s\n", row[CREATE].data);
        bool is_view = strstr(row[TYPE].data, "view");
        if (is_view || text_equals(row[TYPE], TEXT("trigger"))) {
            *ARENA_APPEND(arena, plan->dependents, plan->dependent_count) = (collato_dependent){
                is_view ? COLLATO_DEPENDENT_VIEW : COLLATO_DEPENDENT_TRIGGER, row[SCHEMA], row[TABLE], row[NAME]};
        }
    }
    warn_of_patterns(planning);
    return rebuild;
}
