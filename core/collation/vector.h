/* Runs of bytes, many at a time. The instructions are chosen at run time, and nothing reads outside its range. */
#ifndef CORE_COLLATION_VECTOR_H
#define CORE_COLLATION_VECTOR_H

#include "core/base/text.h"

enum vector_level {
    VECTOR_PORTABLE, /* Eight bytes in an integer. */
    VECTOR_SSE2,
    VECTOR_AVX2,  /* With BMI2. */
    VECTOR_AVX512 /* Its masked loads take a short string in one step. The registers stay at 32 bytes. */
};

/* The best that the processor has. A test may lower it while no other thread runs. */
extern __attribute__((visibility("hidden"))) enum vector_level vector_level;

/* How many of the first `length` bytes agree, before the first that differs. */
size_t vector_shared_prefix(const void *a, const void *b, size_t length);
/* The same, ignoring the case of ASCII letters. */
size_t vector_shared_prefix_ignoring_case(const void *a, const void *b, size_t length);
/* How many bytes come before the first that is not ASCII. */
size_t vector_ascii_run(const void *bytes, size_t length);

/* Where the first byte is that equals `one` or `other` or, if `or_non_ascii`, is not ASCII; `length` if none is. */
size_t vector_find(const void *bytes, size_t length, uint8_t one, uint8_t other, bool or_non_ascii);

enum ascii_case {
    ASCII_AS_IS,
    ASCII_LOWER,
    ASCII_UPPER
};

/* Copies all the bytes with their ASCII letters in that case, and returns whether all were ASCII. */
bool vector_copy_in_case(void *out, const void *bytes, size_t length, enum ascii_case wanted);

#endif
