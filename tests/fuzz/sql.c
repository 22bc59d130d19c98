/* Any bytes either parse, into a statement that lies within them, or give an error that can be rendered. */
#include "core/base/render.h"
#include "core/sql/parser.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check(collato_text sql, enum dialect dialect)
{
    struct arena arena = {0};
    struct statement *statement;
    collato_error *error = NULL;
    collato_status status = parse_statement(&arena, sql, dialect, &statement, &error);
    if (status == COLLATO_OK) {
        if (statement->span.start > statement->span.end || statement->span.end > statement->end ||
            statement->end > sql.length || memchr(text_data(sql), 0, statement->end)) {
            abort();
        }
    } else {
        if (error->span.start > error->span.end || error->span.end > error->source.length) {
            abort();
        }
        render_error(&(struct buffer){.arena = &arena}, error, &(collato_render_options){0});
    }
    error_free(error);
    arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    collato_text sql = {(const char *)data, size};
    check(sql, DIALECT_COLLATO);
    check(sql, DIALECT_SQLITE);
    return 0;
}
