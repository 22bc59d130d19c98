/* Errors and diagnostics as text for people. collato/render.h explains the options. */
#ifndef CORE_BASE_RENDER_H
#define CORE_BASE_RENDER_H

#include "core/base/buffer.h"
#include "core/base/error.h"

#include <collato/render.h>

void render_error(struct buffer *out, const collato_error *error, const collato_render_options *options);
void render_diagnostic(struct buffer *out, const collato_diagnostic *diagnostic, const collato_render_options *options);

#endif
