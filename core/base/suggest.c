/* Edit distance, ignoring ASCII case, in which swapping two neighbours counts as one edit. */
#include "core/base/suggest.h"

enum {
    LONGEST_NAME = 127
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return ascii_lower(a) == ascii_lower(b);
}

/* The distance, or any number above `limit` once it is sure to be one. */
static size_t edit_distance(collato_text a, collato_text b, size_t limit)
{
    if (a.length > b.length + limit || b.length > a.length + limit) {
        return limit + 1;
    }
    size_t rows[3][LONGEST_NAME + 1];
    for (size_t j = 0; j <= b.length; j++) {
        rows[0][j] = j;
    }
    for (size_t i = 1; i <= a.length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        size_t least = row[0] = i;
        for (size_t j = 1; j <= b.length; j++) {
            size_t replaced = above[j - 1] + !same_letter(a.data[i - 1], b.data[j - 1]);
            row[j] = smaller(replaced, smaller(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a.data[i - 1], b.data[j - 2]) &&
                same_letter(a.data[i - 2], b.data[j - 1])) {
                row[j] = smaller(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
            least = smaller(least, row[j]);
        }
        if (least > limit) {
            return least;
        }
    }
    return rows[a.length % 3][b.length];
}

bool suggestion_offer(struct suggestion *suggestion, collato_text candidate)
{
    collato_text wanted = suggestion->wanted;
    if (wanted.length > LONGEST_NAME || candidate.length > LONGEST_NAME ||
        (suggestion->best.data && suggestion->distance == 0)) {
        return false;
    }
    size_t limit = suggestion->best.data ? suggestion->distance - 1 : (wanted.length + 2) / 3;
    size_t distance = edit_distance(wanted, candidate, limit);
    if (distance > limit) {
        return false;
    }
    suggestion->best = candidate;
    suggestion->distance = distance;
    return true;
}
