/* Errors and diagnostics as text for people, with the source line underlined. */
#ifndef COLLATO_RENDER_H
#define COLLATO_RENDER_H

#include <collato/error.h>

COLLATO_BEGIN_DECLARATIONS

/** The bits of collato_render_options.flags. */
typedef enum collato_render_flags {
    COLLATO_RENDER_COLOR = 1 /**< Use a terminal's escape codes. */
} collato_render_flags;

/** How to render, and where the SQL came from. */
typedef struct collato_render_options {
    size_t size;       /**< The size of this struct. */
    uint32_t flags;    /**< Any of collato_render_flags. */
    collato_text file; /**< The name of the file that holds the SQL, or none. */
    size_t line;       /**< The line on which the SQL starts, from 1. */
    size_t column;     /**< The column at which it starts, in code points from 1. */
    size_t width;      /**< How many terminal columns of a source line to show. The default is 100. */
} collato_render_options;

/** Renders an error and the diagnostics behind it, as whole lines. */
COLLATO_API collato_status collato_error_render(const collato_error *subject,
                                                const collato_render_options *options COLLATO_NULLABLE,
                                                collato_string **out COLLATO_OUT COLLATO_OWNED,
                                                collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Renders a diagnostic, as whole lines. */
COLLATO_API collato_status collato_diagnostic_render(const collato_diagnostic *diagnostic,
                                                     const collato_render_options *options COLLATO_NULLABLE,
                                                     collato_string **out COLLATO_OUT COLLATO_OWNED,
                                                     collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** The line and column just after `text`, which starts at the given ones. All count from 1, columns in code points. */
COLLATO_API void collato_position_after(const char *text COLLATO_LENGTH(len), size_t len, size_t start_line,
                                        size_t start_column, size_t *line COLLATO_OUT, size_t *column COLLATO_OUT);

/** Text as one line that is safe to show: a visible symbol stands for each control character, each override of
 * direction and each ill-formed sequence. */
COLLATO_API collato_status collato_display_text(const char *text COLLATO_LENGTH(len), size_t len,
                                                collato_string **out COLLATO_OUT COLLATO_OWNED,
                                                collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** How many terminal columns the text takes, as collato_display_text gives it. */
COLLATO_API size_t collato_display_width(const char *text COLLATO_LENGTH(len), size_t len);

/** For suggesting a name: how many slips of the keyboard turn `name` into `typed`, ignoring the case of ASCII letters,
 * or -1 if the two are too far apart for that. */
COLLATO_API int32_t collato_spelling_distance(const char *typed COLLATO_LENGTH(typed_len), size_t typed_len,
                                              const char *name COLLATO_LENGTH(name_len), size_t name_len);

COLLATO_END_DECLARATIONS

#endif
