cmake_minimum_required(VERSION 3.25)
project(syncscape VERSION 0.2.0 LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
# The same libraries serve the program and the Python module. Hidden symbols keep their calls direct.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(BUILD_TESTING "Build the tests and benchmarks" ON)
option(SYNCSCAPE_MPI "Share studies among MPI ranks, if a library is found" ON)
option(SYNCSCAPE_MACHINE_CODE "Run equations as machine code, with asmjit" ON)
option(SYNCSCAPE_MODULE "Build the Python package, for Python_EXECUTABLE or the active environment" OFF)
option(SYNCSCAPE_FUZZ "Build the libFuzzer targets, with Clang" OFF)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

include(cmake/libraries.cmake)

add_library(warnings INTERFACE)
target_compile_options(warnings INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers -Wno-psabi)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 raises these falsely inside std::string and std::vector (its bugs 105329 and 107852).
  target_compile_options(warnings INTERFACE -Wno-restrict -Wno-array-bounds)
endif()

include(cmake/embed.cmake)

# One library a folder, so that the linker enforces the direction of dependence.
add_subdirectory(support)
add_subdirectory(models)
add_subdirectory(networks)
add_subdirectory(sim)
add_subdirectory(validation)
add_subdirectory(app)
if(SYNCSCAPE_MODULE)
  add_subdirectory(python)
endif()

# A wheel has its own layout, which python/ gives it.
if(NOT SKBUILD)
  include(cmake/package.cmake)
endif()

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
