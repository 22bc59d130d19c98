/* Checks an operand, and finds its collation in the catalog or in its description. */
#include "core/sql/lexer.h"
#include "core/translate/translator.h"

bool parameters_next(collato_text list, size_t *offset, collato_text *parameter)
{
    struct token token = token_next(list, *offset);
    if (token.kind == TOKEN_COMMA && *offset > 0) {
        token = token_next(list, token.span.end);
    }
    if (token.kind != TOKEN_PARAMETER) {
        return false;
    }
    *parameter = text_slice(list, token.span);
    *offset = token.span.end;
    return true;
}

/* A bare ? won't do: a translation may need a value twice. */
static collato_status check_parameters(collato_text sql, bool many, collato_error **error)
{
    size_t offset = 0;
    size_t count = 0;
    bool named = true;
    for (collato_text parameter; parameters_next(sql, &offset, &parameter); count++) {
        named = named && parameter.length > 1;
    }
    if (named && (many || count == 1) && token_next(sql, offset).kind == TOKEN_END) {
        return COLLATO_OK;
    }
    error_set(error, COLLATO_ERROR_ARGUMENT, "'%.*s' is not %s", TEXT_ARGUMENTS(sql),
              many ? "a list of named or numbered parameters" : "a named or numbered parameter");
    error_hint(error, "write :name, @name, $1 or ?1, and bind the value; it never goes into the SQL");
    return COLLATO_ERROR_ARGUMENT;
}

static collato_status look_up_column(const collato_catalog *catalog, struct side *side, collato_error **error)
{
    collato_operand *operand = &side->operand;
    const struct model_table *found;
    collato_status status = model_find_table(catalog, operand->schema, operand->table, &found, error);
    if (status == COLLATO_OK) {
        status = model_find_column(&found->table, operand->column, &side->position, error);
    }
    if (status != COLLATO_OK) {
        return status;
    }
    const struct catalog_column *column = &found->table.columns[side->position];
    side->table = &found->table;
    side->collation = *column->collation;
    side->collation.rules = side->collation.rules ? collation_retain(side->collation.rules) : NULL;
    side->defined =
        model_collation_of(column->collation)->defined ? &model_collation_of(column->collation)->info : NULL;
    operand->schema = found->table.schema;
    operand->table = found->table.name;
    operand->column = column->name;
    operand->type = column->type;
    side->needs_cast = column->affinity >= AFFINITY_NUMERIC;
    /* The column's NOT NULL is not taken over: an outer join can still make it NULL. */
    return COLLATO_OK;
}

/* A name that neither we nor the catalog know is the database's affair: it passes as opaque. */
static collato_status read_description(const struct translator *translator, struct side *side, collato_error **error)
{
    collato_text name = side->operand.collation;
    side->needs_cast = affinity_of_type(side->operand.type) >= AFFINITY_NUMERIC;
    if (name.length == 0 && side->operand.kind == COLLATO_OPERAND_EXPRESSION) {
        return COLLATO_OK;
    }
    const collato_catalog empty = {.info.dialect = translator->request.dialect};
    const collato_catalog *catalog = translator->catalog ? translator->catalog : &empty;
    const struct model_collation *known = model_collation_named(catalog, name);
    side->defined = known && known->defined ? &known->info : NULL;
    collato_status status = model_open_collation(catalog, name, &side->collation, NULL);
    return status == COLLATO_ERROR_MEMORY ? error_memory(error) : COLLATO_OK;
}

static const char *flaw_of(const collato_operand *operand, bool is_list)
{
    switch (operand->kind) {
    case COLLATO_OPERAND_PARAMETER:
    case COLLATO_OPERAND_EXPRESSION:
        return NULL;
    case COLLATO_OPERAND_COLUMN:
        return is_list ? "a list is parameters, an array or a query, not a column" : NULL;
    case COLLATO_OPERAND_ARRAY:
        return is_list ? NULL : "only the list of IN can be an array";
    default:
        return "an operand has an unknown kind";
    }
}

collato_status side_open(const struct translator *translator, const collato_operand *operand, bool is_list,
                         struct side *out, collato_error **error)
{
    *out = (struct side){.operand = *operand};
    const char *flaw = flaw_of(operand, is_list);
    if (flaw) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "%s", flaw);
    }
    if (side_is_value(out)) {
        bool many = is_list && operand->kind == COLLATO_OPERAND_PARAMETER;
        out->operand.sql = operand->sql.length || (many && operand->sql.data) ? operand->sql : TEXT(":value");
        return check_parameters(out->operand.sql, many, error);
    }
    if (operand->kind == COLLATO_OPERAND_COLUMN && translator->catalog && operand->table.data) {
        return look_up_column(translator->catalog, out, error);
    }
    return read_description(translator, out, error);
}

void side_close(struct side *side)
{
    collation_release((collato_collation *)side->collation.rules);
}
