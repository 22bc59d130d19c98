/* Real text for the benchmarks, from Debian's word lists. */
#include "bench/support/bench.h"

#include "tests/support/random.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

struct words words_load(const char *list)
{
    char path[256];
    struct stat about;
    snprintf(path, sizeof path, "/usr/share/dict/%s", list);
    FILE *file = fopen(path, "rb");
    if (!file || fstat(fileno(file), &about) != 0) {
        perror(path);
        exit(1);
    }
    struct words words = {.storage = bench_allocate((size_t)about.st_size + 1, 1)};
    size_t size = fread(words.storage, 1, (size_t)about.st_size, file);
    fclose(file);
    size_t lines = 1;
    for (size_t i = 0; i < size; i++) {
        lines += words.storage[i] == '\n';
    }
    words.items = bench_allocate(lines, sizeof *words.items);
    for (char *word = strtok(words.storage, "\n"); word; word = strtok(NULL, "\n")) {
        words.items[words.count++] = (collato_text){word, strlen(word)};
    }
    if (words.count == 0) {
        fprintf(stderr, "%s: no words\n", path);
        exit(1);
    }
    return words;
}

/* Leaves a first letter alone whose capital has another length. */
static void capitalise(uint8_t *text)
{
    int32_t length = 0;
    UChar32 letter;
    U8_NEXT_UNSAFE(text, length, letter);
    UChar32 capital = u_toupper(letter);
    if (U8_LENGTH(capital) == length) {
        length = 0;
        U8_APPEND_UNSAFE(text, length, capital);
    }
}

struct words words_pairs(const char *list, size_t count)
{
    struct words source = words_load(list);
    size_t size = 0;
    uint64_t seed = 1;
    for (size_t i = 0; i < 2 * count; i++) {
        size += source.items[random_below(&seed, source.count)].length + 1;
    }
    struct words pairs = {bench_allocate(count, sizeof *pairs.items), count, bench_allocate(size, 1)};
    char *next = pairs.storage;
    uint64_t case_seed = 2;
    seed = 1;
    for (size_t i = 0; i < count; i++) {
        const char *first = source.items[random_below(&seed, source.count)].data;
        const char *second = source.items[random_below(&seed, source.count)].data;
        pairs.items[i] = (collato_text){next, (size_t)sprintf(next, "%s %s", first, second)};
        if (random_below(&case_seed, 2)) {
            capitalise((uint8_t *)next);
        }
        next += pairs.items[i].length + 1;
    }
    words_free(&source);
    return pairs;
}

void words_free(struct words *words)
{
    free(words->items);
    free(words->storage);
}
