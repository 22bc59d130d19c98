/* The lexer. Each scan function takes the offset of a token's first byte. */
#include "core/sql/lexer.h"

#define FIRST_KEYWORD (TOKEN_WORD + 1)
#define KEYWORD_SPELLING(word, use) #word,
#define KEYWORD_LENGTH(word, use) sizeof #word - 1,

static const char *const keyword_spellings[] = {KEYWORDS(KEYWORD_SPELLING)};
static const uint8_t keyword_lengths[] = {KEYWORDS(KEYWORD_LENGTH)};

/* Where the keywords of each letter from A to W start, and where the last ones end. */
static const uint8_t letter_starts[] = {
    KEYWORD_ABORT,     KEYWORD_BEFORE,  KEYWORD_CASCADE,   KEYWORD_DATABASE,  KEYWORD_EACH,  KEYWORD_FAIL,
    KEYWORD_GENERATED, KEYWORD_HAVING,  KEYWORD_IF,        KEYWORD_JOIN,      KEYWORD_KEY,   KEYWORD_LAST,
    KEYWORD_MATCH,     KEYWORD_NATURAL, KEYWORD_OF,        KEYWORD_PARTITION, KEYWORD_QUERY, KEYWORD_RAISE,
    KEYWORD_SAVEPOINT, KEYWORD_TABLE,   KEYWORD_UNBOUNDED, KEYWORD_VACUUM,    KEYWORD_WHEN,  TOKEN_KIND_COUNT};

static bool spells(collato_text word, const char *capitals)
{
    for (size_t i = 1; i < word.length; i++) {
        if (ascii_lower(word.data[i]) != ascii_lower(capitals[i])) {
            return false;
        }
    }
    return true;
}

enum token_kind keyword_of(collato_text word)
{
    size_t letter = word.length < 2 ? SIZE_MAX : (size_t)(ascii_lower(word.data[0]) - 'a');
    if (letter >= COUNT_OF(letter_starts) - 1) {
        return TOKEN_WORD;
    }
    for (size_t kind = letter_starts[letter]; kind < letter_starts[letter + 1]; kind++) {
        if (keyword_lengths[kind - FIRST_KEYWORD] == word.length &&
            spells(word, keyword_spellings[kind - FIRST_KEYWORD])) {
            return (enum token_kind)kind;
        }
    }
    return TOKEN_WORD;
}

collato_text keyword_text(enum token_kind keyword)
{
    return (collato_text){keyword_spellings[keyword - FIRST_KEYWORD], keyword_lengths[keyword - FIRST_KEYWORD]};
}

/* NUL past the end, which continues no token. */
static inline uint8_t byte_at(collato_text sql, size_t offset)
{
    return offset < sql.length ? (uint8_t)sql.data[offset] : 0;
}

static inline bool is_digit(uint8_t byte)
{
    return byte >= '0' && byte <= '9';
}

static bool is_hex_digit(uint8_t byte)
{
    return is_digit(byte) || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'f');
}

static inline bool is_space(uint8_t byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static inline bool starts_word(uint8_t byte)
{
    return byte_continues_word(byte) && !is_digit(byte) && byte != '$';
}

static inline size_t word_end(collato_text sql, size_t offset)
{
    while (byte_continues_word(byte_at(sql, offset))) {
        offset++;
    }
    return offset;
}

static size_t find_byte(collato_text sql, size_t offset, char byte)
{
    const char *found = offset < sql.length ? memchr(sql.data + offset, byte, sql.length - offset) : NULL;
    return found ? (size_t)(found - sql.data) : sql.length;
}

static inline struct token token_of(enum token_kind kind, size_t start, size_t end)
{
    return (struct token){kind, {start, end}};
}

/* SQLite would stop reading at a NUL, so a token that holds one means something else there. */
static struct token without_nul(collato_text sql, enum token_kind kind, size_t start, size_t end)
{
    return token_of(memchr(sql.data + start, 0, end - start) ? TOKEN_ILLEGAL : kind, start, end);
}

static struct token scan_quoted(collato_text sql, size_t start, enum token_kind kind)
{
    bool bracket = sql.data[start] == '[';
    char closer = (char)(bracket ? ']' : sql.data[start]);
    size_t end = find_byte(sql, start + 1, closer);
    while (!bracket && byte_at(sql, end + 1) == (uint8_t)closer) {
        end = find_byte(sql, end + 2, closer);
    }
    return end == sql.length ? token_of(TOKEN_ILLEGAL, start, end) : without_nul(sql, kind, start, end + 1);
}

/* The end of the input closes a comment too. */
static struct token scan_block_comment(collato_text sql, size_t start)
{
    size_t end = find_byte(sql, start + 3, '/');
    while (end < sql.length && sql.data[end - 1] != '*') {
        end = find_byte(sql, end + 1, '/');
    }
    return without_nul(sql, TOKEN_COMMENT, start, end + (end < sql.length));
}

static struct token scan_blob(collato_text sql, size_t start)
{
    size_t digits_end = start + 2;
    while (is_hex_digit(byte_at(sql, digits_end))) {
        digits_end++;
    }
    size_t end = find_byte(sql, digits_end, '\'');
    bool closed = end < sql.length;
    bool valid = closed && end == digits_end && (end - start) % 2 == 0;
    return token_of(valid ? TOKEN_BLOB : TOKEN_ILLEGAL, start, end + closed);
}

/* An underscore may stand between two digits. */
static inline size_t digits_end(collato_text sql, size_t offset, bool (*accepts)(uint8_t))
{
    while (accepts(byte_at(sql, offset))) {
        offset++;
        offset += byte_at(sql, offset) == '_' && accepts(byte_at(sql, offset + 1));
    }
    return offset;
}

static struct token scan_number(collato_text sql, size_t start)
{
    enum token_kind kind = TOKEN_INTEGER;
    size_t end = digits_end(sql, start, is_digit);
    if (end == start + 1 && sql.data[start] == '0' && (byte_at(sql, end) | 0x20) == 'x' &&
        is_hex_digit(byte_at(sql, end + 1))) {
        end = digits_end(sql, end + 1, is_hex_digit);
    } else {
        if (byte_at(sql, end) == '.') {
            kind = TOKEN_REAL;
            end = digits_end(sql, end + 1, is_digit);
        }
        if ((byte_at(sql, end) | 0x20) == 'e') {
            size_t exponent = end + 1 + (byte_at(sql, end + 1) == '+' || byte_at(sql, end + 1) == '-');
            if (is_digit(byte_at(sql, exponent))) {
                kind = TOKEN_REAL;
                end = digits_end(sql, exponent, is_digit);
            }
        }
    }
    size_t attached_end = word_end(sql, end);
    return token_of(attached_end == end ? kind : TOKEN_ILLEGAL, start, attached_end);
}

static struct token scan_numbered_parameter(collato_text sql, size_t start)
{
    size_t end = start + 1;
    while (is_digit(byte_at(sql, end))) {
        end++;
    }
    return token_of(TOKEN_PARAMETER, start, end);
}

/* As in Tcl, a name may have namespaces and a subscript: $a::b(c). */
static struct token scan_named_parameter(collato_text sql, size_t start)
{
    size_t end = word_end(sql, start + 1);
    bool named = end > start + 1;
    while (byte_at(sql, end) == ':' && byte_at(sql, end + 1) == ':') {
        size_t part = end + 2;
        end = word_end(sql, part);
        named |= end > part;
    }
    if (named && byte_at(sql, end) == '(') {
        while (byte_at(sql, end) && !is_space(byte_at(sql, end)) && byte_at(sql, end) != ')') {
            end++;
        }
        named = byte_at(sql, end) == ')';
        end += named;
    }
    bool internal = sql.data[start] == '#' && is_digit(byte_at(sql, start + 1));
    return token_of(named && !internal ? TOKEN_PARAMETER : TOKEN_ILLEGAL, start, end);
}

static struct token scan_operator(collato_text sql, size_t start)
{
    static const struct {
        char spelling[4];
        enum token_kind kind;
    } operators[] = {{"==", TOKEN_EQUAL},
                     {"=", TOKEN_EQUAL},
                     {"<=", TOKEN_LESS_OR_EQUAL},
                     {"<>", TOKEN_NOT_EQUAL},
                     {"<<", TOKEN_BITWISE},
                     {"<", TOKEN_LESS},
                     {">=", TOKEN_GREATER_OR_EQUAL},
                     {">>", TOKEN_BITWISE},
                     {">", TOKEN_GREATER},
                     {"||", TOKEN_CONCATENATE},
                     {"|", TOKEN_BITWISE},
                     {"!=", TOKEN_NOT_EQUAL},
                     {"&", TOKEN_BITWISE},
                     {"%", TOKEN_DIVIDE},
                     {"~", TOKEN_TILDE}};
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        const char *spelling = operators[i].spelling;
        if (spelling[0] == sql.data[start] && (!spelling[1] || (uint8_t)spelling[1] == byte_at(sql, start + 1))) {
            return token_of(operators[i].kind, start, start + (spelling[1] ? 2 : 1));
        }
    }
    return token_of(TOKEN_ILLEGAL, start, start + 1);
}

static struct token scan_dash(collato_text sql, size_t start)
{
    switch (byte_at(sql, start + 1)) {
    case '-':
        return without_nul(sql, TOKEN_COMMENT, start, find_byte(sql, start, '\n'));
    case '>':
        return token_of(TOKEN_ARROW, start, start + 2 + (byte_at(sql, start + 2) == '>'));
    default:
        return token_of(TOKEN_MINUS, start, start + 1);
    }
}

static inline struct token scan_symbol(collato_text sql, size_t start)
{
    switch (sql.data[start]) {
    case '(':
        return token_of(TOKEN_OPEN, start, start + 1);
    case ')':
        return token_of(TOKEN_CLOSE, start, start + 1);
    case ',':
        return token_of(TOKEN_COMMA, start, start + 1);
    case ';':
        return token_of(TOKEN_SEMICOLON, start, start + 1);
    case '+':
        return token_of(TOKEN_PLUS, start, start + 1);
    case '*':
        return token_of(TOKEN_STAR, start, start + 1);
    case '-':
        return scan_dash(sql, start);
    case '.':
        return is_digit(byte_at(sql, start + 1)) ? scan_number(sql, start) : token_of(TOKEN_DOT, start, start + 1);
    case '/':
        return byte_at(sql, start + 1) == '*' && start + 2 < sql.length ? scan_block_comment(sql, start)
                                                                        : token_of(TOKEN_DIVIDE, start, start + 1);
    case '\'':
        return scan_quoted(sql, start, TOKEN_STRING);
    case '"':
    case '`':
    case '[':
        return scan_quoted(sql, start, TOKEN_QUOTED_NAME);
    case '?':
        return scan_numbered_parameter(sql, start);
    case ':':
    case '@':
    case '$':
    case '#':
        return scan_named_parameter(sql, start);
    default:
        return scan_operator(sql, start);
    }
}

static inline bool is_byte_order_mark(collato_text sql, size_t offset)
{
    return byte_at(sql, offset) == 0xEF && byte_at(sql, offset + 1) == 0xBB && byte_at(sql, offset + 2) == 0xBF;
}

/* To SQLite a byte order mark is white space too, and a vertical tab only after other white space. */
static inline size_t space_end(collato_text sql, size_t offset)
{
    for (;; offset += 3) {
        if (byte_at(sql, offset) != '\v') {
            while (is_space(byte_at(sql, offset))) {
                offset++;
            }
        }
        if (!is_byte_order_mark(sql, offset)) {
            return offset;
        }
    }
}

struct token token_next(collato_text sql, size_t offset)
{
    size_t start = space_end(sql, offset);
    if (start >= sql.length) {
        return token_of(TOKEN_END, sql.length, sql.length);
    }
    uint8_t first = (uint8_t)sql.data[start];
    if (!starts_word(first)) {
        return is_digit(first) ? scan_number(sql, start) : scan_symbol(sql, start);
    }
    if ((first | 0x20) == 'x' && byte_at(sql, start + 1) == '\'') {
        return scan_blob(sql, start);
    }
    size_t end = word_end(sql, start + 1);
    return token_of(keyword_of((collato_text){sql.data + start, end - start}), start, end);
}

struct token token_next_significant(collato_text sql, size_t offset)
{
    struct token token = token_next(sql, offset);
    while (token.kind == TOKEN_COMMENT) {
        token = token_next(sql, token.span.end);
    }
    return token;
}

collato_text token_unquoted(struct arena *arena, collato_text token)
{
    char quote = (char)byte_at(token, 0);
    if (token.length < 2 || (quote != '"' && quote != '\'' && quote != '`' && quote != '[')) {
        return token;
    }
    collato_text inside = {token.data + 1, token.length - 2};
    if (quote == '[' || !memchr(inside.data, quote, inside.length)) {
        return inside;
    }
    char *copy = arena_allocate(arena, inside.length + 1, 1);
    size_t length = 0;
    for (size_t i = 0; copy && i < inside.length; i += inside.data[i] == quote ? 2 : 1) {
        copy[length++] = inside.data[i];
    }
    return (collato_text){copy, length};
}

void buffer_add_name(struct buffer *buffer, collato_text name)
{
    struct token token = token_next(name, 0);
    if (token.kind == TOKEN_WORD && token.span.start == 0 && token.span.end == name.length) {
        buffer_add(buffer, name);
    } else {
        buffer_add_quoted(buffer, name, '"');
    }
}

void buffer_add_collate(struct buffer *buffer, collato_text collation)
{
    buffer_add_string(buffer, " COLLATE ");
    buffer_add_name(buffer, collation);
}
