/* Finds the command and runs it, or prints help. */
#include "cli/arguments.h"
#include "cli/output.h"
#include "cli/report.h"

#include <collato/connection.h>

#include <signal.h>

enum {
    HELP_COLUMN = 24
};

static void print_entry(int printed, const char *help)
{
    if (printed > HELP_COLUMN - 2) {
        putchar('\n');
        printed = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - printed, "", help);
}

static void print_option(const struct option *option)
{
    print_entry(printf("  --%s %s", option->name, option->value ? option->value : ""), option->help);
}

static void print_command_help(const struct command *command)
{
    printf("%s.\n\n", command->summary);
    print_usage(stdout, command);
    if (command->details) {
        printf("\n%s", command->details);
    }
    puts("\noptions:");
    for (size_t i = 0; i < MOST_OPTIONS && command->options[i].name; i++) {
        print_option(&command->options[i]);
    }
    for (size_t i = 0; command->takes_severities && i < COUNT_OF(severity_options); i++) {
        print_option(&severity_options[i]);
    }
    print_option(&(struct option){"help", NULL, "show this help"});
}

static void print_help(void)
{
    puts("Collato makes a string comparison mean the same in the database as in your program.\n");
    print_usage(stdout, NULL);
    puts("\ncommands:");
    for (const struct command *const *command = commands; *command; command++) {
        printf("  %-11s%s\n", (*command)->name, (*command)->summary);
    }
    puts("\n`collato COMMAND --help` describes a command, and `collato --version` gives the version.\n"
         "The exit status is 0 on success, 2 for bad usage and 1 for any other failure.");
}

static bool asks_for_help(char **words)
{
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (is_help_option(*words)) {
            return true;
        }
    }
    return false;
}

static enum exit_status run(char **words)
{
    if (!words[0]) {
        return usage_error(NULL, "no command was given");
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("collato %.*s (SQLite %.*s)\n", TEXT_ARGUMENTS(collato_version()),
               TEXT_ARGUMENTS(collato_sqlite_version()));
        return EXIT_OK;
    }
    bool help = is_help_option(words[0]) || strcmp(words[0], "help") == 0;
    if (help && !words[1]) {
        print_help();
        return EXIT_OK;
    }
    const struct command *command = command_find(words[help]);
    if (!command) {
        return EXIT_USAGE;
    }
    if (help || asks_for_help(words + 1)) {
        print_command_help(command);
        return EXIT_OK;
    }
    struct invocation invocation;
    enum exit_status status = arguments_read(command, words + 1, &invocation);
    return status == EXIT_OK ? command->run(&invocation) : status;
}

int main(int count, char **words)
{
    /* A closed pipe or a file past its size limit is then an error of the write, and the database is closed in order.
     */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    enum exit_status status = run(words + (count > 0));
    return (int)(output_flush() ? status : EXIT_FAILED);
}
