/* collato/script.h */
#include "core/sql/script.h"
#include "core/base/handoff.h"

#include <collato/script.h>

#include <stdlib.h>

collato_status collato_script_open(const collato_script_options *options, collato_script **out, collato_error **error)
{
    collato_script_options settings;
    *out = NULL;
    collato_status status = options_read(&settings, sizeof settings, options, error);
    if (status != COLLATO_OK) {
        return status;
    }
    if (settings.flags & ~(uint32_t)(COLLATO_SCRIPT_KEEP_LINE_ENDS | COLLATO_SCRIPT_UNSPLIT)) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "the options hold an unknown flag");
    }
    *out = malloc(sizeof **out);
    if (!*out) {
        return error_memory(error);
    }
    script_start(*out, settings.flags & COLLATO_SCRIPT_KEEP_LINE_ENDS);
    (*out)->unsplit = settings.flags & COLLATO_SCRIPT_UNSPLIT;
    return COLLATO_OK;
}

void collato_script_close(collato_script *script)
{
    if (script) {
        script_free(script);
        free(script);
    }
}

collato_status collato_script_feed(collato_script *script, const uint8_t *bytes, size_t len, collato_error **error)
{
    return script_feed(script, (collato_text){(const char *)bytes, len}, error);
}

void collato_script_finish(collato_script *script)
{
    script_finish(script);
}

collato_status collato_script_next(collato_script *script, collato_text *statement, collato_error **error)
{
    return script_next(script, statement, error);
}

size_t collato_script_line(const collato_script *script)
{
    return script->reported.line;
}

size_t collato_script_column(const collato_script *script)
{
    return script->reported.column;
}

int32_t collato_script_is_unfinished(const collato_script *script)
{
    return script_is_unfinished(script);
}
