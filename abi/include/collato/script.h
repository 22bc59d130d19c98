/* Reads a script of any size as editors save it, and gives its statements one at a time.
 *
 * Feed a piece, take statements until there is none, and repeat; then finish and take the rest. The bytes are UTF-8,
 * or UTF-16 after a byte order mark. Anything else is an error, which comes after the statements before it. */
#ifndef COLLATO_SCRIPT_H
#define COLLATO_SCRIPT_H

#include <collato/error.h>

COLLATO_BEGIN_DECLARATIONS

/** A script that is being read. */
typedef struct collato_script collato_script;

/** The bits of collato_script_options.flags. */
typedef enum collato_script_flags {
    COLLATO_SCRIPT_KEEP_LINE_ENDS = 1, /**< Don't read CR LF as LF, nor a lone CR outside quotes. */
    COLLATO_SCRIPT_UNSPLIT =
        2 /**< Give the whole script as one piece once it is finished, for SQL of another dialect. */
} collato_script_flags;

/** How to read a script. */
typedef struct collato_script_options {
    size_t size;    /**< The size of this struct. */
    uint32_t flags; /**< Any of collato_script_flags. */
} collato_script_options;

/** Starts a script. */
COLLATO_API collato_status collato_script_open(const collato_script_options *options COLLATO_NULLABLE,
                                               collato_script **out COLLATO_OUT COLLATO_OWNED,
                                               collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Releases a script. */
COLLATO_API void collato_script_close(collato_script *script COLLATO_RELEASED COLLATO_NULLABLE);

/** Adds the next bytes, which may stop anywhere. */
COLLATO_API collato_status collato_script_feed(collato_script *script, const uint8_t *bytes COLLATO_LENGTH(len),
                                               size_t len,
                                               collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Says that no more bytes follow, so the last statement needs no semicolon. */
COLLATO_API void collato_script_finish(collato_script *script);

/** The next whole statement as UTF-8, from its first token through its semicolon, or none if more bytes are needed or
 * none are left. It lasts until the next feed or the next call of this function. An error is final. */
COLLATO_API collato_status collato_script_next(collato_script *script, collato_text *statement COLLATO_OUT,
                                               collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** The line, from 1, on which the last statement or the last error's source starts. */
COLLATO_API size_t collato_script_line(const collato_script *script);

/** The column at which it starts, in code points from 1. */
COLLATO_API size_t collato_script_column(const collato_script *script);

/** Once no statement is left to take: 1 if the bytes so far stop inside a statement or a comment, else 0. */
COLLATO_API int32_t collato_script_is_unfinished(const collato_script *script);

COLLATO_END_DECLARATIONS

#endif
