/* How long the seeded tests run. */
#include "tests/support/test.h"

#include <stdlib.h>

size_t test_rounds(size_t base)
{
    const char *setting = getenv("COLLATO_TEST_SCALE");
    size_t scale = setting ? strtoul(setting, NULL, 10) : 1;
    return base * (scale ? scale : 1);
}
