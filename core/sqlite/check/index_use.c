/* Decides whether a statement loses an index, by asking SQLite twice.
 *
 * That an index has another collation proves little: a second index may serve, the table may be the outer loop anyway,
 * or the earlier columns of the index may be unknown. So the statement is planned as it is, and again as if each
 * suspect comparison suited its index. A suspect is reported only if that index then does work that it didn't. */
#include "core/sqlite/check/index_use.h"

#include "core/sql/parser.h"
#include "core/sqlite/check/plan.h"
#include "core/sqlite/check/suspect.h"

enum {
    FINDING_LIMIT = 64 /* For one statement, which keeps the search for repeats linear. */
};

struct trial {
    collato_connection *connection;
    const struct analysis *analysis;
    const struct lower_options *options;
    collato_diagnostics *diagnostics;
    struct suspects suspects;
    struct plan plan;
    size_t scans;
    size_t sorts;
    size_t side;
    size_t contested;
    struct buffer cured;
    struct plan cured_plan;
};

static void find_suspects(void *context)
{
    struct trial *trial = context;
    trial->suspects = suspects_find(trial->analysis);
}

static void write_cured(void *context)
{
    struct trial *trial = context;
    trial->cured = (struct buffer){.arena = trial->analysis->arena};
    trial->contested = suspects_add_cured(trial->analysis, trial->suspects, trial->side, &trial->cured);
}

static collato_status lower_cured(const struct trial *trial, struct lowered *out)
{
    struct arena *arena = trial->analysis->arena;
    const struct catalog_source *catalog = trial->analysis->catalog;
    collato_text sql = buffer_text(&trial->cured);
    if (trial->options->schema.data) {
        return lower_stored(arena, sql, catalog, trial->options, NULL, out, NULL);
    }
    struct statement *statement;
    collato_status status = parse_statement(arena, sql, DIALECT_COLLATO, &statement, NULL);
    return status == COLLATO_OK ? lower_statement(arena, sql, statement, catalog, trial->options, NULL, out, NULL)
                                : status;
}

static bool would_gain(const struct trial *trial, const struct suspect *suspect, const struct catalog_index *index,
                       size_t term)
{
    const struct relation *relation = suspect->column.relation;
    if (use_finds_extreme(suspect->use)) {
        return plan_reads_end(&trial->cured_plan, relation, index, term);
    }
    if (use_needs_order(suspect->use)) {
        return plan_count_uses(&trial->cured_plan, relation, index, 0) > 0 &&
               plan_count_sorts(&trial->cured_plan) < trial->sorts;
    }
    return plan_count_uses(&trial->cured_plan, relation, index, term + 1) >
               plan_count_uses(&trial->plan, relation, index, term + 1) &&
           (plan_count_scans(&trial->cured_plan, NULL) < trial->scans ||
            plan_count_uses(&trial->plan, relation, index, 1) > 0);
}

/* SQLite may choose another of the missed indexes than the one that we guessed. */
static void judge_by_cure(const struct trial *trial, struct suspect *suspect)
{
    const struct catalog_table *table = suspect->column.table;
    for (const struct catalog_index *index = table->indexes; index < table->indexes + table->index_count; index++) {
        for (size_t term = 0; term < index->term_count; term++) {
            if (suspect_obstacle(trial->analysis, suspect, index, &index->terms[term]) == suspect->obstacle &&
                would_gain(trial, suspect, index, term)) {
                suspect->index = index;
                suspect->term = term;
                suspect->confirmed = true;
                return;
            }
        }
    }
}

static bool is_searched_by(const struct plan *plan, const struct lineage *column)
{
    for (size_t i = 0; column->table && i < column->table->index_count; i++) {
        const struct catalog_index *index = &column->table->indexes[i];
        if (index->terms[0].column == column->column && plan_count_uses(plan, column->relation, index, 1) > 0) {
            return true;
        }
    }
    return false;
}

/* For a comparison that our SQL can't spell another way: only the plain case counts, in which the index starts with
 * the operand and the plan does without it. */
static bool judge_by_plan(const struct trial *trial, const struct suspect *suspect)
{
    const struct use *use = suspect->use;
    if (suspect->term > 0 || suspect->index->where.data ||
        plan_count_scans(&trial->plan, suspect->column.relation) == 0) {
        return false;
    }
    if (use_needs_order(use)) {
        return use_finds_extreme(use) || trial->sorts > 0;
    }
    bool is_outer_loop = use->kind == USE_JOIN_COLUMN && suspect->other == use->right_value &&
                         use->right_relation->source->join != JOIN_INNER;
    return !is_outer_loop && !(suspect->other && is_searched_by(&trial->plan, &suspect->other->lineage));
}

static bool is_repeat(const struct suspect *a, const struct suspect *b)
{
    return a->use == b->use ||
           (a->index == b->index && a->term == b->term && a->obstacle == b->obstacle && a->wanted == b->wanted);
}

static void judge(void *context)
{
    struct trial *trial = context;
    for (size_t i = 0; i < trial->suspects.count; i++) {
        struct suspect *suspect = &trial->suspects.items[i];
        if (!suspect_is_curable(suspect)) {
            suspect->confirmed = judge_by_plan(trial, suspect);
        } else if (!suspect->confirmed) {
            judge_by_cure(trial, suspect);
        }
    }
}

static void report(void *context)
{
    struct trial *trial = context;
    const struct suspect *reported[FINDING_LIMIT];
    size_t count = 0;
    for (size_t i = 0; i < trial->suspects.count && count < FINDING_LIMIT; i++) {
        const struct suspect *suspect = &trial->suspects.items[i];
        bool wanted = suspect->confirmed;
        for (size_t earlier = 0; wanted && earlier < count; earlier++) {
            wanted = !is_repeat(reported[earlier], suspect);
        }
        if (!wanted) {
            continue;
        }
        reported[count++] = suspect;
        collato_diagnostic diagnostic = suspect_describe(trial->analysis, trial->suspects, suspect);
        if (!diagnostics_add(trial->diagnostics, trial->options->severities, &diagnostic)) {
            arena_escape(trial->analysis->arena, COLLATO_ERROR_MEMORY);
        }
    }
}

static collato_status try_side(struct trial *trial, size_t side)
{
    struct arena *arena = trial->analysis->arena;
    struct lowered cured;
    trial->side = side;
    collato_status status = arena_run(arena, write_cured, trial);
    status = status == COLLATO_OK ? lower_cured(trial, &cured) : status;
    status = status == COLLATO_OK ? plan_statement(trial->connection, arena, &cured, &trial->cured_plan, NULL) : status;
    return status == COLLATO_OK ? arena_run(arena, judge, trial) : status;
}

static collato_status try_suspects(struct trial *trial)
{
    trial->scans = plan_count_scans(&trial->plan, NULL);
    trial->sorts = plan_count_sorts(&trial->plan);
    collato_status status = try_side(trial, 0);
    if (status == COLLATO_OK && trial->contested > 0) {
        status = try_side(trial, 1);
    }
    return status == COLLATO_OK ? arena_run(trial->analysis->arena, report, trial) : status;
}

static collato_status start(struct trial *trial)
{
    if (severity_of(trial->options->severities, COLLATO_CODE_INDEX_UNUSABLE) == COLLATO_SEVERITY_SILENT ||
        !trial->analysis || trial->analysis->use_count == 0) {
        return COLLATO_OK;
    }
    return arena_run(trial->analysis->arena, find_suspects, trial);
}

bool index_use_needs_plan(const struct lowered *lowered, const struct lower_options *options)
{
    struct trial trial = {.analysis = lowered->analysis, .options = options};
    return start(&trial) != COLLATO_OK || trial.suspects.count > 0;
}

collato_status index_use_diagnose_planned(collato_connection *connection, const struct lowered *lowered,
                                          const struct plan *plan, const struct lower_options *options,
                                          collato_diagnostics *diagnostics, collato_error **error)
{
    struct trial trial = {
        .connection = connection, .analysis = lowered->analysis, .options = options, .diagnostics = diagnostics};
    collato_status status = start(&trial);
    if (status == COLLATO_OK && trial.suspects.count > 0) {
        if (plan) {
            trial.plan = *plan;
        } else {
            status = plan_statement(connection, trial.analysis->arena, lowered, &trial.plan, NULL);
        }
        status = status == COLLATO_OK ? try_suspects(&trial) : status;
    }
    return status == COLLATO_ERROR_MEMORY ? error_memory(error) : COLLATO_OK;
}

collato_status index_use_diagnose(collato_connection *connection, const struct lowered *lowered,
                                  const struct lower_options *options, collato_diagnostics *diagnostics,
                                  collato_error **error)
{
    return index_use_diagnose_planned(connection, lowered, NULL, options, diagnostics, error);
}
