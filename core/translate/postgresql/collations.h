/* Collato's collations on a PostgreSQL server: the nearest that it can have, and what then differs. */
#ifndef CORE_TRANSLATE_POSTGRESQL_COLLATIONS_H
#define CORE_TRANSLATE_POSTGRESQL_COLLATIONS_H

#include "core/catalog/model.h"

/* The collations that we create have this before Collato's name. */
#define SERVER_PREFIX "collato_"

enum {
    OLDEST_SERVER = 150000,
    LONGEST_SERVER_NAME = 63 /* The server cuts off the rest. */
};

struct server_name {
    char text[LONGEST_SERVER_NAME + 1];
};

/* The name, or for one too long its start and a hash of the whole. */
struct server_name server_name_fitting(collato_text prefix, collato_text name);
/* The name of the nearest collation: "C", or one that server_add_definition creates. */
struct server_name server_name_of(const collato_collation *collation);
/* The same for a collation of a catalog, which may be the server's own. */
struct server_name server_name_in_catalog(const struct catalog_collation *collation);
/* Whether the server's collation of this name is in code point order. */
bool server_name_is_bytewise(const char *name);
/* Whether it is one of the ICU collations that a server comes with, such as "sv-SE-x-icu". */
bool server_name_is_stock_icu(collato_text name);

/* The version to judge a collation by. One that a server got before it took rules still lacks them after an upgrade.
 * The catalog may be NULL. */
int32_t server_version_for(const collato_catalog *catalog, const collato_collation *collation, int32_t server_version);
/* What the nearest collation does otherwise than ours, or NULL if nothing. */
const char *server_difference(const collato_collation *collation, int32_t server_version);
/* Reports that difference as inexact, for the column or other object named. */
bool server_report_difference(const collato_collation *collation, int32_t server_version, collato_text object,
                              const struct severities *severities, collato_diagnostics *out);
/* Adds CREATE COLLATION and a line feed, unless the nearest is "C". */
void server_add_definition(struct buffer *out, const collato_collation *collation, int32_t server_version);

/* Adds a name, in quotes unless it is in lower case and surely no reserved word. */
void server_add_name(struct buffer *out, collato_text name);
void server_add_table_name(struct buffer *out, collato_text schema, collato_text table);
/* Adds a string constant of ASCII characters only, which means the same under any setting of a session. */
void server_add_literal(struct buffer *out, collato_text text);

#endif
