# Connections to PostgreSQL. The build needs only libpq's headers: the library is loaded on first use.
option(COLLATO_POSTGRESQL "Connect to PostgreSQL, if libpq's headers are found" ON)
find_path(LIBPQ_INCLUDE_DIR libpq-fe.h PATH_SUFFIXES postgresql pgsql)
if(COLLATO_POSTGRESQL AND LIBPQ_INCLUDE_DIR)
  set_source_files_properties(${PROJECT_SOURCE_DIR}/core/postgres/driver_libpq.c PROPERTIES
    COMPILE_DEFINITIONS COLLATO_WITH_LIBPQ COMPILE_OPTIONS "-isystem;${LIBPQ_INCLUDE_DIR}")
else()
  message(STATUS "Collato: building without connections to PostgreSQL")
endif()

if(COLLATO_TESTS OR COLLATO_BENCH)
  target_compile_definitions(collato_settings INTERFACE
    COLLATO_SERVER_SCRIPT="${PROJECT_SOURCE_DIR}/tests/postgres/server.sh")
endif()
