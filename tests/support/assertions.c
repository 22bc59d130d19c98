/* Assertions on text. */
#include "tests/support/test.h"

void assert_text_at(collato_text actual, const char *expected, const char *file, int line)
{
    if (!text_equals(actual, text_of(expected))) {
        print_error("expected: %s\n  actual: %.*s\n", expected, TEXT_ARGUMENTS(actual));
        _fail(file, line);
    }
}

void assert_text_holds_at(collato_text actual, const char *part, const char *file, int line)
{
    size_t length = strlen(part);
    for (size_t i = 0; i + length <= actual.length; i++) {
        if (memcmp(actual.data + i, part, length) == 0) {
            return;
        }
    }
    print_error("no '%s' in: %.*s\n", part, TEXT_ARGUMENTS(actual));
    _fail(file, line);
}
