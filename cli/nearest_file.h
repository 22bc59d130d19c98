/* Help for a path that names no file. */
#ifndef CLI_NEAREST_FILE_H
#define CLI_NEAREST_FILE_H

/* If the file is missing and its folder has one with nearly that name, reports a line of help. */
void suggest_nearest_file(const char *path);

#endif
