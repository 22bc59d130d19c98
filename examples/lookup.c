/* Finds a name whatever its case, through an index. It exits with 0 if it finds one. */
#include <collato/collato.h>

#include <stdio.h>
#include <string.h>

static const char SETUP[] = "CREATE TABLE city(name TEXT COLLATE NOCASE PRIMARY KEY, country TEXT);"
                            "INSERT INTO city VALUES ('Köln', 'Germany'), ('Київ', 'Ukraine'), ('Évora', 'Portugal')";
static const char QUERY[] = "SELECT name, country FROM city WHERE name = ?";

int main(int argc, char **argv)
{
    const char *wanted = argc > 1 ? argv[1] : "КИЇВ";
    collato_connection *connection = NULL;
    collato_statement *query = NULL;
    collato_error *error = NULL;
    int32_t found = 0;

    if (collato_connection_open(":memory:", strlen(":memory:"), NULL, &connection, &error) ||
        collato_connection_execute(connection, SETUP, strlen(SETUP), NULL, &error) ||
        collato_connection_prepare(connection, QUERY, strlen(QUERY), &query, NULL, &error) ||
        collato_statement_bind_text(query, 1, wanted, strlen(wanted), &error) ||
        collato_statement_step(query, &found, &error)) {
        fprintf(stderr, "error: %s\n", collato_error_message(error).data);
    } else if (found) {
        collato_text name = collato_statement_column_text(query, 0);
        collato_text country = collato_statement_column_text(query, 1);
        printf("%.*s is in %.*s\n", (int)name.length, name.data, (int)country.length, country.data);
    } else {
        printf("no city is called %s\n", wanted);
    }

    collato_error_free(error);
    collato_statement_close(query);
    collato_connection_close(connection);
    return found ? 0 : 1;
}
