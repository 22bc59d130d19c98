/* Catalogs as text, through the public API. */
#ifndef TESTS_CATALOG_DESCRIPTION_H
#define TESTS_CATALOG_DESCRIPTION_H

#include "tests/sqlite/database.h"

#include <collato/catalog.h>

/* A line for each column, index and foreign key of a table. A declared collation has "!" after it, and an inherited
 * one "^". The text lasts until the next call. */
const char *table_description(const collato_catalog *catalog, const char *schema, const char *name);

#define assert_table(catalog, schema, name, expected)                                                                  \
    assert_string_equal(table_description(catalog, schema, name), expected)

#endif
