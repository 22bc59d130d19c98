/* What every other header builds on: annotations, text, spans and status codes.
 *
 * Conventions of the whole API:
 * - Text is UTF-8 with a length in bytes. It needs no terminator and may hold NUL.
 * - A pointer is never NULL unless it is COLLATO_NULLABLE, or points to an array of length 0.
 * - An argument is borrowed for the call unless it is COLLATO_RETAINED or COLLATO_RELEASED.
 * - A result is borrowed from the call's first argument unless it is COLLATO_OWNED.
 * - An option struct starts with its size, takes zero as each default, and grows only at its end.
 * - A struct that the library returns by pointer may grow at its end, so never make or step over one yourself.
 * - A handle belongs to one thread at a time unless it is COLLATO_THREAD_SAFE. */
#ifndef COLLATO_BASE_H
#define COLLATO_BASE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define COLLATO_BEGIN_DECLARATIONS extern "C" {
#define COLLATO_END_DECLARATIONS }
#else
#define COLLATO_BEGIN_DECLARATIONS
#define COLLATO_END_DECLARATIONS
#endif

#ifdef COLLATO_GENERATOR
#define COLLATO_ANNOTATE(words) __attribute__((annotate(words)))
#else
#define COLLATO_ANNOTATE(words)
#endif

#define COLLATO_API __attribute__((visibility("default")))
/* The function writes through this pointer. */
#define COLLATO_OUT COLLATO_ANNOTATE("out")
/* The caller must release this result. */
#define COLLATO_OWNED COLLATO_ANNOTATE("owned")
/* This pointer, or for a function its result, may be NULL. */
#define COLLATO_NULLABLE COLLATO_ANNOTATE("nullable")
/* The function releases this handle. */
#define COLLATO_RELEASED COLLATO_ANNOTATE("released")
/* The library keeps this pointer after the call, for as long as the function's comment says. */
#define COLLATO_RETAINED COLLATO_ANNOTATE("retained")
/* This pointer is an array, and the named parameter or field counts its elements. */
#define COLLATO_LENGTH(name) COLLATO_ANNOTATE("length:" #name)
/* The call may wait or run long, so a host should let its other threads go on. */
#define COLLATO_BLOCKING COLLATO_ANNOTATE("blocking")
/* Threads may share this handle, or call this function on a handle that another thread is using. */
#define COLLATO_THREAD_SAFE COLLATO_ANNOTATE("thread_safe")

COLLATO_BEGIN_DECLARATIONS

/** A piece of UTF-8. `data` is NULL where there is none, which differs from empty. */
typedef struct collato_text {
    const char *data COLLATO_NULLABLE COLLATO_LENGTH(length);
    size_t length;
} collato_text;

/** The bytes from `start` up to, but without, `end`. */
typedef struct collato_span {
    size_t start;
    size_t end;
} collato_span;

/** How a call ended. The numbers never change. */
typedef enum collato_status {
    COLLATO_OK = 0,
    COLLATO_ERROR_MEMORY = 1,      /**< An allocation failed. */
    COLLATO_ERROR_ARGUMENT = 2,    /**< An argument is invalid, or the call came at the wrong time. */
    COLLATO_ERROR_COLLATION = 3,   /**< An unknown collation or locale, or invalid rules. */
    COLLATO_ERROR_SYNTAX = 4,      /**< SQL that can't be read. */
    COLLATO_ERROR_NAME = 5,        /**< An unknown table, column or other object. */
    COLLATO_ERROR_LIMIT = 6,       /**< Input past a documented limit. */
    COLLATO_ERROR_DIAGNOSTIC = 7,  /**< A diagnostic that counts as an error. */
    COLLATO_ERROR_UNSUPPORTED = 8, /**< Something that can't be done exactly. */
    COLLATO_ERROR_CONSTRAINT = 9,  /**< A duplicate, or another broken constraint. */
    COLLATO_ERROR_BUSY = 10,       /**< Another connection holds a lock. */
    COLLATO_ERROR_INTERRUPTED = 11,
    COLLATO_ERROR_IO = 12,       /**< A file or server can't be reached, read or written. */
    COLLATO_ERROR_FORMAT = 13,   /**< Not a database, a damaged one, or one in a newer format. */
    COLLATO_ERROR_DRIFT = 14,    /**< An index was built under other collation rules. */
    COLLATO_ERROR_ENCODING = 15, /**< A script that is neither UTF-8 nor UTF-16. */
    COLLATO_ERROR_STALE = 16,    /**< A cursor's index changed. */
    COLLATO_ERROR_DATABASE = 17  /**< Any other error of the database. */
} collato_status;

/** Text that the library made for the caller. */
typedef struct COLLATO_THREAD_SAFE collato_string collato_string;

/** The string's text. A NUL follows it. */
COLLATO_API collato_text collato_string_text(const collato_string *string);

/** Releases a string. */
COLLATO_API void collato_string_free(collato_string *string COLLATO_RELEASED COLLATO_NULLABLE);

/** The library's version, such as "1.2.0". It lives as long as the library. */
COLLATO_API collato_text collato_version(void);

COLLATO_END_DECLARATIONS

#endif
