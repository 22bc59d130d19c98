# Each tests/AREA/test_NAME.c is one CMocka program, AREA_NAME. The other C files of tests/AREA and tests/support
# are its helpers.
find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(ZLIB REQUIRED)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

file(GLOB helper_sources CONFIGURE_DEPENDS */*.c)
list(FILTER helper_sources EXCLUDE REGEX "/tests/([a-z_]+/test_[^/]*|fuzz/.*)$")
add_library(collato_test_helpers STATIC ${helper_sources})
target_link_libraries(collato_test_helpers PUBLIC collato_internal PkgConfig::CMOCKA ZLIB::ZLIB)
target_compile_definitions(collato_test_helpers PUBLIC COLLATO_BUILD_DIR="${PROJECT_BINARY_DIR}"
  COLLATO_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_options(collato_test_helpers INTERFACE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc,--undefined=allocations_fail_after)

file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
foreach(source IN LISTS test_sources)
  string(REGEX REPLACE "^(.*)/test_(.*)\\.c$" "\\1_\\2" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE collato_test_helpers)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

file(GLOB example_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.c)
foreach(source IN LISTS example_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(example_${name} ${source})
  target_link_libraries(example_${name} PRIVATE Collato::collato)
  add_test(NAME example_${name} COMMAND example_${name})
endforeach()
