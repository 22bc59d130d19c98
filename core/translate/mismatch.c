/* A translation's diagnostics: host-mismatch for each column that compares otherwise than the host, and inexact. */
#include "core/translate/request.h"

#include <stdio.h>

struct report {
    struct translator *translator;
    struct arena *arena;
    collato_text sql;
    collato_diagnostics *list;
};

static void add(const struct report *report, collato_diagnostic *diagnostic)
{
    diagnostic->source = report->sql;
    if (!diagnostic->severity && (report->translator->request.flags & COLLATO_REQUEST_STRICT)) {
        diagnostic->severity = COLLATO_SEVERITY_ERROR;
    }
    if (!diagnostics_add(report->list, NULL, diagnostic)) {
        arena_escape(report->arena, COLLATO_ERROR_MEMORY);
    }
}

static collato_text column_label(const struct report *report, const struct side *side)
{
    const collato_operand *operand = &side->operand;
    if (operand->table.length) {
        return arena_format(report->arena, "%.*s.%.*s", TEXT_ARGUMENTS(operand->table),
                            TEXT_ARGUMENTS(operand->column));
    }
    return operand->column.length ? operand->column : operand->sql.length ? operand->sql : TEXT("the column");
}

static collato_text comparison_label(const struct report *report)
{
    const collato_request *request = &report->translator->request;
    collato_text name = comparison_name(request->comparison);
    if (request->comparison < COLLATO_COMPARISON_CURRENT_CULTURE || request->comparison > COLLATO_COMPARISON_CULTURE) {
        return name;
    }
    return arena_format(report->arena, "%s (%.*s)", name.data,
                        TEXT_ARGUMENTS(request->culture.length ? request->culture : TEXT("invariant")));
}

static bool term_is_column(const struct side *side, const struct catalog_term *term)
{
    return term->column == side->position && catalog_collations_agree(term->collation, &side->collation);
}

static bool index_serves(const struct translator *translator, const struct side *side)
{
    bool as_it_is = side->agrees || side_narrows(translator, side);
    for (size_t i = 0; side->table && i < side->table->index_count; i++) {
        const struct catalog_index *index = &side->table->indexes[i];
        if (index->term_count == 0 || index->where.length ||
            (index->kind == INDEX_HASH && (translator->use != USE_EQUALITY || index->term_count > 1))) {
            continue;
        }
        if ((as_it_is && term_is_column(side, index->terms)) ||
            (translator->wanted && translator->dialect->term_serves(translator, side, index->terms))) {
            return true;
        }
    }
    return false;
}

/* The host's comparison that means a collation, if it has one by name. */
static const char *host_name_for(const struct translator *translator, const struct catalog_collation *collation)
{
    static const struct {
        const char *collation;
        const char *dotnet;
        const char *python;
    } NAMES[] = {{"BINARY", "StringComparison.Ordinal", NULL},
                 {"ORDINAL", "StringComparison.Ordinal", NULL},
                 {"NOCASE", "StringComparison.OrdinalIgnoreCase", NULL},
                 {"UNICODE_CI", "StringComparison.InvariantCultureIgnoreCase", NULL},
                 {"CASEFOLD", NULL, "casefold"}};
    /* The first row holds for equality and searches only. */
    for (size_t i = translator->use == USE_ORDER; i < COUNT_OF(NAMES); i++) {
        if (text_equals(collation->name, text_of(NAMES[i].collation))) {
            return request_is_python(&translator->request) ? NAMES[i].python : NAMES[i].dotnet;
        }
    }
    return NULL;
}

static void add_python_string(struct buffer *out, collato_text text)
{
    buffer_add_byte(out, '"');
    for (size_t i = 0; i < text.length; i++) {
        uint8_t byte = (uint8_t)text.data[i];
        if (byte < ' ' || byte == '"' || byte == '\\') {
            buffer_format(out, "\\x%02x", byte);
        } else {
            buffer_add_byte(out, text.data[i]);
        }
    }
    buffer_add_byte(out, '"');
}

/* Adds the line of the ORM's model that gives the column the host's collation, if the caller said enough. */
static bool add_host_fix(const struct translator *translator, const collato_operand *column, struct buffer *out)
{
    collato_text wanted = collation_name(translator->wanted);
    if (!translator->dialect->has_our_collations || column->host_member.length == 0) {
        return false;
    }
    if (translator->request.host == COLLATO_HOST_DOTNET && column->host_type.length) {
        buffer_format(out, "modelBuilder.Entity<%.*s>().Property(e => e.%.*s).UseCollation(\"%s\");",
                      TEXT_ARGUMENTS(column->host_type), TEXT_ARGUMENTS(column->host_member), wanted.data);
    } else if (translator->request.host == COLLATO_HOST_PYTHON) {
        buffer_format(out, "%.*s = Column(", TEXT_ARGUMENTS(column->host_member));
        if (column->column.length && !text_equals(column->column, column->host_member)) {
            add_python_string(out, column->column);
            buffer_add_string(out, ", ");
        }
        buffer_format(out, "String(collation=\"%s\"))", wanted.data);
    }
    return out->length > 0;
}

static void propose_fix(const struct report *report, const struct side *side, collato_diagnostic *diagnostic)
{
    const struct translator *translator = report->translator;
    struct buffer fix = {.arena = report->arena};
    struct buffer help = {.arena = report->arena};
    const char *instead = host_name_for(translator, &side->collation);
    collato_text wanted = collation_name(translator->wanted);
    if (side->table && side->table->kind != TABLE_ORDINARY) {
        buffer_format(&help, "give %s to the column that this one comes from", wanted.data);
    } else if (add_host_fix(translator, &side->operand, &fix)) {
        diagnostic->fix_kind = COLLATO_FIX_HOST_CODE;
    } else if (side->operand.table.length && side->operand.column.length) {
        translator->dialect->add_fix(translator, side, &fix);
        diagnostic->fix_kind = COLLATO_FIX_EXECUTE;
    }
    if (help.length == 0) {
        buffer_format(&help, translator->dialect->has_our_collations ? "give the column %s" : "index the column for %s",
                      wanted.data);
    }
    if (instead) {
        buffer_format(&help, ", or compare with %s if the column's rule is the one you mean", instead);
    }
    if (instead && !diagnostic->fix_kind) {
        buffer_add_string(&fix, instead);
        diagnostic->fix_kind = COLLATO_FIX_HOST_CODE;
    }
    diagnostic->help = buffer_text(&help);
    diagnostic->fix = diagnostic->fix_kind ? buffer_text(&fix) : NO_TEXT;
}

static collato_diagnostic mismatch_of(const struct report *report, const struct side *side, collato_text host_rule)
{
    collato_text column = column_label(report, side);
    return (collato_diagnostic){.code = COLLATO_CODE_HOST_MISMATCH,
                                .span = side->span,
                                .object = arena_format(report->arena, "column %.*s", TEXT_ARGUMENTS(column)),
                                .first = {side->collation.name, column, side->span},
                                .second = {host_rule, comparison_label(report), {0, 0}}};
}

static void report_column(const struct report *report, const struct side *side)
{
    const struct translator *translator = report->translator;
    collato_diagnostic diagnostic = mismatch_of(report, side, collation_name(translator->wanted));
    if (side->needs_cast) {
        diagnostic.message = arena_format(report->arena, "%.*s compares text, but %.*s has the type %.*s",
                                          TEXT_ARGUMENTS(diagnostic.second.source),
                                          TEXT_ARGUMENTS(diagnostic.first.source), TEXT_ARGUMENTS(side->operand.type));
    } else {
        diagnostic.message =
            arena_format(report->arena, "%.*s compares by %s, but %.*s has %.*s",
                         TEXT_ARGUMENTS(diagnostic.second.source), diagnostic.second.collation.data,
                         TEXT_ARGUMENTS(diagnostic.first.source), TEXT_ARGUMENTS(side->collation.name));
    }
    if (side->needs_cast && translator->dialect->has_our_collations) {
        diagnostic.help = TEXT("such a column takes '007' for 7, so it is cast to text, which no index on it serves; "
                               "declare it TEXT");
    } else {
        propose_fix(report, side, &diagnostic);
    }
    add(report, &diagnostic);
}

/* The simple mapping was chosen for its indexes, so a comparison that it leaves to the column is only a note. */
static void note_simple_mapping(const struct report *report, const struct side *side)
{
    struct translator exact = *report->translator;
    exact.request.mapping = COLLATO_MAPPING_EXACT;
    char name[128] = "";
    if (request_open_collation(&exact.request, &exact.wanted, NULL) == COLLATO_OK && exact.wanted &&
        !exact.dialect->agrees(&exact, side)) {
        snprintf(name, sizeof name, "%s", collation_name(exact.wanted).data);
    }
    collation_release(exact.wanted);
    if (!*name) {
        return;
    }
    collato_diagnostic diagnostic = mismatch_of(report, side, text_of(name));
    diagnostic.severity = COLLATO_SEVERITY_NOTE;
    diagnostic.message =
        arena_format(report->arena, "under the simple mapping %.*s follows %.*s, which has %.*s and not %s",
                     TEXT_ARGUMENTS(diagnostic.second.source), TEXT_ARGUMENTS(diagnostic.first.source),
                     TEXT_ARGUMENTS(side->collation.name), name);
    diagnostic.help = TEXT("use the exact mapping to get the host's own answer");
    add(report, &diagnostic);
}

static bool has_equal_rules(const struct translator *translator, const struct side *side)
{
    return translator->dialect->has_our_collations && !side->needs_cast && side->collation.rules &&
           collation_rules_id(side->collation.rules) == collation_rules_id(translator->wanted);
}

static void report_side(const struct report *report, const struct side *side)
{
    struct translator *translator = report->translator;
    bool served = index_serves(translator, side);
    /* A server's column can't take most of our collations, so there an index is all that can be asked for. */
    bool trusted =
        (translator->request.flags & COLLATO_REQUEST_TRUST_INDEXES) || !translator->dialect->has_our_collations;
    translator->flags |= served ? COLLATO_TRANSLATION_INDEXED : 0;
    if (translator->request.comparison == COLLATO_COMPARISON_COLUMN) {
        return;
    }
    if (!translator->wanted) {
        note_simple_mapping(report, side);
    } else if (!side->agrees && !(served && trusted) && !has_equal_rules(translator, side)) {
        report_column(report, side);
    }
}

void report_mismatches(struct translator *translator, collato_text sql, collato_diagnostics *out)
{
    struct report report = {translator, translator->arena, sql, out};
    for (size_t i = 0; i < translator->side_count && translator->use != USE_CASING; i++) {
        if (translator->sides[i].operand.kind == COLLATO_OPERAND_COLUMN) {
            report_side(&report, &translator->sides[i]);
        }
    }
    if (translator->inexact) {
        add(&report,
            &(collato_diagnostic){
                .code = COLLATO_CODE_INEXACT,
                .message = arena_format(report.arena, "the server only comes near: %s", translator->inexact),
                .span = {0, sql.length},
                .first = {translator->wanted ? collation_name(translator->wanted) : NO_TEXT, comparison_label(&report)},
                .help = text_of(translator->remedy)});
    }
}
