/* The inner nodes of the B+tree.
 *
 * Between two children stands a separator: the shortest start of a sort key that tells them apart, with an id if their
 * keys are equal. What all of a branch's separators share is kept once, and the next eight bytes of each are its head.
 * A search compares heads as numbers, and reads a separator only when its head ties.
 *
 *     count, prefix "CA"
 *     heads        |    -    | "RE······" | "T·······" |
 *     children     |  < CARE |  < CAT     |  the rest  |
 *     separators   |    -    |    "CARE"  |    "CAT"   | ---> pool
 */
#ifndef CORE_INDEX_BRANCH_H
#define CORE_INDEX_BRANCH_H

#include "core/index/key.h"
#include "core/index/stored.h"

enum {
    BRANCH_CAPACITY = 64,
    BRANCH_PREFIX_LIMIT = 56
};

struct __attribute__((packed, aligned(POOL_ALIGNMENT))) branch {
    uint32_t count; /* Of children. */
    uint32_t prefix_length;
    char prefix[BRANCH_PREFIX_LIMIT];
    uint64_t heads[BRANCH_CAPACITY];
    void *children[BRANCH_CAPACITY];
    struct record *separators[BRANCH_CAPACITY];
};

/* The child in which a key and id belong. */
size_t branch_search(const struct branch *branch, const struct key *key, uint64_t id);

void branch_start(struct branch *branch, void *first_child);
/* Adds a child after the first. The branch must have room. */
void branch_insert(struct branch *branch, size_t position, struct record *separator, void *child);
/* Removes a child, and returns the separator that is no longer needed, or NULL if that was the only child. */
struct record *branch_remove(struct branch *branch, size_t position);
/* Moves the upper half to `right`, and returns the separator between the halves. */
struct record *branch_split(struct branch *branch, struct branch *right);
/* Appends the children of `right`. */
void branch_join(struct branch *branch, struct record *separator, const struct branch *right);

#endif
