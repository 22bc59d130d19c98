/* The columns of a view, with the collations that its query derives. */
#ifndef CORE_ANALYSIS_VIEW_H
#define CORE_ANALYSIS_VIEW_H

#include "core/base/error.h"
#include "core/catalog/source.h"

/* The columns live in the arena. A view whose tables are missing has those that can be told. */
collato_status analyse_view_columns(struct arena *arena, const struct catalog_table *view,
                                    const struct catalog_source *catalog, struct catalog_column **columns,
                                    size_t *count, collato_error **error);

#endif
