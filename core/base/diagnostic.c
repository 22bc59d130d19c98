/* The table of diagnostic codes, and lists that own their diagnostics. */
#include "core/base/diagnostic.h"

#include "core/base/error.h"
#include "core/base/suggest.h"

static const struct {
    const char *name;
    collato_severity severity;
} CODES[CODE_LIMIT] = {
    [COLLATO_CODE_COLLATION_CONFLICT] = {"collation-conflict", COLLATO_SEVERITY_WARNING},
    [COLLATO_CODE_INDEX_UNUSABLE] = {"index-unusable", COLLATO_SEVERITY_WARNING},
    [COLLATO_CODE_HOST_MISMATCH] = {"host-mismatch", COLLATO_SEVERITY_WARNING},
    [COLLATO_CODE_FOREIGN_KEY_MISMATCH] = {"foreign-key-mismatch", COLLATO_SEVERITY_WARNING},
    [COLLATO_CODE_MODEL_MISMATCH] = {"model-mismatch", COLLATO_SEVERITY_WARNING},
    [COLLATO_CODE_ASCII_ONLY] = {"ascii-only", COLLATO_SEVERITY_WARNING},
    [COLLATO_CODE_SQLITE_DIFFERS] = {"sqlite-differs", COLLATO_SEVERITY_NOTE},
    [COLLATO_CODE_VERSION_DRIFT] = {"version-drift", COLLATO_SEVERITY_WARNING},
    [COLLATO_CODE_UNVERSIONED_COLLATION] = {"unversioned-collation", COLLATO_SEVERITY_WARNING},
    [COLLATO_CODE_INEXACT] = {"inexact", COLLATO_SEVERITY_WARNING},
    [COLLATO_CODE_NEEDS_EXTENSION] = {"needs-extension", COLLATO_SEVERITY_WARNING},
};

collato_text code_name(collato_code code)
{
    return (size_t)code < CODE_LIMIT ? text_of(CODES[code].name) : NO_TEXT;
}

collato_status code_parse(collato_text name, collato_code *out, collato_error **error)
{
    struct suggestion nearest = {.wanted = name};
    for (collato_code code = 1; (size_t)code < CODE_LIMIT; code++) {
        if (name_equals(name, code_name(code))) {
            *out = code;
            return COLLATO_OK;
        }
        suggestion_offer(&nearest, code_name(code));
    }
    error_set(error, COLLATO_ERROR_ARGUMENT, "unknown diagnostic code '%.*s'", TEXT_ARGUMENTS(name));
    error_suggest(error, nearest.best);
    return COLLATO_ERROR_ARGUMENT;
}

collato_status severities_set(struct severities *severities, collato_code code, collato_severity severity,
                              collato_error **error)
{
    if (!code_name(code).data || (unsigned)severity > COLLATO_SEVERITY_ERROR) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "unknown diagnostic code %d or severity %d", (int)code,
                         (int)severity);
    }
    severities->of[code] = severity;
    return COLLATO_OK;
}

collato_severity severity_of(const struct severities *severities, collato_code code)
{
    return severities && severities->of[code] ? severities->of[code] : CODES[code].severity;
}

struct addition {
    collato_diagnostics *list;
    collato_diagnostic diagnostic;
};

static void add_copy(void *context)
{
    struct addition *addition = context;
    collato_diagnostics *list = addition->list;
    collato_diagnostic *copy = &addition->diagnostic;
    collato_text *texts[] = {
        &copy->message,         &copy->object,           &copy->help,         &copy->fix, &copy->first.source,
        &copy->first.collation, &copy->second.collation, &copy->second.source};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        *texts[i] = arena_copy(&list->arena, *texts[i]);
    }
    collato_text previous = list->count ? list->items[list->count - 1].source : NO_TEXT;
    bool shared = previous.data && text_equals(previous, copy->source);
    copy->source = shared ? previous : arena_copy(&list->arena, copy->source);
    *ARENA_APPEND(&list->arena, list->items, list->count) = *copy;
}

bool diagnostics_add(collato_diagnostics *list, const struct severities *severities,
                     const collato_diagnostic *diagnostic)
{
    struct addition addition = {list, *diagnostic};
    if (!diagnostic->severity || (severities && severities->of[diagnostic->code])) {
        addition.diagnostic.severity = severity_of(severities, diagnostic->code);
    }
    return addition.diagnostic.severity == COLLATO_SEVERITY_SILENT ||
           arena_run(&list->arena, add_copy, &addition) == COLLATO_OK;
}

bool diagnostics_add_all(collato_diagnostics *list, const collato_diagnostics *more)
{
    for (size_t i = 0; i < more->count; i++) {
        if (!diagnostics_add(list, NULL, &more->items[i])) {
            return false;
        }
    }
    return true;
}

void diagnostics_clear(collato_diagnostics *list)
{
    arena_free(&list->arena);
    *list = (collato_diagnostics){0};
}

collato_status diagnostics_raise(const collato_diagnostics *list, collato_error **error)
{
    for (size_t i = 0; i < list->count; i++) {
        const collato_diagnostic *found = &list->items[i];
        if (found->severity == COLLATO_SEVERITY_ERROR) {
            error_set(error, COLLATO_ERROR_DIAGNOSTIC, "%s: %.*s", CODES[found->code].name,
                      TEXT_ARGUMENTS(found->message));
            error_hint(error, "%.*s", TEXT_ARGUMENTS(found->help));
            error_locate(error, found->source, found->span);
            error_attach(error, list);
            return COLLATO_ERROR_DIAGNOSTIC;
        }
    }
    return COLLATO_OK;
}
