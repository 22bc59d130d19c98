/* A script gives the same statements whole as in pieces, and the parser ends a valid one where the splitter did. */
#include "core/base/buffer.h"
#include "core/sql/parser.h"

#include <collato/script.h>

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_end(collato_text sql)
{
    struct arena arena = {0};
    struct statement *statement;
    if (parse_statement(&arena, sql, DIALECT_COLLATO, &statement, NULL) == COLLATO_OK && statement->end != sql.length) {
        abort();
    }
    arena_free(&arena);
}

static bool take_statements(collato_script *script, struct buffer *transcript)
{
    collato_text sql;
    collato_error *error = NULL;
    while (collato_script_next(script, &sql, &error) == COLLATO_OK && sql.data) {
        check_end(sql);
        buffer_format(transcript, "%zu:%zu<%.*s>", collato_script_line(script), collato_script_column(script),
                      TEXT_ARGUMENTS(sql));
    }
    bool failed = error != NULL;
    if (failed) {
        buffer_add(transcript, collato_error_message(error));
    }
    collato_error_free(error);
    return !failed;
}

static struct buffer transcript_of(const uint8_t *data, size_t size, size_t piece_size)
{
    struct buffer transcript = {0};
    collato_script *script = NULL;
    bool good = collato_script_open(NULL, &script, NULL) == COLLATO_OK;
    for (size_t done = 0; good && done < size; done += piece_size) {
        collato_script_feed(script, data + done, size - done < piece_size ? size - done : piece_size, NULL);
        good = take_statements(script, &transcript);
    }
    if (good) {
        collato_script_finish(script);
        take_statements(script, &transcript);
    }
    collato_script_close(script);
    return transcript;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct buffer whole = transcript_of(data, size, size);
    struct buffer pieces = transcript_of(data, size, 1 + size % 3);
    if (!text_equals(buffer_text(&whole), buffer_text(&pieces))) {
        abort();
    }
    buffer_free(&whole);
    buffer_free(&pieces);
    return 0;
}
