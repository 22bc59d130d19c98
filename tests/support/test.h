/* What every C test includes: CMocka, seeded random numbers and failing allocations. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/base/text.h"
#include "tests/support/random.h"

void assert_text_at(collato_text actual, const char *expected, const char *file, int line);
void assert_text_holds_at(collato_text actual, const char *part, const char *file, int line);
#define assert_text(actual, expected) assert_text_at(actual, expected, __FILE__, __LINE__)
#define assert_text_holds(actual, part) assert_text_holds_at(actual, part, __FILE__, __LINE__)

/* `base` times COLLATO_TEST_SCALE, for a longer run of the seeded tests. */
size_t test_rounds(size_t base);

/* Lets `count` more of the engine's allocations succeed and fails the rest. ICU's and SQLite's are not touched. */
void allocations_fail_after(size_t count);
/* Ends that, and says whether any allocation failed. */
bool allocations_restore(void);
/* How many allocations this thread has asked for. */
size_t allocations_made(void);

#endif
