/* Options and operands, in any order, and the nearest valid word for a misspelt one. */
#include "cli/arguments.h"

#include "cli/database.h"
#include "cli/report.h"

#include <collato/render.h>

#include <stdlib.h>
#include <strings.h>

struct nearest {
    collato_text typed;
    collato_text best;
    int32_t distance;
};

/* Returns whether the name is the one typed. The start of a name counts as a slip. */
static bool offer(struct nearest *nearest, collato_text name)
{
    collato_text typed = nearest->typed;
    bool starts = typed.length > 0 && typed.length <= name.length && !strncasecmp(typed.data, name.data, typed.length);
    int32_t distance = starts ? 1 : collato_spelling_distance(typed.data, typed.length, name.data, name.length);
    if (distance >= 0 && (!nearest->best.data || distance < nearest->distance)) {
        nearest->best = name;
        nearest->distance = distance;
    }
    return starts && typed.length == name.length;
}

static void suggest(const struct nearest *nearest, const char *prefix)
{
    if (nearest->best.data) {
        report_help("did you mean %s%.*s?", prefix, TEXT_ARGUMENTS(nearest->best));
    }
}

bool choice_find(const char *choices, const char *word, const char *what, size_t *place)
{
    struct nearest nearest = {.typed = text_of(word)};
    *place = 0;
    for (const char *choice = choices; *choice; ++*place) {
        size_t length = strcspn(choice, "|");
        if (offer(&nearest, (collato_text){choice, length})) {
            return true;
        }
        choice += length + (choice[length] == '|');
    }
    report_failure("unknown %s '%s': it must be one of %s", what, word, choices);
    suggest(&nearest, "");
    return false;
}

static bool may_hold_password(const char *word)
{
    const char *scheme_end = strstr(word, "://");
    bool found = scheme_end && strchr(scheme_end, '@');
    for (; !found && *word; word++) {
        found = strncasecmp(word, "password=", strlen("password=")) == 0;
    }
    return found;
}

/* Any other message about a misplaced or misspelt URL would show it. */
static bool is_refused_unseen(const char *word)
{
    if (!may_hold_password(word)) {
        return false;
    }
    report_failure("an argument looks like the address of a server, and isn't shown since it may hold a password");
    report_help("only DB can name a server, and then it must start with postgresql://");
    return true;
}

const struct command *command_find(const char *name)
{
    struct nearest nearest = {.typed = text_of(name)};
    for (const struct command *const *command = commands; *command; command++) {
        if (offer(&nearest, text_of((*command)->name))) {
            return *command;
        }
    }
    if (!is_refused_unseen(name)) {
        report_failure("unknown %s '%s'", *name == '-' ? "option" : "command", name);
        suggest(&nearest, "");
    }
    report_usage(NULL);
    return NULL;
}

static size_t place_of(const struct invocation *invocation, const char *name)
{
    const struct option *options = invocation->command->options;
    for (size_t i = 0; i < MOST_OPTIONS && options[i].name; i++) {
        if (strcmp(options[i].name, name) == 0) {
            return i;
        }
    }
    abort(); /* A command asked for an option that it doesn't declare. */
}

const char *option_value(const struct invocation *invocation, const char *name)
{
    return invocation->values[place_of(invocation, name)];
}

bool option_given(const struct invocation *invocation, const char *name)
{
    return option_value(invocation, name) != NULL;
}

size_t option_choice(const struct invocation *invocation, const char *name)
{
    size_t option = place_of(invocation, name);
    size_t choice = 0;
    if (invocation->values[option]) {
        choice_find(invocation->command->options[option].value, invocation->values[option], name, &choice);
    }
    return choice;
}

const struct option severity_options[] = {{"allow", "CODE", "never report this diagnostic; may be repeated"},
                                          {"deny", "CODE", "treat this diagnostic as an error; may be repeated"}};

static const struct option *find_option(const struct command *command, const char *word)
{
    const char *name = word + strspn(word, "-");
    struct nearest nearest = {.typed = {name, strcspn(name, "=")}};
    for (size_t i = 0; i < MOST_OPTIONS && command->options[i].name; i++) {
        if (offer(&nearest, text_of(command->options[i].name))) {
            return &command->options[i];
        }
    }
    for (size_t i = 0; command->takes_severities && i < COUNT_OF(severity_options); i++) {
        if (offer(&nearest, text_of(severity_options[i].name))) {
            return &severity_options[i];
        }
    }
    report_failure("unknown option '%.*s'", (int)strcspn(word, "=:"), word);
    suggest(&nearest, "--");
    return NULL;
}

static bool set_severity(struct invocation *invocation, const char *name, collato_severity severity)
{
    collato_code code;
    collato_error *error = NULL;
    if (collato_code_parse(name, strlen(name), &code, &error) != COLLATO_OK) {
        report_error(error, NULL);
        return false;
    }
    if ((size_t)code < MOST_CODES) {
        invocation->severities[code] = (uint8_t)severity;
    }
    return true;
}

static bool set_option(struct invocation *invocation, const struct option *option, const char *value)
{
    size_t choice;
    if (option->value && strcmp(option->value, "SQL") != 0 && is_refused_unseen(value)) {
        return false;
    }
    if (option == &severity_options[0] || option == &severity_options[1]) {
        return set_severity(invocation, value,
                            option == severity_options ? COLLATO_SEVERITY_SILENT : COLLATO_SEVERITY_ERROR);
    }
    invocation->values[option - invocation->command->options] = value;
    return !option->value || !strchr(option->value, '|') || choice_find(option->value, value, option->name, &choice);
}

/* Reads the option at `*words`, and leaves that at its last word. */
static bool read_option(struct invocation *invocation, char ***words)
{
    const struct option *option = find_option(invocation->command, **words);
    const char *equals = strchr(**words, '=');
    if (!option) {
        return false;
    }
    if (option->value ? !equals && !(*words)[1] : equals != NULL) {
        report_failure("--%s %s", option->name, option->value ? "needs a value" : "takes no value");
        return false;
    }
    return set_option(invocation, option, equals ? equals + 1 : option->value ? *++*words : "");
}

/* SQL may start with a comment, but an option's name holds no white space. */
static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] && strcspn(word, " \t\n") >= strcspn(word, "=");
}

bool is_help_option(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static bool add_operand(struct invocation *invocation, char *word)
{
    size_t place = invocation->operand_count++;
    bool expected = place == 0 ? database_is_postgresql(word) : place == 1 && invocation->command->takes_sql;
    invocation->operands[place] = word;
    return expected || !is_refused_unseen(word);
}

enum exit_status arguments_read(const struct command *command, char **words, struct invocation *out)
{
    bool only_operands = false;
    *out = (struct invocation){.command = command, .operands = words};
    for (; *words; words++) {
        bool is_operand = only_operands || !is_option(*words);
        if (!is_operand && strcmp(*words, "--") == 0) {
            only_operands = true;
        } else if (is_operand ? !add_operand(out, *words) : !read_option(out, &words)) {
            report_usage(command);
            return EXIT_USAGE;
        }
    }
    if (out->operand_count < command->fewest_operands) {
        return usage_error(command, "missing arguments: %s takes %s", command->name, command->operands);
    }
    if (out->operand_count > command->most_operands) {
        return usage_error(command, "unexpected argument '%s'; put quotes around one that holds spaces",
                           out->operands[command->most_operands]);
    }
    return EXIT_OK;
}
