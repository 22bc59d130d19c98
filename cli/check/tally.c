/* In JSON every finding has the same keys, with null for what it lacks. */
#include "cli/check/tally.h"

#include "cli/output.h"

#include <collato/render.h>

static void add_text(const char *key, collato_text text)
{
    printf(", \"%s\": ", key);
    output_json_string(text);
}

/* Lines and columns count in the file, or for a schema object in its own SQL. */
static void add_span(const struct place *place, collato_text source, collato_span span)
{
    if (source.length == 0 || span.end > source.length) {
        printf(", \"line\": null, \"column\": null, \"end_line\": null, \"end_column\": null");
        return;
    }
    size_t line;
    size_t column;
    collato_position_after(source.data, span.start, place ? place->line : 1, place ? place->column : 1, &line, &column);
    printf(", \"line\": %zu, \"column\": %zu", line, column);
    collato_position_after(source.data + span.start, span.end - span.start, line, column, &line, &column);
    printf(", \"end_line\": %zu, \"end_column\": %zu", line, column);
}

static void add_collations(const collato_diagnostic *finding)
{
    const collato_origin *origins[] = {&finding->first, &finding->second};
    const char *separator = "";
    printf(", \"collations\": [");
    for (size_t i = 0; i < COUNT_OF(origins); i++) {
        if (origins[i]->collation.data) {
            printf("%s{\"collation\": ", separator);
            output_json_string(origins[i]->collation);
            add_text("from", origins[i]->source);
            putchar('}');
            separator = ", ";
        }
    }
    putchar(']');
}

static void add_fix(const collato_diagnostic *finding, const struct place *place)
{
    static const char *const kinds[] = {
        [COLLATO_FIX_REPLACE] = "replace", [COLLATO_FIX_EXECUTE] = "execute", [COLLATO_FIX_HOST_CODE] = "host-code"};
    if (finding->fix_kind == COLLATO_FIX_NONE) {
        printf(", \"fix\": null");
        return;
    }
    printf(", \"fix\": {\"kind\": \"%s\"", kinds[finding->fix_kind]);
    add_text("text", finding->fix);
    if (finding->fix_kind == COLLATO_FIX_REPLACE) {
        add_span(place, finding->source, finding->fix_span);
    }
    putchar('}');
}

static void print_json(const struct tally *tally, const collato_diagnostic *finding, const struct place *place)
{
    static const char *const severities[] = {
        [COLLATO_SEVERITY_NOTE] = "note", [COLLATO_SEVERITY_WARNING] = "warning", [COLLATO_SEVERITY_ERROR] = "error"};
    collato_text code = collato_code_name(finding->code);
    printf("%s\n  {\"code\": ", tally->errors + tally->warnings + tally->notes > 0 ? "," : "[");
    output_json_string(code.data ? code : text_of("error"));
    add_text("severity", text_of(severities[finding->severity]));
    add_text("message", finding->message);
    add_text("file", text_of(place ? place->file : NULL));
    add_text("object", finding->object);
    add_span(place, finding->source, finding->span);
    add_collations(finding);
    add_text("help", finding->help);
    add_fix(finding, place);
    putchar('}');
}

static void add_finding(struct tally *tally, const collato_diagnostic *finding, const struct place *place)
{
    if (tally->json) {
        print_json(tally, finding, place);
    } else {
        report_diagnostic(finding, place);
        fputc('\n', stderr);
    }
    tally->errors += finding->severity == COLLATO_SEVERITY_ERROR;
    tally->warnings += finding->severity == COLLATO_SEVERITY_WARNING;
    tally->notes += finding->severity == COLLATO_SEVERITY_NOTE;
}

void tally_add_report(struct tally *tally, const collato_report *report, const struct place *place)
{
    const collato_diagnostics *diagnostics = collato_report_diagnostics(report);
    for (size_t i = 0; i < collato_diagnostics_count(diagnostics); i++) {
        add_finding(tally, collato_diagnostics_at(diagnostics, i), place);
    }
    for (size_t i = 0; i < collato_report_error_count(report); i++) {
        const collato_error *error = collato_report_error_at(report, i);
        collato_diagnostic finding = {.severity = COLLATO_SEVERITY_ERROR,
                                      .message = collato_error_message(error),
                                      .source = collato_error_source(error),
                                      .span = collato_error_span(error),
                                      .help = collato_error_hint(error)};
        add_finding(tally, &finding, place);
    }
}

void tally_add_failure(struct tally *tally, const char *file)
{
    if (tally->json) {
        print_json(tally,
                   &(collato_diagnostic){.severity = COLLATO_SEVERITY_ERROR, .message = text_of(report_last_failure())},
                   &(struct place){.file = file});
    }
    tally->errors++;
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

enum exit_status tally_finish(const struct tally *tally)
{
    size_t failures = tally->errors + tally->warnings;
    if (tally->json) {
        puts(failures + tally->notes > 0 ? "\n]" : "[]");
    } else if (tally->errors > 0 && tally->warnings > 0) {
        fprintf(stderr, "found %zu error%s and %zu warning%s\n", tally->errors, plural(tally->errors), tally->warnings,
                plural(tally->warnings));
    } else if (failures > 0) {
        fprintf(stderr, "found %zu %s%s\n", failures, tally->errors > 0 ? "error" : "warning", plural(failures));
    }
    return failures > 0 ? EXIT_FAILED : EXIT_OK;
}
