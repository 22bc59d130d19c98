/* SQL that has one shape in every dialect. */
#include "core/translate/request.h"

void dialect_add_column_change(const struct dialect *dialect, const collato_operand *column,
                               const struct catalog_collation *collation, struct buffer *out)
{
    buffer_add_string(out, "ALTER TABLE ");
    dialect->add_table_name(out, column->schema, column->table);
    buffer_add_string(out, dialect->change_column);
    dialect->add_name(out, column->column);
    collato_text type = column->type.length ? column->type : text_of(dialect->unstated_type);
    if (type.length) {
        buffer_add_string(out, dialect->change_type);
        buffer_add(out, type);
    }
    dialect->add_collate_clause(out, collation);
    buffer_add_byte(out, ';');
}

const char *casing_function(const struct translator *translator)
{
    static const char *const NAMES[][2] = {{"collato_lower_invariant", "collato_upper_invariant"},
                                           {"collato_lower", "collato_upper"},
                                           {"collato_lower_turkish", "collato_upper_turkish"}};
    size_t culture = translator->wanted ? 1 + collation_is_turkish(translator->wanted) : 0;
    return NAMES[culture][translator->request.operation == COLLATO_OPERATION_UPPER];
}

const char *search_function(const struct translator *translator)
{
    switch (translator->request.operation) {
    case COLLATO_OPERATION_STARTS_WITH:
        return "collato_starts_with";
    case COLLATO_OPERATION_ENDS_WITH:
        return "collato_ends_with";
    case COLLATO_OPERATION_CONTAINS:
        return "collato_contains";
    default:
        return request_is_python(&translator->request) ? "collato_find" : "collato_index_of";
    }
}

collato_node_type search_type(const struct translator *translator)
{
    return translator->request.operation == COLLATO_OPERATION_INDEX_OF ? COLLATO_NODE_TYPE_INTEGER
                                                                       : COLLATO_NODE_TYPE_BOOLEAN;
}
