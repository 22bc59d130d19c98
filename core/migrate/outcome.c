/* Collects the rows that stand in a migration's way, and reports them. */
#include "core/migrate/outcome.h"

#include "core/sql/lexer.h"

#include <inttypes.h>
#include <stdlib.h>

collato_status outcome_create(collato_migration_plan *plan, collato_migration_outcome **out, collato_error **error)
{
    *out = calloc(1, sizeof **out);
    if (!*out) {
        plan_free(plan);
        return error_memory(error);
    }
    (*out)->plan = plan;
    return COLLATO_OK;
}

void outcome_free(collato_migration_outcome *outcome)
{
    if (outcome) {
        plan_free(outcome->plan);
        arena_free(&outcome->arena);
        free(outcome);
    }
}

struct found_row {
    collato_migration_outcome *outcome;
    const struct plan_validation *validation;
    int64_t group;
    literal_writer *write;
    void *context;
};

static struct violation *violation_for(collato_migration_outcome *outcome, const struct plan_validation *validation)
{
    size_t count = outcome->violation_count;
    if (count > 0 && outcome->violations[count - 1].validation == validation) {
        return &outcome->violations[count - 1];
    }
    struct violation *violation = ARENA_APPEND(&outcome->arena, outcome->violations, outcome->violation_count);
    violation->validation = validation;
    violation->info = (collato_violation){.kind = validation->info.kind,
                                          .schema = validation->info.schema,
                                          .table = validation->info.table,
                                          .constraint = validation->info.constraint,
                                          .query = validation->info.query,
                                          .blocking = validation->blocking};
    return violation;
}

static void keep_sample(const struct found_row *row, struct violation *violation)
{
    struct arena *arena = &row->outcome->arena;
    const collato_validation *info = &row->validation->info;
    struct buffer key = {.arena = arena};
    struct buffer values = {.arena = arena};
    for (size_t i = 0; i < info->key_count; i++) {
        buffer_add_string(&key, i ? " AND " : "");
        buffer_add_name(&key, row->validation->key_names[i]);
        buffer_add_string(&key, " = ");
        row->write(row->context, i, &key);
    }
    for (size_t i = 0; i < info->value_count; i++) {
        buffer_add_string(&values, i ? ", " : "");
        row->write(row->context, info->key_count + i, &values);
    }
    *ARENA_APPEND(arena, violation->samples, violation->info.sample_count) =
        (collato_violation_sample){violation->info.group_count, buffer_text(&key), buffer_text(&values)};
}

static void count_row(void *context)
{
    const struct found_row *row = context;
    struct violation *violation = violation_for(row->outcome, row->validation);
    if (violation->info.kind != COLLATO_VALIDATION_DUPLICATES || row->group > violation->info.group_count) {
        violation->info.group_count++;
        violation->rows_in_group = 0;
    }
    violation->info.row_count++;
    if (++violation->rows_in_group <= SAMPLE_LIMIT && violation->info.group_count <= SAMPLE_LIMIT) {
        keep_sample(row, violation);
    }
}

collato_status outcome_add_row(collato_migration_outcome *outcome, const struct plan_validation *validation,
                               int64_t group, literal_writer *write, void *context, collato_error **error)
{
    struct found_row row = {outcome, validation, group, write, context};
    return arena_run(&outcome->arena, count_row, &row) == COLLATO_OK ? COLLATO_OK : error_memory(error);
}

void outcome_add_text_literal(struct buffer *out, collato_text text)
{
    size_t length = text.length > SAMPLE_VALUE_SIZE ? SAMPLE_VALUE_SIZE : text.length;
    while (length > 0 && length < text.length && ((uint8_t)text.data[length] & 0xC0) == 0x80) {
        length--;
    }
    buffer_add_byte(out, '\'');
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = (uint8_t)text.data[i];
        if (byte < ' ' || byte == 0x7F) {
            buffer_format(out, "' || char(%d) || '", byte);
        } else if (byte == '\'') {
            buffer_add_string(out, "''");
        } else {
            buffer_add_byte(out, (char)byte);
        }
    }
    buffer_add_string(out, length < text.length ? "'…" : "'");
}

bool outcome_is_blocked(const collato_migration_outcome *outcome)
{
    for (size_t i = 0; i < outcome->violation_count; i++) {
        if (outcome->violations[i].info.blocking) {
            return true;
        }
    }
    return false;
}

static void add_headline(const collato_violation *info, struct buffer *out)
{
    bool one = info->row_count == 1;
    buffer_format(out, "%" PRId64 " %s of %.*s ", info->row_count, one ? "row" : "rows", TEXT_ARGUMENTS(info->table));
    if (info->kind == COLLATO_VALIDATION_DUPLICATES) {
        buffer_format(out, "would be duplicates, in %" PRId64 " %s, under ", info->group_count,
                      info->group_count == 1 ? "group" : "groups");
    } else if (info->kind == COLLATO_VALIDATION_ORPHANS) {
        buffer_add_string(out, info->blocking ? "would lose the parent under "
                               : one          ? "has no parent under "
                                              : "have no parent under ");
    } else {
        buffer_add_string(out, info->blocking ? "would fail " : one ? "fails " : "fail ");
    }
    buffer_add(out, info->constraint);
    buffer_add_byte(out, ':');
}

void violation_describe(const struct violation *violation, struct buffer *out)
{
    const collato_violation *info = &violation->info;
    add_headline(info, out);
    for (size_t i = 0; i < info->sample_count; i++) {
        const collato_violation_sample *sample = &violation->samples[i];
        buffer_add_string(out, i > 0 && sample[-1].group == sample->group ? "; " : "\n  ");
        buffer_add(out, sample->values);
        if (sample->key.length > 0) {
            buffer_format(out, " (%s)", sample->key.data);
        }
    }
    if (info->row_count > (int64_t)info->sample_count) {
        buffer_format(out, "\n  and %" PRId64 " more", info->row_count - (int64_t)info->sample_count);
    }
    buffer_format(out, "\n  to list them all: %s;", info->query.data);
}

static void add_hint(const collato_migration_outcome *outcome, collato_error **error)
{
    if (!outcome_is_blocked(outcome)) {
        error_hint(error, "these rows don't stop the indexes from being rebuilt; update or delete them");
    } else if (outcome->plan->change_count > 0) {
        error_hint(error, "nothing was changed; update or delete these rows, or choose another collation");
    } else {
        error_hint(error, MEND_HINT);
    }
}

collato_status outcome_require(const collato_migration_outcome *outcome, bool blocking_only, collato_error **error)
{
    struct buffer message = {0};
    for (size_t i = 0; i < outcome->violation_count; i++) {
        if (outcome->violations[i].info.blocking || !blocking_only) {
            buffer_add_string(&message, message.length ? "\n" : "");
            violation_describe(&outcome->violations[i], &message);
        }
    }
    collato_status status = COLLATO_OK;
    if (message.failed) {
        status = error_memory(error);
    } else if (message.length > 0) {
        status = error_set(error, COLLATO_ERROR_CONSTRAINT, "%s", message.data);
        add_hint(outcome, error);
    }
    buffer_free(&message);
    return status;
}
