/* The columns of a view, with the collations that its query derives. */
#ifndef CORE_ANALYSIS_VIEW_H
#define CORE_ANALYSIS_VIEW_H

#include "core/base/error.h"
#include "core/base/name_map.h"
#include "core/catalog/source.h"

/* The views that earlier statements read, so that a chain of views is derived once and not once for each link. It
 * points into the catalog, whose owner must call view_memory_forget when that changes. All zeros is an empty one. */
struct view_memory {
    struct arena arena;
    struct name_map views;     /* By address. */
    struct name_map consulted; /* The names of the tables and views that they read, or looked for in vain. */
    bool holds_garbage;
};

/* Forgets every view. An analysis under way may go on using them until view_memory_tidy. */
void view_memory_forget(struct view_memory *memory);
void view_memory_tidy(struct view_memory *memory);

/* The columns live in the arena. A view whose tables are missing has those that can be told. */
collato_status analyse_view_columns(struct arena *arena, const struct catalog_table *view,
                                    const struct catalog_source *catalog, struct catalog_column **columns,
                                    size_t *count, collato_error **error);

#endif
