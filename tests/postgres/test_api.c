/* The C API on a server: the suite of comparisons that runs on SQLite, the helpers, and the catalog. */
#include "core/base/buffer.h"
#include "core/collation/utf.h"
#include "tests/catalog/description.h"
#include "tests/postgres/server.h"
#include "tests/translate/host.h"

#include <collato/check.h>

#include <stdio.h>
#include <unicode/uchar.h>
#include <unicode/ustring.h>

static collato_request request_for(const struct host_rule *rule, collato_operation operation)
{
    return (collato_request){.size = sizeof(collato_request),
                             .operation = operation,
                             .comparison = rule->comparison,
                             .culture = text_of(rule->culture),
                             .compare_options = rule->options,
                             .flags = COLLATO_REQUEST_ALLOW_INEXACT};
}

static void create_collation(collato_text name)
{
    collato_postgres_target target = {.size = sizeof target, .collation = name};
    server_run_made(collato_postgres_collation_sql(&target, &sql, &error));
}

static int prepare_schema(void **state)
{
    test_server_clear(state);
    server_run_made(collato_postgres_helpers_sql(&sql, &error));
    for (size_t i = 0; i < HOST_RULE_COUNT; i++) {
        collato_request request = request_for(&HOST_RULES[i], COLLATO_OPERATION_EQUALS);
        collato_string *name;
        assert_ok(collato_request_collation(&request, &name, &error));
        create_collation(collato_string_text(name));
        collato_string_free(name);
    }
    server_run(
        "CREATE EXTENSION citext; CREATE DOMAIN label AS varchar(40); SET enable_seqscan = off; SET enable_sort = off");
    return 0;
}

static const collato_catalog *create_hard_strings(const char *type)
{
    struct buffer script = {0};
    buffer_format(&script, "DROP TABLE IF EXISTS t; CREATE TABLE t(id integer, v %s); INSERT INTO t VALUES ", type);
    for (size_t i = 0; i < HARD_STRING_COUNT; i++) {
        buffer_format(&script, "(%zu, ", i);
        buffer_add_quoted(&script, text_of(HARD_STRINGS[i]), '\'');
        buffer_add_string(&script, "), ");
    }
    buffer_format(&script, "(%zu, NULL); CREATE INDEX own ON t(v)", HARD_STRING_COUNT);
    server_run(script.data);
    buffer_free(&script);
    return test_server_catalog();
}

/* Puts the translation in place of the one "%s" of `query`. */
static const char *run(const char *query, collato_request request, const collato_operand *right, const char *value)
{
    char sql[1024];
    collato_operand parameter = {.size = sizeof parameter, .sql = TEXT("$1")};
    collato_translation *translation = translate_column(
        test_server_catalog(), request, right || request.operation >= COLLATO_OPERATION_ORDER ? right : &parameter);
    snprintf(sql, sizeof sql, query, collato_translation_describe(translation)->sql.data);
    collato_translation_free(translation);
    return server_rows(sql, value);
}

/* Runs the fix of the request's host-mismatch, if it has one. */
static bool apply_fix(collato_request request)
{
    collato_translation *translation = translate_column(test_server_catalog(), request, NULL);
    const collato_diagnostic *first = collato_diagnostics_at(collato_translation_diagnostics(translation), 0);
    bool mismatched = first && first->code == COLLATO_CODE_HOST_MISMATCH;
    if (mismatched) {
        server_run(first->fix.data);
    }
    collato_translation_free(translation);
    return mismatched;
}

static void the_rows_are_the_hosts_on_a_column_of_any_collation(void **state)
{
    (void)state;
    static const char *const TYPES[] = {"text",
                                        "varchar(40) COLLATE \"C\"",
                                        "text COLLATE \"sv-SE-x-icu\"",
                                        "text COLLATE \"collato_NOCASE\"",
                                        "text COLLATE \"collato_tr_TR_NOCASE\"",
                                        "citext",
                                        "label"};
    size_t stride = 1 + 20 / test_rounds(1);
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        struct engine engine = {create_hard_strings(TYPES[i]), COLLATO_REQUEST_ALLOW_INEXACT, "$1", false, server_rows};
        for (size_t rule = 0; rule < HOST_RULE_COUNT; rule++) {
            bool exhaustive = i == 0 && !HOST_RULES[rule].icu_locale;
            host_check(&engine, &HOST_RULES[rule], exhaustive ? 0 : (3 * i + rule) % stride, exhaustive ? 1 : stride);
        }
    }
}

static void the_suggested_index_is_used_and_ends_the_mismatch(void **state)
{
    (void)state;
    static const char *const TYPES[] = {"varchar(40) COLLATE \"collato_sv_SE\"", "citext"};
    for (size_t i = 0; i < COUNT_OF(TYPES) * HOST_RULE_COUNT; i++) {
        const struct host_rule *rule = &HOST_RULES[i % HOST_RULE_COUNT];
        create_hard_strings(TYPES[i / HOST_RULE_COUNT]);
        collato_request order = request_for(rule, COLLATO_OPERATION_ORDER);
        collato_request lookup =
            request_for(rule, rule->icu_locale ? COLLATO_OPERATION_EQUALS : COLLATO_OPERATION_STARTS_WITH);
        apply_fix(order);
        apply_fix(lookup);
        assert_false(apply_fix(order) || apply_fix(lookup));
        assert_null(strstr(run("EXPLAIN SELECT * FROM t ORDER BY %s", order, NULL, NULL), "Sort"));
        assert_text_holds(text_of(run("EXPLAIN SELECT * FROM t WHERE %s", lookup, NULL, "Öl")), "Index Cond");
        lookup.operation = COLLATO_OPERATION_EQUALS;
        assert_text_holds(text_of(run("EXPLAIN SELECT * FROM t WHERE %s", lookup, NULL, "Öl")), "Index Cond");
        struct engine engine = {test_server_catalog(), COLLATO_REQUEST_ALLOW_INEXACT, "$1", false, server_rows};
        host_check(&engine, rule, i % HARD_STRING_COUNT, HARD_STRING_COUNT);
    }
}

static void ordinal_equality_uses_the_index_of_a_nondeterministic_column(void **state)
{
    (void)state;
    create_hard_strings("text COLLATE \"collato_NOCASE\"");
    collato_request request = {.comparison = COLLATO_COMPARISON_ORDINAL};
    assert_text_holds(text_of(run("EXPLAIN SELECT * FROM t WHERE %s", request, NULL, "a")), "Index Cond");
    assert_false(apply_fix(request));
}

enum mapping {
    ORDINAL_UPPER,
    FOLDING,
    UPPER,
    LOWER
};

static void add_mapped(struct buffer *out, enum mapping mapping, UChar32 character)
{
    UChar units[8];
    UChar folded[8];
    int32_t length = 0;
    UErrorCode status = U_ZERO_ERROR;
    U16_APPEND_UNSAFE(units, length, character);
    if (mapping == FOLDING) {
        buffer_add_utf16(out, (struct utf16){folded, (size_t)u_strFoldCase(folded, 8, units, length, 0, &status)});
        return;
    }
    UChar32 mapped = mapping == ORDINAL_UPPER ? host_ordinal_upper(character)
                     : mapping == UPPER       ? u_toupper(character)
                                              : u_tolower(character);
    UVersionInfo age;
    u_charAge(mapped, age);
    buffer_add_character(out, (uint32_t)(age[0] > 15 ? character : mapped));
}

/* Each character goes alone, so that it takes its own path through a helper. Those without case are sampled. */
static void the_helpers_map_every_character_as_icu_does(void **state)
{
    (void)state;
    static const char *const HELPERS[] = {"collato_nocase", "collato_casefold", "collato_upper", "collato_lower"};
    for (enum mapping mapping = ORDINAL_UPPER; mapping <= LOWER; mapping++) {
        struct buffer text = {0};
        struct buffer expected = {0};
        for (UChar32 character = 1; character < 0x20000; character++) {
            UVersionInfo age;
            u_charAge(character, age);
            if (!U_IS_SURROGATE(character) && age[0] <= 15 &&
                (character < 0x2200 || character % 251 == 0 ||
                 u_hasBinaryProperty(character, UCHAR_CHANGES_WHEN_CASEMAPPED))) {
                buffer_add_character(&text, (uint32_t)character);
                add_mapped(&expected, mapping, character);
            }
        }
        buffer_add_byte(&expected, '\n');
        char sql[200];
        snprintf(sql, sizeof sql,
                 "SELECT string_agg(%s(c), '' ORDER BY n) FROM string_to_table($1, NULL) WITH ORDINALITY AS s(c, n)",
                 HELPERS[mapping]);
        assert_true(strcmp(server_rows(sql, text.data), expected.data) == 0);
        buffer_free(&text);
        buffer_free(&expected);
    }
    assert_server_rows("SELECT collato_lower('ΟΔΟΣ İ'), collato_lower_invariant('İI'), collato_upper_invariant('ıiſ'),"
                       "  collato_lower_turkish('İI'), collato_upper_turkish('ıiß'), collato_nocase(NULL)",
                       "οδοσ i|İi|ıIS|iı|Iİß|\n");
}

static void the_nearest_collation_to_nocase_differs_as_its_warning_says(void **state)
{
    (void)state;
    assert_server_rows(
        "SELECT string_agg(left((a = b COLLATE \"collato_NOCASE\")::text, 1), '') FROM (VALUES ('é', U&'e\\0301'),"
        "  ('ａ', 'a'), ('あ', 'ア'), ('ﬁ', 'fi'), (U&'a\\00AD', 'a'), ('ẞ', 'ß'), (U&'\\212A\\2126\\212B', 'kωå'),"
        "  (U&'\\0345', 'ι'), ('ß', 'ss'), ('ſ', 's')) AS pairs(a, b)",
        "tttttttfff\n");
}

static void length_and_substring_count_utf16_units(void **state)
{
    (void)state;
    assert_server_rows(
        "SELECT collato_length(v), collato_substring(v, 3), collato_substring(v, 1, 2), collato_substring(v, 2, 2),"
        "  collato_substring(v, 9), collato_substring(v, NULL) IS NULL, collato_substring(v, 0, 1) = 'A' "
        "FROM (VALUES ('a😀😀b' COLLATE \"collato_NOCASE\")) AS t(v)",
        "6|😀b|😀|\uFFFD\uFFFD||t|t\n");
}

static void lists_joins_and_host_nulls_work(void **state)
{
    (void)state;
    server_run("CREATE TABLE t(id integer, v text COLLATE \"sv-SE-x-icu\"); INSERT INTO t VALUES (1, 'Öl'), (2, 'x'), "
               "(3, NULL);"
               "CREATE TABLE u(w text COLLATE \"C\"); INSERT INTO u VALUES ('öL'), ('x')");
    const char *query = "SELECT id FROM t WHERE %s ORDER BY id";
    collato_request request = {.operation = COLLATO_OPERATION_IN, .comparison = COLLATO_COMPARISON_ORDINAL_IGNORE_CASE};
    collato_operand right = {sizeof right, COLLATO_OPERAND_ARRAY, .sql = TEXT("$1")};
    assert_string_equal(run(query, request, &right, "{ÖL,y}"), "1\n");
    right = (collato_operand){sizeof right, COLLATO_OPERAND_EXPRESSION, .sql = TEXT("SELECT w FROM u")};
    assert_string_equal(run(query, request, &right, NULL), "1\n2\n");
    right = (collato_operand){sizeof right, .sql = TEXT("")};
    assert_string_equal(run(query, request, &right, NULL), "");
    request = (collato_request){.comparison = COLLATO_COMPARISON_ORDINAL};
    right = (collato_operand){sizeof right, COLLATO_OPERAND_COLUMN, .table = TEXT("u"), .column = TEXT("w")};
    assert_string_equal(run("SELECT id FROM t, u WHERE %s", request, &right, NULL), "2\n");
    request.comparison = COLLATO_COMPARISON_COLUMN;
    assert_string_equal(run("SELECT id FROM t, u WHERE %s", request, &right, NULL), "2\n");
    request = (collato_request){.operation = COLLATO_OPERATION_LESS,
                                .comparison = COLLATO_COMPARISON_ORDINAL,
                                .flags = COLLATO_REQUEST_HOST_NULLS};
    assert_string_equal(run(query, request, NULL, "y"), "2\n3\n");
    request.operation = COLLATO_OPERATION_ORDER;
    assert_string_equal(run("SELECT id FROM t ORDER BY %s", request, NULL, NULL), "3\n2\n1\n");
}

static void a_query_after_in_keeps_the_rows_that_its_own_collation_would_merge(void **state)
{
    (void)state;
    server_run("CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false);"
               "CREATE TABLE t(v text COLLATE loose);"
               "INSERT INTO t SELECT v FROM unnest(ARRAY['e', 'é']) AS v, generate_series(1, 1000); ANALYZE t");
    collato_operand right = {sizeof right, COLLATO_OPERAND_EXPRESSION, .sql = TEXT("SELECT v FROM t")};
    static const collato_comparison RULES[] = {COLLATO_COMPARISON_ORDINAL, COLLATO_COMPARISON_ORDINAL_IGNORE_CASE,
                                               COLLATO_COMPARISON_INVARIANT_CULTURE};
    for (size_t i = 0; i < COUNT_OF(RULES); i++) {
        collato_request request = {.operation = COLLATO_OPERATION_IN, .comparison = RULES[i]};
        assert_string_equal(run("SELECT count(*) FROM t WHERE %s", request, &right, NULL), "2000\n");
    }
}

static collato_status try_without_catalog(collato_request request, const char *collation, const char *type)
{
    collato_operand column = {sizeof column, COLLATO_OPERAND_COLUMN, .collation = text_of(collation),
                              .type = text_of(type)};
    collato_translation *translation;
    request.size = sizeof request;
    request.dialect = COLLATO_DIALECT_POSTGRESQL;
    collato_status status = collato_translate(NULL, &request, &column, NULL, &translation, NULL);
    collato_translation_free(translation);
    return status;
}

static void what_is_inexact_is_refused_or_named(void **state)
{
    (void)state;
    collato_request request = {.comparison = COLLATO_COMPARISON_INVARIANT_CULTURE_IGNORE_CASE};
    assert_int_equal(try_without_catalog(request, NULL, NULL), COLLATO_ERROR_UNSUPPORTED);
    server_run("CREATE TABLE t(id integer, v text COLLATE \"collato_UNICODE_CI\"); INSERT INTO t VALUES (1, 'ア')");
    request.flags = COLLATO_REQUEST_ALLOW_INEXACT;
    collato_translation *translation = translate_column(test_server_catalog(), request, NULL);
    const collato_diagnostic *found = collato_diagnostics_at(collato_translation_diagnostics(translation), 0);
    assert_int_equal(found->code, COLLATO_CODE_INEXACT);
    assert_text_holds(found->message, "あ and ア");
    collato_translation_free(translation);
    assert_string_equal(run("SELECT id FROM t WHERE %s", request, NULL, "あ"), "1\n");

    request =
        (collato_request){.operation = COLLATO_OPERATION_CONTAINS, .comparison = COLLATO_COMPARISON_INVARIANT_CULTURE};
    assert_int_equal(try_without_catalog(request, NULL, NULL), COLLATO_ERROR_UNSUPPORTED);
    request.comparison = COLLATO_COMPARISON_COLUMN;
    assert_int_equal(try_without_catalog(request, "someone_elses", NULL), COLLATO_ERROR_UNSUPPORTED);
    assert_int_equal(try_without_catalog(request, "sv-SE-x-icu", NULL), COLLATO_OK);
    assert_int_equal(try_without_catalog(request, "collato_NOCASE", NULL), COLLATO_OK);
    request.comparison = COLLATO_COMPARISON_ORDINAL;
    assert_int_equal(try_without_catalog(request, NULL, "character(5)"), COLLATO_ERROR_UNSUPPORTED);
}

static void an_allowed_culture_search_is_right_on_ordinary_text(void **state)
{
    (void)state;
    server_run("CREATE TABLE t(id integer, v text); INSERT INTO t VALUES (1, '😀 CAFÉ'), (2, U&'cafe\\0301 noir'), (3, "
               "'cafe'), (4, '')");
    collato_request request =
        request_for(&(struct host_rule){.comparison = COLLATO_COMPARISON_INVARIANT_CULTURE_IGNORE_CASE},
                    COLLATO_OPERATION_INDEX_OF);
    assert_string_equal(run("SELECT %s FROM t", request, NULL, "café"), "3\n0\n-1\n-1\n");
    assert_string_equal(run("SELECT %s FROM t", request, NULL, ""), "0\n0\n0\n0\n");
    request.operation = COLLATO_OPERATION_STARTS_WITH;
    assert_string_equal(run("SELECT id FROM t WHERE %s", request, NULL, "Cafe"), "3\n");
    request.operation = COLLATO_OPERATION_ENDS_WITH;
    assert_string_equal(run("SELECT id FROM t WHERE %s", request, NULL, "fé"), "1\n");
    request.operation = COLLATO_OPERATION_CONTAINS;
    assert_string_equal(run("SELECT id FROM t WHERE %s", request, NULL, "É"), "1\n2\n");
}

static void the_options_that_a_server_has_exactly_need_no_leave(void **state)
{
    (void)state;
    collato_request request = {.comparison = COLLATO_COMPARISON_CULTURE,
                               .culture = TEXT("de-DE-u-co-phonebk"),
                               .compare_options = COLLATO_COMPARE_IGNORE_NON_SPACE | COLLATO_COMPARE_IGNORE_SYMBOLS |
                                                  COLLATO_COMPARE_IGNORE_KANA_TYPE | COLLATO_COMPARE_IGNORE_WIDTH};
    server_run("CREATE TABLE t(id integer, v text); INSERT INTO t VALUES (1, 'müller'), (2, 'muel-ler $'), (3, "
               "'Mueller'), (4, 'muller'), (5, 'ｍuéller')");
    assert_true(apply_fix(request));
    assert_string_equal(run("SELECT id FROM t WHERE %s ORDER BY id", request, NULL, "mueller"), "1\n2\n5\n");
}

static void kana_and_width_are_ignored_exactly_or_refused(void **state)
{
    (void)state;
    server_run("CREATE TABLE t(id integer, v text);"
               "INSERT INTO t VALUES (1, 'あa'), (2, 'アａ'), (3, 'ｱ-a'), (4, 'あA'), (5, 'ぁa'), (6, 'あä')");
    collato_request request = {.comparison = COLLATO_COMPARISON_CULTURE,
                               .culture = TEXT("sv-SE"),
                               .compare_options = COLLATO_COMPARE_IGNORE_KANA_TYPE | COLLATO_COMPARE_IGNORE_WIDTH |
                                                  COLLATO_COMPARE_IGNORE_SYMBOLS,
                               .server_version = collato_catalog_describe(test_server_catalog())->server_version};
    bool takes_rules = request.server_version >= 160000;
    assert_int_equal(try_without_catalog(request, NULL, NULL), takes_rules ? COLLATO_OK : COLLATO_ERROR_UNSUPPORTED);
    if (takes_rules) {
        assert_true(apply_fix(request));
        assert_string_equal(run("SELECT id FROM t WHERE %s ORDER BY id", request, NULL, "アa"), "1\n2\n3\n");
        request.operation = COLLATO_OPERATION_GREATER;
        assert_string_equal(run("SELECT id FROM t WHERE %s", request, NULL, "アz"), "6\n");
    }
}

/* Whatever the server's version, ICU is given the rules as PostgreSQL 16 gives them. */
static void from_version_16_a_collation_has_the_kana_rules(void **state)
{
    (void)state;
    collato_request request = {.comparison = COLLATO_COMPARISON_CULTURE,
                               .compare_options = COLLATO_COMPARE_IGNORE_KANA_TYPE | COLLATO_COMPARE_IGNORE_WIDTH};
    assert_int_equal(try_without_catalog(request, NULL, NULL), COLLATO_ERROR_UNSUPPORTED);
    request.server_version = 160000;
    assert_int_equal(try_without_catalog(request, NULL, NULL), COLLATO_OK);

    collato_postgres_target target = {sizeof target, 160000, .collation = TEXT("en_US_NOKANA_NOWIDTH")};
    collato_string *definition;
    assert_ok(collato_postgres_collation_sql(&target, &definition, &error));
    struct buffer query = {0};
    buffer_format(&query, "SELECT (%s", strstr(collato_string_text(definition).data, "rules = ") + strlen("rules = "));
    UChar rules[2048];
    UErrorCode status = U_ZERO_ERROR;
    u_strFromUTF8(rules, COUNT_OF(rules), NULL, server_rows(query.data, NULL), -1, &status);
    UCollator *icu = ucol_openRules(rules, -1, UCOL_DEFAULT, UCOL_DEFAULT_STRENGTH, NULL, &status);
    assert_true(U_SUCCESS(status));
    assert_true(ucol_equal(icu, u"あa", -1, u"アａ", -1));
    assert_false(ucol_equal(icu, u"a", -1, u"A", -1));
    ucol_close(icu);
    buffer_free(&query);
    collato_string_free(definition);
}

static void a_collation_from_before_an_upgrade_still_lacks_the_rules(void **state)
{
    (void)state;
    collato_catalog *catalog;
    collato_translation *translation;
    collato_catalog_info server = {sizeof server, COLLATO_DIALECT_POSTGRESQL, .server_version = 160000};
    collato_collation_info old = {sizeof old, TEXT("en_US_NOKANA"), .provider = COLLATO_PROVIDER_ICU};
    collato_request request = {sizeof request, .comparison = COLLATO_COMPARISON_CULTURE,
                               .compare_options = COLLATO_COMPARE_IGNORE_KANA_TYPE};
    collato_operand column = {sizeof column, .kind = COLLATO_OPERAND_COLUMN};
    assert_ok(collato_catalog_create(&server, &catalog, &error));
    assert_ok(collato_translate(catalog, &request, &column, NULL, &translation, &error));
    collato_translation_free(translation);
    assert_ok(collato_catalog_add_collation(catalog, &old, &error));
    assert_int_equal(collato_translate(catalog, &request, &column, NULL, &translation, NULL),
                     COLLATO_ERROR_UNSUPPORTED);
    collato_catalog_free(catalog);
}

static const collato_collation_info *collation_named(const collato_catalog *catalog, const char *name)
{
    const collato_collation_info *found;
    for (size_t i = 0; (found = collato_catalog_collation_at(catalog, i)) && !text_equals(found->name, text_of(name));
         i++) {
    }
    assert_non_null(found);
    return found;
}

static void the_catalog_has_schemas_collations_and_expression_indexes(void **state)
{
    (void)state;
    server_run(
        "CREATE SCHEMA other; CREATE TABLE other.t(code text COLLATE \"C\" PRIMARY KEY);"
        "CREATE TABLE t(id integer NOT NULL, gone text, \"Name\" varchar(9) COLLATE \"collato_NOCASE\" UNIQUE, mail "
        "citext,"
        "  code text COLLATE \"sv-SE-x-icu\" REFERENCES other.t); ALTER TABLE t DROP gone;"
        "CREATE INDEX ON t(collato_nocase(\"Name\") COLLATE \"C\" DESC, lower(code)) WHERE id > 0;"
        "CREATE INDEX ON t USING hash (code); CREATE TABLE \"T\"(x text); CREATE VIEW names AS SELECT \"Name\" FROM t");
    const collato_catalog *catalog = test_server_catalog();
    assert_table(
        catalog, "", "t",
        "id [integer] default not null\nName [character varying(9)] NOCASE!\nmail [citext] citext!\ncode [text] "
        "sv-SE-x-icu!\n"
        "unique: Name NOCASE^\nindex: collato_nocase(\"Name\"::text) C! desc lower(code) sv-SE-x-icu^ where id > 0\n"
        "index hash: code sv-SE-x-icu^\nreferences other.t: code>code\n");
    assert_table(catalog, "other", "t", "code [text] C! not null\nkey: code C^\n");
    assert_table(catalog, "", "T", "x [text] default\n");
    assert_table(catalog, "", "names", "Name [character varying(9)] NOCASE^\n");
    assert_int_equal(collato_catalog_describe(catalog)->flags, COLLATO_CATALOG_HAS_HELPERS);
    const collato_collation_info *nocase = collation_named(catalog, "NOCASE");
    assert_int_equal(nocase->provider, COLLATO_PROVIDER_ICU);
    assert_int_equal(nocase->flags, COLLATO_COLLATION_NONDETERMINISTIC);
    assert_text(nocase->server_name, "collato_NOCASE");
    assert_true(nocase->actual_version.length > 0 && text_equals(nocase->recorded_version, nocase->actual_version));
    assert_int_equal(collation_named(catalog, "citext")->provider, COLLATO_PROVIDER_CITEXT);
    assert_int_equal(collation_named(catalog, "default")->provider, COLLATO_PROVIDER_LIBC);
}

static void the_fix_of_a_model_mismatch_runs_on_a_server(void **state)
{
    (void)state;
    server_run("CREATE TABLE \"user\"(name varchar(9))");
    collato_catalog *model;
    collato_table_info table = {sizeof table, .name = TEXT("user")};
    collato_column_info column = {sizeof column, TEXT("name"), .collation = TEXT("pl_PL")};
    assert_ok(collato_catalog_create(
        &(collato_catalog_info){sizeof(collato_catalog_info), .dialect = COLLATO_DIALECT_POSTGRESQL}, &model, &error));
    assert_ok(collato_catalog_add_table(model, &table, &error));
    assert_ok(collato_catalog_add_column(model, &column, &error));
    collato_index_info index = {sizeof index, TEXT("by_name"), .kind = COLLATO_KIND_SORTKEY};
    collato_term_info term = {sizeof term, .column = TEXT("name")};
    assert_ok(collato_catalog_add_index(model, &index, &error));
    assert_ok(collato_catalog_add_term(model, &term, &error));
    for (size_t expected = 3; expected-- > 0;) {
        collato_diagnostics *found;
        assert_ok(collato_catalog_compare(model, test_server_catalog(), &found, &error));
        assert_int_equal(collato_diagnostics_count(found), expected);
        server_run(expected ? collato_diagnostics_at(found, 0)->fix.data : "");
        collato_diagnostics_free(found);
    }
    collato_catalog_free(model);
}

static collato_status migrate_and_check(const collato_migration *migration, collato_checker *checker,
                                        collato_error **error)
{
    static const char QUERY[] = "SELECT * FROM t WHERE lower(v) = :value; SELECT nothing";
    collato_migration_options options = {.size = sizeof options, .flags = COLLATO_MIGRATION_DRY_RUN};
    collato_migration_outcome *outcome = NULL;
    collato_report *report = NULL;
    collato_status status = collato_checker_check_sql(checker, QUERY, strlen(QUERY), &report, error);
    status =
        status ? status : collato_postgres_migrate(test_server(), migration, &options, NULL, NULL, &outcome, error);
    collato_migration_outcome_free(outcome);
    collato_report_free(report);
    return status;
}

static void a_failed_allocation_is_an_error_and_leaves_the_connection_usable(void **state)
{
    (void)state;
    server_run("CREATE TABLE t(v text UNIQUE); INSERT INTO t VALUES ('a'), ('A')");
    collato_migration *migration;
    collato_checker *checker;
    assert_ok(collato_migration_create(&migration, &error));
    assert_ok(collato_migration_add_column(migration, "", 0, "t", 1, "v", 1, "NOCASE", 6, &error));
    assert_ok(collato_checker_open(test_server_url(), strlen(test_server_url()), &checker, &error));
    for (size_t allowed = 0, failed = 1; failed; allowed++) {
        collato_error *error = NULL;
        allocations_fail_after(allowed);
        collato_status status = migrate_and_check(migration, checker, &error);
        failed = allocations_restore();
        assert_int_equal(status, failed ? COLLATO_ERROR_MEMORY : COLLATO_OK);
        collato_error_free(error);
    }
    collato_checker_close(checker);
    collato_migration_free(migration);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_rows_are_the_hosts_on_a_column_of_any_collation, prepare_schema),
        cmocka_unit_test_setup(the_suggested_index_is_used_and_ends_the_mismatch, prepare_schema),
        cmocka_unit_test_setup(ordinal_equality_uses_the_index_of_a_nondeterministic_column, prepare_schema),
        cmocka_unit_test_setup(the_helpers_map_every_character_as_icu_does, prepare_schema),
        cmocka_unit_test_setup(length_and_substring_count_utf16_units, prepare_schema),
        cmocka_unit_test_setup(the_nearest_collation_to_nocase_differs_as_its_warning_says, prepare_schema),
        cmocka_unit_test_setup(a_failed_allocation_is_an_error_and_leaves_the_connection_usable, prepare_schema),
        cmocka_unit_test_setup(lists_joins_and_host_nulls_work, prepare_schema),
        cmocka_unit_test_setup(a_query_after_in_keeps_the_rows_that_its_own_collation_would_merge, prepare_schema),
        cmocka_unit_test_setup(what_is_inexact_is_refused_or_named, prepare_schema),
        cmocka_unit_test_setup(an_allowed_culture_search_is_right_on_ordinary_text, prepare_schema),
        cmocka_unit_test_setup(the_options_that_a_server_has_exactly_need_no_leave, prepare_schema),
        cmocka_unit_test_setup(kana_and_width_are_ignored_exactly_or_refused, prepare_schema),
        cmocka_unit_test_setup(from_version_16_a_collation_has_the_kana_rules, prepare_schema),
        cmocka_unit_test(a_collation_from_before_an_upgrade_still_lacks_the_rules),
        cmocka_unit_test_setup(the_catalog_has_schemas_collations_and_expression_indexes, prepare_schema),
        cmocka_unit_test_setup(the_fix_of_a_model_mismatch_runs_on_a_server, prepare_schema),
    };
    return cmocka_run_group_tests(tests, test_server_start, test_server_stop);
}
