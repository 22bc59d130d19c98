/* The time of one translation, with its diagnostics and its release, on a catalog of 1,000 tables of 20 columns.
 *
 * Each figure is the best of several rounds, in processor time. A round translates a column of every table. */
#include "bench/support/bench.h"
#include "core/base/text.h"

#include <collato/translate.h>

#include <stdio.h>

enum {
    TABLES = 1000,
    COLUMNS = 20,
    ROUNDS = 30,
    TARGET_MICROSECONDS = 10
};

static char table_names[TABLES][16];

static collato_catalog *make_catalog(collato_dialect dialect)
{
    collato_catalog *catalog;
    collato_error *error = NULL;
    bench_check(collato_catalog_create(&(collato_catalog_info){sizeof(collato_catalog_info), .dialect = dialect},
                                       &catalog, &error),
                &error);
    for (size_t i = 0; i < TABLES; i++) {
        snprintf(table_names[i], sizeof table_names[i], "table_%zu", i);
        collato_table_info table = {sizeof table, .name = text_of(table_names[i])};
        bench_check(collato_catalog_add_table(catalog, &table, &error), &error);
        for (size_t j = 0; j < COLUMNS; j++) {
            char name[16];
            snprintf(name, sizeof name, "column_%zu", j);
            collato_column_info column = {sizeof column, text_of(name), TEXT("TEXT"), .collation = TEXT("NOCASE")};
            bench_check(collato_catalog_add_column(catalog, &column, &error), &error);
        }
    }
    return catalog;
}

static double microseconds_each(const collato_catalog *catalog, const collato_request *request)
{
    double best = 1;
    collato_error *error = NULL;
    for (size_t round = 0; round < ROUNDS; round++) {
        double start = bench_seconds();
        for (size_t i = 0; i < TABLES; i++) {
            collato_operand column = {sizeof column, COLLATO_OPERAND_COLUMN, .table = text_of(table_names[i]),
                                      .column = TEXT("column_19")};
            collato_translation *translation;
            bench_check(collato_translate(catalog, request, &column, NULL, &translation, &error), &error);
            collato_translation_free(translation);
        }
        double seconds = bench_seconds() - start;
        best = seconds < best ? seconds : best;
    }
    return best * 1e6 / TABLES;
}

int main(void)
{
    static const struct {
        const char *name;
        collato_operation operation;
        collato_comparison comparison;
    } CASES[] = {
        {"equals, OrdinalIgnoreCase", COLLATO_OPERATION_EQUALS, COLLATO_COMPARISON_ORDINAL_IGNORE_CASE},
        {"equals, Ordinal", COLLATO_OPERATION_EQUALS, COLLATO_COMPARISON_ORDINAL},
        {"starts-with, casefold", COLLATO_OPERATION_STARTS_WITH, COLLATO_COMPARISON_CASEFOLD},
        {"order, CurrentCulture", COLLATO_OPERATION_ORDER, COLLATO_COMPARISON_CURRENT_CULTURE},
    };
    bench_table("Translation");
    for (collato_dialect dialect = COLLATO_DIALECT_SQLITE; dialect <= COLLATO_DIALECT_POSTGRESQL; dialect++) {
        collato_catalog *catalog = make_catalog(dialect);
        for (size_t i = 0; i < COUNT_OF(CASES); i++) {
            collato_request request = {sizeof request, CASES[i].operation, CASES[i].comparison,
                                       .culture = TEXT("tr-TR")};
            bench_report(dialect ? "microseconds, for PostgreSQL" : "microseconds, for SQLite", CASES[i].name,
                         microseconds_each(catalog, &request), BENCH_AT_MOST, TARGET_MICROSECONDS);
        }
        collato_catalog_free(catalog);
    }
    return 0;
}
