/* What a request means: its names, and the collation that its comparison maps to. */
#ifndef CORE_TRANSLATE_REQUEST_H
#define CORE_TRANSLATE_REQUEST_H

#include "core/translate/translator.h"

collato_status request_check(const collato_request *request, collato_error **error);
enum use request_use(const collato_request *request);
/* Opens the collation of the request's mapping. `*out` is NULL where that is the column's. For a change of case it
 * is the culture's locale, or NULL for the invariant culture. */
collato_status request_open_collation(const collato_request *request, collato_collation **out, collato_error **error);
/* Whether the host is Python, named or known by its comparison. */
bool request_is_python(const collato_request *request);

collato_text operation_name(collato_operation operation);
collato_text comparison_name(collato_comparison comparison);
collato_status operation_parse(collato_text name, collato_operation *out, collato_error **error);
collato_status comparison_parse(collato_text name, collato_comparison *out, collato_error **error);
collato_status compare_options_parse(collato_text names, uint32_t *out, collato_error **error);

#endif
