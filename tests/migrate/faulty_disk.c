/* Wraps the default VFS. A file keeps its own struct, and only gets another table of methods. */
#include "tests/migrate/faulty_disk.h"

#include <signal.h>
#include <sqlite3.h>
#include <stdint.h>
#include <stdlib.h>

struct methods {
    sqlite3_io_methods faulty;
    const sqlite3_io_methods *real;
};

static sqlite3_vfs *real_vfs;
static struct methods tables[4]; /* The real VFS has one for each way of locking. */
static enum fault armed_fault;
static size_t changes_left = SIZE_MAX;
static bool struck;

static const sqlite3_io_methods *real_methods(const sqlite3_file *file)
{
    return ((const struct methods *)file->pMethods)->real;
}

static bool strikes(bool takes_room)
{
    if (changes_left > 0) {
        changes_left--;
        return false;
    }
    bool now = armed_fault == FAULT_FULL_DISK ? takes_room : !struck;
    struck |= now;
    return now;
}

static int fail_with(int code)
{
    if (armed_fault == FAULT_KILL) {
        raise(SIGKILL);
    }
    return armed_fault == FAULT_FULL_DISK ? SQLITE_FULL : code;
}

static int faulty_write(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 offset)
{
    if (!strikes(true)) {
        return real_methods(file)->xWrite(file, bytes, size, offset);
    }
    if (armed_fault == FAULT_KILL) {
        real_methods(file)->xWrite(file, bytes, size / 2, offset);
    }
    return fail_with(SQLITE_IOERR_WRITE);
}

static int faulty_sync(sqlite3_file *file, int flags)
{
    (void)file, (void)flags;
    return strikes(false) ? fail_with(SQLITE_IOERR_FSYNC) : SQLITE_OK;
}

static int faulty_truncate(sqlite3_file *file, sqlite3_int64 size)
{
    return strikes(false) ? fail_with(SQLITE_IOERR_TRUNCATE) : real_methods(file)->xTruncate(file, size);
}

static int faulty_delete(sqlite3_vfs *vfs, const char *path, int sync)
{
    (void)vfs, (void)sync;
    return strikes(false) ? fail_with(SQLITE_IOERR_DELETE) : real_vfs->xDelete(real_vfs, path, 0);
}

static const sqlite3_io_methods *wrap(const sqlite3_io_methods *real)
{
    for (struct methods *table = tables; table < tables + sizeof tables / sizeof *tables; table++) {
        if (!table->real || table->real == real) {
            *table = (struct methods){*real, real};
            table->faulty.xWrite = faulty_write;
            table->faulty.xSync = faulty_sync;
            table->faulty.xTruncate = faulty_truncate;
            return &table->faulty;
        }
    }
    abort();
}

static int faulty_open(sqlite3_vfs *vfs, const char *path, sqlite3_file *file, int flags, int *flags_out)
{
    (void)vfs;
    int code = real_vfs->xOpen(real_vfs, path, file, flags, flags_out);
    if (file->pMethods) {
        file->pMethods = wrap(file->pMethods);
    }
    return code;
}

void faulty_disk_install(void)
{
    static sqlite3_vfs vfs;
    if (!real_vfs) {
        real_vfs = sqlite3_vfs_find(NULL);
        vfs = *real_vfs;
        vfs.zName = "faulty";
        vfs.xOpen = faulty_open;
        vfs.xDelete = faulty_delete;
        sqlite3_vfs_register(&vfs, 1);
    }
}

void faulty_disk_arm(enum fault fault, size_t count)
{
    armed_fault = fault;
    changes_left = count;
    struck = false;
}

bool faulty_disk_disarm(void)
{
    changes_left = SIZE_MAX;
    return struck;
}
