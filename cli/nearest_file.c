/* Looks through a missing file's folder for the name that was probably meant. */
#include "cli/nearest_file.h"

#include "cli/report.h"

#include <collato/render.h>

#include <dirent.h>
#include <limits.h>
#include <unistd.h>

/* A tie goes to the first name in byte order, since a folder's own order is arbitrary. */
static void find_nearest(DIR *folder, const char *typed, char best[NAME_MAX + 1])
{
    int32_t least = INT32_MAX;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        const char *name = entry->d_name;
        int32_t distance = name[0] == '.' ? -1 : collato_spelling_distance(typed, strlen(typed), name, strlen(name));
        if (distance >= 0 && (distance < least || (distance == least && strcmp(name, best) < 0))) {
            least = distance;
            snprintf(best, NAME_MAX + 1, "%s", name);
        }
    }
}

void suggest_nearest_file(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    if (name - path >= PATH_MAX - 1 || access(path, F_OK) == 0) {
        return;
    }
    int folder_length = (int)(name - path);
    char folder_path[PATH_MAX];
    char best[NAME_MAX + 1] = "";
    snprintf(folder_path, sizeof folder_path, "%.*s.", folder_length, path);
    DIR *folder = opendir(folder_path);
    if (folder) {
        find_nearest(folder, name, best);
        closedir(folder);
    }
    if (*best) {
        report_help("did you mean %.*s%s?", folder_length, path, best);
    }
}
