/* The handler doesn't restart system calls, so a wait for input ends too. */
#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>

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

void interrupt_watch(collato_connection *connection)
{
    struct sigaction action = {.sa_handler = connection ? on_interrupt : SIG_DFL};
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
