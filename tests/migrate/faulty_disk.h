/* A VFS that fails, or kills the process, at a chosen change of a file: a write, a sync, a truncation or a deletion. */
#ifndef TESTS_MIGRATE_FAULTY_DISK_H
#define TESTS_MIGRATE_FAULTY_DISK_H

#include <stdbool.h>
#include <stddef.h>

enum fault {
    FAULT_KILL,      /* SIGKILL, after half of a write. */
    FAULT_FULL_DISK, /* That write and all later ones fail. */
    FAULT_ONE_ERROR
};

/* Makes it the default VFS. It does no real sync, which no fault here could show. */
void faulty_disk_install(void);
/* Lets `count` more changes succeed. */
void faulty_disk_arm(enum fault fault, size_t count);
/* Ends that, and says whether the fault struck. */
bool faulty_disk_disarm(void);

#endif
