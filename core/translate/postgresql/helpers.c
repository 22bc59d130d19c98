/* Writes the SQL of the helper functions, with their tables taken from our own pinned ones.
 *
 * The case mappings are PL/pgSQL, which a session compiles once; a body in SQL is read again for every plan, and with
 * such tables that costs several times a look-up. No body that is kept as text names anything outside pg_catalog, so
 * the search path can't change an answer, and a dump restores. */
#include "core/translate/postgresql/helpers.h"

#include "core/collation/case_tables.h"
#include "core/translate/postgresql/collations.h"

#define CREATE "CREATE OR REPLACE FUNCTION "
#define PURE "IMMUTABLE PARALLEL SAFE"
#define BYTEWISE "$1 COLLATE \"C\""
#define BY_ICU "$1 COLLATE \"und-x-icu\""
#define ABOVE_BMP "\\U00010000-\\U0010FFFF"

/* Characters that ICU maps as our tables do, in every version, once ß, ı, İ and sigma are seen to: the long-settled
 * letters of Latin, Greek and Cyrillic, and scripts without case. translate() would search a whole table for each. */
#define SETTLED                                                                                                        \
    "\\u0001-\\u00B4\\u00B6-\\u0137\\u0139-\\u0148\\u014A-\\u017E\\u01A0\\u01A1\\u01AF\\u01B0\\u0218-\\u021B"          \
    "\\u0300-\\u0344\\u0386-\\u038A\\u038C\\u038E\\u038F\\u0391-\\u03A1\\u03A3-\\u03AF\\u03B1-\\u03CE\\u0400-\\u04BF"  \
    "\\u04D0-\\u04F5\\u0590-\\u0FFF\\u1EA0-\\u1EF9\\u2000-\\u20CF\\u3000-\\u9FFF\\uAC00-\\uD7A3"                       \
    "\\U0001F300-\\U0001FAFF"

/* Two private-use characters stand in for the letters that ICU must leave alone. */
#define SETTLED_UPPER                                                                                                  \
    "translate(upper(translate(" BY_ICU ", E'\\u00DF\\u0131', E'\\uE000\\uE001')), E'\\uE000\\uE001', "                \
    "E'\\u00DF\\u0131')"

static const struct mapping {
    const char *name;
    enum case_mapping table;
    const char *for_ascii;
    const char *for_settled;
} MAPPINGS[] = {
    {HELPER_NOCASE, MAPPING_ORDINAL, "upper", SETTLED_UPPER},
    {HELPER_CASEFOLD, MAPPING_FOLD, "lower",
     "replace(lower(translate(" BY_ICU ", E'\\u03A3\\u03C2', E'\\u03C3\\u03C3')), E'\\u00DF', 'ss')"},
    {"collato_upper_invariant", MAPPING_UPPER, "upper", SETTLED_UPPER},
    {"collato_lower_invariant", MAPPING_LOWER, "lower",
     "translate(lower(translate(" BY_ICU ", E'\\u03A3\\u0130', E'\\u03C3\\uE000')), E'\\uE000', E'\\u0130')"},
};

/* The server binds the names in these bodies when it creates them, and puts them inline in a query. */
static const struct {
    const char *signature;
    const char *type;
    const char *body;
} EXPRESSIONS[] = {
    {"collato_upper(text)", "text", "collato_upper_invariant(replace(" BYTEWISE ", E'\\u0131', 'I'))"},
    {"collato_lower(text)", "text", "collato_lower_invariant(replace(" BYTEWISE ", E'\\u0130', 'i'))"},
    {"collato_upper_turkish(text)", "text", "collato_upper(replace(" BYTEWISE ", 'i', E'\\u0130'))"},
    {"collato_lower_turkish(text)", "text", "collato_lower(replace(" BYTEWISE ", 'I', E'\\u0131'))"},
    /* UTF-16 order: a prefix puts the characters above U+FFFF before those from U+E000 on. */
    {HELPER_ORDINAL "(text)", "text",
     "regexp_replace(regexp_replace(" BYTEWISE ", E'[\\uE000-\\uFFFF]', E'\\uE001\\\\&', 'g'), E'[" ABOVE_BMP "]', "
     "E'\\uE000\\\\&', 'g')"},
    {"collato_ends_with(text, text)", "boolean", "right(" BYTEWISE ", length($2)) = $2"},
    {"collato_contains(text, text)", "boolean", "strpos(" BYTEWISE ", $2) > 0"},
    {"collato_length(text)", "integer", "length($1) + regexp_count(" BYTEWISE ", E'[" ABOVE_BMP "]')"},
    /* U+FFFD stands for the second unit of a pair while the text is cut, and stays for a half that is cut off. */
    {"collato_substring(text, integer, integer)", "text STRICT",
     "regexp_replace(regexp_replace(substr(regexp_replace(" BYTEWISE ", E'[" ABOVE_BMP "]', E'\\\\&\\uFFFD', 'g'), "
     "least(greatest($2, 0), 2000000000) + 1, greatest($3, 0)), E'[" ABOVE_BMP "]$', E'\\uFFFD'), "
     "E'([" ABOVE_BMP "])\\uFFFD', E'\\\\1', 'g')"},
    {"collato_substring(text, integer)", "text", "collato_substring($1, $2, 2147483647)"},
    {"collato_find(text, text)", "integer", "strpos(" BYTEWISE ", $2) - 1"},
    {"collato_index_of(text, text)", "integer",
     "strpos(" BYTEWISE ", $2) - 1 + regexp_count(left(" BYTEWISE ", strpos(" BYTEWISE ", $2) - sign(strpos(" BYTEWISE
     ", $2))::integer), E'[" ABOVE_BMP "]')"},
};

/* Each tries the pieces of the text, from `first` and of `size` characters, under its arguments' collation. */
static const struct {
    const char *name;
    const char *type;
    const char *last_start;
    const char *condition;
    const char *result;
} NEAR_SEARCHES[] = {
    {"collato_starts_with", "boolean", "1", "", "count(*) > 0"},
    {"collato_ends_with", "boolean", "length($1) + 1", " AND first + size > length($1)", "count(*) > 0"},
    {"collato_contains", "boolean", "length($1) + 1", "", "count(*) > 0"},
    {"collato_index_of", "integer", "length($1) + 1", "",
     "coalesce(min(first) - 1 + regexp_count(left(" BYTEWISE ", min(first) - 1), E'[" ABOVE_BMP "]'), -1)"},
    {"collato_find", "integer", "length($1) + 1", "", "coalesce(min(first) - 1, -1)"},
};

/* Beyond ASCII, as the arguments of translate(), and as an array of each character with its expansion after it. */
struct tables {
    struct buffer from;
    struct buffer to;
    struct buffer expansions;
};

static void add_expansion(struct buffer *out, uint32_t character, const uint32_t *mapped, size_t count)
{
    uint8_t bytes[LONGEST_CHARACTER * (1 + LONGEST_FOLDING)];
    size_t length = utf8_write(character, bytes);
    for (size_t i = 0; i < count; i++) {
        length += utf8_write(mapped[i], bytes + length);
    }
    buffer_add_string(out, out->length ? ", " : "");
    server_add_literal(out, (collato_text){(const char *)bytes, length});
}

static void fill_tables(enum case_mapping mapping, struct tables *tables)
{
    for (uint32_t character = 0x80; character < CASED_LIMIT; character++) {
        /* The invariant culture leaves İ and ı alone. */
        bool kept = mapping != MAPPING_FOLD && (character == 0x130 || character == 0x131);
        if (kept || !case_difference(mapping, character)) {
            continue;
        }
        uint32_t mapped[LONGEST_FOLDING] = {case_map(mapping, character)};
        size_t count = mapping == MAPPING_FOLD ? case_fold(character, mapped) : 1;
        if (count > 1) {
            add_expansion(&tables->expansions, character, mapped, count);
        } else {
            buffer_add_character(&tables->from, character);
            buffer_add_character(&tables->to, mapped[0]);
        }
    }
}

static void add_mapping(struct buffer *out, const struct mapping *mapping)
{
    struct tables tables = {0};
    fill_tables(mapping->table, &tables);
    buffer_format(out,
                  CREATE "%s(text) RETURNS text LANGUAGE plpgsql STRICT " PURE " COST 10 AS $body$\n"
                         "BEGIN\n"
                         "  IF octet_length($1) = length($1) THEN\n"
                         "    RETURN %s(" BYTEWISE ");\n"
                         "  ELSIF " BYTEWISE " !~ E'[^" SETTLED "]' THEN\n"
                         "    RETURN %s;\n"
                         "  END IF;\n"
                         "  DECLARE\n"
                         "    result text COLLATE \"C\" := translate(%s(" BYTEWISE "),\n      ",
                  mapping->name, mapping->for_ascii, mapping->for_settled, mapping->for_ascii);
    server_add_literal(out, buffer_text(&tables.from));
    buffer_add_string(out, ",\n      ");
    server_add_literal(out, buffer_text(&tables.to));
    buffer_format(out, ");\n%s  BEGIN\n", tables.expansions.length ? "    expansion text COLLATE \"C\";\n" : "");
    if (tables.expansions.length) {
        buffer_format(out,
                      "    FOREACH expansion IN ARRAY ARRAY[%s] LOOP\n"
                      "      result := replace(result, left(expansion, 1), substr(expansion, 2));\n"
                      "    END LOOP;\n",
                      tables.expansions.data);
    }
    buffer_add_string(out, "    RETURN result;\n  END;\nEND\n$body$;\n");
    out->failed |= tables.from.failed || tables.to.failed || tables.expansions.failed;
    buffer_free(&tables.from);
    buffer_free(&tables.to);
    buffer_free(&tables.expansions);
}

/* Only a body that is kept as text takes the collation of its arguments. A piece must not end before a combining
 * mark, and its length is bounded so that the cost is the text's length times the part's. */
static void add_near_search(struct buffer *out, size_t which)
{
    buffer_format(out,
                  CREATE "%s" HELPER_NEAR_SUFFIX "(text, text) RETURNS %s LANGUAGE sql STRICT " PURE " AS $body$\n"
                         "  SELECT %s\n"
                         "  FROM generate_series(1, %s) AS first,\n"
                         "    generate_series(0, least(length($1) - first + 1, 4 * length($2) + 16)) AS size\n"
                         "  WHERE substr($1, first, size) = $2%s\n"
                         "    AND (size = 0 OR substr(" BYTEWISE ", first + size, 1) !~ E'[\\u0300-\\u036F]')\n"
                         "$body$;\n",
                  NEAR_SEARCHES[which].name, NEAR_SEARCHES[which].type, NEAR_SEARCHES[which].result,
                  NEAR_SEARCHES[which].last_start, NEAR_SEARCHES[which].condition);
}

void helpers_add_sql(struct buffer *out)
{
    for (size_t i = 0; i < COUNT_OF(MAPPINGS); i++) {
        add_mapping(out, &MAPPINGS[i]);
    }
    for (size_t i = 0; i < COUNT_OF(EXPRESSIONS); i++) {
        buffer_format(out, CREATE "%s RETURNS %s LANGUAGE sql " PURE "\n  RETURN %s;\n", EXPRESSIONS[i].signature,
                      EXPRESSIONS[i].type, EXPRESSIONS[i].body);
    }
    for (size_t i = 0; i < COUNT_OF(NEAR_SEARCHES); i++) {
        add_near_search(out, i);
    }
    buffer_add_string(out, CREATE HELPERS_VERSION_FUNCTION " RETURNS integer LANGUAGE sql STABLE PARALLEL SAFE\n"
                                                           "  RETURN " HELPERS_VERSION ";\n");
}
