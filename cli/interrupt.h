/* Ctrl-C. Once a connection is watched, it interrupts that connection's work instead of ending the program. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include <collato/connection.h>

#include <stdbool.h>

/* NULL gives Ctrl-C its usual meaning back. */
void interrupt_watch(collato_connection *connection);
bool interrupt_pending(void);
void interrupt_clear(void);
/* Waits until there is something to read, or returns false for Ctrl-C. */
bool interrupt_await_input(int descriptor);

#endif
