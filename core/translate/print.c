/* Prints a translation's tree as SQL. */
#include "core/sql/lexer.h"
#include "core/translate/translator.h"

struct printer {
    struct translator *translator;
    struct buffer out;
    collato_text element; /* Inside a list: what stands for the right operand. */
};

static const char *const WORDS[] = {
    [COLLATO_NODE_EQUAL] = " = ",
    [COLLATO_NODE_LESS] = " < ",
    [COLLATO_NODE_LESS_OR_EQUAL] = " <= ",
    [COLLATO_NODE_GREATER] = " > ",
    [COLLATO_NODE_GREATER_OR_EQUAL] = " >= ",
    [COLLATO_NODE_AND] = " AND ",
    [COLLATO_NODE_OR] = " OR ",
    [COLLATO_NODE_IS_NULL] = " IS NULL",
    [COLLATO_NODE_IS_NOT_NULL] = " IS NOT NULL",
};

static void print_node(struct printer *printer, const struct node *node, collato_node_kind parent);

/* Whether the SQL is one name, qualified or not, or one parameter. */
static bool needs_no_parentheses(collato_text sql)
{
    for (size_t offset = 0;;) {
        struct token name = token_next(sql, offset);
        struct token next = token_next(sql, name.span.end);
        if (name.kind != TOKEN_WORD && name.kind != TOKEN_QUOTED_NAME && name.kind != TOKEN_PARAMETER) {
            return false;
        }
        if (next.kind != TOKEN_DOT) {
            return next.kind == TOKEN_END;
        }
        offset = next.span.end;
    }
}

static void print_operand(struct printer *printer, struct side *side)
{
    struct buffer *out = &printer->out;
    collato_text sql = side->operand.sql;
    side->span.start = out->length;
    if (sql.length == 0) {
        /* An ORM that wants only the tree need not name its operands. */
        collato_text name = side->operand.column.data ? side->operand.column : TEXT("operand");
        printer->translator->dialect->add_name(out, name);
    } else if (needs_no_parentheses(sql)) {
        buffer_add(out, sql);
    } else {
        buffer_format(out, "(%.*s)", TEXT_ARGUMENTS(sql));
    }
    side->span.end = out->length;
}

static void print_list(struct printer *printer, const struct node *element)
{
    const struct dialect *dialect = printer->translator->dialect;
    const collato_operand *list = &printer->translator->sides[1].operand;
    struct buffer *out = &printer->out;
    if (list->kind == COLLATO_OPERAND_PARAMETER) {
        size_t offset = 0;
        for (size_t count = 0; parameters_next(list->sql, &offset, &printer->element); count++) {
            buffer_add_string(out, count ? ", " : "");
            print_node(printer, element, COLLATO_NODE_IN);
        }
        buffer_add_string(out, offset || dialect->allows_empty_list ? "" : "SELECT '' WHERE FALSE");
    } else if (list->kind == COLLATO_OPERAND_EXPRESSION && element->kind == COLLATO_NODE_RIGHT) {
        buffer_add(out, list->sql);
    } else {
        bool array = list->kind == COLLATO_OPERAND_ARRAY;
        printer->element = TEXT("value");
        buffer_add_string(out, "SELECT ");
        print_node(printer, element, COLLATO_NODE_IN);
        buffer_format(out, " FROM %s%.*s%s", array ? dialect->before_array : "(", TEXT_ARGUMENTS(list->sql),
                      array ? dialect->after_array : ") AS list(value)");
    }
    printer->element = NO_TEXT;
}

static void print_call(struct printer *printer, const struct node *node)
{
    buffer_add(&printer->out, node->name);
    buffer_add_byte(&printer->out, '(');
    print_node(printer, node->arguments[0], node->kind);
    if (node->arguments[1]) {
        buffer_add_string(&printer->out, ", ");
        print_node(printer, node->arguments[1], node->kind);
    }
    buffer_add_byte(&printer->out, ')');
}

static void print_operator(struct printer *printer, const struct node *node, collato_node_kind parent)
{
    bool enclosed = (node->kind == COLLATO_NODE_AND || node->kind == COLLATO_NODE_OR) && parent != node->kind;
    buffer_add_string(&printer->out, enclosed ? "(" : "");
    print_node(printer, node->arguments[0], node->kind);
    buffer_add_string(&printer->out, WORDS[node->kind]);
    if (node->arguments[1]) {
        print_node(printer, node->arguments[1], node->kind);
    }
    buffer_add_string(&printer->out, enclosed ? ")" : "");
}

static void print_node(struct printer *printer, const struct node *node, collato_node_kind parent)
{
    struct buffer *out = &printer->out;
    switch (node->kind) {
    case COLLATO_NODE_LEFT:
    case COLLATO_NODE_RIGHT:
        if (printer->element.data) {
            buffer_add(out, printer->element);
        } else {
            print_operand(printer, &printer->translator->sides[node->kind == COLLATO_NODE_RIGHT]);
        }
        break;
    case COLLATO_NODE_COLLATE:
        print_node(printer, node->arguments[0], node->kind);
        buffer_add_string(out, " COLLATE ");
        printer->translator->dialect->add_name(out, node->name);
        break;
    case COLLATO_NODE_FUNCTION:
        print_call(printer, node);
        break;
    case COLLATO_NODE_CAST:
        buffer_add_string(out, "CAST(");
        print_node(printer, node->arguments[0], node->kind);
        buffer_format(out, " AS %.*s)", TEXT_ARGUMENTS(node->name));
        break;
    case COLLATO_NODE_IN:
        print_node(printer, node->arguments[0], node->kind);
        buffer_add_string(out, " IN (");
        print_list(printer, node->arguments[1]);
        buffer_add_byte(out, ')');
        break;
    case COLLATO_NODE_NULLS_FIRST:
        print_node(printer, node->arguments[0], node->kind);
        break;
    default:
        print_operator(printer, node, parent);
    }
}

collato_text tree_print(struct translator *translator, const struct node *root)
{
    struct printer printer = {translator, {.arena = translator->arena}, NO_TEXT};
    print_node(&printer, root, COLLATO_NODE_LEFT);
    bool descending = translator->request.operation == COLLATO_OPERATION_ORDER &&
                      (translator->request.flags & COLLATO_REQUEST_DESCENDING);
    buffer_add_string(&printer.out, descending ? " DESC" : "");
    if (root->kind == COLLATO_NODE_NULLS_FIRST) {
        buffer_add_string(&printer.out, descending ? " NULLS LAST" : " NULLS FIRST");
    }
    return buffer_text(&printer.out);
}
