/* Searching and editing one inner node. */
#include "core/index/branch.h"

static collato_text prefix_of(const struct branch *branch)
{
    return (collato_text){branch->prefix, branch->prefix_length};
}

static bool is_before(const struct key *key, uint64_t id, const struct record *separator)
{
    int order = bytes_order(key_bytes(key), record_text(separator));
    return order < 0 || (order == 0 && id < record_id(separator));
}

/* The last child whose head is at most this one, or the first child. */
static size_t search_heads(const struct branch *branch, uint64_t head)
{
    size_t position = 0;
    for (size_t span = branch->count; span > 1; span -= span / 2) {
        position += branch->heads[position + span / 2] <= head ? span / 2 : 0;
    }
    return position;
}

size_t branch_search(const struct branch *branch, const struct key *key, uint64_t id)
{
    size_t shared = bytes_shared(key_bytes(key), prefix_of(branch));
    if (shared < branch->prefix_length) {
        return bytes_order_after(key_bytes(key), prefix_of(branch), shared) < 0 ? 0 : branch->count - 1;
    }
    uint64_t head = word_at(key->bytes + shared);
    size_t high = search_heads(branch, head);
    size_t low = high;
    /* While the tied separators come from memory, so can the start of each child that they choose between. */
    for (; low > 0 && branch->heads[low] == head; low--) {
        prefetch(branch->separators[low], CACHE_LINE / 2);
        prefetch(branch->children[low], CACHE_LINE);
        prefetch(branch->children[low - 1], CACHE_LINE);
    }
    while (low < high) {
        size_t middle = high - (high - low) / 2;
        if (is_before(key, id, branch->separators[middle])) {
            high = middle - 1;
        } else {
            low = middle;
        }
    }
    return low;
}

static void make_head(struct branch *branch, size_t position)
{
    collato_text separator = record_text(branch->separators[position]);
    size_t rest = separator.length - branch->prefix_length;
    char padded[sizeof(uint64_t)] = {0};
    memcpy(padded, separator.data + branch->prefix_length, rest < sizeof padded ? rest : sizeof padded);
    branch->heads[position] = word_at(padded);
}

static void make_prefix_and_heads(struct branch *branch)
{
    collato_text first = record_text(branch->separators[1]);
    size_t shared = bytes_shared(first, record_text(branch->separators[branch->count - 1]));
    branch->prefix_length = shared < BRANCH_PREFIX_LIMIT ? (uint32_t)shared : BRANCH_PREFIX_LIMIT;
    memcpy(branch->prefix, first.data, branch->prefix_length);
    for (size_t i = 1; i < branch->count; i++) {
        make_head(branch, i);
    }
}

static void move_children(struct branch *to, size_t place, const struct branch *from, size_t start, size_t count)
{
    memmove(to->heads + place, from->heads + start, count * sizeof *to->heads);
    memmove(to->children + place, from->children + start, count * sizeof *to->children);
    memmove(to->separators + place, from->separators + start, count * sizeof *to->separators);
}

void branch_start(struct branch *branch, void *first_child)
{
    *branch = (struct branch){.count = 1, .children = {first_child}};
}

void branch_insert(struct branch *branch, size_t position, struct record *separator, void *child)
{
    move_children(branch, position + 1, branch, position, branch->count++ - position);
    branch->children[position] = child;
    branch->separators[position] = separator;
    if (branch->count > 2 && bytes_shared(record_text(separator), prefix_of(branch)) == branch->prefix_length) {
        make_head(branch, position);
    } else {
        make_prefix_and_heads(branch);
    }
}

struct record *branch_remove(struct branch *branch, size_t position)
{
    struct record *separator = branch->count > 1 ? branch->separators[position > 0 ? position : 1] : NULL;
    move_children(branch, position, branch, position + 1, --branch->count - position);
    return separator;
}

struct record *branch_split(struct branch *branch, struct branch *right)
{
    right->count = branch->count / 2;
    branch->count -= right->count;
    move_children(right, 0, branch, branch->count, right->count);
    make_prefix_and_heads(branch);
    make_prefix_and_heads(right);
    return right->separators[0];
}

void branch_join(struct branch *branch, struct record *separator, const struct branch *right)
{
    move_children(branch, branch->count, right, 0, right->count);
    branch->separators[branch->count] = separator;
    branch->count += right->count;
    make_prefix_and_heads(branch);
}
