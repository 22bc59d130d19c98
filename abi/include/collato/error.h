/* Errors. A function that can fail returns a status and, if `error` is not NULL, an error that the caller frees.
 * On success it leaves `*error` as it was. */
#ifndef COLLATO_ERROR_H
#define COLLATO_ERROR_H

#include <collato/diagnostic.h>

COLLATO_BEGIN_DECLARATIONS

/** Why a call failed. */
typedef struct COLLATO_THREAD_SAFE collato_error collato_error;

/** The status that the call returned. */
COLLATO_API collato_status collato_error_status(const collato_error *error);

/** What went wrong. A NUL follows the text. */
COLLATO_API collato_text collato_error_message(const collato_error *error);

/** What to try, or none. */
COLLATO_API collato_text collato_error_hint(const collato_error *error);

/** The SQL or the collation rules in which it went wrong, or none. */
COLLATO_API collato_text collato_error_source(const collato_error *error);

/** Where in the source it went wrong. */
COLLATO_API collato_span collato_error_span(const collato_error *error);

/** SQLite's extended result code, or 0 if the error is not SQLite's. */
COLLATO_API int32_t collato_error_sqlite_code(const collato_error *error);

/** The diagnostics behind the error. The list may be empty. */
COLLATO_API const collato_diagnostics *collato_error_diagnostics(const collato_error *error);

/** Finds the code with this name. */
COLLATO_API collato_status collato_code_parse(const char *name COLLATO_LENGTH(name_len), size_t name_len,
                                              collato_code *out COLLATO_OUT,
                                              collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Releases an error. */
COLLATO_API void collato_error_free(collato_error *error COLLATO_RELEASED COLLATO_NULLABLE);

COLLATO_END_DECLARATIONS

#endif
