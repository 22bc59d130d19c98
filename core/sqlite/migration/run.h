/* Runs a plan on a live database. A change of collation alone changes no row, so most of the work is to edit the
 * schema's text and rebuild some indexes, and building a unique index is also its validation. */
#ifndef CORE_SQLITE_MIGRATION_RUN_H
#define CORE_SQLITE_MIGRATION_RUN_H

#include "core/migrate/outcome.h"
#include "core/migrate/request.h"
#include "core/sqlite/query.h"
#include "core/sqlite/schema.h"

enum purpose {
    PURPOSE_MIGRATE,
    PURPOSE_REPAIR, /* Mend the drift in the files that can be written. */
    PURPOSE_REINDEX /* Mend all drift, give unversioned collations a fingerprint, and verify the other indexes. */
};

struct statement;

struct run_request {
    enum purpose purpose;
    /* To migrate, one of these. */
    const collato_migration *migration;
    const struct statement *statement;
    collato_text source; /* The statement's. */
    collato_text mend;   /* For a reindex: statements that remove duplicates. */
    uint32_t flags;
    collato_migration_callback callback;
    void *context;
};

/* Call it between connection_enter and connection_leave. Violations are no failure. */
collato_status migration_run(collato_connection *connection, const struct run_request *request,
                             collato_migration_outcome **out, collato_error **error);

/* The rest is shared by the steps of a run. */

struct progress {
    collato_text activity;
    int64_t steps_begun;
    int64_t step_count;
    int64_t instructions;
    int64_t expected_instructions;
};

struct run {
    collato_connection *connection;
    const struct run_request *request;
    collato_error **error;
    struct arena arena;
    struct plan_input input;
    collato_migration_outcome *outcome;
    collato_migration_plan *plan;
    bool *skipped;                  /* For each impact: a repair leaves this table as it is. */
    bool *working;                  /* For each dependent: it is a view or trigger that compiles. */
    collato_diagnostics unverified; /* What the survey has to say, until there is a plan to hold it. */
    struct progress progress;
    bool virtual_tables; /* The survey met one. */
    bool stand_ins;
    bool relaxing; /* The plan is being applied with ORDINAL for all that drifted: see mend.c. */
};

struct object_list {
    const struct schema_object **items;
    size_t count;
};

/* common.c */

/* What the plan has for a table, or NULL if it has nothing or the table is skipped. */
const struct table_impact *run_impact_on(const struct run *run, collato_text schema, collato_text table);
/* The objects of all files as they are now. */
collato_status run_list_objects(struct run *run, struct object_list *out);
/* Without a journal, nothing in a file can be rolled back. */
collato_status run_has_journal(struct run *run, collato_text schema, bool *out);
void run_undo(struct run *run, const struct savepoint *savepoint);

/* survey.c: fills in the plan's input. */
collato_status survey_schema(struct run *run);

/* targets.c */
collato_status targets_resolve(struct run *run);

/* validate.c: runs either the validations for duplicates or all the others. */
collato_status validate_rows(struct run *run, bool duplicates);

/* rehearsal.c: gives the objects as the plan will leave them, and adds their conflicts to its diagnostics. */
collato_status rehearse_schema(struct run *run, struct object_list *out);

/* leaving.c */
collato_status leaving_diagnose(struct run *run, struct object_list future);

/* deferred.c */

/* Before the change: all files' orphans if a deferred foreign key is violated, and -1 if they can't be counted. */
collato_status deferred_count_orphans(struct run *run, int64_t *out);
/* After it: takes those that it cured off SQLite's count. */
collato_status deferred_settle(struct run *run, int64_t orphans_before);

/* apply.c */
collato_status apply_plan(struct run *run);
/* Whether the index is rebuilt by a REINDEX of its own. */
bool apply_reindexes(const struct table_impact *impact, size_t index);
/* An index is lowered again only if it is rebuilt, so its text never parts from its contents. */
bool apply_lowers_index(const struct table_impact *impact, collato_text name);
/* Lowers an object's SQL again, in place. `warnings` may be NULL, and gets them with their codes' own severities. */
collato_status apply_lower(struct run *run, struct arena *arena, const struct catalog_source *catalog,
                           collato_text schema, collato_text *sql, collato_diagnostics *warnings);

/* definition.c */

/* Adds the name under which this machine stores a collation. */
void add_stored_name(struct buffer *out, const struct catalog_collation *collation);
/* Adds the table's SQL with its columns' new types and collations. `out` must live in an arena, here and below. */
collato_status definition_add_modified(const struct table_impact *impact, struct buffer *out, collato_error **error);
/* A table that stores rows in the same way, but has another name, no checks and no foreign keys. */
collato_status definition_add_layout(collato_text sql, collato_text schema, collato_text name, struct buffer *out,
                                     collato_error **error);

/* rewrite.c: stores a table's rows again under its new SQL. */
collato_status rewrite_table(struct run *run, const struct table_impact *impact, collato_text sql);

/* readers.c */

/* Where a view or trigger is among the plan's dependents, or their count. */
size_t reader_position(const collato_migration_plan *plan, const struct schema_object *object);
/* Compiles the plan's views and triggers, and notes which work. It fails for one that no longer does. */
collato_status readers_try(struct run *run);
/* The same before the change, against empty temporary doubles of the changed tables. It leaves nothing behind. */
collato_status readers_try_ahead(struct run *run, struct object_list future);

/* mend.c */
collato_status mend_rows(struct run *run);

/* stand_ins.c */
collato_status stand_ins_register(struct run *run);
void stand_ins_remove(struct run *run);

/* progress.c */
void progress_start(struct run *run);
void progress_stop(struct run *run);
/* Begins a step that reads the whole of a table, and reports it as "VERB NAME". */
collato_status progress_step(struct run *run, const char *verb, collato_text name, const struct table_impact *impact);

#endif
