/* The diagnostics that follow from the analysis alone: collation-conflict and sqlite-differs. */
#ifndef CORE_ANALYSIS_REPORT_H
#define CORE_ANALYSIS_REPORT_H

#include "core/analysis/analysis.h"

/* All of these run inside arena_run on the analysis's arena. */

void report_uses(const struct analysis *analysis, const struct severities *severities, bool notes,
                 collato_diagnostics *diagnostics);

/* Where a collation came from, as a diagnostic shows it. `origin` may be NULL for a coercible value. */
collato_origin origin_describe(const struct analysis *analysis, const struct origin *origin);

/* The expression's source with this collation put on it. */
collato_text expression_with_collate(const struct analysis *analysis, const struct expression *expression,
                                     const struct catalog_collation *collation);

#endif
