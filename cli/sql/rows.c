/* The formats that print each row as it comes. */
#include "cli/sql/rows.h"

#include "cli/output.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

bool rows_next(struct rows *rows)
{
    int32_t has_row = 0;
    if (!rows->out_of_memory && !ferror(stdout)) {
        collato_statement_step(rows->statement, &has_row, &rows->error);
    }
    rows->has_row = has_row && !rows->error;
    return rows->has_row;
}

collato_text rows_text(struct rows *rows, size_t column)
{
    collato_text text = collato_statement_column_text(rows->statement, column);
    rows->out_of_memory |= !text.data && collato_statement_column_type(rows->statement, column) != COLLATO_TYPE_NULL;
    return text;
}

void print_blob(collato_text bytes)
{
    static const char digits[] = "0123456789ABCDEF";
    fputs("X'", stdout);
    for (size_t i = 0; i < bytes.length; i++) {
        putchar_unlocked(digits[(uint8_t)bytes.data[i] >> 4]);
        putchar_unlocked(digits[bytes.data[i] & 0xF]);
    }
    putchar_unlocked('\'');
}

void print_list(struct rows *rows)
{
    for (; rows->has_row; rows_next(rows)) {
        for (size_t i = 0; i < rows->column_count; i++) {
            output_text(rows_text(rows, i));
            putchar_unlocked(i + 1 < rows->column_count ? '|' : '\n');
        }
    }
}

/* With the fewest digits that read back as the same number. Neither JSON nor CSV has a word for infinity. */
static void print_real(double real)
{
    char digits[32];
    if (isinf(real)) {
        fputs(real < 0 ? "-9e999" : "9e999", stdout);
        return;
    }
    for (int precision = DBL_DIG; precision <= DBL_DECIMAL_DIG; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, real);
        if (strtod(digits, NULL) == real) {
            break;
        }
    }
    printf("%s%s", digits, strpbrk(digits, ".e") ? "" : ".0");
}

static void print_csv_value(struct rows *rows, size_t column, bool raw)
{
    switch (collato_statement_column_type(rows->statement, column)) {
    case COLLATO_TYPE_NULL:
        /* Readers skip an empty line. */
        fputs(rows->column_count == 1 ? "\"\"" : "", stdout);
        break;
    case COLLATO_TYPE_INTEGER:
        output_text(rows_text(rows, column));
        break;
    case COLLATO_TYPE_REAL:
        print_real(collato_statement_column_real(rows->statement, column));
        break;
    case COLLATO_TYPE_TEXT:
        output_csv_cell(rows_text(rows, column), raw);
        break;
    case COLLATO_TYPE_BLOB:
        print_blob(rows_text(rows, column));
    }
}

void print_csv(struct rows *rows, bool raw)
{
    for (size_t i = 0; i < rows->column_count; i++) {
        output_csv_cell(collato_statement_column_name(rows->statement, i), raw);
        putchar_unlocked(i + 1 < rows->column_count ? ',' : '\n');
    }
    for (; rows->has_row; rows_next(rows)) {
        for (size_t i = 0; i < rows->column_count; i++) {
            print_csv_value(rows, i, raw);
            putchar_unlocked(i + 1 < rows->column_count ? ',' : '\n');
        }
    }
}

static void print_json_value(struct rows *rows, size_t column)
{
    switch (collato_statement_column_type(rows->statement, column)) {
    case COLLATO_TYPE_INTEGER:
        output_text(rows_text(rows, column));
        break;
    case COLLATO_TYPE_REAL:
        print_real(collato_statement_column_real(rows->statement, column));
        break;
    case COLLATO_TYPE_BLOB:
        putchar_unlocked('"');
        print_blob(rows_text(rows, column));
        putchar_unlocked('"');
        break;
    default:
        output_json_string(rows_text(rows, column));
    }
}

static bool is_taken(char *const *keys, size_t count, const char *key)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(keys[i], key) == 0) {
            return true;
        }
    }
    return false;
}

/* A JSON reader keeps one value for each key, so a repeated name gets its column's number: a, a:2. */
static char *unique_key(char *const *keys, size_t column, collato_text name)
{
    size_t size = name.length + sizeof ":18446744073709551615";
    char *key = malloc(size);
    if (key) {
        snprintf(key, size, "%.*s", TEXT_ARGUMENTS(name));
        for (size_t number = column + 1; is_taken(keys, column, key); number++) {
            snprintf(key + name.length, size - name.length, ":%zu", number);
        }
    }
    return key;
}

static void print_json_rows(struct rows *rows, char *const *keys)
{
    putchar_unlocked('[');
    while (rows->has_row) {
        for (size_t i = 0; i < rows->column_count; i++) {
            putchar_unlocked(i ? ',' : '{');
            output_json_string(text_of(keys[i]));
            putchar_unlocked(':');
            print_json_value(rows, i);
        }
        fputs(rows_next(rows) ? "},\n" : "}", stdout);
    }
    puts("]");
}

void print_json(struct rows *rows)
{
    char **keys = calloc(rows->column_count, sizeof *keys);
    size_t count = 0;
    while (keys && count < rows->column_count &&
           (keys[count] = unique_key(keys, count, collato_statement_column_name(rows->statement, count)))) {
        count++;
    }
    if (keys && count == rows->column_count) {
        print_json_rows(rows, keys);
    } else {
        rows->out_of_memory = true;
    }
    while (count > 0) {
        free(keys[--count]);
    }
    free(keys);
}
