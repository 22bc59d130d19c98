/* The application's own collations and SQL functions, which one connection knows.
 *
 * The callbacks and their context are kept until the name is defined again or the connection closes. Then `release`
 * is called once; if the definition fails, it is called before that returns. */
#ifndef COLLATO_FUNCTION_H
#define COLLATO_FUNCTION_H

#include <collato/statement.h>

COLLATO_BEGIN_DECLARATIONS

/** One call of a function. It lasts as long as the callback runs. */
typedef struct collato_call collato_call;

/** What an application promises about its function. */
typedef enum collato_function_flags {
    COLLATO_FUNCTION_DETERMINISTIC = 1, /**< The same arguments give the same result, so an index may use it. */
    COLLATO_FUNCTION_INNOCUOUS = 2,     /**< It has no side effects, so even an untrusted schema may use it. */
    COLLATO_FUNCTION_DIRECT_ONLY = 4    /**< No schema may use it. */
} collato_function_flags;

/** Compares two strings: negative, zero or positive. It must be a total preorder. One that has no answer calls
 * collato_connection_interrupt. If that is during a change, then the transaction can only be rolled back; on an
 * adopted handle the host must see to that. */
typedef int32_t (*collato_compare_callback)(void *context COLLATO_NULLABLE, const char *a COLLATO_LENGTH(a_len),
                                            size_t a_len, const char *b COLLATO_LENGTH(b_len), size_t b_len);

/** Returns the size of a string's key, and writes the key if it fits; SIZE_MAX fails the statement. memcmp of two keys
 * must have the sign of the comparison. */
typedef size_t (*collato_key_callback)(void *context COLLATO_NULLABLE, const char *text COLLATO_LENGTH(len), size_t len,
                                       uint8_t *out COLLATO_OUT COLLATO_LENGTH(capacity), size_t capacity);

/** Does a function's work, or one step of an aggregate's. The result is NULL unless it gives another. */
typedef void (*collato_function_callback)(void *context COLLATO_NULLABLE, collato_call *call,
                                          const collato_value *arguments COLLATO_LENGTH(argument_count),
                                          size_t argument_count);

/** Defines a collation, or removes it if `compare` is NULL. With `key`, every kind of index works on it. The name must
 * not be one of Collato's or SQLite's. */
COLLATO_API collato_status collato_connection_define_collation(
    collato_connection *connection, const char *name COLLATO_LENGTH(name_len), size_t name_len,
    collato_compare_callback compare COLLATO_NULLABLE COLLATO_RETAINED,
    collato_key_callback key COLLATO_NULLABLE COLLATO_RETAINED, void *context COLLATO_NULLABLE COLLATO_RETAINED,
    collato_release_callback release COLLATO_NULLABLE COLLATO_RETAINED,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Defines a scalar function, or removes it if `function` is NULL. An `argument_count` of -1 takes any number. `flags`
 * holds any of collato_function_flags. */
COLLATO_API collato_status collato_connection_define_function(
    collato_connection *connection, const char *name COLLATO_LENGTH(name_len), size_t name_len, int32_t argument_count,
    uint32_t flags, collato_function_callback function COLLATO_NULLABLE COLLATO_RETAINED,
    void *context COLLATO_NULLABLE COLLATO_RETAINED, collato_release_callback release COLLATO_NULLABLE COLLATO_RETAINED,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Defines an aggregate. `step` takes each row of a group. `finish` gives the result and frees the group's state; it
 * is called after an error too. With both `current`, which gives the result so far, and `remove`, which takes a row out
 * again, it is also a window function. */
COLLATO_API collato_status collato_connection_define_aggregate(
    collato_connection *connection, const char *name COLLATO_LENGTH(name_len), size_t name_len, int32_t argument_count,
    uint32_t flags, collato_function_callback step COLLATO_RETAINED, collato_function_callback finish COLLATO_RETAINED,
    collato_function_callback current COLLATO_NULLABLE COLLATO_RETAINED,
    collato_function_callback remove COLLATO_NULLABLE COLLATO_RETAINED, void *context COLLATO_NULLABLE COLLATO_RETAINED,
    collato_release_callback release COLLATO_NULLABLE COLLATO_RETAINED,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Gives a copy of a value as the call's result. */
COLLATO_API void collato_call_return(collato_call *call, const collato_value *value);

/** Fails the statement with a message. */
COLLATO_API void collato_call_fail(collato_call *call, const char *message COLLATO_LENGTH(message_len),
                                   size_t message_len);

/** The state of an aggregate's group: NULL until it is set. */
COLLATO_API COLLATO_NULLABLE void *collato_call_state(const collato_call *call);

/** Keeps a pointer for the later calls of an aggregate's group. */
COLLATO_API void collato_call_set_state(collato_call *call, void *state COLLATO_NULLABLE COLLATO_RETAINED);

COLLATO_END_DECLARATIONS

#endif
