/* Gives back what a change would silently reset, on the columns and on all that we or the server make again: names,
 * storage, statistics, the firing of triggers, comments and the rows of materialized views. Each query gives
 * statements that do no harm if the property did survive. */
#include "core/postgres/migration/planning.h"

#define ALL_INDEXES                                                                                                    \
    ", all_indexes(oid) AS (TABLE indexes UNION SELECT indexrelid FROM pg_index JOIN views ON oid = indrelid) "

/* A trigger on a partitioned table has a copy on each partition. */
#define ALL_TRIGGERS                                                                                                   \
    ", all_triggers(oid) AS ("                                                                                         \
    "  SELECT objid FROM remade WHERE classid = 'pg_trigger'::regclass"                                                \
    "  UNION SELECT t.oid FROM pg_trigger t JOIN all_triggers ON tgparentid = all_triggers.oid) "

static const char PARTITION_INDEXES[] =
    "SELECT string_agg(format('(%L, %L, %L)', pg_partition_root(oid), indrelid::regclass, relname), ', ' ORDER BY oid) "
    "FROM indexes JOIN pg_class USING (oid) JOIN pg_index ON indexrelid = oid WHERE relispartition";

/* The server names a partition's index anew. One may get another's old name, so all first move out of the way. */
#define RENAME_INDEXES                                                                                                 \
    "DECLARE misnamed record;\n"                                                                                       \
    "BEGIN\n"                                                                                                          \
    "  FOR pass IN 1..2 LOOP\n"                                                                                        \
    "    FOR misnamed IN SELECT relid, name FROM (VALUES %s) AS wanted(root, part, name),\n"                           \
    "        pg_partition_tree(root::regclass) JOIN pg_index ON indexrelid = relid JOIN pg_class ON oid = relid\n"     \
    "      WHERE indrelid = part::regclass AND relname <> name\n"                                                      \
    "    LOOP\n"                                                                                                       \
    "      EXECUTE format('ALTER INDEX %%s RENAME TO %%I', misnamed.relid,\n"                                          \
    "        CASE pass WHEN 1 THEN 'collato_' || misnamed.relid::oid ELSE misnamed.name END);\n"                       \
    "    END LOOP;\n"                                                                                                  \
    "  END LOOP;\n"                                                                                                    \
    "END"

static const char INDEXES[] = ALL_INDEXES
    "SELECT unnest(ARRAY["
    "  CASE WHEN relispartition AND relkind = 'i' THEN"
    "    format('ALTER INDEX %s SET (', oid::regclass) || array_to_string(reloptions, ', ') || ');' END,"
    "  (SELECT format('ALTER INDEX %s SET TABLESPACE %I;', indexrelid::regclass, spcname)"
    "    FROM pg_tablespace s WHERE s.oid = reltablespace),"
    "  CASE WHEN indisclustered THEN format('ALTER TABLE %s CLUSTER ON %I;', indrelid::regclass, relname) END,"
    "  CASE WHEN indisreplident THEN"
    "    format('ALTER TABLE %s REPLICA IDENTITY USING INDEX %I;', indrelid::regclass, relname) END]"
    "  || ARRAY(SELECT format('ALTER INDEX %s ALTER %s SET STATISTICS %s;', attrelid::regclass, attnum, attstattarget)"
    "    FROM pg_attribute WHERE attrelid = indexrelid AND attstattarget >= 0)) "
    "FROM all_indexes JOIN pg_class USING (oid) JOIN pg_index ON indexrelid = oid ORDER BY oid";

/* Only the options that a user can set are taken: some releases keep a marker of their own, pg_attver, among them. */
static const char COLUMNS[] =
    "SELECT format('ALTER TABLE ONLY %s ALTER %I SET ', attrelid::regclass, attname) || property || ';' "
    "FROM pg_attribute JOIN pg_type t ON t.oid = atttypid, unnest(ARRAY["
    "  'STORAGE ' || CASE nullif(attstorage, typstorage)"
    "    WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END,"
    "  'COMPRESSION ' || CASE attcompression WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END,"
    "  'STATISTICS ' || nullif(attstattarget, -1)]"
    "  || ARRAY(SELECT '(' || item || ')' FROM unnest(attoptions) AS item WHERE item ^@ 'n_distinct')) AS property "
    "WHERE attnum > 0 AND ((attrelid, attnum) IN (SELECT relid, attnum FROM columns)"
    "  OR attrelid IN (SELECT oid FROM views JOIN pg_class USING (oid) WHERE relkind = 'm')) "
    "ORDER BY attrelid, attnum";

static const char TOAST_OPTIONS[] =
    "SELECT format('ALTER MATERIALIZED VIEW %s SET (toast.%s);', c.oid::regclass, unnest(toast.reloptions)) "
    "FROM views JOIN pg_class c USING (oid) JOIN pg_class toast ON toast.oid = c.reltoastrelid ORDER BY c.oid";

static const char STATISTICS[] =
    "SELECT format('ALTER STATISTICS %s.%I ', stxnamespace::regnamespace, stxname) || property || ';' "
    "FROM pg_statistic_ext s,"
    "  unnest(ARRAY['SET STATISTICS ' || nullif(stxstattarget, -1), 'OWNER TO ' || stxowner::regrole]) AS property "
    "WHERE (s.tableoid, s.oid) IN (SELECT classid, objid FROM column_users) ORDER BY s.oid";

static const char FIRING[] = ALL_TRIGGERS
    "SELECT format('ALTER TABLE ONLY %s ', relid::regclass) || CASE firing"
    "  WHEN 'D' THEN 'DISABLE ' WHEN 'R' THEN 'ENABLE REPLICA ' WHEN 'A' THEN 'ENABLE ALWAYS ' END || what || ';' "
    "FROM (SELECT tgrelid, tgenabled, format('TRIGGER %I', tgname) FROM all_triggers JOIN pg_trigger USING (oid)"
    "  UNION ALL SELECT ev_class, ev_enabled, format('RULE %I', rulename) FROM remade"
    "    JOIN pg_rewrite r ON classid = r.tableoid AND objid = r.oid) AS fired(relid, firing, what) "
    "ORDER BY 1";

static const char COMMENTS[] = ALL_TRIGGERS
    "SELECT format('COMMENT ON %s %s IS %L;', CASE WHEN objsubid > 0 THEN 'COLUMN'"
    "  WHEN o.type = 'table constraint' THEN 'CONSTRAINT' ELSE upper(o.type) END, o.identity, description) "
    "FROM pg_description, pg_identify_object(classoid, objoid, objsubid) AS o "
    "WHERE (classoid, objoid) IN (SELECT classid, objid FROM remade"
    "  UNION ALL SELECT 'pg_class'::regclass, oid FROM indexes"
    "  UNION ALL SELECT 'pg_constraint'::regclass, oid FROM constraints"
    "  UNION ALL SELECT 'pg_trigger'::regclass, oid FROM all_triggers) "
    "ORDER BY objoid, objsubid";

/* Last, when the policies are back: REFRESH reads as the view's owner, who may see fewer rows than we do. */
static const char CONTENTS[] =
    "SELECT format('REFRESH MATERIALIZED VIEW %s;', oid::regclass) FROM views JOIN pg_class USING (oid) "
    "WHERE relkind = 'm' AND relispopulated ORDER BY depth, oid";

void planning_add_properties(const struct planning *planning, struct buffer *out)
{
    static const char *const QUERIES[] = {INDEXES, COLUMNS, TOAST_OPTIONS, STATISTICS, FIRING, COMMENTS, CONTENTS};
    collato_text names = planning_query(planning, AFTER, PARTITION_INDEXES, NO_PARAMETERS).cells[0];
    if (names.data) {
        add_block(out, arena_format(out->arena, RENAME_INDEXES, names.data));
    }
    for (size_t i = 0; i < COUNT_OF(QUERIES); i++) {
        struct rows statements = planning_query(planning, AFTER, QUERIES[i], NO_PARAMETERS);
        for (size_t j = 0; j < statements.count; j++) {
            if (statements.cells[j].data) {
                buffer_format(out, "%s\n", statements.cells[j].data);
            }
        }
    }
}
