/* collato/render.h */
#include "core/base/render.h"
#include "core/base/display.h"
#include "core/base/handoff.h"
#include "core/base/suggest.h"

collato_status collato_error_render(const collato_error *subject, const collato_render_options *options,
                                    collato_string **out, collato_error **error)
{
    collato_render_options settings;
    struct buffer text = {0};
    collato_status status = options_read(&settings, sizeof settings, options, error);
    if (status != COLLATO_OK) {
        return status;
    }
    render_error(&text, subject, &settings);
    return string_from_buffer(&text, out, error);
}

collato_status collato_diagnostic_render(const collato_diagnostic *diagnostic, const collato_render_options *options,
                                         collato_string **out, collato_error **error)
{
    collato_render_options settings;
    struct buffer text = {0};
    collato_status status = options_read(&settings, sizeof settings, options, error);
    if (status != COLLATO_OK) {
        return status;
    }
    render_diagnostic(&text, diagnostic, &settings);
    return string_from_buffer(&text, out, error);
}

void collato_position_after(const char *text, size_t len, size_t start_line, size_t start_column, size_t *line,
                            size_t *column)
{
    struct position position = position_after((struct position){start_line, start_column}, (collato_text){text, len});
    *line = position.line;
    *column = position.column;
}

collato_status collato_display_text(const char *text, size_t len, collato_string **out, collato_error **error)
{
    struct buffer shown = {0};
    display_add(&shown, (collato_text){text, len});
    return string_from_buffer(&shown, out, error);
}

size_t collato_display_width(const char *text, size_t len)
{
    return display_width((collato_text){text, len});
}

int32_t collato_spelling_distance(const char *typed, size_t typed_len, const char *name, size_t name_len)
{
    struct suggestion suggestion = {.wanted = {typed, typed_len}};
    return suggestion_offer(&suggestion, (collato_text){name, name_len}) ? (int32_t)suggestion.distance : -1;
}
