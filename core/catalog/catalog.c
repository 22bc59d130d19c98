/* Type affinity, by SQLite's rules. */
#include "core/catalog/catalog.h"

static bool type_holds(collato_text type, collato_text word)
{
    for (size_t i = 0; i + word.length <= type.length; i++) {
        if (name_equals((collato_text){type.data + i, word.length}, word)) {
            return true;
        }
    }
    return false;
}

enum affinity affinity_of_type(collato_text type)
{
    if (type_holds(type, TEXT("INT"))) {
        return AFFINITY_INTEGER;
    }
    if (type_holds(type, TEXT("TEXT")) || type_holds(type, TEXT("CHAR")) || type_holds(type, TEXT("CLOB"))) {
        return AFFINITY_TEXT;
    }
    if (type.length == 0 || type_holds(type, TEXT("BLOB"))) {
        return AFFINITY_BLOB;
    }
    if (type_holds(type, TEXT("REAL")) || type_holds(type, TEXT("FLOA")) || type_holds(type, TEXT("DOUB"))) {
        return AFFINITY_REAL;
    }
    return AFFINITY_NUMERIC;
}
