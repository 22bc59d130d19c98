/* Prints a catalog's tables. */
#include "tests/catalog/description.h"

#include "core/base/buffer.h"

static const char *const PROVENANCES[] = {"", "!", "^"};

static void add_columns(struct buffer *out, const collato_catalog *catalog, size_t table)
{
    const collato_column_info *column;
    for (size_t i = 0; (column = collato_catalog_column_at(catalog, table, i)); i++) {
        assert_int_equal(column->position, i);
        buffer_format(out, "%s [%.*s] %s%s%s%s%s\n", column->name.data, TEXT_ARGUMENTS(column->type),
                      column->collation.data, PROVENANCES[column->provenance],
                      column->flags & COLLATO_COLUMN_NOT_NULL ? " not null" : "",
                      column->flags & COLLATO_COLUMN_GENERATED ? " generated" : "",
                      column->flags & COLLATO_COLUMN_ROWID ? " rowid" : "");
    }
}

static void add_indexes(struct buffer *out, const collato_catalog *catalog, size_t table)
{
    static const char *const ROLES[] = {"index", "unique index", "unique", "key"};
    static const char *const KINDS[] = {"", " hash", " sortkey"};
    const collato_index_info *index;
    for (size_t i = 0; (index = collato_catalog_index_at(catalog, table, i)); i++) {
        buffer_format(out, "%s%s:", ROLES[index->role], KINDS[index->kind]);
        for (size_t j = 0; j < index->term_count; j++) {
            const collato_term_info *term = collato_catalog_term_at(catalog, table, i, j);
            buffer_format(out, " %s %s%s%s", term->column.data ? term->column.data : term->expression.data,
                          term->collation.data, PROVENANCES[term->provenance],
                          term->flags & COLLATO_TERM_DESCENDING ? " desc" : "");
        }
        buffer_format(out, "%s%.*s\n", index->condition.data ? " where " : "", TEXT_ARGUMENTS(index->condition));
    }
}

static void add_foreign_keys(struct buffer *out, const collato_catalog *catalog, size_t table)
{
    const collato_foreign_key_info *key;
    for (size_t i = 0; (key = collato_catalog_foreign_key_at(catalog, table, i)); i++) {
        buffer_format(out, "references %.*s%s%s:", TEXT_ARGUMENTS(key->parent_schema),
                      key->parent_schema.length ? "." : "", key->parent.data);
        for (size_t j = 0; j < key->reference_count; j++) {
            const collato_reference_info *reference = collato_catalog_reference_at(catalog, table, i, j);
            buffer_format(out, " %s>%.*s", reference->column.data, TEXT_ARGUMENTS(reference->parent_column));
        }
        buffer_add_byte(out, '\n');
    }
}

const char *table_description(const collato_catalog *catalog, const char *schema, const char *name)
{
    static struct buffer out;
    size_t table;
    assert_ok(collato_catalog_find_table(catalog, schema, strlen(schema), name, strlen(name), &table, &error));
    buffer_free(&out);
    add_columns(&out, catalog, table);
    add_indexes(&out, catalog, table);
    add_foreign_keys(&out, catalog, table);
    return buffer_text(&out).data;
}
