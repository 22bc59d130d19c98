"""Which optional parts of the suite apply. Each that doesn't has its reason, which pytest prints with the skip."""

import sqlalchemy
from sqlalchemy.testing import exclusions
from sqlalchemy.testing.requirements import SuiteRequirements

SUPPORTED = """
    autocommit boolean_col_expressions check_constraint_reflection computed_columns computed_columns_reflect_persisted
    computed_columns_stored computed_columns_virtual ctes ctes_with_update_delete date_historic datetime_historic
    dbapi_lastrowid emulated_lastrowid except_ fk_constraint_option_reflection_ondelete_restrict
    fk_constraint_option_reflection_onupdate_restrict foreign_key_constraint_name_reflection
    foreign_key_constraint_option_reflection_ondelete foreign_key_constraint_option_reflection_onupdate
    has_temp_table index_ddl_if_exists infinity_floats intersect isolation_level json_type
    legacy_unconditional_json_extract mod_operator_as_percent_sign nullsordering order_by_label_with_expression
    percent_schema_names precision_numerics_enotation_large precision_numerics_enotation_small reflects_pk_names
    regexp_match savepoints standalone_binds table_ddl_if_exists temp_table_names temporary_views
    timestamp_microseconds tuple_in unicode_ddl views window_functions implicit_default_schema
    fk_constraint_option_reflection_ondelete_noaction datetime_literals
""".split()

UNSUPPORTED = {
    "SQLite has no sequences or identity columns": "sequences sequences_optional identity_columns "
                                                   "identity_columns_standard",
    "SQLite has no FETCH clause": "fetch_first fetch_percent fetch_ties fetch_no_order_by fetch_offset_with_options "
                                  "fetch_expression",
    "SQLite has no comments on schema objects": "comment_reflection",
    "SQLite gives a constraint no name by itself": "implicitly_named_constraints",
    "SQLite has no DISTINCT ON": "supports_distinct_on",
    "SQLite has no DELETE with a second table": "delete_from",
    "SQLite has no INCLUDE in an index": "index_reflects_included_columns",
    "SQLite has no regexp_replace": "regexp_replace",
    "SQLite has no table without columns": "reflect_tables_no_columns",
    "SQLite can't name the columns of VALUES in FROM": "table_value_constructor",
    "SQLite has no parentheses around the parts of a UNION": "parens_in_union_contained_select_w_limit_offset "
                                                             "parens_in_union_contained_select_wo_limit_offset",
    "SQLite's foreign keys stay inside one file": "cross_schema_fk_reflection",
    "SQLite's default schema is always main": "default_schema_name_switch",
    "SQLite stores a decimal as a double": "precision_numerics_many_significant_digits "
                                           "precision_numerics_retains_significant_digits implicit_decimal_binds",
    "SQLAlchemy's SQLite types store no time zone": "datetime_timezone time_timezone",
    "SQLAlchemy 1.4 writes no UPDATE … FROM or RETURNING for SQLite": "update_from returning full_returning",
    "the driver, like sqlite3, has no server-side cursors": "server_side_cursors",
}


class Requirements(SuiteRequirements):
    @property
    def indexes_with_expressions(self):
        return exclusions.skip_if(lambda: not sqlalchemy.__version__.startswith("1."),
                                  "the test wants a reflected Table to lack the indexes that get_indexes skips")

    def get_order_by_collation(self, config):
        return "NOCASE"

    def get_isolation_levels(self, config):
        return {"default": "SERIALIZABLE", "supported": ["READ UNCOMMITTED", "SERIALIZABLE", "AUTOCOMMIT"]}


for name in SUPPORTED:
    setattr(Requirements, name, property(lambda self: exclusions.open()))
for reason, names in UNSUPPORTED.items():
    for name in names.split():
        setattr(Requirements, name, property(lambda self, reason=reason: exclusions.skip_if(lambda: True, reason)))
