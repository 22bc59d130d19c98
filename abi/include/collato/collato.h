/* Collato's whole C API. base.h has the conventions. */
#ifndef COLLATO_COLLATO_H
#define COLLATO_COLLATO_H

#include <collato/backup.h>
#include <collato/base.h>
#include <collato/catalog.h>
#include <collato/check.h>
#include <collato/collation.h>
#include <collato/connection.h>
#include <collato/diagnostic.h>
#include <collato/error.h>
#include <collato/function.h>
#include <collato/index.h>
#include <collato/migrate.h>
#include <collato/postgres.h>
#include <collato/render.h>
#include <collato/script.h>
#include <collato/sort.h>
#include <collato/statement.h>
#include <collato/translate.h>

#endif
