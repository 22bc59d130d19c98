/* Words for conflicts, and for the places where plain SQLite would answer otherwise. */
#include "core/analysis/report.h"

#include "core/analysis/advice.h"
#include "core/analysis/shape.h"
#include "core/base/name_map.h"
#include "core/sql/lexer.h"

/* More would help nobody, and each holds a copy of its fix. */
enum {
    MOST_PER_STATEMENT = 100
};

collato_origin origin_describe(const struct analysis *analysis, const struct origin *origin)
{
    if (!origin) {
        return (collato_origin){analysis->catalog->binary->name, TEXT("the default"), {0, 0}};
    }
    collato_text source = origin->column.data ? origin->column : TEXT("a COLLATE clause");
    if (origin->table.data) {
        source = arena_format(analysis->arena, "%.*s.%.*s", TEXT_ARGUMENTS(origin->table), TEXT_ARGUMENTS(source));
    }
    return (collato_origin){origin->collation->name, source, origin->span};
}

collato_text expression_with_collate(const struct analysis *analysis, const struct expression *expression,
                                     const struct catalog_collation *collation)
{
    struct buffer out = {.arena = analysis->arena};
    buffer_format(&out, expression_is_primary(expression) ? "%.*s" : "(%.*s)",
                  TEXT_ARGUMENTS(text_slice(analysis->source, expression->span)));
    buffer_add_collate(&out, collation->name);
    return buffer_text(&out);
}

static void fix_by_collate(const struct analysis *analysis, const struct use *use, collato_diagnostic *diagnostic)
{
    const struct expression *side = use->left ? use->left : use->right;
    if (side) {
        diagnostic->fix_kind = COLLATO_FIX_REPLACE;
        diagnostic->fix = expression_with_collate(analysis, side, use->derivation.collation);
        diagnostic->fix_span = side->span;
    }
}

/* USING and * have no expression to put a COLLATE on, and plain SQLite's objects know other names for collations. So
 * the losing column takes the winner's. */
static void fix_by_migration(const struct analysis *analysis, const struct derivation *derivation,
                             collato_diagnostic *diagnostic)
{
    struct buffer fix = {.arena = analysis->arena};
    buffer_add(&fix, TEXT("ALTER TABLE "));
    advice_add_qualified(&fix, derivation->rival->schema, derivation->rival->table);
    buffer_add(&fix, TEXT(" MODIFY COLUMN "));
    buffer_add_name(&fix, derivation->rival->column);
    buffer_add_collate(&fix, derivation->collation->name);
    buffer_add_byte(&fix, ';');
    diagnostic->help = TEXT("name the columns and add a COLLATE, or give both columns one collation");
    diagnostic->fix_kind = COLLATO_FIX_EXECUTE;
    diagnostic->fix = buffer_text(&fix);
}

static collato_diagnostic describe_conflict(const struct analysis *analysis, const struct use *use)
{
    const struct derivation *derivation = &use->derivation;
    collato_diagnostic diagnostic = {.code = COLLATO_CODE_COLLATION_CONFLICT,
                                     .first = origin_describe(analysis, derivation->origin),
                                     .second = origin_describe(analysis, derivation->rival),
                                     .help = TEXT("say which collation you mean")};
    diagnostic.message =
        arena_format(analysis->arena, "%.*s from %.*s meets %.*s from %.*s; the left wins",
                     TEXT_ARGUMENTS(diagnostic.first.collation), TEXT_ARGUMENTS(diagnostic.first.source),
                     TEXT_ARGUMENTS(diagnostic.second.collation), TEXT_ARGUMENTS(diagnostic.second.source));
    if (derivation->strength == STRENGTH_EXPLICIT && derivation->rival->span.end > 0) {
        struct buffer fix = {.arena = analysis->arena};
        buffer_add_string(&fix, "COLLATE ");
        buffer_add_name(&fix, derivation->collation->name);
        diagnostic.fix_kind = COLLATO_FIX_REPLACE;
        diagnostic.fix = buffer_text(&fix);
        diagnostic.fix_span = derivation->rival->span;
    } else if ((use->legacy || (!use->left && !use->right)) && derivation->rival->table.data) {
        fix_by_migration(analysis, derivation, &diagnostic);
    } else {
        fix_by_collate(analysis, use, &diagnostic);
    }
    return diagnostic;
}

/* The one * among the results that a use compares, or NULL. */
static const struct result_column *lone_star(const struct use *use)
{
    const struct result_list *results = &(use->arm ? use->arm : use->select->arms)->results;
    const struct result_column *star = NULL;
    size_t count = 0;
    for (size_t i = 0; i < results->count; i++) {
        star = results->items[i].expression ? star : &results->items[i];
        count += !results->items[i].expression;
    }
    return count == 1 ? star : NULL;
}

static void add_starred_column(struct buffer *out, const struct result_column *star, const struct field *field)
{
    const struct value *value = &field->value;
    buffer_add_string(out, out->length > 0 ? ", " : "");
    if (star->table.text.data) {
        buffer_add_name(out, star->table.text);
        buffer_add_byte(out, '.');
    }
    buffer_add_name(out, field->name);
    if (value->native.collation && !catalog_collations_agree(value->native.collation, value->derivation.collation)) {
        buffer_add_collate(out, value->derivation.collation->name);
        buffer_add_string(out, " AS ");
        buffer_add_name(out, field->name);
    }
}

/* Writes out the columns of *, unless two of them share a name. */
static void fix_by_naming_columns(const struct analysis *analysis, const struct use *use,
                                  collato_diagnostic *diagnostic)
{
    const struct result_column *star = lone_star(use);
    struct buffer fix = {.arena = analysis->arena};
    struct name_map named = {0};
    for (size_t i = 0; star && i < use->columns.count; i++) {
        struct field *field = &use->columns.items[i];
        if (field->expression) {
            continue;
        }
        if (name_map_get(&named, field->name)) {
            return;
        }
        name_map_put(&named, analysis->arena, field->name, field);
        add_starred_column(&fix, star, field);
    }
    if (star) {
        diagnostic->fix_kind = COLLATO_FIX_REPLACE;
        diagnostic->fix = buffer_text(&fix);
        diagnostic->fix_span = star->span;
    }
}

static collato_diagnostic describe_difference(const struct analysis *analysis, const struct use *use)
{
    collato_diagnostic diagnostic = {
        .code = COLLATO_CODE_SQLITE_DIFFERS,
        .message = arena_format(analysis->arena, "this compares under %.*s, where plain SQLite would choose %.*s",
                                TEXT_ARGUMENTS(use->derivation.collation->name), TEXT_ARGUMENTS(use->native->name)),
        .first = origin_describe(analysis, use->derivation.origin),
        .second = {use->native->name, TEXT("SQLite's own rules"), {0, 0}},
        .help = TEXT("if this SQL also runs on plain SQLite, name the collation")};
    bool starred = !use->left && (use->kind == USE_DISTINCT || use->kind == USE_SET);
    (starred ? fix_by_naming_columns : fix_by_collate)(analysis, use, &diagnostic);
    return diagnostic;
}

/* Plain SQLite lets a later arm give a compound query its collation, and we know only the first arm's choice. */
static bool differs(const struct use *use)
{
    bool known = use->kind != USE_SET || use->left_value->native.collation;
    return known && !catalog_collations_agree(use->native, use->derivation.collation);
}

void report_uses(const struct analysis *analysis, const struct severities *severities, bool notes,
                 collato_diagnostics *diagnostics)
{
    collato_diagnostic previous = {0};
    for (size_t i = 0, reported = 0; analysis->collated && i < analysis->use_count && reported < MOST_PER_STATEMENT;
         i++) {
        const struct use *use = &analysis->uses[i];
        /* What plain SQLite wrote is reported only on request, so that strict mode never refuses it. */
        if ((use->legacy && !notes) || (!use->derivation.rival && !(notes && differs(use)))) {
            continue;
        }
        collato_diagnostic diagnostic =
            use->derivation.rival ? describe_conflict(analysis, use) : describe_difference(analysis, use);
        diagnostic.source = analysis->source;
        diagnostic.span = use->span;
        bool repeats =
            diagnostic.span.start == previous.span.start && text_equals(diagnostic.message, previous.message);
        if (!repeats && !diagnostics_add(diagnostics, severities, &diagnostic)) {
            arena_escape(analysis->arena, COLLATO_ERROR_MEMORY);
        }
        previous = diagnostic;
        reported += use->derivation.rival != NULL;
        notes &= diagnostics->count < MOST_PER_STATEMENT;
    }
}
