/* Reading the command line, for main.c. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/command.h"

/* These report what is wrong, and then return NULL or EXIT_USAGE. */
const struct command *command_find(const char *name);
/* Reads the words after the command's name, which NULL ends. It moves the operands to their front. */
enum exit_status arguments_read(const struct command *command, char **words, struct invocation *out);

/* --allow and --deny. */
extern const struct option severity_options[2];

bool is_help_option(const char *word);

#endif
