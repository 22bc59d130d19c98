/* Reads the operands that an index could hold:
 *
 *     operand: primary { :: type | COLLATE name }
 *     primary: name | function ( operand ) | CAST ( operand AS type ) | ( operand ) | string | parameter */
#include "core/postgres/check/examination.h"

enum {
    DEEPEST_OPERAND = 8
};

static bool is_name(struct lexeme lexeme)
{
    return lexeme.kind == LEXEME_WORD || lexeme.kind == LEXEME_QUOTED_NAME;
}

static bool accept(const struct examination *examination, struct operand *operand, const char *text)
{
    bool found = lexeme_is(lexeme_at(examination, operand->end), text);
    operand->end += found;
    return found;
}

/* Gives the last part of a qualified name, and the one before it. */
static collato_text read_name(const struct examination *examination, struct operand *operand, collato_text *qualifier)
{
    collato_text name = *qualifier = NO_TEXT;
    while (is_name(lexeme_at(examination, operand->end))) {
        *qualifier = name;
        name = lexeme_name(examination->task->arena, lexeme_at(examination, operand->end++));
        if (!accept(examination, operand, ".")) {
            break;
        }
    }
    return name;
}

/* A cast between the kinds of text hides nothing from an index. */
static bool read_text_type(const struct examination *examination, struct operand *operand)
{
    return accept(examination, operand, "text") || accept(examination, operand, "varchar") ||
           (accept(examination, operand, "character") && accept(examination, operand, "varying"));
}

/* The plan tells a second use of one alias apart by a suffix such as _1. */
static bool has_alias(const struct scan *scan, collato_text name)
{
    const char *alias = scan->alias.data;
    if (strncmp(alias, name.data, name.length) != 0) {
        return false;
    }
    const char *suffix = alias + name.length;
    return !*suffix || (*suffix == '_' && suffix[1] && !suffix[1 + strspn(suffix + 1, "0123456789")]);
}

/* A name that two tables of the statement could mean is left unknown. */
static void find_column(const struct examination *examination, collato_text qualifier, collato_text name,
                        struct operand *operand)
{
    for (const struct scan *scan = examination->scans; scan < examination->scans + examination->scan_count; scan++) {
        size_t column =
            !qualifier.data || has_alias(scan, qualifier) ? model_column_named(scan->table, name) : NO_COLUMN;
        if (column == NO_COLUMN || scan->table->columns[column].affinity != AFFINITY_TEXT) {
            continue;
        }
        if (operand->scan && operand->scan->table != scan->table) {
            operand->scan = NULL;
            return;
        }
        if (!operand->scan || (operand->scan->uses_index && !scan->uses_index)) {
            operand->scan = scan;
            operand->column = column;
        }
    }
}

static bool read_operand(const struct examination *examination, struct operand *operand, size_t depth);

static bool read_primary(const struct examination *examination, struct operand *operand, size_t depth)
{
    struct lexeme first = lexeme_at(examination, operand->end);
    if (first.kind == LEXEME_STRING || first.kind == LEXEME_PARAMETER) {
        operand->constant = first.kind == LEXEME_STRING ? first.text : NO_TEXT;
        operand->end++;
        return true;
    }
    collato_text qualifier;
    collato_text name = read_name(examination, operand, &qualifier);
    if (!accept(examination, operand, "(")) {
        if (name.data) {
            find_column(examination, qualifier, name, operand);
        }
        return name.data;
    }
    if (lexeme_is_among(first, "and by having not on or when where ") ||
        !read_operand(examination, operand, depth + 1)) {
        return false;
    }
    if (lexeme_is(first, "cast")) {
        return accept(examination, operand, "as") && read_text_type(examination, operand) &&
               accept(examination, operand, ")");
    }
    if (name.data) {
        /* A call around another, or around a COLLATE, is no form that we can name an index for. */
        operand->scan = operand->function.data || operand->collation.data ? NULL : operand->scan;
        operand->function = name;
        operand->constant = NO_TEXT;
    }
    return accept(examination, operand, ")");
}

static bool read_operand(const struct examination *examination, struct operand *operand, size_t depth)
{
    bool read = depth < DEEPEST_OPERAND && read_primary(examination, operand, depth);
    while (read) {
        collato_text qualifier;
        if (accept(examination, operand, "::")) {
            read = read_text_type(examination, operand);
        } else if (accept(examination, operand, "collate")) {
            operand->collation = read_name(examination, operand, &qualifier);
        } else {
            break;
        }
    }
    return read;
}

bool operand_read(const struct examination *examination, size_t first, struct operand *out)
{
    struct operand operand = {.first = first, .end = first};
    bool read = read_operand(examination, &operand, 0);
    *out = read ? operand : (struct operand){.first = first, .end = first};
    return read;
}
