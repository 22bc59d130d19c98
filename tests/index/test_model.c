/* Seeded random operations on every kind of index, each tried with each of its allocations failing, against a sorted
 * array. */
#include "tests/index/model.h"

#include <stdlib.h>

struct trial {
    collato_index *index;
    bool hashed;
    struct model model;
    uint64_t seed;
    size_t pieces;
    size_t failures;
    collato_index_cursor *witness; /* Open across a failing call, which must not disturb it. */
    char room[TEXT_ROOM];
};

static bool must_retry(struct trial *trial, collato_status status)
{
    bool failed = allocations_restore();
    if (status != COLLATO_ERROR_MEMORY) {
        return false;
    }
    assert_true(failed);
    assert_int_equal(collato_index_count(trial->index), trial->model.count);
    size_t count;
    assert_true(!trial->witness || collato_index_cursor_read(trial->witness, NULL, 0, &count, NULL) == COLLATO_OK);
    trial->failures++;
    return true;
}

/* Makes the call with its first allocation failing, then its second, and so on until it gets through. */
#define PERSIST(trial, expected, call)                                                                                 \
    for (size_t allowed = 0;; allowed++) {                                                                             \
        allocations_fail_after(allowed);                                                                               \
        collato_status status = (call);                                                                                \
        if (!must_retry(trial, status)) {                                                                              \
            assert_int_equal(status, expected);                                                                        \
            break;                                                                                                     \
        }                                                                                                              \
    }

static uint64_t random_id(struct trial *trial)
{
    uint64_t id = random_below(&trial->seed, 400);
    return id % 8 == 1 ? UINT64_MAX - id / 8 : id;
}

/* A row of the model with the given chance in 8, and else a new text and id. */
static struct row pick(struct trial *trial, size_t chance)
{
    if (trial->model.count == 0 || random_below(&trial->seed, 8) >= chance) {
        collato_text text = random_text(&trial->seed, trial->pieces, trial->room);
        return (struct row){text, random_id(trial)};
    }
    struct row row = trial->model.rows[random_below(&trial->seed, trial->model.count)];
    row.text.data = memcpy(trial->room, row.text.data, row.text.length);
    return row;
}

static struct row *duplicate_of(const struct model *model, struct row row)
{
    return model_find(model, row.text, model->unique ? NULL : &row.id);
}

static void insert(struct trial *trial)
{
    struct row row = pick(trial, 1);
    struct row *duplicate = duplicate_of(&trial->model, row);
    size_t way = random_below(&trial->seed, trial->model.unique ? 3 : 2);
    uint64_t id;
    int32_t found;
    assert_int_equal(collato_index_scan(trial->index, COLLATO_ASCENDING, &trial->witness, NULL), COLLATO_OK);
    if (way == 0) {
        PERSIST(trial, duplicate ? COLLATO_ERROR_CONSTRAINT : COLLATO_OK,
                collato_index_insert(trial->index, row.text.data, row.text.length, row.id, NULL));
    } else {
        PERSIST(trial, COLLATO_OK,
                (way == 1 ? collato_index_try_insert : collato_index_replace)(
                    trial->index, row.text.data, row.text.length, row.id, &id, &found, NULL));
        assert_int_equal(found, duplicate != NULL);
        assert_int_equal(id, duplicate ? duplicate->id : 0);
    }
    size_t count;
    assert_int_equal(collato_index_cursor_read(trial->witness, NULL, 0, &count, NULL),
                     duplicate && way != 2 ? COLLATO_OK : COLLATO_ERROR_STALE);
    collato_index_cursor_free(trial->witness);
    trial->witness = NULL;
    if (!duplicate) {
        model_add(&trial->model, row.text, row.id);
    } else if (way == 2) {
        duplicate->id = row.id;
    }
}

/* Checks what find or delete answered. A hash index may give any entry with an equal text. */
static struct row *check_answer(struct trial *trial, collato_text text, uint64_t id, int32_t found)
{
    struct row *row = model_find(&trial->model, text, trial->hashed && found ? &id : NULL);
    assert_int_equal(found, row != NULL);
    assert_int_equal(id, row ? row->id : 0);
    return row;
}

static void find(struct trial *trial)
{
    collato_text text = pick(trial, 4).text;
    uint64_t id;
    int32_t found;
    PERSIST(trial, COLLATO_OK, collato_index_find(trial->index, text.data, text.length, &id, &found, NULL));
    check_answer(trial, text, id, found);
}

static void erase(struct trial *trial)
{
    struct row wanted = pick(trial, 7);
    collato_text text = wanted.text;
    struct row *row;
    uint64_t id;
    int32_t found;
    if (random_below(&trial->seed, 2)) {
        PERSIST(trial, COLLATO_OK, collato_index_delete(trial->index, text.data, text.length, &id, &found, NULL));
        row = check_answer(trial, text, id, found);
    } else {
        PERSIST(trial, COLLATO_OK,
                collato_index_delete_entry(trial->index, text.data, text.length, wanted.id, &found, NULL));
        row = model_find(&trial->model, text, &wanted.id);
        assert_int_equal(found, row != NULL);
    }
    if (row) {
        model_remove(&trial->model, row);
    }
}

static void load(struct trial *trial, size_t attempts, bool with_duplicate)
{
    struct model batch = {.collation = trial->model.collation, .unique = trial->model.unique};
    for (size_t i = 0; i < attempts; i++) {
        struct row row = pick(trial, 0);
        if (!duplicate_of(&trial->model, row) && !duplicate_of(&batch, row)) {
            model_add(&batch, row.text, row.id);
        }
    }
    if (with_duplicate && batch.count > 0) {
        model_add(&batch, batch.rows[batch.count / 2].text, batch.rows[batch.count / 2].id);
    }
    collato_text *texts = calloc(batch.count + 1, sizeof *texts);
    uint64_t *ids = calloc(batch.count + 1, sizeof *ids);
    for (size_t i = 0; i < batch.count; i++) {
        size_t other = random_below(&trial->seed, i + 1);
        texts[i] = texts[other];
        ids[i] = ids[other];
        texts[other] = batch.rows[i].text;
        ids[other] = batch.rows[i].id;
    }
    PERSIST(trial, with_duplicate && batch.count > 0 ? COLLATO_ERROR_CONSTRAINT : COLLATO_OK,
            collato_index_load(trial->index, texts, ids, batch.count, NULL));
    for (size_t i = 0; i < batch.count && !with_duplicate; i++) {
        model_add(&trial->model, texts[i], ids[i]);
    }
    free(texts);
    free(ids);
    model_clear(&batch);
}

static int compare_bytes_and_ids(const void *first, const void *second)
{
    const struct row *a = first;
    const struct row *b = second;
    if (a->id != b->id || a->text.length != b->text.length) {
        return (a->id != b->id ? a->id < b->id : a->text.length < b->text.length) ? -1 : 1;
    }
    return memcmp(a->text.data, b->text.data, a->text.length);
}

/* Reads a cursor to its end in batches of random sizes, and frees it. */
static size_t read_all(struct trial *trial, collato_index_cursor *cursor, struct row *rows)
{
    enum {
        BATCH_LIMIT = 100
    };
    size_t total = 0;
    for (size_t capacity = 0, count = 0; count == capacity;) {
        uint64_t ids[BATCH_LIMIT];
        collato_text texts[BATCH_LIMIT];
        capacity = random_below(&trial->seed, BATCH_LIMIT);
        PERSIST(trial, COLLATO_OK, collato_index_cursor_read_entries(cursor, ids, texts, capacity, &count, NULL));
        assert_true(total + count <= trial->model.count);
        for (size_t i = 0; i < count; i++) {
            rows[total++] = (struct row){texts[i], ids[i]};
        }
    }
    collato_index_cursor_free(cursor);
    return total;
}

/* The cursor must give the model's rows from `start` up to `end` that `matcher`, if there is one, matches. */
static void check_cursor(struct trial *trial, collato_index_cursor *cursor, collato_direction direction, size_t start,
                         size_t end, collato_matcher *matcher)
{
    struct row *actual = malloc((trial->model.count + 1) * sizeof *actual);
    struct row *expected = malloc((trial->model.count + 1) * sizeof *expected);
    size_t count = 0;
    for (size_t i = start; i < end; i++) {
        struct row row = trial->model.rows[direction == COLLATO_ASCENDING ? i : end - 1 - (i - start)];
        int32_t matches = 1;
        assert_true(!matcher ||
                    collato_matcher_test(matcher, row.text.data, row.text.length, &matches, NULL) == COLLATO_OK);
        expected[count] = row;
        count += matches != 0;
    }
    assert_int_equal(read_all(trial, cursor, actual), count);
    if (trial->hashed) {
        qsort(actual, count, sizeof *actual, compare_bytes_and_ids);
        qsort(expected, count, sizeof *expected, compare_bytes_and_ids);
    }
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(compare_bytes_and_ids(&actual[i], &expected[i]), 0);
    }
    free(actual);
    free(expected);
}

static void scan(struct trial *trial, collato_direction direction)
{
    collato_index_cursor *cursor;
    PERSIST(trial, COLLATO_OK, collato_index_scan(trial->index, direction, &cursor, NULL));
    check_cursor(trial, cursor, direction, 0, trial->model.count, NULL);
}

static void equal(struct trial *trial, collato_direction direction)
{
    collato_text text = pick(trial, 6).text;
    collato_index_cursor *cursor;
    PERSIST(trial, COLLATO_OK, collato_index_equal(trial->index, text.data, text.length, direction, &cursor, NULL));
    check_cursor(trial, cursor, direction, model_bound(&trial->model, text, false),
                 model_bound(&trial->model, text, true), NULL);
}

static void range(struct trial *trial, collato_direction direction)
{
    char room[TEXT_ROOM];
    collato_text low = pick(trial, 4).text;
    low.data = memcpy(room, low.data, low.length);
    collato_text high = pick(trial, 4).text;
    collato_bound from = (collato_bound)random_below(&trial->seed, 3);
    collato_bound to = (collato_bound)random_below(&trial->seed, 3);
    collato_index_cursor *cursor;
    PERSIST(trial, COLLATO_OK,
            collato_index_range(trial->index, low.data, low.length, from, high.data, high.length, to, direction,
                                &cursor, NULL));
    const struct model *model = &trial->model;
    check_cursor(trial, cursor, direction,
                 from == COLLATO_BOUND_NONE ? 0 : model_bound(model, low, from == COLLATO_BOUND_EXCLUSIVE),
                 to == COLLATO_BOUND_NONE ? model->count : model_bound(model, high, to == COLLATO_BOUND_INCLUSIVE),
                 NULL);
}

static void prefix(struct trial *trial, collato_direction direction)
{
    collato_text text = pick(trial, 6).text;
    text.length = random_below(&trial->seed, (text.length < 5 ? text.length : 5) + 1);
    char pattern[16];
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] == '%' || text.data[i] == '_') {
            pattern[length++] = '!';
        }
        pattern[length++] = text.data[i];
    }
    pattern[length++] = '%';
    collato_matcher *matcher;
    collato_index_cursor *cursor;
    assert_int_equal(
        collato_matcher_open(trial->model.collation, COLLATO_MATCH_LIKE, pattern, length, "!", 1, &matcher, NULL),
        COLLATO_OK);
    PERSIST(trial, COLLATO_OK, collato_index_prefix(trial->index, text.data, text.length, direction, &cursor, NULL));
    check_cursor(trial, cursor, direction, 0, trial->model.count, matcher);
    collato_matcher_close(matcher);
}

static void operate(struct trial *trial, bool growing)
{
    size_t choice = random_below(&trial->seed, 1000);
    collato_direction direction = (collato_direction)random_below(&trial->seed, 2);
    if (choice < 1) {
        scan(trial, direction);
    } else if (choice < 8 && !trial->hashed) {
        (choice < 4 ? prefix : range)(trial, direction);
    } else if (choice < 40) {
        equal(trial, direction);
    } else if (choice < 46) {
        load(trial, 20, choice % 2);
    } else if (choice < 150) {
        find(trial);
    } else if ((choice < 250) == growing) {
        erase(trial);
    } else {
        insert(trial);
    }
    assert_int_equal(collato_index_count(trial->index), trial->model.count);
}

/* Grows an index, from a bulk load or from nothing, and then deletes until it is empty. */
static void run_trial(struct trial *trial, size_t loaded, size_t steps)
{
    assert_int_equal(collato_index_create(trial->model.collation,
                                          trial->hashed ? COLLATO_STRUCTURE_HASH : COLLATO_STRUCTURE_TREE,
                                          trial->model.unique ? COLLATO_INDEX_UNIQUE : 0, &trial->index, NULL),
                     COLLATO_OK);
    load(trial, loaded / 10, true);
    load(trial, loaded, false);
    for (size_t i = 0; i < steps; i++) {
        operate(trial, true);
    }
    scan(trial, COLLATO_ASCENDING);
    while (trial->model.count > 0) {
        operate(trial, false);
    }
    scan(trial, COLLATO_DESCENDING);
    assert_true(trial->failures > 0);
    collato_index_free(trial->index);
    model_clear(&trial->model);
}

static void every_kind_of_index_matches_the_model_under_every_family_of_collation(void **state)
{
    (void)state;
    static const char *const names[] = {"BINARY",     "ORDINAL", "NOCASE",       "RTRIM",        "CASEFOLD",
                                        "UNICODE_CI", "UNICODE", "cs_CZ_NOCASE", "da_DK_NUMERIC"};
    for (size_t round = 0; round < test_rounds(4 * COUNT_OF(names)); round++) {
        collato_collation *collation = open_collation(names[round / 4 % COUNT_OF(names)]);
        struct trial trial = {
            .hashed = round & 1, .model = {collation, round & 2}, .seed = round, .pieces = 2 + round % 5};
        run_trial(&trial, round % 3 == 0 ? 200 : 0, 400);
        collato_collation_close(collation);
    }
}

static void a_tree_with_two_levels_of_branches_matches_the_model(void **state)
{
    (void)state;
    collato_collation *collation = open_collation("NOCASE");
    for (size_t round = 0; round < test_rounds(4); round++) {
        bool unique = round & 1;
        struct trial trial = {.model = {collation, unique}, .seed = round, .pieces = unique ? 12 : 3};
        run_trial(&trial, round & 2 ? 4000 : 0, round & 2 ? 1000 : 6000);
    }
    collato_collation_close(collation);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_index_matches_the_model_under_every_family_of_collation),
        cmocka_unit_test(a_tree_with_two_levels_of_branches_matches_the_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
