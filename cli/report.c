/* Standard output is flushed before each report, so that the two stay in order on one terminal or in one file. */
#include "cli/report.h"

#include "cli/output.h"

#include <collato/render.h>

#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    LONGEST_LINE = 4096,
    MARGINS = 14 /* The line number and two ellipses. */
};

static char last_failure[LONGEST_LINE];

const char *report_last_failure(void)
{
    return last_failure;
}

static bool wants_color(void)
{
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(no_color && *no_color) && terminal && strcmp(terminal, "dumb") != 0;
}

bool place_holds(const struct place *place, collato_text source)
{
    /* An error may keep only the start of a statement. */
    return place && source.length <= place->sql.length &&
           (source.length == 0 || memcmp(source.data, place->sql.data, source.length) == 0);
}

static collato_render_options options_for(const struct place *place, collato_text source)
{
    collato_render_options options = {.size = sizeof options, .flags = wants_color() ? COLLATO_RENDER_COLOR : 0};
    struct winsize window;
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > MARGINS) {
        options.width = window.ws_col - MARGINS;
    }
    if (place_holds(place, source)) {
        options.file = text_of(place->file);
        options.line = place->line;
        options.column = place->column;
    }
    return options;
}

/* `rendered` is NULL if memory ran out. */
static void print_rendered(collato_string *rendered, collato_text message)
{
    output_flush();
    if (rendered) {
        fputs(collato_string_text(rendered).data, stderr);
    } else {
        fprintf(stderr, "%.*s\n", TEXT_ARGUMENTS(message));
    }
    collato_string_free(rendered);
}

enum exit_status report_error(collato_error *error, const struct place *place)
{
    const collato_diagnostic *attached = collato_diagnostics_at(collato_error_diagnostics(error), 0);
    collato_text source = collato_error_source(error);
    collato_render_options options = options_for(place, attached && !source.length ? attached->source : source);
    collato_string *rendered = NULL;
    collato_error_render(error, &options, &rendered, NULL);
    print_rendered(rendered, collato_error_message(error));
    snprintf(last_failure, sizeof last_failure, "%.*s", TEXT_ARGUMENTS(collato_error_message(error)));
    if (place && place->file && !options.line) {
        report_note("in the statement at %s:%zu:%zu", place->file, place->line, place->column);
    }
    collato_error_free(error);
    return EXIT_FAILED;
}

void report_diagnostic(const collato_diagnostic *diagnostic, const struct place *place)
{
    collato_render_options options = options_for(place, diagnostic->source);
    collato_string *rendered = NULL;
    collato_diagnostic_render(diagnostic, &options, &rendered, NULL);
    print_rendered(rendered, diagnostic->message);
}

size_t report_diagnostics(const collato_diagnostics *diagnostics, size_t first, bool with_notes,
                          const struct place *place)
{
    size_t count = collato_diagnostics_count(diagnostics);
    for (size_t i = first; i < count; i++) {
        const collato_diagnostic *diagnostic = collato_diagnostics_at(diagnostics, i);
        if (with_notes || diagnostic->severity != COLLATO_SEVERITY_NOTE) {
            report_diagnostic(diagnostic, place);
        }
    }
    return count;
}

static void print_line(const char *color, const char *label, const char *line)
{
    collato_string *shown = NULL;
    collato_display_text(line, strlen(line), &shown, NULL);
    const char *text = shown ? collato_string_text(shown).data : "out of memory";
    output_flush();
    if (wants_color()) {
        fprintf(stderr, "\x1B[%sm%s\x1B[0m: %s\n", color, label, text);
    } else {
        fprintf(stderr, "%s: %s\n", label, text);
    }
    collato_string_free(shown);
}

__attribute__((format(printf, 3, 0))) static void report_line(const char *color, const char *label, const char *format,
                                                              va_list arguments)
{
    char line[LONGEST_LINE];
    vsnprintf(line, sizeof line, format, arguments);
    print_line(color, label, line);
}

enum exit_status report_failure(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(last_failure, sizeof last_failure, format, arguments);
    va_end(arguments);
    print_line("1;31", "error", last_failure);
    return EXIT_FAILED;
}

void report_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_line("1;32", "note", format, arguments);
    va_end(arguments);
}

void report_help(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_line("1", "  = help", format, arguments);
    va_end(arguments);
}

void print_usage(FILE *stream, const struct command *command)
{
    fprintf(stream, "usage: collato %s %s [OPTION...]\n", command ? command->name : "COMMAND",
            command ? command->operands : "DB [ARGUMENT...]");
}

void report_usage(const struct command *command)
{
    print_usage(stderr, command);
    fprintf(stderr, "For more, run: collato %s%s--help\n", command ? command->name : "", command ? " " : "");
}

enum exit_status usage_error(const struct command *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_line("1;31", "error", format, arguments);
    va_end(arguments);
    report_usage(command);
    return EXIT_USAGE;
}
