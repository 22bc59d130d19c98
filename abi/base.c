/* collato/base.h */
#include "core/base/handoff.h"

#include <stdlib.h>

collato_text collato_string_text(const collato_string *string)
{
    return (collato_text){string->data, string->length};
}

void collato_string_free(collato_string *string)
{
    free(string);
}

collato_text collato_version(void)
{
    return TEXT(COLLATO_VERSION_TEXT);
}
