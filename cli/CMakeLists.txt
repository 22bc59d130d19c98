# The collato command, on the public ABI alone. Each command_NAME.c defines `command_NAME`, and is listed here by that.
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBEDIT REQUIRED IMPORTED_TARGET libedit)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.c)
set(command_declarations "")
set(command_addresses "")
foreach(source IN LISTS cli_sources)
  if(source MATCHES "/(command_[a-z_]+)\\.c$")
    string(APPEND command_declarations "extern const struct command ${CMAKE_MATCH_1};\n")
    string(APPEND command_addresses "&${CMAKE_MATCH_1}, ")
  endif()
endforeach()
configure_file(${CMAKE_CURRENT_LIST_DIR}/commands.c.in cli/commands.c @ONLY)

add_executable(collato_cli ${cli_sources} ${PROJECT_BINARY_DIR}/cli/commands.c)
target_include_directories(collato_cli PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(collato_cli SYSTEM PRIVATE ${ICU_INCLUDE_DIRS}) # For the macros of utf8.h.
target_link_libraries(collato_cli PRIVATE Collato::collato PkgConfig::LIBEDIT)
set_target_properties(collato_cli PROPERTIES OUTPUT_NAME collato)
