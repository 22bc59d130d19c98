/* Collato's whole C API. base.h has the conventions. */
#ifndef COLLATO_COLLATO_H
#define COLLATO_COLLATO_H

#include <collato/base.h>
#include <collato/diagnostic.h>
#include <collato/error.h>

#endif
