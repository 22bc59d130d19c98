/* Diagnostics: findings about SQL or a schema that is valid but may not do what its author meant. */
#ifndef COLLATO_DIAGNOSTIC_H
#define COLLATO_DIAGNOSTIC_H

#include <collato/base.h>

COLLATO_BEGIN_DECLARATIONS

/** What a diagnostic is about. The numbers and their names never change. */
typedef enum collato_code {
    COLLATO_CODE_COLLATION_CONFLICT = 1,    /**< Two sides of equal strength differ, and the left won. */
    COLLATO_CODE_INDEX_UNUSABLE = 2,        /**< The column's index can't serve this comparison. */
    COLLATO_CODE_HOST_MISMATCH = 3,         /**< The host's comparison differs from the column's collation. */
    COLLATO_CODE_FOREIGN_KEY_MISMATCH = 4,  /**< Child and parent columns differ. */
    COLLATO_CODE_MODEL_MISMATCH = 5,        /**< A model and the live catalog differ. */
    COLLATO_CODE_ASCII_ONLY = 6,            /**< A column uses SQLite's ASCII-only NOCASE. */
    COLLATO_CODE_SQLITE_DIFFERS = 7,        /**< Plain SQLite would choose another collation here. */
    COLLATO_CODE_VERSION_DRIFT = 8,         /**< ICU changed since an index was built. */
    COLLATO_CODE_UNVERSIONED_COLLATION = 9, /**< A schema names a locale without a fingerprint. */
    COLLATO_CODE_INEXACT = 10,              /**< The server can only come near what was asked for. */
    COLLATO_CODE_NEEDS_EXTENSION = 11 /**< A table has left our collations, but plain SQLite still can't use this. */
} collato_code;

/** How much a diagnostic matters. */
typedef enum collato_severity {
    COLLATO_SEVERITY_DEFAULT = 0, /**< As a setting: the code's own severity. */
    COLLATO_SEVERITY_SILENT = 1,  /**< As a setting: never reported. */
    COLLATO_SEVERITY_NOTE = 2,
    COLLATO_SEVERITY_WARNING = 3,
    COLLATO_SEVERITY_ERROR = 4
} collato_severity;

/** How to apply a diagnostic's fix. */
typedef enum collato_fix_kind {
    COLLATO_FIX_NONE = 0,
    COLLATO_FIX_REPLACE = 1,  /**< Put it in place of `fix_span` of the source. */
    COLLATO_FIX_EXECUTE = 2,  /**< Run it as SQL. */
    COLLATO_FIX_HOST_CODE = 3 /**< Use it in the host program. */
} collato_fix_kind;

/** A collation that takes part in a diagnostic. */
typedef struct collato_origin {
    collato_text collation; /**< Its name, or none if this origin is unused. */
    collato_text source;    /**< Where it came from, such as "users.name". */
    collato_span span;      /**< The expression that has it; empty if it is not in the source. */
} collato_origin;

/** One finding. */
typedef struct collato_diagnostic {
    collato_code code;
    collato_severity severity;
    collato_text message;
    collato_text source; /**< The SQL that the spans count in, or none. */
    collato_span span;
    collato_text object; /**< The schema object that it concerns, such as "view adults", or none. */
    collato_origin first;
    collato_origin second;
    collato_text help; /**< What to do, in words. */
    collato_fix_kind fix_kind;
    collato_text fix;
    collato_span fix_span;
} collato_diagnostic;

/** A list of diagnostics. */
typedef struct collato_diagnostics collato_diagnostics;

/** The number of diagnostics in the list. */
COLLATO_API size_t collato_diagnostics_count(const collato_diagnostics *diagnostics);

/** The diagnostic at a position, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_diagnostic *collato_diagnostics_at(const collato_diagnostics *diagnostics,
                                                                              size_t position);

/** Releases a list that the caller owns. */
COLLATO_API void collato_diagnostics_free(collato_diagnostics *diagnostics COLLATO_RELEASED COLLATO_NULLABLE);

/** A code's name, such as "collation-conflict", or none for an unknown code. It lives as long as the library. */
COLLATO_API collato_text collato_code_name(collato_code code);

COLLATO_END_DECLARATIONS

#endif
