/* It reads with read(2), so that a statement runs as soon as it has come down a pipe. */
#include "cli/input.h"

#include "cli/interrupt.h"
#include "cli/nearest_file.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    PIECE_SIZE = 1 << 16
};

enum exit_status input_feed(collato_script *script, const char *file, collato_text piece, statement_visitor visit,
                            void *context)
{
    collato_error *error = NULL;
    enum exit_status status = EXIT_OK;
    if (piece.length == 0) {
        collato_script_finish(script);
    } else if (collato_script_feed(script, (const uint8_t *)piece.data, piece.length, &error) != COLLATO_OK) {
        return report_error(error, NULL);
    }
    while (status == EXIT_OK) {
        struct place place = {.file = file};
        bool failed = collato_script_next(script, &place.sql, &error) != COLLATO_OK;
        place.line = collato_script_line(script);
        place.column = collato_script_column(script);
        if (failed) {
            place.sql = collato_error_source(error);
            return report_error(error, &place);
        }
        if (!place.sql.data) {
            break;
        }
        status = interrupt_pending() ? report_failure("interrupted") : visit(context, &place);
    }
    return status;
}

static enum exit_status read_descriptor(int descriptor, const char *file, uint32_t flags, statement_visitor visit,
                                        void *context)
{
    char piece[PIECE_SIZE];
    collato_script *script = NULL;
    collato_error *error = NULL;
    collato_script_options options = {.size = sizeof options, .flags = flags};
    enum exit_status status = collato_script_open(&options, &script, &error) ? report_error(error, NULL) : EXIT_OK;
    for (ssize_t length = -1; status == EXIT_OK && length != 0;) {
        length = interrupt_await_input(descriptor) ? read(descriptor, piece, sizeof piece) : 0;
        if (interrupt_pending()) {
            status = report_failure("interrupted");
        } else if (length >= 0) {
            status = input_feed(script, file, (collato_text){piece, (size_t)length}, visit, context);
        } else if (errno != EINTR) {
            status = report_failure("can't read %s: %s", file, strerror(errno));
        }
    }
    collato_script_close(script);
    return status;
}

static enum exit_status read_file(const char *path, uint32_t flags, statement_visitor visit, void *context)
{
    if (strcmp(path, "-") == 0) {
        return read_descriptor(STDIN_FILENO, "<stdin>", flags, visit, context);
    }
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        report_failure("can't read %s: %s", path, strerror(errno));
        suggest_nearest_file(path);
        return EXIT_FAILED;
    }
    enum exit_status status = read_descriptor(descriptor, path, flags, visit, context);
    close(descriptor);
    return status;
}

enum exit_status input_read_file(const char *path, statement_visitor visit, void *context)
{
    return read_file(path, 0, visit, context);
}

enum exit_status input_read_file_unsplit(const char *path, statement_visitor visit, void *context)
{
    return read_file(path, COLLATO_SCRIPT_UNSPLIT, visit, context);
}

enum exit_status input_read_text(const char *sql, statement_visitor visit, void *context)
{
    collato_script_options options = {.size = sizeof options, .flags = COLLATO_SCRIPT_KEEP_LINE_ENDS};
    collato_script *script;
    collato_error *error = NULL;
    if (collato_script_open(&options, &script, &error) != COLLATO_OK) {
        return report_error(error, NULL);
    }
    enum exit_status status = input_feed(script, NULL, text_of(sql), visit, context);
    if (status == EXIT_OK) {
        status = input_feed(script, NULL, text_of(""), visit, context);
    }
    collato_script_close(script);
    return status;
}
