/* The handler doesn't restart system calls, so a wait for input ends too. */
#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <sys/select.h>

enum {
    INSTRUCTIONS_BETWEEN_CHECKS = 100000
};

static collato_connection *_Atomic watched;
static volatile sig_atomic_t pending;

static void on_interrupt(int number)
{
    collato_connection *connection = watched;
    (void)number;
    pending = 1;
    if (connection) {
        collato_connection_interrupt(connection);
    }
}

/* SQLite forgets an interrupt that comes just before a statement starts. */
static int32_t on_progress(void *context)
{
    (void)context;
    return pending;
}

void interrupt_watch(collato_connection *connection)
{
    struct sigaction action = {.sa_handler = connection ? on_interrupt : SIG_DFL};
    if (connection) {
        collato_connection_set_progress(connection, INSTRUCTIONS_BETWEEN_CHECKS, on_progress, NULL);
    }
    watched = connection;
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
}

bool interrupt_pending(void)
{
    return pending;
}

void interrupt_clear(void)
{
    pending = 0;
}

/* The signal is let in only during the wait, so it can't slip between the test and the wait. */
bool interrupt_await_input(int descriptor)
{
    sigset_t blocked;
    sigset_t usual;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigprocmask(SIG_BLOCK, &blocked, &usual);
    if (!pending && descriptor < FD_SETSIZE) {
        fd_set readable;
        FD_ZERO(&readable);
        FD_SET(descriptor, &readable);
        pselect(descriptor + 1, &readable, NULL, NULL, NULL, &usual);
    }
    sigprocmask(SIG_SETMASK, &usual, NULL);
    return !pending;
}
