/* Finds the filters, joins and sorts of a statement that miss a column's index because of a collation or a change of
 * case. One is reported only if the plan does without an index there, and no index has the form that it compares. */
#include "core/postgres/check/examination.h"
#include "core/translate/postgresql/helpers.h"
#include "core/translate/postgresql/index.h"

enum activity {
    COMPARING,
    MATCHING_PREFIX, /* A range can stand for it only in code point order. */
    MATCHING_WITHOUT_CASE,
    SORTING
};

/* What a column may be wrapped in and still count as compared, or as indexed. */
static const char *const WRAPPERS[] = {NULL,
                                       "lower",
                                       "upper",
                                       "collato_lower",
                                       "collato_upper",
                                       "collato_lower_invariant",
                                       "collato_upper_invariant",
                                       HELPER_NOCASE,
                                       HELPER_CASEFOLD,
                                       HELPER_ORDINAL};

struct site {
    const struct examination *examination;
    enum activity activity;
    const struct operand *operand;
    const struct operand *other;
    const struct catalog_table *table;
    const struct catalog_column *column;
    struct server_form form;
};

static const struct catalog_column *column_of(const struct operand *operand)
{
    return &operand->scan->table->columns[operand->column];
}

static collato_span span_of(const struct examination *examination, const struct operand *operand)
{
    return (collato_span){lexeme_at(examination, operand->first).span.start,
                          lexeme_at(examination, operand->end - 1).span.end};
}

static collato_origin origin_of(const struct examination *examination, const struct operand *operand)
{
    return (collato_origin){
        column_of(operand)->collation->name,
        arena_format(examination->task->arena, "%s.%s", operand->scan->table->name.data, column_of(operand)->name.data),
        span_of(examination, operand)};
}

/* The collation that a column brings to a comparison. The default yields to any other. */
static collato_text implicit_collation(const struct operand *operand)
{
    collato_text name = operand->scan ? column_of(operand)->collation->stored : NO_TEXT;
    return text_equals(name, TEXT("default")) ? NO_TEXT : name;
}

static collato_text derived_collation(const struct operand *operand, const struct operand *other)
{
    collato_text choices[] = {operand->collation, other->collation, implicit_collation(operand),
                              implicit_collation(other)};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        if (choices[i].data) {
            return choices[i];
        }
    }
    return TEXT("default");
}

/* Whether a part of the plan, where each column has its table's alias, names the site's. */
static bool plan_mentions(const struct site *site, collato_text plan)
{
    struct arena *arena = site->examination->task->arena;
    struct lexeme before = {0};
    for (struct lexeme lexeme = lexeme_after(plan, before); lexeme.kind != LEXEME_END;
         lexeme = lexeme_after(plan, lexeme)) {
        if (lexeme_is(lexeme, ".") && text_equals(lexeme_name(arena, before), site->operand->scan->alias) &&
            text_equals(lexeme_name(arena, lexeme_after(plan, lexeme)), site->column->name)) {
            return true;
        }
        before = lexeme;
    }
    return false;
}

static bool plan_goes_without_index(const struct site *site)
{
    const struct scan *scan = site->operand->scan;
    if (scan->uses_index) {
        return false;
    }
    if (site->activity == SORTING) {
        return plan_mentions(site, site->examination->sort_keys);
    }
    return plan_mentions(site, site->other->scan ? site->examination->join_filters : scan->filter);
}

/* An index that starts with the column in another form, unless there is one in this form too. */
static const struct catalog_index *missed_index(const struct site *site)
{
    const struct catalog_index *missed = NULL;
    for (const struct catalog_index *index = site->table->indexes;
         index < site->table->indexes + site->table->index_count; index++) {
        if (site->activity != MATCHING_WITHOUT_CASE &&
            server_form_matches(&site->form, site->table, site->operand->column, index->terms)) {
            return NULL;
        }
        for (size_t i = 0; !missed && !index->where.length && i < COUNT_OF(WRAPPERS); i++) {
            struct server_form form = {WRAPPERS[i], server_name_in_catalog(index->terms->collation)};
            missed = server_form_matches(&form, site->table, site->operand->column, index->terms) ? index : NULL;
        }
    }
    return missed;
}

static collato_text new_index(const struct site *site)
{
    struct arena *arena = site->examination->task->arena;
    struct buffer fix = {.arena = arena};
    const char *collation = site->form.collation.text;
    collato_postgres_target target = {
        .schema = site->table->schema, .table = site->table->name, .column = site->column->name};
    const char *helper = site->form.helper;
    server_add_index_in_form(&fix, &target, &site->form,
                             arena_format(arena, "%s%s%s", helper ? helper : "", helper ? "_" : "", collation));
    return buffer_text(&fix);
}

static void report_missed(const struct site *site, const struct catalog_index *index)
{
    const struct examination *examination = site->examination;
    struct arena *arena = examination->task->arena;
    collato_origin column = origin_of(examination, site->operand);
    const char *helper = site->form.helper;
    const char *activity = site->activity == SORTING ? "sort" : site->other->scan ? "join" : "filter";
    collato_diagnostic diagnostic = {
        .code = COLLATO_CODE_INDEX_UNUSABLE,
        .source = examination->sql,
        .span = column.span,
        .first = {arena_copy(arena, text_of(site->form.collation.text)), arena_format(arena, "this %s", activity),
                  column.span},
        .second = {.collation = index->terms->collation->name,
                   .source = arena_format(arena, "index %s", index->name.data)},
        .help = TEXT("create an index in the form that is compared, or compare in the form of the index")};
    if (site->activity == MATCHING_WITHOUT_CASE) {
        diagnostic.message =
            arena_format(arena, "ILIKE can't use index %s on %s", index->name.data, column.source.data);
        diagnostic.help = TEXT("ILIKE is not the host's comparison either; `collato translate` prints one that is, and "
                               "the index that serves it");
    } else {
        diagnostic.message = arena_format(arena, "this %s can't use index %s: it compares %s%s%s%s under %s", activity,
                                          index->name.data, helper ? helper : "", helper ? "(" : "", column.source.data,
                                          helper ? ")" : "", site->form.collation.text);
        diagnostic.fix_kind = COLLATO_FIX_EXECUTE;
        diagnostic.fix = new_index(site);
    }
    task_report(examination->task, examination->out, NULL, &diagnostic);
}

static bool is_wrapper(collato_text function)
{
    for (size_t i = 0; i < COUNT_OF(WRAPPERS); i++) {
        if (text_equals(function, text_of(WRAPPERS[i]))) {
            return true;
        }
    }
    return false;
}

static void examine_side(const struct examination *examination, enum activity activity, const struct operand *operand,
                         const struct operand *other)
{
    if (!operand->scan || operand->scan == other->scan || !is_wrapper(operand->function)) {
        return;
    }
    collato_text collation = activity == MATCHING_PREFIX ? TEXT("C") : derived_collation(operand, other);
    struct site site = {examination,
                        activity,
                        operand,
                        other,
                        operand->scan->table,
                        column_of(operand),
                        {operand->function.data, server_name_fitting(NO_TEXT, collation)}};
    const struct catalog_index *index = missed_index(&site);
    if (index && plan_goes_without_index(&site)) {
        report_missed(&site, index);
    }
}

/* The server plans such a comparison, and fails when it first has to make it. */
static bool report_conflict(const struct examination *examination, const struct operand *left,
                            const struct operand *right)
{
    if (left->collation.data || right->collation.data || !implicit_collation(left).data ||
        !implicit_collation(right).data || column_of(left)->collation == column_of(right)->collation) {
        return false;
    }
    struct arena *arena = examination->task->arena;
    struct buffer fix = {.arena = arena};
    collato_diagnostic diagnostic = {.code = COLLATO_CODE_COLLATION_CONFLICT,
                                     .source = examination->sql,
                                     .first = origin_of(examination, left),
                                     .second = origin_of(examination, right),
                                     .help = TEXT("name the collation that is meant"),
                                     .fix_kind = COLLATO_FIX_REPLACE};
    diagnostic.span = (collato_span){diagnostic.first.span.start, diagnostic.second.span.end};
    diagnostic.message =
        arena_format(arena, "%s has %s but %s has %s, and the server refuses to choose", diagnostic.first.source.data,
                     diagnostic.first.collation.data, diagnostic.second.source.data, diagnostic.second.collation.data);
    buffer_add(&fix, text_slice(examination->sql, diagnostic.second.span));
    buffer_add_string(&fix, " COLLATE ");
    server_add_name(&fix, implicit_collation(left));
    diagnostic.fix = buffer_text(&fix);
    diagnostic.fix_span = diagnostic.second.span;
    task_report(examination->task, examination->out, NULL, &diagnostic);
    return true;
}

/* This too is planned, and fails at the first row. */
static bool report_refused_pattern(const struct examination *examination, const struct operand *text,
                                   const struct operand *pattern, bool is_like)
{
    if (!text->scan || text->collation.data || pattern->collation.data ||
        (is_like && examination->task->server->version >= FIRST_SERVER_WITH_LOOSE_LIKE)) {
        return false;
    }
    const collato_collation_info *info = &model_collation_of(column_of(text)->collation)->info;
    if (!(info->flags & COLLATO_COLLATION_NONDETERMINISTIC) || info->provider == COLLATO_PROVIDER_CITEXT) {
        return false;
    }
    struct arena *arena = examination->task->arena;
    collato_origin column = origin_of(examination, text);
    collato_diagnostic diagnostic = {
        .code = COLLATO_CODE_INEXACT,
        .message = arena_format(
            arena, "the server refuses to match %s with a pattern, since its collation is nondeterministic",
            column.source.data),
        .source = examination->sql,
        .span = column.span,
        .first = column,
        .help = TEXT("match by code point, or use the search that `collato translate` prints"),
        .fix_kind = COLLATO_FIX_REPLACE,
        .fix = arena_format(arena, "%.*s COLLATE \"C\"", TEXT_ARGUMENTS(text_slice(examination->sql, column.span))),
        .fix_span = column.span};
    task_report(examination->task, examination->out, NULL, &diagnostic);
    return true;
}

/* Of a pattern that is a parameter nothing is known. */
static bool has_prefix(const struct operand *pattern)
{
    const char *quote = pattern->constant.data ? memchr(pattern->constant.data, '\'', pattern->constant.length) : NULL;
    return quote && !strchr("%_'", quote[1]);
}

static void examine_match(const struct examination *examination, const struct operand *text, struct lexeme word)
{
    struct operand pattern;
    bool is_like = lexeme_is_among(word, "like ~~ ");
    operand_read(examination, text->end + 1, &pattern);
    if (!report_refused_pattern(examination, text, &pattern, is_like) && !lexeme_is_among(word, "~ ~* ") &&
        (has_prefix(&pattern) || (!pattern.constant.data && !is_like))) {
        examine_side(examination, lexeme_is_among(word, "ilike ~~* ") ? MATCHING_WITHOUT_CASE : MATCHING_PREFIX, text,
                     &pattern);
    }
}

static bool is_assignment(const struct examination *examination, const struct operand *left, bool in_set)
{
    return in_set && lexeme_is_among(lexeme_at(examination, left->first - 1), "set , ");
}

/* Examines what starts with this operand, and says whether it was a comparison or a sort. */
static bool examine_operand(const struct examination *examination, const struct operand *left)
{
    struct lexeme before = lexeme_at(examination, left->first - 1);
    struct lexeme before_that = lexeme_at(examination, left->first - 2);
    struct lexeme after = lexeme_at(examination, left->end);
    struct operand right = {0};
    if (lexeme_is(before_that, "order") && lexeme_is(before, "by") &&
        (after.kind != LEXEME_SYMBOL || lexeme_is_among(after, ", ) "))) {
        examine_side(examination, SORTING, left, &right);
    } else if (lexeme_is(before_that, "starts_with") && lexeme_is(after, ",")) {
        examine_side(examination, MATCHING_PREFIX, left, &right);
    } else if (lexeme_is_among(after, "in between ")) {
        examine_side(examination, COMPARING, left, &right);
    } else if (lexeme_is_among(after, "like ~~ ilike ~~* ^@ ~ ~* ")) {
        examine_match(examination, left, after);
    } else if (lexeme_is_among(after, "= < > <= >= <> != ")) {
        operand_read(examination, left->end + 1, &right);
        if (!report_conflict(examination, left, &right) && !lexeme_is_among(after, "<> != ")) {
            examine_side(examination, COMPARING, left, &right);
            examine_side(examination, COMPARING, &right, left);
        }
    } else {
        return false;
    }
    return true;
}

void comparisons_examine(const struct examination *examination)
{
    bool in_set = false;
    for (size_t i = 1; i < examination->lexeme_count; i++) {
        struct lexeme before = lexeme_at(examination, i - 1);
        struct operand left;
        in_set = lexeme_is(before, "set") || (in_set && !lexeme_is_among(before, "where returning "));
        if (!lexeme_is_among(before, ". :: || collate ") && operand_read(examination, i, &left) &&
            !is_assignment(examination, &left, in_set) && examine_operand(examination, &left)) {
            i = left.end;
        }
    }
}
