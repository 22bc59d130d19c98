# The private module collato._native, on an engine that is built already. backend/collato_build.py drives both builds.
cmake_minimum_required(VERSION 3.20)
project(CollatoPython LANGUAGES C)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(COLLATO_LIBRARY "" CACHE FILEPATH "The engine's shared library")
option(COLLATO_WERROR "Treat warnings as errors" OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
include(../../cmake/Compiler.cmake)
# Python's headers choose the feature macros themselves.
set_property(DIRECTORY PROPERTY COMPILE_DEFINITIONS "")

find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(SWIG 4.1 REQUIRED)

file(GLOB interface CONFIGURE_DEPENDS swig/*.i)
add_custom_command(OUTPUT wrapper.c
  COMMAND ${SWIG_EXECUTABLE} -python -builtin -interface _native -o wrapper.c ${PROJECT_SOURCE_DIR}/swig/module.i
  DEPENDS ${interface} VERBATIM)
# No hot path runs through SWIG's code, and it is slow to optimise.
set_source_files_properties(wrapper.c PROPERTIES COMPILE_OPTIONS "-w;-Og;-Werror=implicit-function-declaration")

file(GLOB sources CONFIGURE_DEPENDS native/*.c)
Python3_add_library(_native MODULE WITH_SOABI wrapper.c ${sources})
target_include_directories(_native PRIVATE . swig ../../abi/include)
target_link_libraries(_native PRIVATE ${COLLATO_LIBRARY})
# The library lies beside the module. An RPATH, unlike a RUNPATH, comes before LD_LIBRARY_PATH.
set_target_properties(_native PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH "$ORIGIN")
target_link_options(_native PRIVATE LINKER:--disable-new-dtags)
