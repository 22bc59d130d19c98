/* Drops what stands in the way of a change, and makes it again with its owner and grants. */
#include "core/postgres/migration/planning.h"

#define GRANTEE "CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END"
#define GRANT_OPTION "CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END"

/* Each of these queries gives the statements for the object `objid`, whose type and identity `o` has.
 *
 * A new view has its creator's default privileges, which the old one may have lacked. */
static const char CREATE_VIEW[] =
    "SELECT concat_ws(E'\\n',"
    "  format('CREATE %s %s%s%s AS%s%s;', upper(o.type), o.identity,"
    "    (SELECT format(' USING %I', amname) FROM pg_am m WHERE m.oid = relam),"
    "    ' WITH (' || array_to_string(reloptions, ', ') || ')',"
    "    rtrim(pg_get_viewdef(c.oid), ';'), CASE relkind WHEN 'm' THEN ' WITH NO DATA' END),"
    "  (SELECT format('ALTER MATERIALIZED VIEW %s SET TABLESPACE %I;', o.identity, spcname)"
    "    FROM pg_tablespace s WHERE s.oid = reltablespace),"
    "  (SELECT string_agg(DISTINCT format('REVOKE ALL ON %s FROM %s;', o.identity, " GRANTEE "), E'\\n')"
    "    FROM pg_default_acl, aclexplode(defaclacl) WHERE defaclobjtype = 'r' AND grantee <> defaclrole),"
    "  format('ALTER %s %s OWNER TO %s;', upper(o.type), o.identity, relowner::regrole),"
    "  CASE WHEN relacl IS NOT NULL THEN format('REVOKE ALL ON %s FROM %s;', o.identity, relowner::regrole) END,"
    "  (SELECT string_agg(format('GRANT %s ON %s TO %s%s;',"
    "      privilege_type, o.identity, " GRANTEE ", " GRANT_OPTION "), E'\\n')"
    "    FROM aclexplode(relacl)),"
    "  (SELECT string_agg(format('GRANT %s (%I) ON %s TO %s%s;',"
    "      privilege_type, attname, o.identity, " GRANTEE ", " GRANT_OPTION "), E'\\n')"
    "    FROM pg_attribute, aclexplode(attacl) WHERE attrelid = c.oid),"
    "  (SELECT string_agg(format('ALTER VIEW %s ALTER %I SET DEFAULT %s;',"
    "      o.identity, attname, pg_get_expr(adbin, adrelid)), E'\\n')"
    "    FROM pg_attrdef JOIN pg_attribute ON attrelid = adrelid AND attnum = adnum WHERE adrelid = c.oid)) "
    "FROM pg_class c WHERE c.oid = objid";

static const char CREATE_POLICY[] =
    "SELECT format('CREATE POLICY %s AS %s FOR %s TO %s%s%s;', o.identity,"
    "  CASE WHEN polpermissive THEN 'PERMISSIVE' ELSE 'RESTRICTIVE' END,"
    "  CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE'"
    "    ELSE 'ALL' END,"
    "  (SELECT string_agg(" GRANTEE ", ', ') FROM unnest(polroles) AS grantee),"
    "  ' USING (' || pg_get_expr(polqual, polrelid) || ')',"
    "  ' WITH CHECK (' || pg_get_expr(polwithcheck, polrelid) || ')') "
    "FROM pg_policy p WHERE p.oid = objid";

/* The server prints a partitioned index as if it had no partitions, and leaves out a COLLATE that the column has. */
static const char CREATE_INDEX[] =
    "SELECT CASE WHEN " C_COLLATION " = ANY (indcollation)"
    "  THEN regexp_replace(definition, '" HELPER_TERM "(?! COLLATE)', '\\& COLLATE \"C\"', 'g')"
    "  ELSE definition END || ';' "
    "FROM pg_index, replace(pg_get_indexdef(indexrelid), ' ON ONLY ' || indrelid::regclass,"
    "  ' ON ' || indrelid::regclass) AS definition "
    "WHERE indexrelid = objid";

/* A format, for the three queries above. */
#define STATEMENTS                                                                                                     \
    "SELECT o.type, names[1], names[2], names[cardinality(names)],"                                                    \
    "  CASE o.type WHEN 'table constraint' THEN format('ALTER TABLE %%I.%%I DROP CONSTRAINT %%I;', VARIADIC names)"    \
    "    ELSE format('DROP %%s %%s;', upper(o.type), o.identity) END,"                                                 \
    "  CASE o.type WHEN 'table constraint' THEN"                                                                       \
    "      format('ALTER TABLE %%I.%%I ADD CONSTRAINT %%I ', VARIADIC names) || pg_get_constraintdef(objid) || ';'"    \
    "    WHEN 'trigger' THEN pg_get_triggerdef(objid) || ';' WHEN 'rule' THEN pg_get_ruledef(objid)"                   \
    "    WHEN 'index' THEN (%s) WHEN 'policy' THEN (%s) ELSE (%s) END "                                                \
    "FROM remade, pg_identify_object(classid, objid, 0) AS o,"                                                         \
    "  pg_identify_object_as_address(classid, objid, 0) AS address(type, names) "                                      \
    "ORDER BY step, objid"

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
    collato_text query = arena_format(arena, STATEMENTS, CREATE_INDEX, CREATE_POLICY, CREATE_VIEW);
    struct rows objects = planning_query(planning, AFTER, query.data, NO_PARAMETERS);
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
    return rebuild;
}
