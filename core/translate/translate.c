/* The steps of a translation, in order. */
#include "core/translate/translate.h"

#include "core/translate/request.h"

#include <stdlib.h>

struct work {
    struct translator translator;
    collato_translation *result;
};

static collato_status check_meaning(const collato_request *request, bool has_right, collato_error **error)
{
    if (has_right && request->operation >= COLLATO_OPERATION_ORDER) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "the operation %s takes one operand",
                         operation_name(request->operation).data);
    }
    if (request->operation == COLLATO_OPERATION_IN && (request->flags & COLLATO_REQUEST_HOST_NULLS)) {
        error_set(error, COLLATO_ERROR_UNSUPPORTED, "SQL's IN never finds NULL in a list, as the host would");
        error_hint(error, "leave NULL out of the list, and test for it with IS NULL");
        return COLLATO_ERROR_UNSUPPORTED;
    }
    if (request_use(request) == USE_CASING && request_is_python(request)) {
        error_set(error, COLLATO_ERROR_UNSUPPORTED,
                  "Python's lower() and upper() use full mappings, such as ß to SS, and SQL has only simple ones");
        error_hint(error, "to compare without case, use casefold");
        return COLLATO_ERROR_UNSUPPORTED;
    }
    return COLLATO_OK;
}

/* A parameter takes the other side's collation. With no other side it has the database's default. */
static bool side_agrees(const struct translator *translator, const struct side *side)
{
    if (!translator->wanted || translator->use == USE_CASING) {
        return true;
    }
    if (side_is_value(side)) {
        return side != deciding_side(translator);
    }
    return side_has_collation(side) && !side->needs_cast && translator->dialect->agrees(translator, side);
}

static collato_status prepare(struct translator *translator, const collato_operand *left, const collato_operand *right,
                              collato_error **error)
{
    static const collato_operand VALUE = {.kind = COLLATO_OPERAND_PARAMETER};
    const collato_request *request = &translator->request;
    translator->dialect = dialect_of(request->dialect);
    translator->use = request_use(request);
    translator->side_count = request->operation < COLLATO_OPERATION_ORDER ? 2 : 1;
    collato_status status = check_meaning(request, right != NULL, error);
    if (status == COLLATO_OK) {
        status = side_open(translator, left, false, &translator->sides[0], error);
    }
    if (status == COLLATO_OK && translator->side_count == 2) {
        status = side_open(translator, right ? right : &VALUE, request->operation == COLLATO_OPERATION_IN,
                           &translator->sides[1], error);
    }
    if (status == COLLATO_OK) {
        status = request_open_collation(request, &translator->wanted, error);
    }
    if (status == COLLATO_OK) {
        status = translator->dialect->prepare(translator, error);
    }
    for (size_t i = 0; status == COLLATO_OK && i < translator->side_count; i++) {
        translator->sides[i].agrees = side_agrees(translator, &translator->sides[i]);
    }
    return status;
}

static void flatten(collato_translation *result, const struct node *node)
{
    size_t count = 0;
    for (; count < COUNT_OF(node->arguments) && node->arguments[count]; count++) {
        flatten(result, node->arguments[count]);
    }
    *ARENA_APPEND(&result->arena, result->nodes, result->info.node_count) =
        (collato_node){node->kind, node->type, count, node->name};
}

static void build(void *context)
{
    struct work *work = context;
    struct translator *translator = &work->translator;
    collato_translation *result = work->result;
    const struct node *root = tree_build(translator);
    flatten(result, root);
    result->info.sql = tree_print(translator, root);
    bool host_decides = translator->wanted && translator->use != USE_CASING;
    result->info.collation = arena_copy(&result->arena, host_decides ? collation_name(translator->wanted)
                                                                     : deciding_side(translator)->collation.name);
    report_mismatches(translator, result->info.sql, &result->diagnostics);
    result->info.flags = translator->flags;
}

static collato_status finish(struct work *work, collato_error **error)
{
    collato_translation *result = work->result = malloc(sizeof *result);
    if (!result) {
        return error_memory(error);
    }
    memset(result, 0, offsetof(collato_translation, memory));
    arena_start_in(&result->arena, result->memory, sizeof result->memory);
    work->translator.arena = &result->arena;
    return arena_run(&result->arena, build, work) == COLLATO_OK ? diagnostics_raise(&result->diagnostics, error)
                                                                : error_memory(error);
}

collato_status translate(const collato_catalog *catalog, const collato_request *request, const collato_operand *left,
                         const collato_operand *right, collato_translation **out, collato_error **error)
{
    struct work work = {.translator = {.catalog = catalog, .request = *request}};
    struct translator *translator = &work.translator;
    if (catalog) {
        translator->request.dialect = catalog->info.dialect;
        translator->request.server_version = catalog->info.server_version;
    }
    collato_status status = request_check(request, error);
    if (status == COLLATO_OK) {
        status = prepare(translator, left, right, error);
    }
    if (status == COLLATO_OK) {
        status = finish(&work, error);
    }
    if (status != COLLATO_OK) {
        translation_free(work.result);
    }
    *out = status == COLLATO_OK ? work.result : NULL;
    side_close(&translator->sides[0]);
    side_close(&translator->sides[1]);
    collation_release(translator->wanted);
    return status;
}

void translation_free(collato_translation *translation)
{
    if (translation) {
        diagnostics_clear(&translation->diagnostics);
        arena_free(&translation->arena);
        free(translation);
    }
}
