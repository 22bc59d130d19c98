/* The in-memory indexes against Abseil's btree_map and flat_hash_map keyed by ICU's sort keys.
 *
 * Both sides start from UTF-8 and make their keys inside the timed loop, one call an entry. ICU's collator is the
 * collation's locale and strength; for NOCASE, which ICU lacks, it is English at secondary strength. Inserts go into an
 * empty container with no room reserved. Finds ask for seeded texts that are present, in another order. A range runs
 * between two texts that are 100 entries apart, and every id is read. Each time is the best of a few runs, in processor
 * time, and the two sides' sums of ids must agree where their collations do.
 *
 * usage: bench_memory_index [ROWS [LARGE-ROWS [COLLATION]]]; LARGE-ROWS of 0 skips the comparison of sizes. */
#include "bench/support/bench.h"
#include "tests/support/random.h"

extern "C" {
#include "core/index/pages.h"
}

#include <collato/index.h>

#include <absl/container/btree_map.h>
#include <absl/container/flat_hash_map.h>
#include <unicode/ucol.h>
#include <unicode/ustring.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <memory_resource>
#include <numeric>
#include <string>
#include <vector>

namespace
{

constexpr size_t RANGE_LENGTH = 100;
constexpr size_t FINDS = 500000;
constexpr size_t RANGES = 50000;
constexpr int RUNS = 2;

struct Language {
    const char *name;
    const char *word_list;
    const char *collation;
    const char *icu_locale;
    bool same_order; // As ICU's.
};

constexpr Language LANGUAGES[] = {
    {"English NOCASE", "american-english-huge", "NOCASE", "en-u-ks-level2", false},
    {"German UNICODE_CI", "ngerman", "UNICODE_CI", "und-u-ks-level2", true},
    {"Ukrainian uk_UA", "ukrainian", "uk_UA", "uk", true},
};

collato_error *error;

void check(collato_status status)
{
    bench_check(status, &error);
}

void require(bool holds, const char *what)
{
    if (!holds) {
        std::fprintf(stderr, "memory_index: %s\n", what);
        std::exit(1);
    }
}

class IcuKeys
{
  public:
    explicit IcuKeys(const char *locale)
    {
        UErrorCode status = U_ZERO_ERROR;
        collator_ = ucol_open(locale, &status);
        require(U_SUCCESS(status), "ICU lacks a locale");
    }
    ~IcuKeys()
    {
        ucol_close(collator_);
    }

    // Valid until the next call.
    absl::string_view operator()(collato_text text)
    {
        UChar units[256];
        int32_t length = 0;
        UErrorCode status = U_ZERO_ERROR;
        u_strFromUTF8(units, std::size(units), &length, text.data, static_cast<int32_t>(text.length), &status);
        int32_t size = ucol_getSortKey(collator_, units, length, key_, sizeof key_);
        return {reinterpret_cast<const char *>(key_), static_cast<size_t>(size - 1)};
    }

  private:
    UCollator *collator_;
    uint8_t key_[2048];
};

// The texts, and the look-ups as copies in the order of their use, so that reading the input costs no cache misses.
struct Workload {
    words rows;
    std::pmr::monotonic_buffer_resource storage;
    std::vector<collato_text> finds;
    std::vector<std::pair<collato_text, collato_text>> ranges;

    collato_text copy(size_t row)
    {
        collato_text text = rows.items[row];
        return {static_cast<char *>(std::memcpy(storage.allocate(text.length, 1), text.data, text.length)),
                text.length};
    }

    Workload(const Language &language, const collato_collation *collation, size_t count)
        : rows(words_pairs(language.word_list, count))
    {
        std::vector<size_t> order(count);
        check(collato_sort(collation, rows.items, count, COLLATO_ASCENDING, order.data(), &error));
        uint64_t seed = 3;
        while (finds.size() < FINDS) {
            finds.push_back(copy(random_below(&seed, count)));
        }
        while (ranges.size() < RANGES) {
            size_t start = random_below(&seed, count - RANGE_LENGTH);
            ranges.emplace_back(copy(order[start]), copy(order[start + RANGE_LENGTH]));
        }
    }
    ~Workload()
    {
        words_free(&rows);
    }
};

struct Timing {
    double nanoseconds = 1e18; // For one operation.
    uint64_t sum = 0;

    template <typename Work> void measure(size_t operations, Work work)
    {
        double start = bench_seconds();
        sum = work();
        nanoseconds = std::min(nanoseconds, (bench_seconds() - start) * 1e9 / static_cast<double>(operations));
    }
};

struct Timings {
    Timing insert, find, range;
    size_t memory = 0;
    double overhead = 0; // Bytes an entry beyond its text.
};

uint64_t sum_of_range(const collato_index *index, collato_text low, collato_text high)
{
    collato_index_cursor *cursor;
    check(collato_index_range(index, low.data, low.length, COLLATO_BOUND_INCLUSIVE, high.data, high.length,
                              COLLATO_BOUND_EXCLUSIVE, COLLATO_ASCENDING, &cursor, &error));
    uint64_t ids[128];
    uint64_t sum = 0;
    for (size_t count = std::size(ids); count == std::size(ids);) {
        check(collato_index_cursor_read(cursor, ids, std::size(ids), &count, &error));
        sum = std::accumulate(ids, ids + count, sum);
    }
    collato_index_cursor_free(cursor);
    return sum;
}

void run_ours(const collato_collation *collation, collato_index_structure structure, const Workload &load, Timings &out)
{
    collato_index *index;
    check(collato_index_create(collation, structure, COLLATO_INDEX_UNIQUE, &index, &error));
    uint64_t id;
    int32_t found;
    out.insert.measure(load.rows.count, [&] {
        uint64_t bytes = 0;
        for (size_t i = 0; i < load.rows.count; i++) {
            collato_text text = load.rows.items[i];
            check(collato_index_try_insert(index, text.data, text.length, i, &id, &found, &error));
            bytes += found ? 0 : text.length;
        }
        return bytes;
    });
    out.memory = collato_index_memory(index);
    out.overhead = static_cast<double>(out.memory - out.insert.sum) / static_cast<double>(collato_index_count(index));
    for (int run = 0; run < RUNS; run++) {
        out.find.measure(FINDS, [&] {
            uint64_t sum = 0;
            for (collato_text text : load.finds) {
                check(collato_index_find(index, text.data, text.length, &id, &found, &error));
                sum += id;
            }
            return sum;
        });
        if (structure == COLLATO_STRUCTURE_TREE) {
            out.range.measure(RANGES, [&] {
                uint64_t sum = 0;
                for (const auto &[low, high] : load.ranges) {
                    sum += sum_of_range(index, low, high);
                }
                return sum;
            });
        }
    }
    collato_index_free(index);
}

using PeerTree = absl::btree_map<std::string, uint64_t>;
using PeerHash = absl::flat_hash_map<std::string, uint64_t>;

uint64_t sum_of_peer_range(const PeerTree &map, IcuKeys &key, collato_text low, collato_text high)
{
    auto entry = map.lower_bound(key(low));
    absl::string_view end = key(high);
    uint64_t sum = 0;
    for (auto last = entry != map.end() && entry->first < end ? map.lower_bound(end) : entry; entry != last; ++entry) {
        sum += entry->second;
    }
    return sum;
}

template <typename Map> void run_peer(IcuKeys &key, const Workload &load, Timings &out)
{
    Map map;
    out.insert.measure(load.rows.count, [&] {
        for (size_t i = 0; i < load.rows.count; i++) {
            map.try_emplace(std::string(key(load.rows.items[i])), i);
        }
        return map.size();
    });
    out.find.measure(FINDS, [&] {
        uint64_t sum = 0;
        for (collato_text text : load.finds) {
            sum += map.find(key(text))->second;
        }
        return sum;
    });
    if constexpr (std::is_same_v<Map, PeerTree>) {
        out.range.measure(RANGES, [&] {
            uint64_t sum = 0;
            for (const auto &[low, high] : load.ranges) {
                sum += sum_of_peer_range(map, key, low, high);
            }
            return sum;
        });
    }
}

void report(const Language &language, const char *what, const Timing &over, const Timing &under, bench_bound bound,
            double target)
{
    char detail[100];
    std::snprintf(detail, sizeof detail, "%s: %.0f ns over %.0f ns", language.name, over.nanoseconds,
                  under.nanoseconds);
    bench_report(what, detail, over.nanoseconds / under.nanoseconds, bound, target);
}

struct Results {
    Timings tree, hash;
};

void compare_with_abseil(const Language &language, const collato_collation *collation, const Workload &load,
                         Results &ours)
{
    IcuKeys key(language.icu_locale);
    Results peer;
    for (int run = 0; run < RUNS; run++) {
        run_ours(collation, COLLATO_STRUCTURE_TREE, load, ours.tree);
        run_peer<PeerTree>(key, load, peer.tree);
        run_ours(collation, COLLATO_STRUCTURE_HASH, load, ours.hash);
        run_peer<PeerHash>(key, load, peer.hash);
    }
    require(ours.tree.find.sum == ours.hash.find.sum, "the tree and the hash index found different ids");
    require(!language.same_order ||
                (ours.tree.find.sum == peer.tree.find.sum && ours.tree.range.sum == peer.tree.range.sum),
            "Abseil found different ids");
    report(language, "tree insert, times as fast as btree_map", peer.tree.insert, ours.tree.insert, BENCH_AT_LEAST, 2);
    report(language, "tree find, times as fast as btree_map", peer.tree.find, ours.tree.find, BENCH_AT_LEAST, 2);
    report(language, "tree range, times as fast as btree_map", peer.tree.range, ours.tree.range, BENCH_AT_LEAST, 2);
    report(language, "hash insert, times as fast as flat_hash_map", peer.hash.insert, ours.hash.insert, BENCH_AT_LEAST,
           2);
    report(language, "hash find, times as fast as flat_hash_map", peer.hash.find, ours.hash.find, BENCH_AT_LEAST, 2);
    bench_report("tree, bytes an entry beyond its text", language.name, ours.tree.overhead, BENCH_AT_MOST, 32);
    bench_report("hash, bytes an entry beyond its text", language.name, ours.hash.overhead, BENCH_AT_MOST, 32);
}

void compare_bulk_calls(const Language &language, const collato_collation *collation, const words &rows,
                        const Timing &insert)
{
    IcuKeys key(language.icu_locale);
    Timing sort, peer, load;
    std::vector<size_t> order(rows.count);
    sort.measure(rows.count, [&] {
        check(collato_sort(collation, rows.items, rows.count, COLLATO_ASCENDING, order.data(), &error));
        return order[rows.count / 2];
    });
    peer.measure(rows.count, [&] {
        std::vector<std::string> keys(rows.count);
        std::transform(rows.items, rows.items + rows.count, keys.begin(),
                       [&](collato_text text) { return std::string(key(text)); });
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return keys[a] < keys[b]; });
        return order[rows.count / 2];
    });
    require(!language.same_order || sort.sum == peer.sum, "ICU's keys sort differently");
    collato_index *index;
    check(collato_index_create(collation, COLLATO_STRUCTURE_TREE, 0, &index, &error));
    load.measure(rows.count, [&] {
        check(collato_index_load(index, rows.items, nullptr, rows.count, &error));
        return collato_index_count(index);
    });
    collato_index_free(index);
    report(language, "sort, times as fast as std::stable_sort", peer, sort, BENCH_NO_TARGET, 0);
    report(language, "tree load, times as fast as inserts", insert, load, BENCH_NO_TARGET, 0);
}

// What the machine alone makes of the two sizes: a read that waits for the one before it, in an index's kind of memory.
Timing time_random_read(size_t size)
{
    auto *bytes = static_cast<unsigned char *>(pages_allocate(size));
    require(bytes != nullptr, "out of memory");
    std::memset(bytes, 1, size);
    Timing timing;
    timing.measure(FINDS, [&] {
        uint64_t seed = 0;
        for (size_t i = 0; i < FINDS; i++) {
            size_t place = random_below(&seed, size);
            seed += bytes[place];
        }
        return seed;
    });
    pages_free(bytes, size);
    return timing;
}

void compare_sizes(const Language &language, const collato_collation *collation, const Results &small, size_t rows)
{
    Workload load(language, collation, rows);
    Results large;
    run_ours(collation, COLLATO_STRUCTURE_TREE, load, large.tree);
    run_ours(collation, COLLATO_STRUCTURE_HASH, load, large.hash);
    report(language, "tree insert, large over small", large.tree.insert, small.tree.insert, BENCH_AT_MOST, 1.5);
    report(language, "tree find, large over small", large.tree.find, small.tree.find, BENCH_AT_MOST, 1.5);
    report(language, "tree range, large over small", large.tree.range, small.tree.range, BENCH_AT_MOST, 1.5);
    report(language, "hash insert, large over small", large.hash.insert, small.hash.insert, BENCH_AT_MOST, 1.5);
    report(language, "hash find, large over small", large.hash.find, small.hash.find, BENCH_AT_MOST, 1.5);
    report(language, "one random read in as much memory, large over small", time_random_read(large.tree.memory),
           time_random_read(small.tree.memory), BENCH_NO_TARGET, 0);
}

} // namespace

int main(int count, char **arguments)
{
    size_t rows = count > 1 ? std::strtoul(arguments[1], nullptr, 10) : 1000000;
    size_t large_rows = count > 2 ? std::strtoul(arguments[2], nullptr, 10) : 10 * rows;
    require(rows > RANGE_LENGTH && (large_rows == 0 || large_rows > rows), "usage: [ROWS [LARGE-ROWS]], ROWS over 100");
    bench_table(
        ("In-memory indexes, " + std::to_string(rows) + " rows; large is " + std::to_string(large_rows)).c_str());
    for (const Language &language : LANGUAGES) {
        if (count > 3 && std::strcmp(arguments[3], language.collation) != 0) {
            continue;
        }
        collato_collation *collation;
        check(collato_collation_open(language.collation, std::strlen(language.collation), &collation, &error));
        Workload load(language, collation, rows);
        Results ours;
        compare_with_abseil(language, collation, load, ours);
        compare_bulk_calls(language, collation, load.rows, ours.tree.insert);
        if (large_rows > 0) {
            compare_sizes(language, collation, ours, large_rows);
        }
        collato_collation_close(collation);
    }
}
