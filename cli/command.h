/* What a command is. To add one, define `const struct command command_NAME` in cli/command_NAME.c. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <collato/base.h>

#include <stdbool.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
/* The two arguments of a "%.*s". */
#define TEXT_ARGUMENTS(text) (int)(text).length, ((text).data ? (text).data : "")

enum exit_status {
    EXIT_OK = 0,
    EXIT_FAILED = 1,
    EXIT_USAGE = 2
};

enum {
    MOST_OPTIONS = 16,
    MOST_CODES = 64
};

struct option {
    const char *name; /* Without its dashes. NULL ends a list. */
    /* NULL for a flag. Otherwise a placeholder such as "NAME", or the only values allowed, as in "exact|simple". */
    const char *value;
    const char *help;
};

struct invocation {
    const struct command *command;
    char **operands;
    size_t operand_count;
    const char *values[MOST_OPTIONS];
    uint8_t severities[MOST_CODES]; /* By code, the collato_severity that --allow or --deny set. */
};

struct command {
    const char *name;
    const char *operands; /* As the usage line shows them: "DB [SQL]". */
    const char *summary;  /* One line, without a full stop. */
    const char *details;  /* Whole lines for --help, or NULL. */
    size_t fewest_operands;
    size_t most_operands;
    struct option options[MOST_OPTIONS];
    bool takes_sql;        /* As its second operand. */
    bool takes_severities; /* It has --allow and --deny. */
    /* Standard output is flushed and checked after it returns. */
    enum exit_status (*run)(const struct invocation *invocation);
};

/* NULL ends it. */
extern const struct command *const commands[];

/* An option's value, "" for a flag, or NULL if it wasn't given. */
const char *option_value(const struct invocation *invocation, const char *name);
bool option_given(const struct invocation *invocation, const char *name);
/* The place of an option's value among those allowed. The first is the default. */
size_t option_choice(const struct invocation *invocation, const char *name);

/* Finds a word among choices such as "a|b|c". Otherwise it reports an unknown `what`, with the nearest choice, and
 * returns false. */
bool choice_find(const char *choices, const char *word, const char *what, size_t *place);

/* Reports bad usage, with the command's usage line. `command` may be NULL. */
enum exit_status usage_error(const struct command *command, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

static inline collato_text text_of(const char *terminated)
{
    return (collato_text){terminated, terminated ? strlen(terminated) : 0};
}

#endif
