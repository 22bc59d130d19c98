/* One line on a terminal that shows how far a migration has come:
 *
 *     [#########...............]  37% rebuilding by_name */
#include "cli/migration/migration.h"

#include <collato/render.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

enum {
    BAR_WIDTH = 24,
    ACTIVITY_SIZE = 44, /* So that the line fits 80 columns and never wraps. */
    MILLISECONDS_BETWEEN_DRAWINGS = 80
};

static int64_t milliseconds_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void draw_activity(const char *activity, size_t length)
{
    collato_string *shown = NULL;
    if (collato_display_text(activity, length, &shown, NULL) != COLLATO_OK) {
        return;
    }
    collato_text text = collato_string_text(shown);
    size_t size = text.length > ACTIVITY_SIZE ? ACTIVITY_SIZE : text.length;
    while (size > 0 && ((unsigned char)text.data[size] & 0xC0) == 0x80) {
        size--;
    }
    fwrite(text.data, 1, size, stderr);
    collato_string_free(shown);
}

static int32_t draw(void *context, const char *activity, size_t length, int64_t done, int64_t total)
{
    struct progress_bar *bar = context;
    int64_t now = milliseconds_now();
    if (bar->drawn && now - bar->drawn_at < MILLISECONDS_BETWEEN_DRAWINGS) {
        return 0;
    }
    *bar = (struct progress_bar){true, now};
    char cells[BAR_WIDTH + 1] = {0};
    for (int64_t i = 0; i < BAR_WIDTH; i++) {
        cells[i] = i < done * BAR_WIDTH / total ? '#' : '.';
    }
    fprintf(stderr, CLEAR_LINE "[%s] %3d%% ", cells, (int)(done * 100 / total));
    draw_activity(activity, length);
    fflush(stderr);
    return 0;
}

collato_migration_callback progress_bar_callback(void)
{
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0) ? draw : NULL;
}

void progress_bar_clear(struct progress_bar *bar)
{
    if (bar->drawn) {
        fputs(CLEAR_LINE, stderr);
        fflush(stderr);
        bar->drawn = false;
    }
}
