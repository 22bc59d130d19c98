/* collato/translate.h */
#include "core/translate/translate.h"

#include "core/base/handoff.h"
#include "core/translate/request.h"

collato_status collato_translate(const collato_catalog *catalog, const collato_request *request,
                                 const collato_operand *left, const collato_operand *right, collato_translation **out,
                                 collato_error **error)
{
    collato_request read;
    collato_operand operands[2];
    *out = NULL;
    collato_status status = options_read(&read, sizeof read, request, error);
    if (status == COLLATO_OK) {
        status = options_read(&operands[0], sizeof operands[0], left, error);
    }
    if (status == COLLATO_OK) {
        status = options_read(&operands[1], sizeof operands[1], right, error);
    }
    return status == COLLATO_OK ? translate(catalog, &read, &operands[0], right ? &operands[1] : NULL, out, error)
                                : status;
}

const collato_translation_info *collato_translation_describe(const collato_translation *translation)
{
    return &translation->info;
}

const collato_node *collato_translation_node_at(const collato_translation *translation, size_t position)
{
    return position < translation->info.node_count ? &translation->nodes[position] : NULL;
}

const collato_diagnostics *collato_translation_diagnostics(const collato_translation *translation)
{
    return &translation->diagnostics;
}

void collato_translation_free(collato_translation *translation)
{
    translation_free(translation);
}

collato_status collato_request_collation(const collato_request *request, collato_string **out, collato_error **error)
{
    collato_request read;
    collato_collation *wanted = NULL;
    *out = NULL;
    collato_status status = options_read(&read, sizeof read, request, error);
    if (status == COLLATO_OK) {
        status = request_check(&read, error);
    }
    if (status == COLLATO_OK && request_use(&read) != USE_CASING) {
        status = request_open_collation(&read, &wanted, error);
    }
    if (status == COLLATO_OK) {
        struct buffer name = {0};
        buffer_add(&name, wanted ? collation_name(wanted) : TEXT(""));
        status = string_from_buffer(&name, out, error);
    }
    collation_release(wanted);
    return status;
}

collato_status collato_operation_parse(const char *name, size_t name_len, collato_operation *out, collato_error **error)
{
    return operation_parse((collato_text){name, name_len}, out, error);
}

collato_status collato_comparison_parse(const char *name, size_t name_len, collato_comparison *out,
                                        collato_error **error)
{
    return comparison_parse((collato_text){name, name_len}, out, error);
}

collato_status collato_compare_options_parse(const char *names, size_t names_len, uint32_t *out, collato_error **error)
{
    return compare_options_parse((collato_text){names, names_len}, out, error);
}
