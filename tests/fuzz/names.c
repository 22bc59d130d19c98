/* Any bytes as a collation's name and as a culture: an error says something, and a printed name opens again. */
#include <collato/collation.h>

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check(collato_status status, collato_collation *collation, collato_error *error)
{
    if (status) {
        if (collato_error_message(error).length == 0) {
            abort();
        }
        collato_error_free(error);
        return;
    }
    collato_text name = collato_collation_name(collation);
    collato_collation *again;
    if (collato_collation_open(name.data, name.length, &again, NULL) ||
        strcmp(collato_collation_stored_name(again).data, collato_collation_stored_name(collation).data) != 0) {
        abort();
    }
    collato_collation_close(again);
    collato_collation_close(collation);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    collato_collation *collation = NULL;
    collato_error *error = NULL;
    collato_status status = collato_collation_open((const char *)data, size, &collation, &error);
    check(status, collation, error);
    status = collato_collation_open_culture((const char *)data, size, (uint32_t)size % 2, &collation, &error);
    check(status, collation, error);
    return 0;
}
