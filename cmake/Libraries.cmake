# The engine, compiled once and linked three ways:
#   collato           the shared library, on the system's SQLite
#   collato_sqlite    the loadable extension: the same ABI, on the SQLite that loads it
#   collato_internal  a static library with every symbol, for tests and benchmarks
find_package(ICU 72 REQUIRED COMPONENTS uc i18n)
find_package(SQLite3 3.40 REQUIRED)
find_package(Threads REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/core/*.c ${PROJECT_SOURCE_DIR}/abi/*.c)
set(linked_sources ${engine_sources})
set(hosted_sources ${engine_sources})
list(FILTER linked_sources INCLUDE REGEX "/core/sqlite/[a-z_]*_linked\\.c$")
list(FILTER hosted_sources INCLUDE REGEX "/core/sqlite/[a-z_]*_hosted\\.c$")
list(FILTER engine_sources EXCLUDE REGEX "/core/sqlite/[a-z_]*_(linked|hosted)\\.c$")

add_library(collato_settings INTERFACE)
target_include_directories(collato_settings INTERFACE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/abi/include)
target_include_directories(collato_settings SYSTEM INTERFACE ${SQLite3_INCLUDE_DIRS} ${XXHASH_INCLUDE_DIR})
target_compile_definitions(collato_settings INTERFACE COLLATO_VERSION_TEXT="${PROJECT_VERSION}" XXH_INLINE_ALL)
target_link_libraries(collato_settings INTERFACE ICU::i18n ICU::uc Threads::Threads ${CMAKE_DL_LIBS} m)
include(${CMAKE_CURRENT_LIST_DIR}/PostgreSQL.cmake)

add_library(collato_objects OBJECT ${engine_sources})
target_link_libraries(collato_objects PRIVATE collato_settings)
target_compile_options(collato_objects PRIVATE -fno-semantic-interposition)

add_library(collato SHARED $<TARGET_OBJECTS:collato_objects> ${linked_sources})
target_link_libraries(collato PRIVATE collato_settings SQLite::SQLite3)
target_include_directories(collato INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/abi/include>)
set_target_properties(collato PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
add_library(Collato::collato ALIAS collato)

add_library(collato_sqlite MODULE $<TARGET_OBJECTS:collato_objects> ${hosted_sources})
target_link_libraries(collato_sqlite PRIVATE collato_settings)
set_target_properties(collato_sqlite PROPERTIES PREFIX "")

# Calls inside a library stay inside it, so that one process can hold both.
function(export_only target map)
  target_link_options(${target} PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/${map} LINKER:-Bsymbolic-functions)
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${PROJECT_SOURCE_DIR}/${map})
endfunction()
export_only(collato packaging/library.map)
export_only(collato_sqlite packaging/extension.map)

# The compatibility guard reads the types of the ABI from these files' debugging information.
file(GLOB abi_sources ${PROJECT_SOURCE_DIR}/abi/*.c)
set_source_files_properties(${abi_sources} PROPERTIES COMPILE_OPTIONS -g)

add_library(collato_internal STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:collato_objects> ${linked_sources})
target_link_libraries(collato_internal PUBLIC collato_settings SQLite::SQLite3)
