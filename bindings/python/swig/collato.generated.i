/* Generated from abi/include/collato by `python3 -m generator`. */
%module _native

%{
#include <collato/base.h>
#include <collato/diagnostic.h>
#include <collato/error.h>
#include <collato/connection.h>
#include <collato/backup.h>
#include <collato/catalog.h>
#include <collato/check.h>
#include <collato/collation.h>
#include <collato/statement.h>
#include <collato/function.h>
#include <collato/sort.h>
#include <collato/index.h>
#include <collato/migrate.h>
#include <collato/postgres.h>
#include <collato/render.h>
#include <collato/script.h>
#include <collato/translate.h>
%}

%include "typemaps.i"

%constant long COLLATO_OK = 0;
%constant long COLLATO_ERROR_MEMORY = 1;
%constant long COLLATO_ERROR_ARGUMENT = 2;
%constant long COLLATO_ERROR_COLLATION = 3;
%constant long COLLATO_ERROR_SYNTAX = 4;
%constant long COLLATO_ERROR_NAME = 5;
%constant long COLLATO_ERROR_LIMIT = 6;
%constant long COLLATO_ERROR_DIAGNOSTIC = 7;
%constant long COLLATO_ERROR_UNSUPPORTED = 8;
%constant long COLLATO_ERROR_CONSTRAINT = 9;
%constant long COLLATO_ERROR_BUSY = 10;
%constant long COLLATO_ERROR_INTERRUPTED = 11;
%constant long COLLATO_ERROR_IO = 12;
%constant long COLLATO_ERROR_FORMAT = 13;
%constant long COLLATO_ERROR_DRIFT = 14;
%constant long COLLATO_ERROR_ENCODING = 15;
%constant long COLLATO_ERROR_STALE = 16;
%constant long COLLATO_ERROR_DATABASE = 17;
%constant long COLLATO_CODE_COLLATION_CONFLICT = 1;
%constant long COLLATO_CODE_INDEX_UNUSABLE = 2;
%constant long COLLATO_CODE_HOST_MISMATCH = 3;
%constant long COLLATO_CODE_FOREIGN_KEY_MISMATCH = 4;
%constant long COLLATO_CODE_MODEL_MISMATCH = 5;
%constant long COLLATO_CODE_ASCII_ONLY = 6;
%constant long COLLATO_CODE_SQLITE_DIFFERS = 7;
%constant long COLLATO_CODE_VERSION_DRIFT = 8;
%constant long COLLATO_CODE_UNVERSIONED_COLLATION = 9;
%constant long COLLATO_CODE_INEXACT = 10;
%constant long COLLATO_CODE_NEEDS_EXTENSION = 11;
%constant long COLLATO_SEVERITY_DEFAULT = 0;
%constant long COLLATO_SEVERITY_SILENT = 1;
%constant long COLLATO_SEVERITY_NOTE = 2;
%constant long COLLATO_SEVERITY_WARNING = 3;
%constant long COLLATO_SEVERITY_ERROR = 4;
%constant long COLLATO_FIX_NONE = 0;
%constant long COLLATO_FIX_REPLACE = 1;
%constant long COLLATO_FIX_EXECUTE = 2;
%constant long COLLATO_FIX_HOST_CODE = 3;
%constant long COLLATO_OPEN_READ_ONLY = 1;
%constant long COLLATO_OPEN_CREATE = 2;
%constant long COLLATO_OPEN_URI = 4;
%constant long COLLATO_OPEN_STRICT = 8;
%constant long COLLATO_OPEN_SQLITE_LIKE = 16;
%constant long COLLATO_OPEN_NO_REWRITES = 32;
%constant long COLLATO_DRIFT_REPAIR = 0;
%constant long COLLATO_DRIFT_REFUSE = 1;
%constant long COLLATO_TRANSACTION_DEFERRED = 0;
%constant long COLLATO_TRANSACTION_IMMEDIATE = 1;
%constant long COLLATO_TRANSACTION_EXCLUSIVE = 2;
%constant long COLLATO_DIALECT_SQLITE = 0;
%constant long COLLATO_DIALECT_POSTGRESQL = 1;
%constant long COLLATO_CATALOG_UTF16 = 1;
%constant long COLLATO_CATALOG_HAS_HELPERS = 2;
%constant long COLLATO_TABLE_ORDINARY = 0;
%constant long COLLATO_TABLE_VIEW = 1;
%constant long COLLATO_TABLE_VIRTUAL = 2;
%constant long COLLATO_TABLE_WITHOUT_ROWID = 1;
%constant long COLLATO_TABLE_STRICT = 2;
%constant long COLLATO_PROVENANCE_DEFAULT = 0;
%constant long COLLATO_PROVENANCE_DECLARED = 1;
%constant long COLLATO_PROVENANCE_INHERITED = 2;
%constant long COLLATO_COLUMN_NOT_NULL = 1;
%constant long COLLATO_COLUMN_GENERATED = 2;
%constant long COLLATO_COLUMN_HIDDEN = 4;
%constant long COLLATO_COLUMN_ROWID = 8;
%constant long COLLATO_KIND_BTREE = 0;
%constant long COLLATO_KIND_HASH = 1;
%constant long COLLATO_KIND_SORTKEY = 2;
%constant long COLLATO_ROLE_INDEX = 0;
%constant long COLLATO_ROLE_UNIQUE_INDEX = 1;
%constant long COLLATO_ROLE_UNIQUE_CONSTRAINT = 2;
%constant long COLLATO_ROLE_PRIMARY_KEY = 3;
%constant long COLLATO_TERM_DESCENDING = 1;
%constant long COLLATO_PROVIDER_COLLATO = 0;
%constant long COLLATO_PROVIDER_APPLICATION = 1;
%constant long COLLATO_PROVIDER_ICU = 2;
%constant long COLLATO_PROVIDER_LIBC = 3;
%constant long COLLATO_PROVIDER_BUILTIN = 4;
%constant long COLLATO_PROVIDER_CITEXT = 5;
%constant long COLLATO_COLLATION_NONDETERMINISTIC = 1;
%constant long COLLATO_COMPARE_IGNORE_CASE = 1;
%constant long COLLATO_COMPARE_IGNORE_NON_SPACE = 2;
%constant long COLLATO_COMPARE_IGNORE_SYMBOLS = 4;
%constant long COLLATO_COMPARE_IGNORE_KANA_TYPE = 8;
%constant long COLLATO_COMPARE_IGNORE_WIDTH = 16;
%constant long COLLATO_COMPARE_NUMERIC_ORDERING = 32;
%constant long COLLATO_COMPARE_ORDINAL_IGNORE_CASE = 268435456;
%constant long COLLATO_COMPARE_STRING_SORT = 536870912;
%constant long COLLATO_COMPARE_ORDINAL = 1073741824;
%constant long COLLATO_CASE_LOWER = 0;
%constant long COLLATO_CASE_UPPER = 1;
%constant long COLLATO_MATCH_LIKE = 0;
%constant long COLLATO_MATCH_ILIKE = 1;
%constant long COLLATO_MATCH_STARTS_WITH = 2;
%constant long COLLATO_MATCH_ENDS_WITH = 3;
%constant long COLLATO_MATCH_CONTAINS = 4;
%constant long COLLATO_UNIT_UTF16 = 0;
%constant long COLLATO_UNIT_CODE_POINT = 1;
%constant long COLLATO_TYPE_NULL = 0;
%constant long COLLATO_TYPE_INTEGER = 1;
%constant long COLLATO_TYPE_REAL = 2;
%constant long COLLATO_TYPE_TEXT = 3;
%constant long COLLATO_TYPE_BLOB = 4;
%constant long COLLATO_STATEMENT_EMPTY = 0;
%constant long COLLATO_STATEMENT_QUERY = 1;
%constant long COLLATO_STATEMENT_INSERT = 2;
%constant long COLLATO_STATEMENT_UPDATE = 3;
%constant long COLLATO_STATEMENT_DELETE = 4;
%constant long COLLATO_STATEMENT_SCHEMA = 5;
%constant long COLLATO_STATEMENT_TRANSACTION = 6;
%constant long COLLATO_STATEMENT_OTHER = 7;
%constant long COLLATO_NAME_SCHEMA = 0;
%constant long COLLATO_NAME_TABLE = 1;
%constant long COLLATO_NAME_COLUMN = 2;
%constant long COLLATO_FUNCTION_DETERMINISTIC = 1;
%constant long COLLATO_FUNCTION_INNOCUOUS = 2;
%constant long COLLATO_FUNCTION_DIRECT_ONLY = 4;
%constant long COLLATO_ASCENDING = 0;
%constant long COLLATO_DESCENDING = 1;
%constant long COLLATO_STRUCTURE_TREE = 0;
%constant long COLLATO_STRUCTURE_HASH = 1;
%constant long COLLATO_INDEX_UNIQUE = 1;
%constant long COLLATO_BOUND_NONE = 0;
%constant long COLLATO_BOUND_INCLUSIVE = 1;
%constant long COLLATO_BOUND_EXCLUSIVE = 2;
%constant long COLLATO_DEPENDENT_INDEX = 0;
%constant long COLLATO_DEPENDENT_VIEW = 1;
%constant long COLLATO_DEPENDENT_TRIGGER = 2;
%constant long COLLATO_DEPENDENT_GENERATED_COLUMN = 3;
%constant long COLLATO_DEPENDENT_TABLE = 4;
%constant long COLLATO_VALIDATION_DUPLICATES = 0;
%constant long COLLATO_VALIDATION_ORPHANS = 1;
%constant long COLLATO_VALIDATION_CHECK = 2;
%constant long COLLATO_MIGRATION_FORWARD = 0;
%constant long COLLATO_MIGRATION_REVERSE = 1;
%constant long COLLATO_MIGRATION_DRY_RUN = 1;
%constant long COLLATO_MIGRATION_FOLLOW_FOREIGN_KEYS = 2;
%constant long COLLATO_POSTGRES_UNIQUE = 1;
%constant long COLLATO_POSTGRES_FOR_ORDER = 2;
%constant long COLLATO_RENDER_COLOR = 1;
%constant long COLLATO_SCRIPT_KEEP_LINE_ENDS = 1;
%constant long COLLATO_SCRIPT_UNSPLIT = 2;
%constant long COLLATO_OPERATION_EQUALS = 0;
%constant long COLLATO_OPERATION_IN = 1;
%constant long COLLATO_OPERATION_LESS = 2;
%constant long COLLATO_OPERATION_LESS_OR_EQUAL = 3;
%constant long COLLATO_OPERATION_GREATER = 4;
%constant long COLLATO_OPERATION_GREATER_OR_EQUAL = 5;
%constant long COLLATO_OPERATION_STARTS_WITH = 6;
%constant long COLLATO_OPERATION_ENDS_WITH = 7;
%constant long COLLATO_OPERATION_CONTAINS = 8;
%constant long COLLATO_OPERATION_INDEX_OF = 9;
%constant long COLLATO_OPERATION_ORDER = 10;
%constant long COLLATO_OPERATION_GROUP = 11;
%constant long COLLATO_OPERATION_DISTINCT = 12;
%constant long COLLATO_OPERATION_LOWER = 13;
%constant long COLLATO_OPERATION_UPPER = 14;
%constant long COLLATO_COMPARISON_COLUMN = 0;
%constant long COLLATO_COMPARISON_ORDINAL = 1;
%constant long COLLATO_COMPARISON_ORDINAL_IGNORE_CASE = 2;
%constant long COLLATO_COMPARISON_INVARIANT_CULTURE = 3;
%constant long COLLATO_COMPARISON_INVARIANT_CULTURE_IGNORE_CASE = 4;
%constant long COLLATO_COMPARISON_CURRENT_CULTURE = 5;
%constant long COLLATO_COMPARISON_CURRENT_CULTURE_IGNORE_CASE = 6;
%constant long COLLATO_COMPARISON_CULTURE = 7;
%constant long COLLATO_COMPARISON_CASEFOLD = 8;
%constant long COLLATO_COMPARISON_CODE_POINT = 9;
%constant long COLLATO_MAPPING_EXACT = 0;
%constant long COLLATO_MAPPING_SIMPLE = 1;
%constant long COLLATO_HOST_NONE = 0;
%constant long COLLATO_HOST_DOTNET = 1;
%constant long COLLATO_HOST_PYTHON = 2;
%constant long COLLATO_REQUEST_HOST_NULLS = 1;
%constant long COLLATO_REQUEST_DESCENDING = 2;
%constant long COLLATO_REQUEST_ALLOW_INEXACT = 4;
%constant long COLLATO_REQUEST_TRUST_INDEXES = 8;
%constant long COLLATO_REQUEST_STRICT = 16;
%constant long COLLATO_OPERAND_PARAMETER = 0;
%constant long COLLATO_OPERAND_COLUMN = 1;
%constant long COLLATO_OPERAND_EXPRESSION = 2;
%constant long COLLATO_OPERAND_ARRAY = 3;
%constant long COLLATO_OPERAND_NOT_NULL = 1;
%constant long COLLATO_NODE_LEFT = 0;
%constant long COLLATO_NODE_RIGHT = 1;
%constant long COLLATO_NODE_COLLATE = 2;
%constant long COLLATO_NODE_FUNCTION = 3;
%constant long COLLATO_NODE_CAST = 4;
%constant long COLLATO_NODE_EQUAL = 5;
%constant long COLLATO_NODE_LESS = 6;
%constant long COLLATO_NODE_LESS_OR_EQUAL = 7;
%constant long COLLATO_NODE_GREATER = 8;
%constant long COLLATO_NODE_GREATER_OR_EQUAL = 9;
%constant long COLLATO_NODE_IN = 10;
%constant long COLLATO_NODE_AND = 11;
%constant long COLLATO_NODE_OR = 12;
%constant long COLLATO_NODE_IS_NULL = 13;
%constant long COLLATO_NODE_IS_NOT_NULL = 14;
%constant long COLLATO_NODE_NULLS_FIRST = 15;
%constant long COLLATO_NODE_TYPE_TEXT = 0;
%constant long COLLATO_NODE_TYPE_BOOLEAN = 1;
%constant long COLLATO_NODE_TYPE_INTEGER = 2;
%constant long COLLATO_TRANSLATION_KEEPS_TEXT = 1;
%constant long COLLATO_TRANSLATION_INDEXED = 2;
%constant long COLLATO_TRANSLATION_NEEDS_HELPERS = 4;
%constant long COLLATO_TRANSLATION_NEEDS_COLLATION = 8;

%collato_enum(collato_status)
%collato_enum(collato_code)
%collato_enum(collato_severity)
%collato_enum(collato_fix_kind)
%collato_enum(collato_open_flags)
%collato_enum(collato_drift_policy)
%collato_enum(collato_transaction_mode)
%collato_enum(collato_dialect)
%collato_enum(collato_catalog_flags)
%collato_enum(collato_table_kind)
%collato_enum(collato_table_flags)
%collato_enum(collato_provenance)
%collato_enum(collato_column_flags)
%collato_enum(collato_index_kind)
%collato_enum(collato_index_role)
%collato_enum(collato_term_flags)
%collato_enum(collato_provider)
%collato_enum(collato_collation_flags)
%collato_enum(collato_compare_flags)
%collato_enum(collato_case)
%collato_enum(collato_match)
%collato_enum(collato_unit)
%collato_enum(collato_type)
%collato_enum(collato_statement_kind)
%collato_enum(collato_name_part)
%collato_enum(collato_function_flags)
%collato_enum(collato_direction)
%collato_enum(collato_index_structure)
%collato_enum(collato_index_flags)
%collato_enum(collato_bound)
%collato_enum(collato_dependent_kind)
%collato_enum(collato_validation_kind)
%collato_enum(collato_migration_direction)
%collato_enum(collato_migration_flags)
%collato_enum(collato_postgres_flags)
%collato_enum(collato_render_flags)
%collato_enum(collato_script_flags)
%collato_enum(collato_operation)
%collato_enum(collato_comparison)
%collato_enum(collato_mapping)
%collato_enum(collato_host)
%collato_enum(collato_request_flags)
%collato_enum(collato_operand_kind)
%collato_enum(collato_operand_flags)
%collato_enum(collato_node_kind)
%collato_enum(collato_node_type)
%collato_enum(collato_translation_flags)

%collato_handle(collato_string, collato_string_free)
%collato_handle(collato_diagnostics, collato_diagnostics_free)
%collato_handle(collato_error, collato_error_free)
%collato_handle(collato_connection, collato_connection_close)
%collato_handle(collato_backup, collato_backup_close)
%collato_handle(collato_catalog, collato_catalog_free)
%collato_handle(collato_checker, collato_checker_close)
%collato_handle(collato_report, collato_report_free)
%collato_handle(collato_explanation, collato_explanation_free)
%collato_handle(collato_collation, collato_collation_close)
%collato_handle(collato_matcher, collato_matcher_close)
%collato_handle(collato_statement, collato_statement_close)
%collato_lent_handle(collato_call)
%collato_handle(collato_index, collato_index_free)
%collato_handle(collato_index_cursor, collato_index_cursor_free)
%collato_handle(collato_migration, collato_migration_free)
%collato_handle(collato_migration_plan, collato_migration_plan_free)
%collato_handle(collato_migration_outcome, collato_migration_outcome_free)
%collato_handle(collato_postgres, collato_postgres_close)
%collato_handle(collato_script, collato_script_close)
%collato_handle(collato_translation, collato_translation_free)

%{
static inline PyObject *collato_span_to_python(const collato_span *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "start", size_t_to_python(&value->start));
    put_field(&dict, "end", size_t_to_python(&value->end));
    return dict;
}
static inline bool collato_span_from_python(PyObject *object, collato_span *value, PyObject **kept)
{
    *value = (collato_span){0};
    return require_dict(object) &&
           READ_FIELD(size_t, start) &&
           READ_FIELD(size_t, end);
}
%}

%{
static inline PyObject *collato_origin_to_python(const collato_origin *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "collation", collato_text_to_python(&value->collation));
    put_field(&dict, "source", collato_text_to_python(&value->source));
    put_field(&dict, "span", collato_span_to_python(&value->span));
    return dict;
}
static inline bool collato_origin_from_python(PyObject *object, collato_origin *value, PyObject **kept)
{
    *value = (collato_origin){0};
    return require_dict(object) &&
           READ_FIELD(collato_text, collation) &&
           READ_FIELD(collato_text, source) &&
           READ_FIELD(collato_span, span);
}
%}

%{
static inline PyObject *collato_diagnostic_to_python(const collato_diagnostic *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "code", collato_code_to_python(&value->code));
    put_field(&dict, "severity", collato_severity_to_python(&value->severity));
    put_field(&dict, "message", collato_text_to_python(&value->message));
    put_field(&dict, "source", collato_text_to_python(&value->source));
    put_field(&dict, "span", collato_span_to_python(&value->span));
    put_field(&dict, "object", collato_text_to_python(&value->object));
    put_field(&dict, "first", collato_origin_to_python(&value->first));
    put_field(&dict, "second", collato_origin_to_python(&value->second));
    put_field(&dict, "help", collato_text_to_python(&value->help));
    put_field(&dict, "fix_kind", collato_fix_kind_to_python(&value->fix_kind));
    put_field(&dict, "fix", collato_text_to_python(&value->fix));
    put_field(&dict, "fix_span", collato_span_to_python(&value->fix_span));
    return dict;
}
static inline bool collato_diagnostic_from_python(PyObject *object, collato_diagnostic *value, PyObject **kept)
{
    *value = (collato_diagnostic){0};
    return require_dict(object) &&
           READ_FIELD(collato_code, code) &&
           READ_FIELD(collato_severity, severity) &&
           READ_FIELD(collato_text, message) &&
           READ_FIELD(collato_text, source) &&
           READ_FIELD(collato_span, span) &&
           READ_FIELD(collato_text, object) &&
           READ_FIELD(collato_origin, first) &&
           READ_FIELD(collato_origin, second) &&
           READ_FIELD(collato_text, help) &&
           READ_FIELD(collato_fix_kind, fix_kind) &&
           READ_FIELD(collato_text, fix) &&
           READ_FIELD(collato_span, fix_span);
}
%}

%{
static inline PyObject *collato_connection_options_to_python(const collato_connection_options *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "drift", collato_drift_policy_to_python(&value->drift));
    put_field(&dict, "busy_timeout", int64_t_to_python(&value->busy_timeout));
    return dict;
}
static inline bool collato_connection_options_from_python(PyObject *object, collato_connection_options *value, PyObject **kept)
{
    *value = (collato_connection_options){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(collato_drift_policy, drift) &&
           READ_FIELD(int64_t, busy_timeout);
}
%}

%{
static inline PyObject *collato_catalog_info_to_python(const collato_catalog_info *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "dialect", collato_dialect_to_python(&value->dialect));
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "server_version", int32_t_to_python(&value->server_version));
    return dict;
}
static inline bool collato_catalog_info_from_python(PyObject *object, collato_catalog_info *value, PyObject **kept)
{
    *value = (collato_catalog_info){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(collato_dialect, dialect) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(int32_t, server_version);
}
%}

%{
static inline PyObject *collato_table_info_to_python(const collato_table_info *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "schema", collato_text_to_python(&value->schema));
    put_field(&dict, "name", collato_text_to_python(&value->name));
    put_field(&dict, "kind", collato_table_kind_to_python(&value->kind));
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "sql", collato_text_to_python(&value->sql));
    put_field(&dict, "column_count", size_t_to_python(&value->column_count));
    put_field(&dict, "index_count", size_t_to_python(&value->index_count));
    put_field(&dict, "foreign_key_count", size_t_to_python(&value->foreign_key_count));
    return dict;
}
static inline bool collato_table_info_from_python(PyObject *object, collato_table_info *value, PyObject **kept)
{
    *value = (collato_table_info){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(collato_text, schema) &&
           READ_FIELD(collato_text, name) &&
           READ_FIELD(collato_table_kind, kind) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(collato_text, sql) &&
           READ_FIELD(size_t, column_count) &&
           READ_FIELD(size_t, index_count) &&
           READ_FIELD(size_t, foreign_key_count);
}
%}

%{
static inline PyObject *collato_column_info_to_python(const collato_column_info *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "name", collato_text_to_python(&value->name));
    put_field(&dict, "type", collato_text_to_python(&value->type));
    put_field(&dict, "collation", collato_text_to_python(&value->collation));
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "provenance", collato_provenance_to_python(&value->provenance));
    put_field(&dict, "position", size_t_to_python(&value->position));
    return dict;
}
static inline bool collato_column_info_from_python(PyObject *object, collato_column_info *value, PyObject **kept)
{
    *value = (collato_column_info){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(collato_text, name) &&
           READ_FIELD(collato_text, type) &&
           READ_FIELD(collato_text, collation) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(collato_provenance, provenance) &&
           READ_FIELD(size_t, position);
}
%}

%{
static inline PyObject *collato_index_info_to_python(const collato_index_info *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "name", collato_text_to_python(&value->name));
    put_field(&dict, "kind", collato_index_kind_to_python(&value->kind));
    put_field(&dict, "role", collato_index_role_to_python(&value->role));
    put_field(&dict, "condition", collato_text_to_python(&value->condition));
    put_field(&dict, "term_count", size_t_to_python(&value->term_count));
    return dict;
}
static inline bool collato_index_info_from_python(PyObject *object, collato_index_info *value, PyObject **kept)
{
    *value = (collato_index_info){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(collato_text, name) &&
           READ_FIELD(collato_index_kind, kind) &&
           READ_FIELD(collato_index_role, role) &&
           READ_FIELD(collato_text, condition) &&
           READ_FIELD(size_t, term_count);
}
%}

%{
static inline PyObject *collato_term_info_to_python(const collato_term_info *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "column", collato_text_to_python(&value->column));
    put_field(&dict, "expression", collato_text_to_python(&value->expression));
    put_field(&dict, "collation", collato_text_to_python(&value->collation));
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "provenance", collato_provenance_to_python(&value->provenance));
    return dict;
}
static inline bool collato_term_info_from_python(PyObject *object, collato_term_info *value, PyObject **kept)
{
    *value = (collato_term_info){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(collato_text, column) &&
           READ_FIELD(collato_text, expression) &&
           READ_FIELD(collato_text, collation) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(collato_provenance, provenance);
}
%}

%{
static inline PyObject *collato_foreign_key_info_to_python(const collato_foreign_key_info *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "parent_schema", collato_text_to_python(&value->parent_schema));
    put_field(&dict, "parent", collato_text_to_python(&value->parent));
    put_field(&dict, "reference_count", size_t_to_python(&value->reference_count));
    return dict;
}
static inline bool collato_foreign_key_info_from_python(PyObject *object, collato_foreign_key_info *value, PyObject **kept)
{
    *value = (collato_foreign_key_info){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(collato_text, parent_schema) &&
           READ_FIELD(collato_text, parent) &&
           READ_FIELD(size_t, reference_count);
}
%}

%{
static inline PyObject *collato_reference_info_to_python(const collato_reference_info *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "column", collato_text_to_python(&value->column));
    put_field(&dict, "parent_column", collato_text_to_python(&value->parent_column));
    return dict;
}
static inline bool collato_reference_info_from_python(PyObject *object, collato_reference_info *value, PyObject **kept)
{
    *value = (collato_reference_info){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(collato_text, column) &&
           READ_FIELD(collato_text, parent_column);
}
%}

%{
static inline PyObject *collato_trigger_info_to_python(const collato_trigger_info *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "schema", collato_text_to_python(&value->schema));
    put_field(&dict, "name", collato_text_to_python(&value->name));
    put_field(&dict, "table", collato_text_to_python(&value->table));
    put_field(&dict, "sql", collato_text_to_python(&value->sql));
    return dict;
}
static inline bool collato_trigger_info_from_python(PyObject *object, collato_trigger_info *value, PyObject **kept)
{
    *value = (collato_trigger_info){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(collato_text, schema) &&
           READ_FIELD(collato_text, name) &&
           READ_FIELD(collato_text, table) &&
           READ_FIELD(collato_text, sql);
}
%}

%{
static inline PyObject *collato_collation_info_to_python(const collato_collation_info *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "name", collato_text_to_python(&value->name));
    put_field(&dict, "provider", collato_provider_to_python(&value->provider));
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "locale", collato_text_to_python(&value->locale));
    put_field(&dict, "rules", collato_text_to_python(&value->rules));
    put_field(&dict, "server_name", collato_text_to_python(&value->server_name));
    put_field(&dict, "recorded_version", collato_text_to_python(&value->recorded_version));
    put_field(&dict, "actual_version", collato_text_to_python(&value->actual_version));
    return dict;
}
static inline bool collato_collation_info_from_python(PyObject *object, collato_collation_info *value, PyObject **kept)
{
    *value = (collato_collation_info){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(collato_text, name) &&
           READ_FIELD(collato_provider, provider) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(collato_text, locale) &&
           READ_FIELD(collato_text, rules) &&
           READ_FIELD(collato_text, server_name) &&
           READ_FIELD(collato_text, recorded_version) &&
           READ_FIELD(collato_text, actual_version);
}
%}

%{
static inline PyObject *collato_explained_comparison_to_python(const collato_explained_comparison *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "span", collato_span_to_python(&value->span));
    put_field(&dict, "operation", collato_text_to_python(&value->operation));
    put_field(&dict, "collation", collato_text_to_python(&value->collation));
    put_field(&dict, "reason", collato_text_to_python(&value->reason));
    return dict;
}
static inline bool collato_explained_comparison_from_python(PyObject *object, collato_explained_comparison *value, PyObject **kept)
{
    *value = (collato_explained_comparison){0};
    return require_dict(object) &&
           READ_FIELD(collato_span, span) &&
           READ_FIELD(collato_text, operation) &&
           READ_FIELD(collato_text, collation) &&
           READ_FIELD(collato_text, reason);
}
%}

%{
static inline PyObject *collato_plan_step_to_python(const collato_plan_step *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "depth", size_t_to_python(&value->depth));
    put_field(&dict, "detail", collato_text_to_python(&value->detail));
    return dict;
}
static inline bool collato_plan_step_from_python(PyObject *object, collato_plan_step *value, PyObject **kept)
{
    *value = (collato_plan_step){0};
    return require_dict(object) &&
           READ_FIELD(size_t, depth) &&
           READ_FIELD(collato_text, detail);
}
%}

%{
static inline PyObject *collato_value_to_python(const collato_value *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "type", collato_type_to_python(&value->type));
    put_field(&dict, "integer", int64_t_to_python(&value->integer));
    put_field(&dict, "real", double_to_python(&value->real));
    put_field(&dict, "bytes", collato_text_to_python(&value->bytes));
    return dict;
}
static inline bool collato_value_from_python(PyObject *object, collato_value *value, PyObject **kept)
{
    *value = (collato_value){0};
    return require_dict(object) &&
           READ_FIELD(collato_type, type) &&
           READ_FIELD(int64_t, integer) &&
           READ_FIELD(double, real) &&
           READ_FIELD(collato_text, bytes);
}
%}

%{
static inline PyObject *collato_column_change_to_python(const collato_column_change *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "schema", collato_text_to_python(&value->schema));
    put_field(&dict, "table", collato_text_to_python(&value->table));
    put_field(&dict, "column", collato_text_to_python(&value->column));
    put_field(&dict, "type", collato_text_to_python(&value->type));
    put_field(&dict, "old_collation", collato_text_to_python(&value->old_collation));
    put_field(&dict, "new_collation", collato_text_to_python(&value->new_collation));
    put_field(&dict, "forward_sql", collato_text_to_python(&value->forward_sql));
    put_field(&dict, "reverse_sql", collato_text_to_python(&value->reverse_sql));
    return dict;
}
static inline bool collato_column_change_from_python(PyObject *object, collato_column_change *value, PyObject **kept)
{
    *value = (collato_column_change){0};
    return require_dict(object) &&
           READ_FIELD(collato_text, schema) &&
           READ_FIELD(collato_text, table) &&
           READ_FIELD(collato_text, column) &&
           READ_FIELD(collato_text, type) &&
           READ_FIELD(collato_text, old_collation) &&
           READ_FIELD(collato_text, new_collation) &&
           READ_FIELD(collato_text, forward_sql) &&
           READ_FIELD(collato_text, reverse_sql);
}
%}

%{
static inline PyObject *collato_dependent_to_python(const collato_dependent *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "kind", collato_dependent_kind_to_python(&value->kind));
    put_field(&dict, "schema", collato_text_to_python(&value->schema));
    put_field(&dict, "table", collato_text_to_python(&value->table));
    put_field(&dict, "name", collato_text_to_python(&value->name));
    return dict;
}
static inline bool collato_dependent_from_python(PyObject *object, collato_dependent *value, PyObject **kept)
{
    *value = (collato_dependent){0};
    return require_dict(object) &&
           READ_FIELD(collato_dependent_kind, kind) &&
           READ_FIELD(collato_text, schema) &&
           READ_FIELD(collato_text, table) &&
           READ_FIELD(collato_text, name);
}
%}

%{
static inline PyObject *collato_validation_to_python(const collato_validation *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "kind", collato_validation_kind_to_python(&value->kind));
    put_field(&dict, "schema", collato_text_to_python(&value->schema));
    put_field(&dict, "table", collato_text_to_python(&value->table));
    put_field(&dict, "constraint", collato_text_to_python(&value->constraint));
    put_field(&dict, "query", collato_text_to_python(&value->query));
    put_field(&dict, "key_count", size_t_to_python(&value->key_count));
    put_field(&dict, "value_count", size_t_to_python(&value->value_count));
    return dict;
}
static inline bool collato_validation_from_python(PyObject *object, collato_validation *value, PyObject **kept)
{
    *value = (collato_validation){0};
    return require_dict(object) &&
           READ_FIELD(collato_validation_kind, kind) &&
           READ_FIELD(collato_text, schema) &&
           READ_FIELD(collato_text, table) &&
           READ_FIELD(collato_text, constraint) &&
           READ_FIELD(collato_text, query) &&
           READ_FIELD(size_t, key_count) &&
           READ_FIELD(size_t, value_count);
}
%}

%{
static inline PyObject *collato_violation_to_python(const collato_violation *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "kind", collato_validation_kind_to_python(&value->kind));
    put_field(&dict, "schema", collato_text_to_python(&value->schema));
    put_field(&dict, "table", collato_text_to_python(&value->table));
    put_field(&dict, "constraint", collato_text_to_python(&value->constraint));
    put_field(&dict, "query", collato_text_to_python(&value->query));
    put_field(&dict, "group_count", int64_t_to_python(&value->group_count));
    put_field(&dict, "row_count", int64_t_to_python(&value->row_count));
    put_field(&dict, "sample_count", size_t_to_python(&value->sample_count));
    put_field(&dict, "blocking", int32_t_to_python(&value->blocking));
    return dict;
}
static inline bool collato_violation_from_python(PyObject *object, collato_violation *value, PyObject **kept)
{
    *value = (collato_violation){0};
    return require_dict(object) &&
           READ_FIELD(collato_validation_kind, kind) &&
           READ_FIELD(collato_text, schema) &&
           READ_FIELD(collato_text, table) &&
           READ_FIELD(collato_text, constraint) &&
           READ_FIELD(collato_text, query) &&
           READ_FIELD(int64_t, group_count) &&
           READ_FIELD(int64_t, row_count) &&
           READ_FIELD(size_t, sample_count) &&
           READ_FIELD(int32_t, blocking);
}
%}

%{
static inline PyObject *collato_violation_sample_to_python(const collato_violation_sample *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "group", int64_t_to_python(&value->group));
    put_field(&dict, "key", collato_text_to_python(&value->key));
    put_field(&dict, "values", collato_text_to_python(&value->values));
    return dict;
}
static inline bool collato_violation_sample_from_python(PyObject *object, collato_violation_sample *value, PyObject **kept)
{
    *value = (collato_violation_sample){0};
    return require_dict(object) &&
           READ_FIELD(int64_t, group) &&
           READ_FIELD(collato_text, key) &&
           READ_FIELD(collato_text, values);
}
%}

%{
static inline PyObject *collato_migration_options_to_python(const collato_migration_options *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "mend", collato_text_to_python(&value->mend));
    return dict;
}
static inline bool collato_migration_options_from_python(PyObject *object, collato_migration_options *value, PyObject **kept)
{
    *value = (collato_migration_options){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(collato_text, mend);
}
%}

%{
static inline PyObject *collato_postgres_target_to_python(const collato_postgres_target *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "server_version", int32_t_to_python(&value->server_version));
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "collation", collato_text_to_python(&value->collation));
    put_field(&dict, "schema", collato_text_to_python(&value->schema));
    put_field(&dict, "table", collato_text_to_python(&value->table));
    put_field(&dict, "column", collato_text_to_python(&value->column));
    put_field(&dict, "type", collato_text_to_python(&value->type));
    put_field(&dict, "index_name", collato_text_to_python(&value->index_name));
    return dict;
}
static inline bool collato_postgres_target_from_python(PyObject *object, collato_postgres_target *value, PyObject **kept)
{
    *value = (collato_postgres_target){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(int32_t, server_version) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(collato_text, collation) &&
           READ_FIELD(collato_text, schema) &&
           READ_FIELD(collato_text, table) &&
           READ_FIELD(collato_text, column) &&
           READ_FIELD(collato_text, type) &&
           READ_FIELD(collato_text, index_name);
}
%}

%{
static inline PyObject *collato_render_options_to_python(const collato_render_options *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "file", collato_text_to_python(&value->file));
    put_field(&dict, "line", size_t_to_python(&value->line));
    put_field(&dict, "column", size_t_to_python(&value->column));
    put_field(&dict, "width", size_t_to_python(&value->width));
    return dict;
}
static inline bool collato_render_options_from_python(PyObject *object, collato_render_options *value, PyObject **kept)
{
    *value = (collato_render_options){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(collato_text, file) &&
           READ_FIELD(size_t, line) &&
           READ_FIELD(size_t, column) &&
           READ_FIELD(size_t, width);
}
%}

%{
static inline PyObject *collato_script_options_to_python(const collato_script_options *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    return dict;
}
static inline bool collato_script_options_from_python(PyObject *object, collato_script_options *value, PyObject **kept)
{
    *value = (collato_script_options){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(uint32_t, flags);
}
%}

%{
static inline PyObject *collato_request_to_python(const collato_request *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "operation", collato_operation_to_python(&value->operation));
    put_field(&dict, "comparison", collato_comparison_to_python(&value->comparison));
    put_field(&dict, "culture", collato_text_to_python(&value->culture));
    put_field(&dict, "compare_options", uint32_t_to_python(&value->compare_options));
    put_field(&dict, "mapping", collato_mapping_to_python(&value->mapping));
    put_field(&dict, "host", collato_host_to_python(&value->host));
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "dialect", collato_dialect_to_python(&value->dialect));
    put_field(&dict, "server_version", int32_t_to_python(&value->server_version));
    return dict;
}
static inline bool collato_request_from_python(PyObject *object, collato_request *value, PyObject **kept)
{
    *value = (collato_request){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(collato_operation, operation) &&
           READ_FIELD(collato_comparison, comparison) &&
           READ_FIELD(collato_text, culture) &&
           READ_FIELD(uint32_t, compare_options) &&
           READ_FIELD(collato_mapping, mapping) &&
           READ_FIELD(collato_host, host) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(collato_dialect, dialect) &&
           READ_FIELD(int32_t, server_version);
}
%}

%{
static inline PyObject *collato_operand_to_python(const collato_operand *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "kind", collato_operand_kind_to_python(&value->kind));
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "sql", collato_text_to_python(&value->sql));
    put_field(&dict, "schema", collato_text_to_python(&value->schema));
    put_field(&dict, "table", collato_text_to_python(&value->table));
    put_field(&dict, "column", collato_text_to_python(&value->column));
    put_field(&dict, "collation", collato_text_to_python(&value->collation));
    put_field(&dict, "type", collato_text_to_python(&value->type));
    put_field(&dict, "host_type", collato_text_to_python(&value->host_type));
    put_field(&dict, "host_member", collato_text_to_python(&value->host_member));
    return dict;
}
static inline bool collato_operand_from_python(PyObject *object, collato_operand *value, PyObject **kept)
{
    *value = (collato_operand){.size = sizeof *value};
    return require_dict(object) &&
           READ_FIELD(collato_operand_kind, kind) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(collato_text, sql) &&
           READ_FIELD(collato_text, schema) &&
           READ_FIELD(collato_text, table) &&
           READ_FIELD(collato_text, column) &&
           READ_FIELD(collato_text, collation) &&
           READ_FIELD(collato_text, type) &&
           READ_FIELD(collato_text, host_type) &&
           READ_FIELD(collato_text, host_member);
}
%}

%{
static inline PyObject *collato_node_to_python(const collato_node *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "kind", collato_node_kind_to_python(&value->kind));
    put_field(&dict, "type", collato_node_type_to_python(&value->type));
    put_field(&dict, "argument_count", size_t_to_python(&value->argument_count));
    put_field(&dict, "name", collato_text_to_python(&value->name));
    return dict;
}
static inline bool collato_node_from_python(PyObject *object, collato_node *value, PyObject **kept)
{
    *value = (collato_node){0};
    return require_dict(object) &&
           READ_FIELD(collato_node_kind, kind) &&
           READ_FIELD(collato_node_type, type) &&
           READ_FIELD(size_t, argument_count) &&
           READ_FIELD(collato_text, name);
}
%}

%{
static inline PyObject *collato_translation_info_to_python(const collato_translation_info *value)
{
    PyObject *dict = PyDict_New();
    put_field(&dict, "sql", collato_text_to_python(&value->sql));
    put_field(&dict, "collation", collato_text_to_python(&value->collation));
    put_field(&dict, "flags", uint32_t_to_python(&value->flags));
    put_field(&dict, "node_count", size_t_to_python(&value->node_count));
    return dict;
}
static inline bool collato_translation_info_from_python(PyObject *object, collato_translation_info *value, PyObject **kept)
{
    *value = (collato_translation_info){0};
    return require_dict(object) &&
           READ_FIELD(collato_text, sql) &&
           READ_FIELD(collato_text, collation) &&
           READ_FIELD(uint32_t, flags) &&
           READ_FIELD(size_t, node_count);
}
%}

%collato_in_handle(collato_string, const collato_string *string, false)
%collato_returns_value(collato_text, collato_text collato_string_text)
%collato_call(collato_string_text, NULL)
collato_text collato_string_text(const collato_string *string);
%clear const collato_string *string;

%collato_in_released(collato_string, collato_string *string)
%collato_returns_nothing(void collato_string_free)
%collato_call(collato_string_free, NULL)
void collato_string_free(collato_string *string);
%clear collato_string *string;

%collato_returns_value(collato_text, collato_text collato_version)
%collato_call(collato_version, NULL)
collato_text collato_version(void);

%collato_in_handle(collato_diagnostics, const collato_diagnostics *diagnostics, false)
%collato_returns_value(size_t, size_t collato_diagnostics_count)
%collato_call(collato_diagnostics_count, NULL)
size_t collato_diagnostics_count(const collato_diagnostics *diagnostics);
%clear const collato_diagnostics *diagnostics;

%collato_in_handle(collato_diagnostics, const collato_diagnostics *diagnostics, false)
%collato_in_value(size_t, size_t position)
%collato_returns_reference(collato_diagnostic, const collato_diagnostic *collato_diagnostics_at)
%collato_call(collato_diagnostics_at, NULL)
const collato_diagnostic *collato_diagnostics_at(const collato_diagnostics *diagnostics, size_t position);
%clear const collato_diagnostics *diagnostics, size_t position;

%collato_in_released(collato_diagnostics, collato_diagnostics *diagnostics)
%collato_returns_nothing(void collato_diagnostics_free)
%collato_call(collato_diagnostics_free, NULL)
void collato_diagnostics_free(collato_diagnostics *diagnostics);
%clear collato_diagnostics *diagnostics;

%collato_in_value(collato_code, collato_code code)
%collato_returns_value(collato_text, collato_text collato_code_name)
%collato_call(collato_code_name, NULL)
collato_text collato_code_name(collato_code code);
%clear collato_code code;

%collato_in_handle(collato_error, const collato_error *error, false)
%collato_returns_value(collato_status, collato_status collato_error_status)
%collato_call(collato_error_status, NULL)
collato_status collato_error_status(const collato_error *error);
%clear const collato_error *error;

%collato_in_handle(collato_error, const collato_error *error, false)
%collato_returns_value(collato_text, collato_text collato_error_message)
%collato_call(collato_error_message, NULL)
collato_text collato_error_message(const collato_error *error);
%clear const collato_error *error;

%collato_in_handle(collato_error, const collato_error *error, false)
%collato_returns_value(collato_text, collato_text collato_error_hint)
%collato_call(collato_error_hint, NULL)
collato_text collato_error_hint(const collato_error *error);
%clear const collato_error *error;

%collato_in_handle(collato_error, const collato_error *error, false)
%collato_returns_value(collato_text, collato_text collato_error_source)
%collato_call(collato_error_source, NULL)
collato_text collato_error_source(const collato_error *error);
%clear const collato_error *error;

%collato_in_handle(collato_error, const collato_error *error, false)
%collato_returns_value(collato_span, collato_span collato_error_span)
%collato_call(collato_error_span, NULL)
collato_span collato_error_span(const collato_error *error);
%clear const collato_error *error;

%collato_in_handle(collato_error, const collato_error *error, false)
%collato_returns_value(int32_t, int32_t collato_error_sqlite_code)
%collato_call(collato_error_sqlite_code, NULL)
int32_t collato_error_sqlite_code(const collato_error *error);
%clear const collato_error *error;

%collato_in_handle(collato_error, const collato_error *error, false)
%collato_returns_pointer(const collato_diagnostics *collato_error_diagnostics, 0)
%collato_call(collato_error_diagnostics, NULL)
const collato_diagnostics *collato_error_diagnostics(const collato_error *error);
%clear const collato_error *error;

%collato_in_bytes(char, const char *name, arg2, true, false)
%collato_in_count(size_t, size_t name_len)
%collato_in_out_value(collato_code, collato_code *out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_code_parse)
%collato_call(collato_code_parse, arg4)
collato_status collato_code_parse(const char *name, size_t name_len, collato_code *out, collato_error **error);
%clear const char *name, size_t name_len, collato_code *out, collato_error **error;

%collato_in_released(collato_error, collato_error *error)
%collato_returns_nothing(void collato_error_free)
%collato_call(collato_error_free, NULL)
void collato_error_free(collato_error *error);
%clear collato_error *error;

%collato_in_bytes(char, const char *path, arg2, true, false)
%collato_in_count(size_t, size_t path_len)
%collato_in_reference(collato_connection_options, const collato_connection_options *options, true)
%collato_in_out_handle(collato_connection, collato_connection **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_open)
%collato_blocking_call(collato_connection_open, arg5)
collato_status collato_connection_open(const char *path, size_t path_len, const collato_connection_options *options, collato_connection **out, collato_error **error);
%clear const char *path, size_t path_len, const collato_connection_options *options, collato_connection **out, collato_error **error;

%collato_in_reference(collato_connection_options, const collato_connection_options *options, true)
%collato_in_out_handle(collato_connection, collato_connection **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_adopt)
%collato_call(collato_connection_adopt, arg4)
collato_status collato_connection_adopt(void *sqlite_handle, const collato_connection_options *options, collato_connection **out, collato_error **error);
%clear void *sqlite_handle, const collato_connection_options *options, collato_connection **out, collato_error **error;

%collato_in_released(collato_connection, collato_connection *connection)
%collato_returns_nothing(void collato_connection_close)
%collato_call(collato_connection_close, NULL)
void collato_connection_close(collato_connection *connection);
%clear collato_connection *connection;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_value(collato_code, collato_code code)
%collato_in_value(collato_severity, collato_severity severity)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_set_severity)
%collato_call(collato_connection_set_severity, arg4)
collato_status collato_connection_set_severity(collato_connection *connection, collato_code code, collato_severity severity, collato_error **error);
%clear collato_connection *connection, collato_code code, collato_severity severity, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_bytes(char, const char *sql, arg3, true, false)
%collato_in_count(size_t, size_t sql_len)
%collato_in_out_handle(collato_diagnostics, collato_diagnostics **diagnostics)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_execute)
%collato_blocking_call(collato_connection_execute, arg5)
collato_status collato_connection_execute(collato_connection *connection, const char *sql, size_t sql_len, collato_diagnostics **diagnostics, collato_error **error);
%clear collato_connection *connection, const char *sql, size_t sql_len, collato_diagnostics **diagnostics, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_value(collato_transaction_mode, collato_transaction_mode mode)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_begin)
%collato_blocking_call(collato_connection_begin, arg3)
collato_status collato_connection_begin(collato_connection *connection, collato_transaction_mode mode, collato_error **error);
%clear collato_connection *connection, collato_transaction_mode mode, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_commit)
%collato_blocking_call(collato_connection_commit, arg2)
collato_status collato_connection_commit(collato_connection *connection, collato_error **error);
%clear collato_connection *connection, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_rollback)
%collato_blocking_call(collato_connection_rollback, arg2)
collato_status collato_connection_rollback(collato_connection *connection, collato_error **error);
%clear collato_connection *connection, collato_error **error;

%collato_in_handle(collato_connection, const collato_connection *connection, false)
%collato_returns_value(int32_t, int32_t collato_connection_in_transaction)
%collato_call(collato_connection_in_transaction, NULL)
int32_t collato_connection_in_transaction(const collato_connection *connection);
%clear const collato_connection *connection;

%collato_in_handle(collato_connection, const collato_connection *connection, false)
%collato_returns_value(int64_t, int64_t collato_connection_changes)
%collato_call(collato_connection_changes, NULL)
int64_t collato_connection_changes(const collato_connection *connection);
%clear const collato_connection *connection;

%collato_in_handle(collato_connection, const collato_connection *connection, false)
%collato_returns_value(int64_t, int64_t collato_connection_total_changes)
%collato_call(collato_connection_total_changes, NULL)
int64_t collato_connection_total_changes(const collato_connection *connection);
%clear const collato_connection *connection;

%collato_in_handle(collato_connection, const collato_connection *connection, false)
%collato_returns_value(int64_t, int64_t collato_connection_last_row_id)
%collato_call(collato_connection_last_row_id, NULL)
int64_t collato_connection_last_row_id(const collato_connection *connection);
%clear const collato_connection *connection;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_value(int64_t, int64_t milliseconds)
%collato_returns_nothing(void collato_connection_set_busy_timeout)
%collato_call(collato_connection_set_busy_timeout, NULL)
void collato_connection_set_busy_timeout(collato_connection *connection, int64_t milliseconds);
%clear collato_connection *connection, int64_t milliseconds;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_returns_nothing(void collato_connection_interrupt)
%collato_call(collato_connection_interrupt, NULL)
void collato_connection_interrupt(collato_connection *connection);
%clear collato_connection *connection;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_value(int32_t, int32_t interval)
%collato_returns_nothing(void collato_connection_set_progress)
%collato_call(collato_connection_set_progress, NULL)
void collato_connection_set_progress(collato_connection *connection, int32_t interval, collato_progress_callback progress, void *context);
%clear collato_connection *connection, int32_t interval, collato_progress_callback progress, void *context;

%collato_returns_value(collato_text, collato_text collato_sqlite_version)
%collato_call(collato_sqlite_version, NULL)
collato_text collato_sqlite_version(void);

%collato_in_handle(collato_connection, collato_connection *source, false)
%collato_in_bytes(char, const char *schema, arg3, true, false)
%collato_in_count(size_t, size_t schema_len)
%collato_in_handle(collato_connection, collato_connection *target, false)
%collato_in_out_handle(collato_backup, collato_backup **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_backup_open)
%collato_blocking_call(collato_backup_open, arg6)
collato_status collato_backup_open(collato_connection *source, const char *schema, size_t schema_len, collato_connection *target, collato_backup **out, collato_error **error);
%clear collato_connection *source, const char *schema, size_t schema_len, collato_connection *target, collato_backup **out, collato_error **error;

%collato_in_handle(collato_backup, collato_backup *backup, false)
%collato_in_value(int32_t, int32_t page_count)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_backup_step)
%collato_blocking_call(collato_backup_step, arg3)
collato_status collato_backup_step(collato_backup *backup, int32_t page_count, collato_error **error);
%clear collato_backup *backup, int32_t page_count, collato_error **error;

%collato_in_handle(collato_backup, const collato_backup *backup, false)
%collato_returns_value(int64_t, int64_t collato_backup_remaining_pages)
%collato_call(collato_backup_remaining_pages, NULL)
int64_t collato_backup_remaining_pages(const collato_backup *backup);
%clear const collato_backup *backup;

%collato_in_handle(collato_backup, const collato_backup *backup, false)
%collato_returns_value(int64_t, int64_t collato_backup_total_pages)
%collato_call(collato_backup_total_pages, NULL)
int64_t collato_backup_total_pages(const collato_backup *backup);
%clear const collato_backup *backup;

%collato_in_released(collato_backup, collato_backup *backup)
%collato_returns_nothing(void collato_backup_close)
%collato_call(collato_backup_close, NULL)
void collato_backup_close(collato_backup *backup);
%clear collato_backup *backup;

%collato_in_reference(collato_catalog_info, const collato_catalog_info *info, true)
%collato_in_out_handle(collato_catalog, collato_catalog **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_create)
%collato_call(collato_catalog_create, arg3)
collato_status collato_catalog_create(const collato_catalog_info *info, collato_catalog **out, collato_error **error);
%clear const collato_catalog_info *info, collato_catalog **out, collato_error **error;

%collato_in_released(collato_catalog, collato_catalog *catalog)
%collato_returns_nothing(void collato_catalog_free)
%collato_call(collato_catalog_free, NULL)
void collato_catalog_free(collato_catalog *catalog);
%clear collato_catalog *catalog;

%collato_in_handle(collato_catalog, collato_catalog *catalog, false)
%collato_in_reference(collato_collation_info, const collato_collation_info *collation, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_add_collation)
%collato_call(collato_catalog_add_collation, arg3)
collato_status collato_catalog_add_collation(collato_catalog *catalog, const collato_collation_info *collation, collato_error **error);
%clear collato_catalog *catalog, const collato_collation_info *collation, collato_error **error;

%collato_in_handle(collato_catalog, collato_catalog *catalog, false)
%collato_in_reference(collato_table_info, const collato_table_info *table, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_add_table)
%collato_call(collato_catalog_add_table, arg3)
collato_status collato_catalog_add_table(collato_catalog *catalog, const collato_table_info *table, collato_error **error);
%clear collato_catalog *catalog, const collato_table_info *table, collato_error **error;

%collato_in_handle(collato_catalog, collato_catalog *catalog, false)
%collato_in_reference(collato_column_info, const collato_column_info *column, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_add_column)
%collato_call(collato_catalog_add_column, arg3)
collato_status collato_catalog_add_column(collato_catalog *catalog, const collato_column_info *column, collato_error **error);
%clear collato_catalog *catalog, const collato_column_info *column, collato_error **error;

%collato_in_handle(collato_catalog, collato_catalog *catalog, false)
%collato_in_reference(collato_index_info, const collato_index_info *index, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_add_index)
%collato_call(collato_catalog_add_index, arg3)
collato_status collato_catalog_add_index(collato_catalog *catalog, const collato_index_info *index, collato_error **error);
%clear collato_catalog *catalog, const collato_index_info *index, collato_error **error;

%collato_in_handle(collato_catalog, collato_catalog *catalog, false)
%collato_in_reference(collato_term_info, const collato_term_info *term, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_add_term)
%collato_call(collato_catalog_add_term, arg3)
collato_status collato_catalog_add_term(collato_catalog *catalog, const collato_term_info *term, collato_error **error);
%clear collato_catalog *catalog, const collato_term_info *term, collato_error **error;

%collato_in_handle(collato_catalog, collato_catalog *catalog, false)
%collato_in_reference(collato_foreign_key_info, const collato_foreign_key_info *foreign_key, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_add_foreign_key)
%collato_call(collato_catalog_add_foreign_key, arg3)
collato_status collato_catalog_add_foreign_key(collato_catalog *catalog, const collato_foreign_key_info *foreign_key, collato_error **error);
%clear collato_catalog *catalog, const collato_foreign_key_info *foreign_key, collato_error **error;

%collato_in_handle(collato_catalog, collato_catalog *catalog, false)
%collato_in_reference(collato_reference_info, const collato_reference_info *reference, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_add_reference)
%collato_call(collato_catalog_add_reference, arg3)
collato_status collato_catalog_add_reference(collato_catalog *catalog, const collato_reference_info *reference, collato_error **error);
%clear collato_catalog *catalog, const collato_reference_info *reference, collato_error **error;

%collato_in_handle(collato_catalog, collato_catalog *catalog, false)
%collato_in_reference(collato_trigger_info, const collato_trigger_info *trigger, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_add_trigger)
%collato_call(collato_catalog_add_trigger, arg3)
collato_status collato_catalog_add_trigger(collato_catalog *catalog, const collato_trigger_info *trigger, collato_error **error);
%clear collato_catalog *catalog, const collato_trigger_info *trigger, collato_error **error;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_returns_reference(collato_catalog_info, const collato_catalog_info *collato_catalog_describe)
%collato_call(collato_catalog_describe, NULL)
const collato_catalog_info *collato_catalog_describe(const collato_catalog *catalog);
%clear const collato_catalog *catalog;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_returns_value(size_t, size_t collato_catalog_table_count)
%collato_call(collato_catalog_table_count, NULL)
size_t collato_catalog_table_count(const collato_catalog *catalog);
%clear const collato_catalog *catalog;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_value(size_t, size_t table)
%collato_returns_reference(collato_table_info, const collato_table_info *collato_catalog_table_at)
%collato_call(collato_catalog_table_at, NULL)
const collato_table_info *collato_catalog_table_at(const collato_catalog *catalog, size_t table);
%clear const collato_catalog *catalog, size_t table;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_value(size_t, size_t table)
%collato_in_value(size_t, size_t column)
%collato_returns_reference(collato_column_info, const collato_column_info *collato_catalog_column_at)
%collato_call(collato_catalog_column_at, NULL)
const collato_column_info *collato_catalog_column_at(const collato_catalog *catalog, size_t table, size_t column);
%clear const collato_catalog *catalog, size_t table, size_t column;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_value(size_t, size_t table)
%collato_in_value(size_t, size_t index)
%collato_returns_reference(collato_index_info, const collato_index_info *collato_catalog_index_at)
%collato_call(collato_catalog_index_at, NULL)
const collato_index_info *collato_catalog_index_at(const collato_catalog *catalog, size_t table, size_t index);
%clear const collato_catalog *catalog, size_t table, size_t index;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_value(size_t, size_t table)
%collato_in_value(size_t, size_t index)
%collato_in_value(size_t, size_t term)
%collato_returns_reference(collato_term_info, const collato_term_info *collato_catalog_term_at)
%collato_call(collato_catalog_term_at, NULL)
const collato_term_info *collato_catalog_term_at(const collato_catalog *catalog, size_t table, size_t index, size_t term);
%clear const collato_catalog *catalog, size_t table, size_t index, size_t term;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_value(size_t, size_t table)
%collato_in_value(size_t, size_t foreign_key)
%collato_returns_reference(collato_foreign_key_info, const collato_foreign_key_info *collato_catalog_foreign_key_at)
%collato_call(collato_catalog_foreign_key_at, NULL)
const collato_foreign_key_info *collato_catalog_foreign_key_at(const collato_catalog *catalog, size_t table, size_t foreign_key);
%clear const collato_catalog *catalog, size_t table, size_t foreign_key;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_value(size_t, size_t table)
%collato_in_value(size_t, size_t foreign_key)
%collato_in_value(size_t, size_t reference)
%collato_returns_reference(collato_reference_info, const collato_reference_info *collato_catalog_reference_at)
%collato_call(collato_catalog_reference_at, NULL)
const collato_reference_info *collato_catalog_reference_at(const collato_catalog *catalog, size_t table, size_t foreign_key, size_t reference);
%clear const collato_catalog *catalog, size_t table, size_t foreign_key, size_t reference;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_value(size_t, size_t trigger)
%collato_returns_reference(collato_trigger_info, const collato_trigger_info *collato_catalog_trigger_at)
%collato_call(collato_catalog_trigger_at, NULL)
const collato_trigger_info *collato_catalog_trigger_at(const collato_catalog *catalog, size_t trigger);
%clear const collato_catalog *catalog, size_t trigger;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_value(size_t, size_t collation)
%collato_returns_reference(collato_collation_info, const collato_collation_info *collato_catalog_collation_at)
%collato_call(collato_catalog_collation_at, NULL)
const collato_collation_info *collato_catalog_collation_at(const collato_catalog *catalog, size_t collation);
%clear const collato_catalog *catalog, size_t collation;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_bytes(char, const char *schema, arg3, true, false)
%collato_in_count(size_t, size_t schema_len)
%collato_in_bytes(char, const char *name, arg5, true, false)
%collato_in_count(size_t, size_t name_len)
%collato_in_out_value(size_t, size_t *table)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_find_table)
%collato_call(collato_catalog_find_table, arg7)
collato_status collato_catalog_find_table(const collato_catalog *catalog, const char *schema, size_t schema_len, const char *name, size_t name_len, size_t *table, collato_error **error);
%clear const collato_catalog *catalog, const char *schema, size_t schema_len, const char *name, size_t name_len, size_t *table, collato_error **error;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_bytes(char, const char *path, arg3, true, false)
%collato_in_count(size_t, size_t path_len)
%collato_in_out_value(size_t, size_t *table)
%collato_in_out_value(size_t, size_t *column)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_find_column)
%collato_call(collato_catalog_find_column, arg6)
collato_status collato_catalog_find_column(const collato_catalog *catalog, const char *path, size_t path_len, size_t *table, size_t *column, collato_error **error);
%clear const collato_catalog *catalog, const char *path, size_t path_len, size_t *table, size_t *column, collato_error **error;

%collato_in_handle(collato_catalog, const collato_catalog *model, false)
%collato_in_handle(collato_catalog, const collato_catalog *live, false)
%collato_in_out_handle(collato_diagnostics, collato_diagnostics **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_compare)
%collato_call(collato_catalog_compare, arg4)
collato_status collato_catalog_compare(const collato_catalog *model, const collato_catalog *live, collato_diagnostics **out, collato_error **error);
%clear const collato_catalog *model, const collato_catalog *live, collato_diagnostics **out, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_out_handle(collato_catalog, collato_catalog **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_catalog)
%collato_blocking_call(collato_connection_catalog, arg3)
collato_status collato_connection_catalog(collato_connection *connection, collato_catalog **out, collato_error **error);
%clear collato_connection *connection, collato_catalog **out, collato_error **error;

%collato_in_bytes(char, const char *location, arg2, true, false)
%collato_in_count(size_t, size_t location_len)
%collato_in_out_handle(collato_checker, collato_checker **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_checker_open)
%collato_blocking_call(collato_checker_open, arg4)
collato_status collato_checker_open(const char *location, size_t location_len, collato_checker **out, collato_error **error);
%clear const char *location, size_t location_len, collato_checker **out, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_out_handle(collato_checker, collato_checker **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_checker_open_on)
%collato_call(collato_checker_open_on, arg3)
collato_status collato_checker_open_on(collato_connection *connection, collato_checker **out, collato_error **error);
%clear collato_connection *connection, collato_checker **out, collato_error **error;

%collato_in_released(collato_checker, collato_checker *checker)
%collato_returns_nothing(void collato_checker_close)
%collato_call(collato_checker_close, NULL)
void collato_checker_close(collato_checker *checker);
%clear collato_checker *checker;

%collato_in_handle(collato_checker, collato_checker *checker, false)
%collato_in_value(collato_code, collato_code code)
%collato_in_value(collato_severity, collato_severity severity)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_checker_set_severity)
%collato_call(collato_checker_set_severity, arg4)
collato_status collato_checker_set_severity(collato_checker *checker, collato_code code, collato_severity severity, collato_error **error);
%clear collato_checker *checker, collato_code code, collato_severity severity, collato_error **error;

%collato_in_handle(collato_checker, collato_checker *checker, false)
%collato_in_out_handle(collato_report, collato_report **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_checker_check_schema)
%collato_blocking_call(collato_checker_check_schema, arg3)
collato_status collato_checker_check_schema(collato_checker *checker, collato_report **out, collato_error **error);
%clear collato_checker *checker, collato_report **out, collato_error **error;

%collato_in_handle(collato_checker, collato_checker *checker, false)
%collato_in_bytes(char, const char *sql, arg3, true, false)
%collato_in_count(size_t, size_t sql_len)
%collato_in_out_handle(collato_report, collato_report **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_checker_check_sql)
%collato_blocking_call(collato_checker_check_sql, arg5)
collato_status collato_checker_check_sql(collato_checker *checker, const char *sql, size_t sql_len, collato_report **out, collato_error **error);
%clear collato_checker *checker, const char *sql, size_t sql_len, collato_report **out, collato_error **error;

%collato_in_handle(collato_checker, collato_checker *checker, false)
%collato_in_bytes(char, const char *sql, arg3, true, false)
%collato_in_count(size_t, size_t sql_len)
%collato_in_out_handle(collato_explanation, collato_explanation **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_checker_explain)
%collato_blocking_call(collato_checker_explain, arg5)
collato_status collato_checker_explain(collato_checker *checker, const char *sql, size_t sql_len, collato_explanation **out, collato_error **error);
%clear collato_checker *checker, const char *sql, size_t sql_len, collato_explanation **out, collato_error **error;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_out_handle(collato_diagnostics, collato_diagnostics **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_catalog_check)
%collato_call(collato_catalog_check, arg3)
collato_status collato_catalog_check(const collato_catalog *catalog, collato_diagnostics **out, collato_error **error);
%clear const collato_catalog *catalog, collato_diagnostics **out, collato_error **error;

%collato_in_handle(collato_report, const collato_report *report, false)
%collato_returns_pointer(const collato_diagnostics *collato_report_diagnostics, 0)
%collato_call(collato_report_diagnostics, NULL)
const collato_diagnostics *collato_report_diagnostics(const collato_report *report);
%clear const collato_report *report;

%collato_in_handle(collato_report, const collato_report *report, false)
%collato_returns_value(size_t, size_t collato_report_error_count)
%collato_call(collato_report_error_count, NULL)
size_t collato_report_error_count(const collato_report *report);
%clear const collato_report *report;

%collato_in_handle(collato_report, const collato_report *report, false)
%collato_in_value(size_t, size_t position)
%collato_returns_pointer(const collato_error *collato_report_error_at, 0)
%collato_call(collato_report_error_at, NULL)
const collato_error *collato_report_error_at(const collato_report *report, size_t position);
%clear const collato_report *report, size_t position;

%collato_in_released(collato_report, collato_report *report)
%collato_returns_nothing(void collato_report_free)
%collato_call(collato_report_free, NULL)
void collato_report_free(collato_report *report);
%clear collato_report *report;

%collato_in_handle(collato_explanation, const collato_explanation *explanation, false)
%collato_returns_value(size_t, size_t collato_explanation_comparison_count)
%collato_call(collato_explanation_comparison_count, NULL)
size_t collato_explanation_comparison_count(const collato_explanation *explanation);
%clear const collato_explanation *explanation;

%collato_in_handle(collato_explanation, const collato_explanation *explanation, false)
%collato_in_value(size_t, size_t position)
%collato_returns_reference(collato_explained_comparison, const collato_explained_comparison *collato_explanation_comparison_at)
%collato_call(collato_explanation_comparison_at, NULL)
const collato_explained_comparison *collato_explanation_comparison_at(const collato_explanation *explanation, size_t position);
%clear const collato_explanation *explanation, size_t position;

%collato_in_handle(collato_explanation, const collato_explanation *explanation, false)
%collato_returns_value(collato_text, collato_text collato_explanation_lowered_sql)
%collato_call(collato_explanation_lowered_sql, NULL)
collato_text collato_explanation_lowered_sql(const collato_explanation *explanation);
%clear const collato_explanation *explanation;

%collato_in_handle(collato_explanation, const collato_explanation *explanation, false)
%collato_returns_value(size_t, size_t collato_explanation_step_count)
%collato_call(collato_explanation_step_count, NULL)
size_t collato_explanation_step_count(const collato_explanation *explanation);
%clear const collato_explanation *explanation;

%collato_in_handle(collato_explanation, const collato_explanation *explanation, false)
%collato_in_value(size_t, size_t position)
%collato_returns_reference(collato_plan_step, const collato_plan_step *collato_explanation_step_at)
%collato_call(collato_explanation_step_at, NULL)
const collato_plan_step *collato_explanation_step_at(const collato_explanation *explanation, size_t position);
%clear const collato_explanation *explanation, size_t position;

%collato_in_handle(collato_explanation, const collato_explanation *explanation, false)
%collato_returns_pointer(const collato_diagnostics *collato_explanation_diagnostics, 0)
%collato_call(collato_explanation_diagnostics, NULL)
const collato_diagnostics *collato_explanation_diagnostics(const collato_explanation *explanation);
%clear const collato_explanation *explanation;

%collato_in_released(collato_explanation, collato_explanation *explanation)
%collato_returns_nothing(void collato_explanation_free)
%collato_call(collato_explanation_free, NULL)
void collato_explanation_free(collato_explanation *explanation);
%clear collato_explanation *explanation;

%collato_in_bytes(char, const char *name, arg2, true, false)
%collato_in_count(size_t, size_t name_len)
%collato_in_out_handle(collato_collation, collato_collation **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_collation_open)
%collato_call(collato_collation_open, arg4)
collato_status collato_collation_open(const char *name, size_t name_len, collato_collation **out, collato_error **error);
%clear const char *name, size_t name_len, collato_collation **out, collato_error **error;

%collato_in_bytes(char, const char *culture, arg2, true, false)
%collato_in_count(size_t, size_t culture_len)
%collato_in_value(uint32_t, uint32_t options)
%collato_in_out_handle(collato_collation, collato_collation **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_collation_open_culture)
%collato_call(collato_collation_open_culture, arg5)
collato_status collato_collation_open_culture(const char *culture, size_t culture_len, uint32_t options, collato_collation **out, collato_error **error);
%clear const char *culture, size_t culture_len, uint32_t options, collato_collation **out, collato_error **error;

%collato_in_bytes(char, const char *name, arg2, true, false)
%collato_in_count(size_t, size_t name_len)
%collato_in_bytes(char, const char *locale, arg4, true, false)
%collato_in_count(size_t, size_t locale_len)
%collato_in_bytes(char, const char *rules, arg6, true, false)
%collato_in_count(size_t, size_t rules_len)
%collato_in_out_handle(collato_collation, collato_collation **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_collation_open_custom)
%collato_call(collato_collation_open_custom, arg8)
collato_status collato_collation_open_custom(const char *name, size_t name_len, const char *locale, size_t locale_len, const char *rules, size_t rules_len, collato_collation **out, collato_error **error);
%clear const char *name, size_t name_len, const char *locale, size_t locale_len, const char *rules, size_t rules_len, collato_collation **out, collato_error **error;

%collato_in_released(collato_collation, collato_collation *collation)
%collato_returns_nothing(void collato_collation_close)
%collato_call(collato_collation_close, NULL)
void collato_collation_close(collato_collation *collation);
%clear collato_collation *collation;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_returns_value(collato_text, collato_text collato_collation_name)
%collato_call(collato_collation_name, NULL)
collato_text collato_collation_name(const collato_collation *collation);
%clear const collato_collation *collation;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_returns_value(collato_text, collato_text collato_collation_stored_name)
%collato_call(collato_collation_stored_name, NULL)
collato_text collato_collation_stored_name(const collato_collation *collation);
%clear const collato_collation *collation;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_handle(collato_collation, const collato_collation *other, false)
%collato_returns_value(int32_t, int32_t collato_collation_same_rules)
%collato_call(collato_collation_same_rules, NULL)
int32_t collato_collation_same_rules(const collato_collation *collation, const collato_collation *other);
%clear const collato_collation *collation, const collato_collation *other;

%collato_in_out_handle(collato_string, collato_string **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_collation_list)
%collato_call(collato_collation_list, arg2)
collato_status collato_collation_list(collato_string **out, collato_error **error);
%clear collato_string **out, collato_error **error;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_bytes(char, const char *a, arg3, true, false)
%collato_in_count(size_t, size_t a_len)
%collato_in_bytes(char, const char *b, arg5, true, false)
%collato_in_count(size_t, size_t b_len)
%collato_returns_value(int32_t, int32_t collato_compare)
%collato_call(collato_compare, NULL)
int32_t collato_compare(const collato_collation *collation, const char *a, size_t a_len, const char *b, size_t b_len);
%clear const collato_collation *collation, const char *a, size_t a_len, const char *b, size_t b_len;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_array(uint16_t, const uint16_t *a, arg3, true, false)
%collato_in_count(size_t, size_t a_len)
%collato_in_array(uint16_t, const uint16_t *b, arg5, true, false)
%collato_in_count(size_t, size_t b_len)
%collato_returns_value(int32_t, int32_t collato_compare_utf16)
%collato_call(collato_compare_utf16, NULL)
int32_t collato_compare_utf16(const collato_collation *collation, const uint16_t *a, size_t a_len, const uint16_t *b, size_t b_len);
%clear const collato_collation *collation, const uint16_t *a, size_t a_len, const uint16_t *b, size_t b_len;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_bytes(char, const char *text, arg3, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_out_bytes(uint8_t, uint8_t *out, arg5)
%collato_in_value(size_t, size_t capacity)
%collato_returns_value(size_t, size_t collato_sort_key)
%collato_call(collato_sort_key, NULL)
size_t collato_sort_key(const collato_collation *collation, const char *text, size_t len, uint8_t *out, size_t capacity);
%clear const collato_collation *collation, const char *text, size_t len, uint8_t *out, size_t capacity;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_array(uint16_t, const uint16_t *text, arg3, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_out_bytes(uint8_t, uint8_t *out, arg5)
%collato_in_value(size_t, size_t capacity)
%collato_returns_value(size_t, size_t collato_sort_key_utf16)
%collato_call(collato_sort_key_utf16, NULL)
size_t collato_sort_key_utf16(const collato_collation *collation, const uint16_t *text, size_t len, uint8_t *out, size_t capacity);
%clear const collato_collation *collation, const uint16_t *text, size_t len, uint8_t *out, size_t capacity;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_bytes(char, const char *text, arg3, true, false)
%collato_in_count(size_t, size_t len)
%collato_returns_value(uint64_t, uint64_t collato_hash)
%collato_call(collato_hash, NULL)
uint64_t collato_hash(const collato_collation *collation, const char *text, size_t len);
%clear const collato_collation *collation, const char *text, size_t len;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_array(uint16_t, const uint16_t *text, arg3, true, false)
%collato_in_count(size_t, size_t len)
%collato_returns_value(uint64_t, uint64_t collato_hash_utf16)
%collato_call(collato_hash_utf16, NULL)
uint64_t collato_hash_utf16(const collato_collation *collation, const uint16_t *text, size_t len);
%clear const collato_collation *collation, const uint16_t *text, size_t len;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_value(collato_case, collato_case wanted)
%collato_in_bytes(char, const char *text, arg4, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_out_bytes(char, char *out, arg6)
%collato_in_value(size_t, size_t capacity)
%collato_returns_value(size_t, size_t collato_change_case)
%collato_call(collato_change_case, NULL)
size_t collato_change_case(const collato_collation *collation, collato_case wanted, const char *text, size_t len, char *out, size_t capacity);
%clear const collato_collation *collation, collato_case wanted, const char *text, size_t len, char *out, size_t capacity;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_value(collato_case, collato_case wanted)
%collato_in_array(uint16_t, const uint16_t *text, arg4, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_out_array(uint16_t, uint16_t *out, arg6)
%collato_in_value(size_t, size_t capacity)
%collato_returns_value(size_t, size_t collato_change_case_utf16)
%collato_call(collato_change_case_utf16, NULL)
size_t collato_change_case_utf16(const collato_collation *collation, collato_case wanted, const uint16_t *text, size_t len, uint16_t *out, size_t capacity);
%clear const collato_collation *collation, collato_case wanted, const uint16_t *text, size_t len, uint16_t *out, size_t capacity;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_value(collato_match, collato_match match)
%collato_in_bytes(char, const char *pattern, arg4, true, false)
%collato_in_count(size_t, size_t pattern_len)
%collato_in_bytes(char, const char *escape, arg6, true, false)
%collato_in_count(size_t, size_t escape_len)
%collato_in_out_handle(collato_matcher, collato_matcher **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_matcher_open)
%collato_call(collato_matcher_open, arg8)
collato_status collato_matcher_open(const collato_collation *collation, collato_match match, const char *pattern, size_t pattern_len, const char *escape, size_t escape_len, collato_matcher **out, collato_error **error);
%clear const collato_collation *collation, collato_match match, const char *pattern, size_t pattern_len, const char *escape, size_t escape_len, collato_matcher **out, collato_error **error;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_value(collato_match, collato_match match)
%collato_in_array(uint16_t, const uint16_t *pattern, arg4, true, false)
%collato_in_count(size_t, size_t pattern_len)
%collato_in_array(uint16_t, const uint16_t *escape, arg6, true, false)
%collato_in_count(size_t, size_t escape_len)
%collato_in_out_handle(collato_matcher, collato_matcher **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_matcher_open_utf16)
%collato_call(collato_matcher_open_utf16, arg8)
collato_status collato_matcher_open_utf16(const collato_collation *collation, collato_match match, const uint16_t *pattern, size_t pattern_len, const uint16_t *escape, size_t escape_len, collato_matcher **out, collato_error **error);
%clear const collato_collation *collation, collato_match match, const uint16_t *pattern, size_t pattern_len, const uint16_t *escape, size_t escape_len, collato_matcher **out, collato_error **error;

%collato_in_released(collato_matcher, collato_matcher *matcher)
%collato_returns_nothing(void collato_matcher_close)
%collato_call(collato_matcher_close, NULL)
void collato_matcher_close(collato_matcher *matcher);
%clear collato_matcher *matcher;

%collato_in_handle(collato_matcher, collato_matcher *matcher, false)
%collato_in_bytes(char, const char *text, arg3, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_out_value(int32_t, int32_t *out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_matcher_test)
%collato_call(collato_matcher_test, arg5)
collato_status collato_matcher_test(collato_matcher *matcher, const char *text, size_t len, int32_t *out, collato_error **error);
%clear collato_matcher *matcher, const char *text, size_t len, int32_t *out, collato_error **error;

%collato_in_handle(collato_matcher, collato_matcher *matcher, false)
%collato_in_array(uint16_t, const uint16_t *text, arg3, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_out_value(int32_t, int32_t *out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_matcher_test_utf16)
%collato_call(collato_matcher_test_utf16, arg5)
collato_status collato_matcher_test_utf16(collato_matcher *matcher, const uint16_t *text, size_t len, int32_t *out, collato_error **error);
%clear collato_matcher *matcher, const uint16_t *text, size_t len, int32_t *out, collato_error **error;

%collato_in_handle(collato_matcher, collato_matcher *matcher, false)
%collato_in_bytes(char, const char *text, arg3, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_value(collato_unit, collato_unit unit)
%collato_in_out_value(int64_t, int64_t *out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_matcher_position)
%collato_call(collato_matcher_position, arg6)
collato_status collato_matcher_position(collato_matcher *matcher, const char *text, size_t len, collato_unit unit, int64_t *out, collato_error **error);
%clear collato_matcher *matcher, const char *text, size_t len, collato_unit unit, int64_t *out, collato_error **error;

%collato_in_handle(collato_matcher, collato_matcher *matcher, false)
%collato_in_array(uint16_t, const uint16_t *text, arg3, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_value(collato_unit, collato_unit unit)
%collato_in_out_value(int64_t, int64_t *out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_matcher_position_utf16)
%collato_call(collato_matcher_position_utf16, arg6)
collato_status collato_matcher_position_utf16(collato_matcher *matcher, const uint16_t *text, size_t len, collato_unit unit, int64_t *out, collato_error **error);
%clear collato_matcher *matcher, const uint16_t *text, size_t len, collato_unit unit, int64_t *out, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_bytes(char, const char *sql, arg3, true, false)
%collato_in_count(size_t, size_t sql_len)
%collato_in_out_handle(collato_statement, collato_statement **out)
%collato_in_out_value(size_t, size_t *consumed)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_prepare)
%collato_blocking_call(collato_connection_prepare, arg6)
collato_status collato_connection_prepare(collato_connection *connection, const char *sql, size_t sql_len, collato_statement **out, size_t *consumed, collato_error **error);
%clear collato_connection *connection, const char *sql, size_t sql_len, collato_statement **out, size_t *consumed, collato_error **error;

%collato_in_released(collato_statement, collato_statement *statement)
%collato_returns_nothing(void collato_statement_close)
%collato_call(collato_statement_close, NULL)
void collato_statement_close(collato_statement *statement);
%clear collato_statement *statement;

%collato_in_handle(collato_statement, const collato_statement *statement, false)
%collato_returns_value(collato_statement_kind, collato_statement_kind collato_statement_get_kind)
%collato_call(collato_statement_get_kind, NULL)
collato_statement_kind collato_statement_get_kind(const collato_statement *statement);
%clear const collato_statement *statement;

%collato_in_handle(collato_statement, const collato_statement *statement, false)
%collato_returns_value(int32_t, int32_t collato_statement_is_read_only)
%collato_call(collato_statement_is_read_only, NULL)
int32_t collato_statement_is_read_only(const collato_statement *statement);
%clear const collato_statement *statement;

%collato_in_handle(collato_statement, const collato_statement *statement, false)
%collato_returns_pointer(const collato_diagnostics *collato_statement_diagnostics, 0)
%collato_call(collato_statement_diagnostics, NULL)
const collato_diagnostics *collato_statement_diagnostics(const collato_statement *statement);
%clear const collato_statement *statement;

%collato_in_handle(collato_statement, const collato_statement *statement, false)
%collato_returns_value(collato_text, collato_text collato_statement_lowered_sql)
%collato_call(collato_statement_lowered_sql, NULL)
collato_text collato_statement_lowered_sql(const collato_statement *statement);
%clear const collato_statement *statement;

%collato_in_handle(collato_statement, const collato_statement *statement, false)
%collato_returns_value(size_t, size_t collato_statement_parameter_count)
%collato_call(collato_statement_parameter_count, NULL)
size_t collato_statement_parameter_count(const collato_statement *statement);
%clear const collato_statement *statement;

%collato_in_handle(collato_statement, const collato_statement *statement, false)
%collato_in_value(size_t, size_t number)
%collato_returns_value(collato_text, collato_text collato_statement_parameter_name)
%collato_call(collato_statement_parameter_name, NULL)
collato_text collato_statement_parameter_name(const collato_statement *statement, size_t number);
%clear const collato_statement *statement, size_t number;

%collato_in_handle(collato_statement, const collato_statement *statement, false)
%collato_in_bytes(char, const char *name, arg3, true, false)
%collato_in_count(size_t, size_t name_len)
%collato_returns_value(size_t, size_t collato_statement_parameter_number)
%collato_call(collato_statement_parameter_number, NULL)
size_t collato_statement_parameter_number(const collato_statement *statement, const char *name, size_t name_len);
%clear const collato_statement *statement, const char *name, size_t name_len;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_value(size_t, size_t number)
%collato_in_reference(collato_value, const collato_value *value, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_bind)
%collato_call(collato_statement_bind, arg4)
collato_status collato_statement_bind(collato_statement *statement, size_t number, const collato_value *value, collato_error **error);
%clear collato_statement *statement, size_t number, const collato_value *value, collato_error **error;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_value(size_t, size_t number)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_bind_null)
%collato_call(collato_statement_bind_null, arg3)
collato_status collato_statement_bind_null(collato_statement *statement, size_t number, collato_error **error);
%clear collato_statement *statement, size_t number, collato_error **error;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_value(size_t, size_t number)
%collato_in_value(int64_t, int64_t value)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_bind_integer)
%collato_call(collato_statement_bind_integer, arg4)
collato_status collato_statement_bind_integer(collato_statement *statement, size_t number, int64_t value, collato_error **error);
%clear collato_statement *statement, size_t number, int64_t value, collato_error **error;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_value(size_t, size_t number)
%collato_in_value(double, double value)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_bind_real)
%collato_call(collato_statement_bind_real, arg4)
collato_status collato_statement_bind_real(collato_statement *statement, size_t number, double value, collato_error **error);
%clear collato_statement *statement, size_t number, double value, collato_error **error;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_value(size_t, size_t number)
%collato_in_bytes(char, const char *text, arg4, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_bind_text)
%collato_call(collato_statement_bind_text, arg5)
collato_status collato_statement_bind_text(collato_statement *statement, size_t number, const char *text, size_t len, collato_error **error);
%clear collato_statement *statement, size_t number, const char *text, size_t len, collato_error **error;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_value(size_t, size_t number)
%collato_in_bytes(uint8_t, const uint8_t *bytes, arg4, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_bind_blob)
%collato_call(collato_statement_bind_blob, arg5)
collato_status collato_statement_bind_blob(collato_statement *statement, size_t number, const uint8_t *bytes, size_t len, collato_error **error);
%clear collato_statement *statement, size_t number, const uint8_t *bytes, size_t len, collato_error **error;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_clear_bindings)
%collato_call(collato_statement_clear_bindings, arg2)
collato_status collato_statement_clear_bindings(collato_statement *statement, collato_error **error);
%clear collato_statement *statement, collato_error **error;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_out_value(int32_t, int32_t *has_row)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_step)
%collato_blocking_call(collato_statement_step, arg3)
collato_status collato_statement_step(collato_statement *statement, int32_t *has_row, collato_error **error);
%clear collato_statement *statement, int32_t *has_row, collato_error **error;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_reset)
%collato_blocking_call(collato_statement_reset, arg2)
collato_status collato_statement_reset(collato_statement *statement, collato_error **error);
%clear collato_statement *statement, collato_error **error;

%collato_in_handle(collato_statement, const collato_statement *statement, false)
%collato_returns_value(size_t, size_t collato_statement_column_count)
%collato_call(collato_statement_column_count, NULL)
size_t collato_statement_column_count(const collato_statement *statement);
%clear const collato_statement *statement;

%collato_in_handle(collato_statement, const collato_statement *statement, false)
%collato_in_value(size_t, size_t column)
%collato_returns_value(collato_text, collato_text collato_statement_column_name)
%collato_call(collato_statement_column_name, NULL)
collato_text collato_statement_column_name(const collato_statement *statement, size_t column);
%clear const collato_statement *statement, size_t column;

%collato_in_handle(collato_statement, const collato_statement *statement, false)
%collato_in_value(size_t, size_t column)
%collato_returns_value(collato_text, collato_text collato_statement_column_declared_type)
%collato_call(collato_statement_column_declared_type, NULL)
collato_text collato_statement_column_declared_type(const collato_statement *statement, size_t column);
%clear const collato_statement *statement, size_t column;

%collato_in_handle(collato_statement, const collato_statement *statement, false)
%collato_in_value(size_t, size_t column)
%collato_in_value(collato_name_part, collato_name_part part)
%collato_returns_value(collato_text, collato_text collato_statement_column_source)
%collato_call(collato_statement_column_source, NULL)
collato_text collato_statement_column_source(const collato_statement *statement, size_t column, collato_name_part part);
%clear const collato_statement *statement, size_t column, collato_name_part part;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_value(size_t, size_t column)
%collato_returns_value(collato_type, collato_type collato_statement_column_type)
%collato_call(collato_statement_column_type, NULL)
collato_type collato_statement_column_type(collato_statement *statement, size_t column);
%clear collato_statement *statement, size_t column;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_value(size_t, size_t column)
%collato_returns_value(int64_t, int64_t collato_statement_column_integer)
%collato_call(collato_statement_column_integer, NULL)
int64_t collato_statement_column_integer(collato_statement *statement, size_t column);
%clear collato_statement *statement, size_t column;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_value(size_t, size_t column)
%collato_returns_value(double, double collato_statement_column_real)
%collato_call(collato_statement_column_real, NULL)
double collato_statement_column_real(collato_statement *statement, size_t column);
%clear collato_statement *statement, size_t column;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_value(size_t, size_t column)
%collato_returns_value(collato_text, collato_text collato_statement_column_text)
%collato_call(collato_statement_column_text, NULL)
collato_text collato_statement_column_text(collato_statement *statement, size_t column);
%clear collato_statement *statement, size_t column;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_value(size_t, size_t column)
%collato_in_out_value(collato_value, collato_value *out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_column_value)
%collato_call(collato_statement_column_value, arg4)
collato_status collato_statement_column_value(collato_statement *statement, size_t column, collato_value *out, collato_error **error);
%clear collato_statement *statement, size_t column, collato_value *out, collato_error **error;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_out_array(collato_value, collato_value *values, arg3)
%collato_in_value(size_t, size_t count)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_row)
%collato_call(collato_statement_row, arg4)
collato_status collato_statement_row(collato_statement *statement, collato_value *values, size_t count, collato_error **error);
%clear collato_statement *statement, collato_value *values, size_t count, collato_error **error;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_out_array(collato_value, collato_value *values, arg3)
%collato_in_value(size_t, size_t capacity)
%collato_in_out_value(size_t, size_t *row_count)
%collato_in_out_value(int32_t, int32_t *has_row)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_fetch)
%collato_blocking_call(collato_statement_fetch, arg6)
collato_status collato_statement_fetch(collato_statement *statement, collato_value *values, size_t capacity, size_t *row_count, int32_t *has_row, collato_error **error);
%clear collato_statement *statement, collato_value *values, size_t capacity, size_t *row_count, int32_t *has_row, collato_error **error;

%collato_in_handle(collato_statement, collato_statement *statement, false)
%collato_in_array(collato_value, const collato_value *values, arg3, true, false)
%collato_in_count(size_t, size_t value_count)
%collato_in_value(size_t, size_t row_count)
%collato_in_out_value(int64_t, int64_t *changes)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_statement_run_batch)
%collato_blocking_call(collato_statement_run_batch, arg6)
collato_status collato_statement_run_batch(collato_statement *statement, const collato_value *values, size_t value_count, size_t row_count, int64_t *changes, collato_error **error);
%clear collato_statement *statement, const collato_value *values, size_t value_count, size_t row_count, int64_t *changes, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_bytes(char, const char *name, arg3, true, false)
%collato_in_count(size_t, size_t name_len)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_define_collation)
%collato_call(collato_connection_define_collation, arg8)
collato_status collato_connection_define_collation(collato_connection *connection, const char *name, size_t name_len, collato_compare_callback compare, collato_key_callback key, void *context, collato_release_callback release, collato_error **error);
%clear collato_connection *connection, const char *name, size_t name_len, collato_compare_callback compare, collato_key_callback key, void *context, collato_release_callback release, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_bytes(char, const char *name, arg3, true, false)
%collato_in_count(size_t, size_t name_len)
%collato_in_value(int32_t, int32_t argument_count)
%collato_in_value(uint32_t, uint32_t flags)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_define_function)
%collato_call(collato_connection_define_function, arg9)
collato_status collato_connection_define_function(collato_connection *connection, const char *name, size_t name_len, int32_t argument_count, uint32_t flags, collato_function_callback function, void *context, collato_release_callback release, collato_error **error);
%clear collato_connection *connection, const char *name, size_t name_len, int32_t argument_count, uint32_t flags, collato_function_callback function, void *context, collato_release_callback release, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_bytes(char, const char *name, arg3, true, false)
%collato_in_count(size_t, size_t name_len)
%collato_in_value(int32_t, int32_t argument_count)
%collato_in_value(uint32_t, uint32_t flags)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_define_aggregate)
%collato_call(collato_connection_define_aggregate, arg12)
collato_status collato_connection_define_aggregate(collato_connection *connection, const char *name, size_t name_len, int32_t argument_count, uint32_t flags, collato_function_callback step, collato_function_callback finish, collato_function_callback current, collato_function_callback remove, void *context, collato_release_callback release, collato_error **error);
%clear collato_connection *connection, const char *name, size_t name_len, int32_t argument_count, uint32_t flags, collato_function_callback step, collato_function_callback finish, collato_function_callback current, collato_function_callback remove, void *context, collato_release_callback release, collato_error **error;

%collato_in_handle(collato_call, collato_call *call, false)
%collato_in_reference(collato_value, const collato_value *value, false)
%collato_returns_nothing(void collato_call_return)
%collato_call(collato_call_return, NULL)
void collato_call_return(collato_call *call, const collato_value *value);
%clear collato_call *call, const collato_value *value;

%collato_in_handle(collato_call, collato_call *call, false)
%collato_in_bytes(char, const char *message, arg3, true, false)
%collato_in_count(size_t, size_t message_len)
%collato_returns_nothing(void collato_call_fail)
%collato_call(collato_call_fail, NULL)
void collato_call_fail(collato_call *call, const char *message, size_t message_len);
%clear collato_call *call, const char *message, size_t message_len;

%collato_in_handle(collato_call, const collato_call *call, false)
%collato_returns_pointer(void *collato_call_state, 0)
%collato_call(collato_call_state, NULL)
void *collato_call_state(const collato_call *call);
%clear const collato_call *call;

%collato_in_handle(collato_call, collato_call *call, false)
%collato_returns_nothing(void collato_call_set_state)
%collato_call(collato_call_set_state, NULL)
void collato_call_set_state(collato_call *call, void *state);
%clear collato_call *call, void *state;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_array(collato_text, const collato_text *texts, arg3, true, false)
%collato_in_count(size_t, size_t count)
%collato_in_value(collato_direction, collato_direction direction)
%collato_in_out_array(size_t, size_t *order, arg3)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_sort)
%collato_blocking_call(collato_sort, arg6)
collato_status collato_sort(const collato_collation *collation, const collato_text *texts, size_t count, collato_direction direction, size_t *order, collato_error **error);
%clear const collato_collation *collation, const collato_text *texts, size_t count, collato_direction direction, size_t *order, collato_error **error;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_array(uint16_t, const uint16_t *units, arg3, true, false)
%collato_in_count(size_t, size_t units_len)
%collato_in_array(size_t, const size_t *ends, arg5, true, false)
%collato_in_count(size_t, size_t count)
%collato_in_value(collato_direction, collato_direction direction)
%collato_in_out_array(size_t, size_t *order, arg5)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_sort_utf16)
%collato_blocking_call(collato_sort_utf16, arg8)
collato_status collato_sort_utf16(const collato_collation *collation, const uint16_t *units, size_t units_len, const size_t *ends, size_t count, collato_direction direction, size_t *order, collato_error **error);
%clear const collato_collation *collation, const uint16_t *units, size_t units_len, const size_t *ends, size_t count, collato_direction direction, size_t *order, collato_error **error;

%collato_in_handle(collato_collation, const collato_collation *collation, false)
%collato_in_value(collato_index_structure, collato_index_structure structure)
%collato_in_value(uint32_t, uint32_t flags)
%collato_in_out_handle(collato_index, collato_index **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_create)
%collato_call(collato_index_create, arg5)
collato_status collato_index_create(const collato_collation *collation, collato_index_structure structure, uint32_t flags, collato_index **out, collato_error **error);
%clear const collato_collation *collation, collato_index_structure structure, uint32_t flags, collato_index **out, collato_error **error;

%collato_in_released(collato_index, collato_index *index)
%collato_returns_nothing(void collato_index_free)
%collato_call(collato_index_free, NULL)
void collato_index_free(collato_index *index);
%clear collato_index *index;

%collato_in_handle(collato_index, const collato_index *index, false)
%collato_returns_value(size_t, size_t collato_index_count)
%collato_call(collato_index_count, NULL)
size_t collato_index_count(const collato_index *index);
%clear const collato_index *index;

%collato_in_handle(collato_index, const collato_index *index, false)
%collato_returns_value(size_t, size_t collato_index_memory)
%collato_call(collato_index_memory, NULL)
size_t collato_index_memory(const collato_index *index);
%clear const collato_index *index;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_returns_nothing(void collato_index_clear)
%collato_call(collato_index_clear, NULL)
void collato_index_clear(collato_index *index);
%clear collato_index *index;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_bytes(char, const char *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_value(uint64_t, uint64_t id)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_insert)
%collato_call(collato_index_insert, arg5)
collato_status collato_index_insert(collato_index *index, const char *text, size_t text_len, uint64_t id, collato_error **error);
%clear collato_index *index, const char *text, size_t text_len, uint64_t id, collato_error **error;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_array(uint16_t, const uint16_t *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_value(uint64_t, uint64_t id)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_insert_utf16)
%collato_call(collato_index_insert_utf16, arg5)
collato_status collato_index_insert_utf16(collato_index *index, const uint16_t *text, size_t text_len, uint64_t id, collato_error **error);
%clear collato_index *index, const uint16_t *text, size_t text_len, uint64_t id, collato_error **error;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_bytes(char, const char *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_value(uint64_t, uint64_t id)
%collato_in_out_value(uint64_t, uint64_t *existing)
%collato_in_out_value(int32_t, int32_t *found)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_try_insert)
%collato_call(collato_index_try_insert, arg7)
collato_status collato_index_try_insert(collato_index *index, const char *text, size_t text_len, uint64_t id, uint64_t *existing, int32_t *found, collato_error **error);
%clear collato_index *index, const char *text, size_t text_len, uint64_t id, uint64_t *existing, int32_t *found, collato_error **error;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_array(uint16_t, const uint16_t *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_value(uint64_t, uint64_t id)
%collato_in_out_value(uint64_t, uint64_t *existing)
%collato_in_out_value(int32_t, int32_t *found)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_try_insert_utf16)
%collato_call(collato_index_try_insert_utf16, arg7)
collato_status collato_index_try_insert_utf16(collato_index *index, const uint16_t *text, size_t text_len, uint64_t id, uint64_t *existing, int32_t *found, collato_error **error);
%clear collato_index *index, const uint16_t *text, size_t text_len, uint64_t id, uint64_t *existing, int32_t *found, collato_error **error;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_bytes(char, const char *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_value(uint64_t, uint64_t id)
%collato_in_out_value(uint64_t, uint64_t *previous)
%collato_in_out_value(int32_t, int32_t *found)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_replace)
%collato_call(collato_index_replace, arg7)
collato_status collato_index_replace(collato_index *index, const char *text, size_t text_len, uint64_t id, uint64_t *previous, int32_t *found, collato_error **error);
%clear collato_index *index, const char *text, size_t text_len, uint64_t id, uint64_t *previous, int32_t *found, collato_error **error;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_array(uint16_t, const uint16_t *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_value(uint64_t, uint64_t id)
%collato_in_out_value(uint64_t, uint64_t *previous)
%collato_in_out_value(int32_t, int32_t *found)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_replace_utf16)
%collato_call(collato_index_replace_utf16, arg7)
collato_status collato_index_replace_utf16(collato_index *index, const uint16_t *text, size_t text_len, uint64_t id, uint64_t *previous, int32_t *found, collato_error **error);
%clear collato_index *index, const uint16_t *text, size_t text_len, uint64_t id, uint64_t *previous, int32_t *found, collato_error **error;

%collato_in_handle(collato_index, const collato_index *index, false)
%collato_in_bytes(char, const char *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_out_value(uint64_t, uint64_t *id)
%collato_in_out_value(int32_t, int32_t *found)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_find)
%collato_call(collato_index_find, arg6)
collato_status collato_index_find(const collato_index *index, const char *text, size_t text_len, uint64_t *id, int32_t *found, collato_error **error);
%clear const collato_index *index, const char *text, size_t text_len, uint64_t *id, int32_t *found, collato_error **error;

%collato_in_handle(collato_index, const collato_index *index, false)
%collato_in_array(uint16_t, const uint16_t *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_out_value(uint64_t, uint64_t *id)
%collato_in_out_value(int32_t, int32_t *found)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_find_utf16)
%collato_call(collato_index_find_utf16, arg6)
collato_status collato_index_find_utf16(const collato_index *index, const uint16_t *text, size_t text_len, uint64_t *id, int32_t *found, collato_error **error);
%clear const collato_index *index, const uint16_t *text, size_t text_len, uint64_t *id, int32_t *found, collato_error **error;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_bytes(char, const char *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_out_value(uint64_t, uint64_t *id)
%collato_in_out_value(int32_t, int32_t *found)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_delete)
%collato_call(collato_index_delete, arg6)
collato_status collato_index_delete(collato_index *index, const char *text, size_t text_len, uint64_t *id, int32_t *found, collato_error **error);
%clear collato_index *index, const char *text, size_t text_len, uint64_t *id, int32_t *found, collato_error **error;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_array(uint16_t, const uint16_t *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_out_value(uint64_t, uint64_t *id)
%collato_in_out_value(int32_t, int32_t *found)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_delete_utf16)
%collato_call(collato_index_delete_utf16, arg6)
collato_status collato_index_delete_utf16(collato_index *index, const uint16_t *text, size_t text_len, uint64_t *id, int32_t *found, collato_error **error);
%clear collato_index *index, const uint16_t *text, size_t text_len, uint64_t *id, int32_t *found, collato_error **error;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_bytes(char, const char *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_value(uint64_t, uint64_t id)
%collato_in_out_value(int32_t, int32_t *found)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_delete_entry)
%collato_call(collato_index_delete_entry, arg6)
collato_status collato_index_delete_entry(collato_index *index, const char *text, size_t text_len, uint64_t id, int32_t *found, collato_error **error);
%clear collato_index *index, const char *text, size_t text_len, uint64_t id, int32_t *found, collato_error **error;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_array(uint16_t, const uint16_t *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_value(uint64_t, uint64_t id)
%collato_in_out_value(int32_t, int32_t *found)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_delete_entry_utf16)
%collato_call(collato_index_delete_entry_utf16, arg6)
collato_status collato_index_delete_entry_utf16(collato_index *index, const uint16_t *text, size_t text_len, uint64_t id, int32_t *found, collato_error **error);
%clear collato_index *index, const uint16_t *text, size_t text_len, uint64_t id, int32_t *found, collato_error **error;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_array(collato_text, const collato_text *texts, arg4, true, false)
%collato_in_array(uint64_t, const uint64_t *ids, arg4, false, true)
%collato_in_count(size_t, size_t count)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_load)
%collato_blocking_call(collato_index_load, arg5)
collato_status collato_index_load(collato_index *index, const collato_text *texts, const uint64_t *ids, size_t count, collato_error **error);
%clear collato_index *index, const collato_text *texts, const uint64_t *ids, size_t count, collato_error **error;

%collato_in_handle(collato_index, collato_index *index, false)
%collato_in_array(uint16_t, const uint16_t *units, arg3, true, false)
%collato_in_count(size_t, size_t units_len)
%collato_in_array(size_t, const size_t *ends, arg6, true, false)
%collato_in_array(uint64_t, const uint64_t *ids, arg6, false, true)
%collato_in_count(size_t, size_t count)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_load_utf16)
%collato_blocking_call(collato_index_load_utf16, arg7)
collato_status collato_index_load_utf16(collato_index *index, const uint16_t *units, size_t units_len, const size_t *ends, const uint64_t *ids, size_t count, collato_error **error);
%clear collato_index *index, const uint16_t *units, size_t units_len, const size_t *ends, const uint64_t *ids, size_t count, collato_error **error;

%collato_in_handle(collato_index, const collato_index *index, false)
%collato_in_value(collato_direction, collato_direction direction)
%collato_in_out_handle(collato_index_cursor, collato_index_cursor **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_scan)
%collato_call(collato_index_scan, arg4)
collato_status collato_index_scan(const collato_index *index, collato_direction direction, collato_index_cursor **out, collato_error **error);
%clear const collato_index *index, collato_direction direction, collato_index_cursor **out, collato_error **error;

%collato_in_handle(collato_index, const collato_index *index, false)
%collato_in_bytes(char, const char *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_value(collato_direction, collato_direction direction)
%collato_in_out_handle(collato_index_cursor, collato_index_cursor **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_equal)
%collato_call(collato_index_equal, arg6)
collato_status collato_index_equal(const collato_index *index, const char *text, size_t text_len, collato_direction direction, collato_index_cursor **out, collato_error **error);
%clear const collato_index *index, const char *text, size_t text_len, collato_direction direction, collato_index_cursor **out, collato_error **error;

%collato_in_handle(collato_index, const collato_index *index, false)
%collato_in_array(uint16_t, const uint16_t *text, arg3, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_in_value(collato_direction, collato_direction direction)
%collato_in_out_handle(collato_index_cursor, collato_index_cursor **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_equal_utf16)
%collato_call(collato_index_equal_utf16, arg6)
collato_status collato_index_equal_utf16(const collato_index *index, const uint16_t *text, size_t text_len, collato_direction direction, collato_index_cursor **out, collato_error **error);
%clear const collato_index *index, const uint16_t *text, size_t text_len, collato_direction direction, collato_index_cursor **out, collato_error **error;

%collato_in_handle(collato_index, const collato_index *index, false)
%collato_in_bytes(char, const char *low, arg3, true, false)
%collato_in_count(size_t, size_t low_len)
%collato_in_value(collato_bound, collato_bound low_bound)
%collato_in_bytes(char, const char *high, arg6, true, false)
%collato_in_count(size_t, size_t high_len)
%collato_in_value(collato_bound, collato_bound high_bound)
%collato_in_value(collato_direction, collato_direction direction)
%collato_in_out_handle(collato_index_cursor, collato_index_cursor **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_range)
%collato_call(collato_index_range, arg10)
collato_status collato_index_range(const collato_index *index, const char *low, size_t low_len, collato_bound low_bound, const char *high, size_t high_len, collato_bound high_bound, collato_direction direction, collato_index_cursor **out, collato_error **error);
%clear const collato_index *index, const char *low, size_t low_len, collato_bound low_bound, const char *high, size_t high_len, collato_bound high_bound, collato_direction direction, collato_index_cursor **out, collato_error **error;

%collato_in_handle(collato_index, const collato_index *index, false)
%collato_in_array(uint16_t, const uint16_t *low, arg3, true, false)
%collato_in_count(size_t, size_t low_len)
%collato_in_value(collato_bound, collato_bound low_bound)
%collato_in_array(uint16_t, const uint16_t *high, arg6, true, false)
%collato_in_count(size_t, size_t high_len)
%collato_in_value(collato_bound, collato_bound high_bound)
%collato_in_value(collato_direction, collato_direction direction)
%collato_in_out_handle(collato_index_cursor, collato_index_cursor **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_range_utf16)
%collato_call(collato_index_range_utf16, arg10)
collato_status collato_index_range_utf16(const collato_index *index, const uint16_t *low, size_t low_len, collato_bound low_bound, const uint16_t *high, size_t high_len, collato_bound high_bound, collato_direction direction, collato_index_cursor **out, collato_error **error);
%clear const collato_index *index, const uint16_t *low, size_t low_len, collato_bound low_bound, const uint16_t *high, size_t high_len, collato_bound high_bound, collato_direction direction, collato_index_cursor **out, collato_error **error;

%collato_in_handle(collato_index, const collato_index *index, false)
%collato_in_bytes(char, const char *prefix, arg3, true, false)
%collato_in_count(size_t, size_t prefix_len)
%collato_in_value(collato_direction, collato_direction direction)
%collato_in_out_handle(collato_index_cursor, collato_index_cursor **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_prefix)
%collato_call(collato_index_prefix, arg6)
collato_status collato_index_prefix(const collato_index *index, const char *prefix, size_t prefix_len, collato_direction direction, collato_index_cursor **out, collato_error **error);
%clear const collato_index *index, const char *prefix, size_t prefix_len, collato_direction direction, collato_index_cursor **out, collato_error **error;

%collato_in_handle(collato_index, const collato_index *index, false)
%collato_in_array(uint16_t, const uint16_t *prefix, arg3, true, false)
%collato_in_count(size_t, size_t prefix_len)
%collato_in_value(collato_direction, collato_direction direction)
%collato_in_out_handle(collato_index_cursor, collato_index_cursor **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_prefix_utf16)
%collato_call(collato_index_prefix_utf16, arg6)
collato_status collato_index_prefix_utf16(const collato_index *index, const uint16_t *prefix, size_t prefix_len, collato_direction direction, collato_index_cursor **out, collato_error **error);
%clear const collato_index *index, const uint16_t *prefix, size_t prefix_len, collato_direction direction, collato_index_cursor **out, collato_error **error;

%collato_in_handle(collato_index_cursor, collato_index_cursor *cursor, false)
%collato_in_out_array(uint64_t, uint64_t *ids, arg3)
%collato_in_value(size_t, size_t capacity)
%collato_in_out_value(size_t, size_t *count)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_cursor_read)
%collato_call(collato_index_cursor_read, arg5)
collato_status collato_index_cursor_read(collato_index_cursor *cursor, uint64_t *ids, size_t capacity, size_t *count, collato_error **error);
%clear collato_index_cursor *cursor, uint64_t *ids, size_t capacity, size_t *count, collato_error **error;

%collato_in_handle(collato_index_cursor, collato_index_cursor *cursor, false)
%collato_in_out_array(uint64_t, uint64_t *ids, arg4)
%collato_in_out_array(collato_text, collato_text *texts, arg4)
%collato_in_value(size_t, size_t capacity)
%collato_in_out_value(size_t, size_t *count)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_index_cursor_read_entries)
%collato_call(collato_index_cursor_read_entries, arg6)
collato_status collato_index_cursor_read_entries(collato_index_cursor *cursor, uint64_t *ids, collato_text *texts, size_t capacity, size_t *count, collato_error **error);
%clear collato_index_cursor *cursor, uint64_t *ids, collato_text *texts, size_t capacity, size_t *count, collato_error **error;

%collato_in_released(collato_index_cursor, collato_index_cursor *cursor)
%collato_returns_nothing(void collato_index_cursor_free)
%collato_call(collato_index_cursor_free, NULL)
void collato_index_cursor_free(collato_index_cursor *cursor);
%clear collato_index_cursor *cursor;

%collato_in_out_handle(collato_migration, collato_migration **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_migration_create)
%collato_call(collato_migration_create, arg2)
collato_status collato_migration_create(collato_migration **out, collato_error **error);
%clear collato_migration **out, collato_error **error;

%collato_in_released(collato_migration, collato_migration *migration)
%collato_returns_nothing(void collato_migration_free)
%collato_call(collato_migration_free, NULL)
void collato_migration_free(collato_migration *migration);
%clear collato_migration *migration;

%collato_in_handle(collato_migration, collato_migration *migration, false)
%collato_in_bytes(char, const char *schema, arg3, true, false)
%collato_in_count(size_t, size_t schema_len)
%collato_in_bytes(char, const char *table, arg5, true, false)
%collato_in_count(size_t, size_t table_len)
%collato_in_bytes(char, const char *column, arg7, true, false)
%collato_in_count(size_t, size_t column_len)
%collato_in_bytes(char, const char *collation, arg9, true, false)
%collato_in_count(size_t, size_t collation_len)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_migration_add_column)
%collato_call(collato_migration_add_column, arg10)
collato_status collato_migration_add_column(collato_migration *migration, const char *schema, size_t schema_len, const char *table, size_t table_len, const char *column, size_t column_len, const char *collation, size_t collation_len, collato_error **error);
%clear collato_migration *migration, const char *schema, size_t schema_len, const char *table, size_t table_len, const char *column, size_t column_len, const char *collation, size_t collation_len, collato_error **error;

%collato_in_handle(collato_migration, collato_migration *migration, false)
%collato_in_handle(collato_catalog, const collato_catalog *current, false)
%collato_in_handle(collato_catalog, const collato_catalog *wanted, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_migration_add_differences)
%collato_call(collato_migration_add_differences, arg4)
collato_status collato_migration_add_differences(collato_migration *migration, const collato_catalog *current, const collato_catalog *wanted, collato_error **error);
%clear collato_migration *migration, const collato_catalog *current, const collato_catalog *wanted, collato_error **error;

%collato_in_handle(collato_migration, const collato_migration *migration, false)
%collato_in_handle(collato_catalog, const collato_catalog *catalog, false)
%collato_in_reference(collato_migration_options, const collato_migration_options *options, true)
%collato_in_out_handle(collato_migration_plan, collato_migration_plan **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_migration_make_plan)
%collato_call(collato_migration_make_plan, arg5)
collato_status collato_migration_make_plan(const collato_migration *migration, const collato_catalog *catalog, const collato_migration_options *options, collato_migration_plan **out, collato_error **error);
%clear const collato_migration *migration, const collato_catalog *catalog, const collato_migration_options *options, collato_migration_plan **out, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_handle(collato_migration, const collato_migration *migration, false)
%collato_in_reference(collato_migration_options, const collato_migration_options *options, true)
%collato_in_out_handle(collato_migration_outcome, collato_migration_outcome **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_migrate)
%collato_blocking_call(collato_connection_migrate, arg7)
collato_status collato_connection_migrate(collato_connection *connection, const collato_migration *migration, const collato_migration_options *options, collato_migration_callback progress, void *context, collato_migration_outcome **out, collato_error **error);
%clear collato_connection *connection, const collato_migration *migration, const collato_migration_options *options, collato_migration_callback progress, void *context, collato_migration_outcome **out, collato_error **error;

%collato_in_handle(collato_connection, collato_connection *connection, false)
%collato_in_reference(collato_migration_options, const collato_migration_options *options, true)
%collato_in_out_handle(collato_migration_outcome, collato_migration_outcome **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_connection_reindex)
%collato_blocking_call(collato_connection_reindex, arg6)
collato_status collato_connection_reindex(collato_connection *connection, const collato_migration_options *options, collato_migration_callback progress, void *context, collato_migration_outcome **out, collato_error **error);
%clear collato_connection *connection, const collato_migration_options *options, collato_migration_callback progress, void *context, collato_migration_outcome **out, collato_error **error;

%collato_in_handle(collato_migration_plan, const collato_migration_plan *plan, false)
%collato_in_value(size_t, size_t position)
%collato_returns_reference(collato_column_change, const collato_column_change *collato_migration_plan_change_at)
%collato_call(collato_migration_plan_change_at, NULL)
const collato_column_change *collato_migration_plan_change_at(const collato_migration_plan *plan, size_t position);
%clear const collato_migration_plan *plan, size_t position;

%collato_in_handle(collato_migration_plan, const collato_migration_plan *plan, false)
%collato_in_value(size_t, size_t position)
%collato_returns_reference(collato_dependent, const collato_dependent *collato_migration_plan_dependent_at)
%collato_call(collato_migration_plan_dependent_at, NULL)
const collato_dependent *collato_migration_plan_dependent_at(const collato_migration_plan *plan, size_t position);
%clear const collato_migration_plan *plan, size_t position;

%collato_in_handle(collato_migration_plan, const collato_migration_plan *plan, false)
%collato_in_value(size_t, size_t position)
%collato_returns_reference(collato_validation, const collato_validation *collato_migration_plan_validation_at)
%collato_call(collato_migration_plan_validation_at, NULL)
const collato_validation *collato_migration_plan_validation_at(const collato_migration_plan *plan, size_t position);
%clear const collato_migration_plan *plan, size_t position;

%collato_in_handle(collato_migration_plan, const collato_migration_plan *plan, false)
%collato_in_value(collato_migration_direction, collato_migration_direction direction)
%collato_returns_value(collato_text, collato_text collato_migration_plan_sql)
%collato_call(collato_migration_plan_sql, NULL)
collato_text collato_migration_plan_sql(const collato_migration_plan *plan, collato_migration_direction direction);
%clear const collato_migration_plan *plan, collato_migration_direction direction;

%collato_in_handle(collato_migration_plan, const collato_migration_plan *plan, false)
%collato_returns_pointer(const collato_diagnostics *collato_migration_plan_diagnostics, 0)
%collato_call(collato_migration_plan_diagnostics, NULL)
const collato_diagnostics *collato_migration_plan_diagnostics(const collato_migration_plan *plan);
%clear const collato_migration_plan *plan;

%collato_in_released(collato_migration_plan, collato_migration_plan *plan)
%collato_returns_nothing(void collato_migration_plan_free)
%collato_call(collato_migration_plan_free, NULL)
void collato_migration_plan_free(collato_migration_plan *plan);
%clear collato_migration_plan *plan;

%collato_in_handle(collato_migration_outcome, const collato_migration_outcome *outcome, false)
%collato_returns_pointer(const collato_migration_plan *collato_migration_outcome_plan, 0)
%collato_call(collato_migration_outcome_plan, NULL)
const collato_migration_plan *collato_migration_outcome_plan(const collato_migration_outcome *outcome);
%clear const collato_migration_outcome *outcome;

%collato_in_handle(collato_migration_outcome, const collato_migration_outcome *outcome, false)
%collato_returns_value(int32_t, int32_t collato_migration_outcome_applied)
%collato_call(collato_migration_outcome_applied, NULL)
int32_t collato_migration_outcome_applied(const collato_migration_outcome *outcome);
%clear const collato_migration_outcome *outcome;

%collato_in_handle(collato_migration_outcome, const collato_migration_outcome *outcome, false)
%collato_in_value(size_t, size_t position)
%collato_returns_reference(collato_violation, const collato_violation *collato_migration_outcome_violation_at)
%collato_call(collato_migration_outcome_violation_at, NULL)
const collato_violation *collato_migration_outcome_violation_at(const collato_migration_outcome *outcome, size_t position);
%clear const collato_migration_outcome *outcome, size_t position;

%collato_in_handle(collato_migration_outcome, const collato_migration_outcome *outcome, false)
%collato_in_value(size_t, size_t violation)
%collato_in_value(size_t, size_t position)
%collato_returns_reference(collato_violation_sample, const collato_violation_sample *collato_migration_outcome_sample_at)
%collato_call(collato_migration_outcome_sample_at, NULL)
const collato_violation_sample *collato_migration_outcome_sample_at(const collato_migration_outcome *outcome, size_t violation, size_t position);
%clear const collato_migration_outcome *outcome, size_t violation, size_t position;

%collato_in_handle(collato_migration_outcome, const collato_migration_outcome *outcome, false)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_migration_outcome_require)
%collato_call(collato_migration_outcome_require, arg2)
collato_status collato_migration_outcome_require(const collato_migration_outcome *outcome, collato_error **error);
%clear const collato_migration_outcome *outcome, collato_error **error;

%collato_in_released(collato_migration_outcome, collato_migration_outcome *outcome)
%collato_returns_nothing(void collato_migration_outcome_free)
%collato_call(collato_migration_outcome_free, NULL)
void collato_migration_outcome_free(collato_migration_outcome *outcome);
%clear collato_migration_outcome *outcome;

%collato_in_out_handle(collato_string, collato_string **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_postgres_helpers_sql)
%collato_call(collato_postgres_helpers_sql, arg2)
collato_status collato_postgres_helpers_sql(collato_string **out, collato_error **error);
%clear collato_string **out, collato_error **error;

%collato_in_reference(collato_postgres_target, const collato_postgres_target *target, false)
%collato_in_out_handle(collato_string, collato_string **out)
%collato_in_out_handle(collato_diagnostics, collato_diagnostics **diagnostics)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_postgres_collation_name)
%collato_call(collato_postgres_collation_name, arg4)
collato_status collato_postgres_collation_name(const collato_postgres_target *target, collato_string **out, collato_diagnostics **diagnostics, collato_error **error);
%clear const collato_postgres_target *target, collato_string **out, collato_diagnostics **diagnostics, collato_error **error;

%collato_in_reference(collato_postgres_target, const collato_postgres_target *target, false)
%collato_in_out_handle(collato_string, collato_string **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_postgres_collation_sql)
%collato_call(collato_postgres_collation_sql, arg3)
collato_status collato_postgres_collation_sql(const collato_postgres_target *target, collato_string **out, collato_error **error);
%clear const collato_postgres_target *target, collato_string **out, collato_error **error;

%collato_in_reference(collato_postgres_target, const collato_postgres_target *target, false)
%collato_in_out_handle(collato_string, collato_string **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_postgres_index_sql)
%collato_call(collato_postgres_index_sql, arg3)
collato_status collato_postgres_index_sql(const collato_postgres_target *target, collato_string **out, collato_error **error);
%clear const collato_postgres_target *target, collato_string **out, collato_error **error;

%collato_in_reference(collato_postgres_target, const collato_postgres_target *target, false)
%collato_in_out_handle(collato_string, collato_string **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_postgres_column_sql)
%collato_call(collato_postgres_column_sql, arg3)
collato_status collato_postgres_column_sql(const collato_postgres_target *target, collato_string **out, collato_error **error);
%clear const collato_postgres_target *target, collato_string **out, collato_error **error;

%collato_in_bytes(char, const char *text, arg2, true, false)
%collato_in_count(size_t, size_t text_len)
%collato_returns_value(int32_t, int32_t collato_postgres_is_url)
%collato_call(collato_postgres_is_url, NULL)
int32_t collato_postgres_is_url(const char *text, size_t text_len);
%clear const char *text, size_t text_len;

%collato_in_bytes(char, const char *url, arg2, true, false)
%collato_in_count(size_t, size_t url_len)
%collato_in_out_handle(collato_postgres, collato_postgres **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_postgres_open)
%collato_blocking_call(collato_postgres_open, arg4)
collato_status collato_postgres_open(const char *url, size_t url_len, collato_postgres **out, collato_error **error);
%clear const char *url, size_t url_len, collato_postgres **out, collato_error **error;

%collato_in_released(collato_postgres, collato_postgres *server)
%collato_returns_nothing(void collato_postgres_close)
%collato_call(collato_postgres_close, NULL)
void collato_postgres_close(collato_postgres *server);
%clear collato_postgres *server;

%collato_in_handle(collato_postgres, collato_postgres *server, false)
%collato_in_value(collato_code, collato_code code)
%collato_in_value(collato_severity, collato_severity severity)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_postgres_set_severity)
%collato_call(collato_postgres_set_severity, arg4)
collato_status collato_postgres_set_severity(collato_postgres *server, collato_code code, collato_severity severity, collato_error **error);
%clear collato_postgres *server, collato_code code, collato_severity severity, collato_error **error;

%collato_in_handle(collato_postgres, collato_postgres *server, false)
%collato_in_out_handle(collato_catalog, collato_catalog **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_postgres_catalog)
%collato_blocking_call(collato_postgres_catalog, arg3)
collato_status collato_postgres_catalog(collato_postgres *server, collato_catalog **out, collato_error **error);
%clear collato_postgres *server, collato_catalog **out, collato_error **error;

%collato_in_handle(collato_postgres, collato_postgres *server, false)
%collato_in_handle(collato_migration, const collato_migration *migration, false)
%collato_in_reference(collato_migration_options, const collato_migration_options *options, true)
%collato_in_out_handle(collato_migration_plan, collato_migration_plan **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_postgres_plan)
%collato_blocking_call(collato_postgres_plan, arg5)
collato_status collato_postgres_plan(collato_postgres *server, const collato_migration *migration, const collato_migration_options *options, collato_migration_plan **out, collato_error **error);
%clear collato_postgres *server, const collato_migration *migration, const collato_migration_options *options, collato_migration_plan **out, collato_error **error;

%collato_in_handle(collato_postgres, collato_postgres *server, false)
%collato_in_handle(collato_migration, const collato_migration *migration, false)
%collato_in_reference(collato_migration_options, const collato_migration_options *options, true)
%collato_in_out_handle(collato_migration_outcome, collato_migration_outcome **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_postgres_migrate)
%collato_blocking_call(collato_postgres_migrate, arg7)
collato_status collato_postgres_migrate(collato_postgres *server, const collato_migration *migration, const collato_migration_options *options, collato_migration_callback progress, void *context, collato_migration_outcome **out, collato_error **error);
%clear collato_postgres *server, const collato_migration *migration, const collato_migration_options *options, collato_migration_callback progress, void *context, collato_migration_outcome **out, collato_error **error;

%collato_in_handle(collato_error, const collato_error *subject, false)
%collato_in_reference(collato_render_options, const collato_render_options *options, true)
%collato_in_out_handle(collato_string, collato_string **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_error_render)
%collato_call(collato_error_render, arg4)
collato_status collato_error_render(const collato_error *subject, const collato_render_options *options, collato_string **out, collato_error **error);
%clear const collato_error *subject, const collato_render_options *options, collato_string **out, collato_error **error;

%collato_in_reference(collato_diagnostic, const collato_diagnostic *diagnostic, false)
%collato_in_reference(collato_render_options, const collato_render_options *options, true)
%collato_in_out_handle(collato_string, collato_string **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_diagnostic_render)
%collato_call(collato_diagnostic_render, arg4)
collato_status collato_diagnostic_render(const collato_diagnostic *diagnostic, const collato_render_options *options, collato_string **out, collato_error **error);
%clear const collato_diagnostic *diagnostic, const collato_render_options *options, collato_string **out, collato_error **error;

%collato_in_bytes(char, const char *text, arg2, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_value(size_t, size_t start_line)
%collato_in_value(size_t, size_t start_column)
%collato_in_out_value(size_t, size_t *line)
%collato_in_out_value(size_t, size_t *column)
%collato_returns_nothing(void collato_position_after)
%collato_call(collato_position_after, NULL)
void collato_position_after(const char *text, size_t len, size_t start_line, size_t start_column, size_t *line, size_t *column);
%clear const char *text, size_t len, size_t start_line, size_t start_column, size_t *line, size_t *column;

%collato_in_bytes(char, const char *text, arg2, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_out_handle(collato_string, collato_string **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_display_text)
%collato_call(collato_display_text, arg4)
collato_status collato_display_text(const char *text, size_t len, collato_string **out, collato_error **error);
%clear const char *text, size_t len, collato_string **out, collato_error **error;

%collato_in_bytes(char, const char *text, arg2, true, false)
%collato_in_count(size_t, size_t len)
%collato_returns_value(size_t, size_t collato_display_width)
%collato_call(collato_display_width, NULL)
size_t collato_display_width(const char *text, size_t len);
%clear const char *text, size_t len;

%collato_in_bytes(char, const char *typed, arg2, true, false)
%collato_in_count(size_t, size_t typed_len)
%collato_in_bytes(char, const char *name, arg4, true, false)
%collato_in_count(size_t, size_t name_len)
%collato_returns_value(int32_t, int32_t collato_spelling_distance)
%collato_call(collato_spelling_distance, NULL)
int32_t collato_spelling_distance(const char *typed, size_t typed_len, const char *name, size_t name_len);
%clear const char *typed, size_t typed_len, const char *name, size_t name_len;

%collato_in_reference(collato_script_options, const collato_script_options *options, true)
%collato_in_out_handle(collato_script, collato_script **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_script_open)
%collato_call(collato_script_open, arg3)
collato_status collato_script_open(const collato_script_options *options, collato_script **out, collato_error **error);
%clear const collato_script_options *options, collato_script **out, collato_error **error;

%collato_in_released(collato_script, collato_script *script)
%collato_returns_nothing(void collato_script_close)
%collato_call(collato_script_close, NULL)
void collato_script_close(collato_script *script);
%clear collato_script *script;

%collato_in_handle(collato_script, collato_script *script, false)
%collato_in_bytes(uint8_t, const uint8_t *bytes, arg3, true, false)
%collato_in_count(size_t, size_t len)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_script_feed)
%collato_call(collato_script_feed, arg4)
collato_status collato_script_feed(collato_script *script, const uint8_t *bytes, size_t len, collato_error **error);
%clear collato_script *script, const uint8_t *bytes, size_t len, collato_error **error;

%collato_in_handle(collato_script, collato_script *script, false)
%collato_returns_nothing(void collato_script_finish)
%collato_call(collato_script_finish, NULL)
void collato_script_finish(collato_script *script);
%clear collato_script *script;

%collato_in_handle(collato_script, collato_script *script, false)
%collato_in_out_value(collato_text, collato_text *statement)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_script_next)
%collato_call(collato_script_next, arg3)
collato_status collato_script_next(collato_script *script, collato_text *statement, collato_error **error);
%clear collato_script *script, collato_text *statement, collato_error **error;

%collato_in_handle(collato_script, const collato_script *script, false)
%collato_returns_value(size_t, size_t collato_script_line)
%collato_call(collato_script_line, NULL)
size_t collato_script_line(const collato_script *script);
%clear const collato_script *script;

%collato_in_handle(collato_script, const collato_script *script, false)
%collato_returns_value(size_t, size_t collato_script_column)
%collato_call(collato_script_column, NULL)
size_t collato_script_column(const collato_script *script);
%clear const collato_script *script;

%collato_in_handle(collato_script, const collato_script *script, false)
%collato_returns_value(int32_t, int32_t collato_script_is_unfinished)
%collato_call(collato_script_is_unfinished, NULL)
int32_t collato_script_is_unfinished(const collato_script *script);
%clear const collato_script *script;

%collato_in_handle(collato_catalog, const collato_catalog *catalog, true)
%collato_in_reference(collato_request, const collato_request *request, false)
%collato_in_reference(collato_operand, const collato_operand *left, false)
%collato_in_reference(collato_operand, const collato_operand *right, true)
%collato_in_out_handle(collato_translation, collato_translation **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_translate)
%collato_call(collato_translate, arg6)
collato_status collato_translate(const collato_catalog *catalog, const collato_request *request, const collato_operand *left, const collato_operand *right, collato_translation **out, collato_error **error);
%clear const collato_catalog *catalog, const collato_request *request, const collato_operand *left, const collato_operand *right, collato_translation **out, collato_error **error;

%collato_in_handle(collato_translation, const collato_translation *translation, false)
%collato_returns_reference(collato_translation_info, const collato_translation_info *collato_translation_describe)
%collato_call(collato_translation_describe, NULL)
const collato_translation_info *collato_translation_describe(const collato_translation *translation);
%clear const collato_translation *translation;

%collato_in_handle(collato_translation, const collato_translation *translation, false)
%collato_in_value(size_t, size_t position)
%collato_returns_reference(collato_node, const collato_node *collato_translation_node_at)
%collato_call(collato_translation_node_at, NULL)
const collato_node *collato_translation_node_at(const collato_translation *translation, size_t position);
%clear const collato_translation *translation, size_t position;

%collato_in_handle(collato_translation, const collato_translation *translation, false)
%collato_returns_pointer(const collato_diagnostics *collato_translation_diagnostics, 0)
%collato_call(collato_translation_diagnostics, NULL)
const collato_diagnostics *collato_translation_diagnostics(const collato_translation *translation);
%clear const collato_translation *translation;

%collato_in_released(collato_translation, collato_translation *translation)
%collato_returns_nothing(void collato_translation_free)
%collato_call(collato_translation_free, NULL)
void collato_translation_free(collato_translation *translation);
%clear collato_translation *translation;

%collato_in_reference(collato_request, const collato_request *request, false)
%collato_in_out_handle(collato_string, collato_string **out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_request_collation)
%collato_call(collato_request_collation, arg3)
collato_status collato_request_collation(const collato_request *request, collato_string **out, collato_error **error);
%clear const collato_request *request, collato_string **out, collato_error **error;

%collato_in_bytes(char, const char *name, arg2, true, false)
%collato_in_count(size_t, size_t name_len)
%collato_in_out_value(collato_operation, collato_operation *out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_operation_parse)
%collato_call(collato_operation_parse, arg4)
collato_status collato_operation_parse(const char *name, size_t name_len, collato_operation *out, collato_error **error);
%clear const char *name, size_t name_len, collato_operation *out, collato_error **error;

%collato_in_bytes(char, const char *name, arg2, true, false)
%collato_in_count(size_t, size_t name_len)
%collato_in_out_value(collato_comparison, collato_comparison *out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_comparison_parse)
%collato_call(collato_comparison_parse, arg4)
collato_status collato_comparison_parse(const char *name, size_t name_len, collato_comparison *out, collato_error **error);
%clear const char *name, size_t name_len, collato_comparison *out, collato_error **error;

%collato_in_bytes(char, const char *names, arg2, true, false)
%collato_in_count(size_t, size_t names_len)
%collato_in_out_value(uint32_t, uint32_t *out)
%collato_in_error(collato_error, collato_error **error)
%collato_returns_status(collato_status collato_compare_options_parse)
%collato_call(collato_compare_options_parse, arg4)
collato_status collato_compare_options_parse(const char *names, size_t names_len, uint32_t *out, collato_error **error);
%clear const char *names, size_t names_len, uint32_t *out, collato_error **error;
