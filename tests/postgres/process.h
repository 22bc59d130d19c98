/* Runs server.sh for a C test or benchmark. */
#ifndef TESTS_POSTGRES_PROCESS_H
#define TESTS_POSTGRES_PROCESS_H

#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

struct server_process {
    pid_t script;
    int lifeline; /* The script's standard input. When that closes, it stops the server. */
    char url[200];
    char admin_url[200];
};

static inline bool read_url(FILE *stream, char *url, int size)
{
    bool found = stream && fgets(url, size, stream);
    url[found ? strcspn(url, "\n") : 0] = '\0';
    return found;
}

static inline bool server_process_start(struct server_process *out)
{
    int input[2];
    int output[2];
    if (pipe(input) != 0 || pipe(output) != 0 || (out->script = fork()) < 0) {
        return false;
    }
    if (out->script == 0) {
        dup2(input[0], STDIN_FILENO);
        dup2(output[1], STDOUT_FILENO);
        close(input[1]);
        execl(COLLATO_SERVER_SCRIPT, COLLATO_SERVER_SCRIPT, (char *)NULL);
        _exit(1);
    }
    close(input[0]);
    close(output[1]);
    out->lifeline = input[1];
    FILE *urls = fdopen(output[0], "r");
    bool started = read_url(urls, out->url, sizeof out->url) && read_url(urls, out->admin_url, sizeof out->admin_url);
    return urls && fclose(urls) == 0 && started;
}

static inline void server_process_stop(const struct server_process *process)
{
    close(process->lifeline);
    waitpid(process->script, NULL, 0);
}

#endif
