/* The interactive shell, on libedit. An error ends only the input at hand, and Ctrl-C only the statement. */
#include "cli/input.h"
#include "cli/interrupt.h"
#include "cli/output.h"
#include "cli/sql/session.h"

#include <histedit.h>
#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

#define BLANKS " \t\r\n"
#define DOT_COMMAND_NAMES ".help|.format|.read|.tables|.quit|.exit"

enum {
    HISTORY_SIZE = 1000
};

enum dot_command {
    DOT_HELP,
    DOT_FORMAT,
    DOT_READ,
    DOT_TABLES
};

struct shell {
    struct session *session;
    EditLine *editor;
    History *history;
    char history_path[PATH_MAX]; /* Empty if there is none. */
    collato_script *script;      /* The unfinished statement, or NULL. */
    bool done;
};

static char *prompt(EditLine *editor)
{
    static char first[] = "collato> ";
    static char further[] = "    ...> ";
    struct shell *shell;
    el_get(editor, EL_CLIENTDATA, &shell);
    return shell->script ? further : first;
}

/* libedit decodes keys by the locale, and SQL is always UTF-8. */
static void use_utf8_locale(void)
{
    if (!setlocale(LC_CTYPE, "") || strcmp(nl_langinfo(CODESET), "UTF-8") != 0) {
        setlocale(LC_CTYPE, "C.UTF-8");
    }
}

static void find_history_file(struct shell *shell)
{
    const char *chosen = getenv("COLLATO_HISTORY");
    const char *home = getenv("HOME");
    if (chosen || home) {
        snprintf(shell->history_path, sizeof shell->history_path, "%s%s", chosen ? chosen : home,
                 chosen ? "" : "/.collato_history");
    }
}

static bool start_editor(struct shell *shell)
{
    HistEvent event;
    use_utf8_locale();
    find_history_file(shell);
    shell->history = history_init();
    /* With the rows going to a file, the prompt still belongs on the terminal. */
    shell->editor = el_init("collato", stdin, isatty(STDOUT_FILENO) ? stdout : stderr, stderr);
    if (!shell->history || !shell->editor) {
        return false;
    }
    history(shell->history, &event, H_SETSIZE, HISTORY_SIZE);
    history(shell->history, &event, H_LOAD, shell->history_path);
    el_set(shell->editor, EL_CLIENTDATA, shell);
    el_set(shell->editor, EL_PROMPT, prompt);
    el_set(shell->editor, EL_EDITOR, "emacs");
    el_set(shell->editor, EL_SIGNAL, 1);
    el_set(shell->editor, EL_HIST, history, shell->history);
    el_set(shell->editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(shell->editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(shell->editor, EL_BIND, "^I", "ed-insert", NULL);
    el_set(shell->editor, EL_BIND, "\\e[3~", "ed-delete-next-char", NULL);
    el_source(shell->editor, NULL);
    return true;
}

/* The lines of one statement make one entry. */
static void remember(struct shell *shell, const char *line)
{
    HistEvent event;
    history(shell->history, &event, shell->script ? H_APPEND : H_ENTER, line);
}

/* libedit keeps the file private. */
static void save_history(struct shell *shell)
{
    HistEvent event;
    if (*shell->history_path) {
        history(shell->history, &event, H_SAVE, shell->history_path);
    }
}

static void print_shell_help(void)
{
    puts("End a statement with a semicolon. Ctrl-C cancels, Ctrl-R searches the history.\n"
         "  .format NAME   print rows as " FORMAT_NAMES "\n"
         "  .read FILE     run a script\n"
         "  .tables        list the tables with their columns and collations\n"
         "  .quit          leave, as Ctrl-D does");
}

static void run_dot_command(struct shell *shell, const char *name, const char *argument)
{
    size_t choice;
    if (!choice_find(DOT_COMMAND_NAMES, name, "command", &choice)) {
        return;
    }
    switch (choice) {
    case DOT_HELP:
        print_shell_help();
        break;
    case DOT_FORMAT:
        if (choice_find(FORMAT_NAMES, argument, "format", &choice)) {
            shell->session->format = (enum format)choice;
        }
        break;
    case DOT_READ:
        if (*argument) {
            input_read_file(argument, session_run, shell->session);
        } else {
            report_failure(".read needs a file");
        }
        break;
    case DOT_TABLES:
        input_read_text("SELECT table_name, column_name, collation FROM collato_columns", session_run, shell->session);
        break;
    default:
        shell->done = true;
    }
}

static void run_dot_line(struct shell *shell, const char *line)
{
    size_t length = strlen(line);
    while (strchr(BLANKS ";", line[length - 1])) {
        length--;
    }
    char *name = strndup(line, length);
    if (!name) {
        report_failure("out of memory");
        return;
    }
    char *name_end = name + strcspn(name, BLANKS);
    const char *argument = name_end + strspn(name_end, BLANKS);
    *name_end = '\0';
    run_dot_command(shell, name, argument);
    free(name);
}

static void drop_statement(struct shell *shell)
{
    collato_script_close(shell->script);
    shell->script = NULL;
}

/* An empty line is the end of the input. */
static void run_sql_line(struct shell *shell, const char *line)
{
    collato_error *error = NULL;
    if (!shell->script && collato_script_open(NULL, &shell->script, &error) != COLLATO_OK) {
        report_error(error, NULL);
    } else if (input_feed(shell->script, NULL, text_of(line), session_run, shell->session) != EXIT_OK ||
               !collato_script_is_unfinished(shell->script)) {
        drop_statement(shell);
    }
}

/* People try these words alone, and no statement starts with one. */
static const char *dotted(const char *line)
{
    static const char *const words[] = {".help", ".quit", ".exit"};
    size_t length = strcspn(line, BLANKS ";");
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (length == strlen(words[i] + 1) && strncmp(line, words[i] + 1, length) == 0) {
            return words[i];
        }
    }
    return line;
}

static void run_line(struct shell *shell, const char *line)
{
    const char *start = dotted(line + strspn(line, BLANKS));
    if (!shell->script && !*start) {
        return;
    }
    remember(shell, line);
    if (!shell->script && *start == '.') {
        run_dot_line(shell, start);
    } else {
        run_sql_line(shell, line);
    }
    if (!shell->script) {
        save_history(shell);
    }
}

static void read_and_run(struct shell *shell)
{
    int length;
    output_flush();
    output_recover();
    interrupt_clear();
    shell->session->printed_table = false;
    const char *line = el_gets(shell->editor, &length);
    if (line && !interrupt_pending()) {
        run_line(shell, line);
        return;
    }
    fputc('\n', stderr);
    shell->done = !interrupt_pending();
    if (shell->done && shell->script) {
        report_note("the unfinished statement was not run");
    }
    drop_statement(shell);
}

enum exit_status shell_run(struct session *session)
{
    struct shell shell = {.session = session};
    bool started = start_editor(&shell);
    if (started) {
        fprintf(stderr, "Collato %.*s. Enter .help for help.\n", TEXT_ARGUMENTS(collato_version()));
    }
    while (started && !shell.done) {
        read_and_run(&shell);
    }
    if (shell.editor) {
        el_end(shell.editor);
    }
    if (shell.history) {
        history_end(shell.history);
    }
    return started ? EXIT_OK : report_failure("out of memory");
}
