find_package(Catch2 REQUIRED)
include(Catch)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(tests ${sources} app/cli_session.cpp app/process.cpp app/unit_zoo.cpp fixtures.cpp)
target_link_libraries(tests PRIVATE cli fuzz_targets Catch2::Catch2WithMain hdf5::hdf5 hdf5::hdf5_hl nlohmann_json::nlohmann_json
  PkgConfig::matio ZLIB::ZLIB)
target_compile_definitions(tests PRIVATE SYNCSCAPE_SOURCE="${PROJECT_SOURCE_DIR}"
  SYNCSCAPE_PROGRAM="$<TARGET_FILE:syncscape>" SYNCSCAPE_FAULTY_SYSTEM="$<TARGET_FILE:faulty_system>")
add_library(faulty_system MODULE app/faulty_system.cpp)
target_link_libraries(faulty_system PRIVATE warnings)
set_target_properties(faulty_system PROPERTIES CXX_VISIBILITY_PRESET default)
target_compile_options(faulty_system PRIVATE -fno-sanitize=all)
add_dependencies(tests syncscape faulty_system)
if(SYNCSCAPE_MPI AND MPI_C_FOUND)
  target_compile_definitions(tests PRIVATE SYNCSCAPE_MPIEXEC="${MPIEXEC_EXECUTABLE}")
endif()
target_compile_options(tests PRIVATE $<$<CONFIG:Release>:-O0>)
catch_discover_tests(tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")

# It is not searched for, since scripts/test may install it after this has run.
set(python /usr/bin/python3)
if(is_in_conda)
  set(python $ENV{CONDA_PREFIX}/bin/python3)
endif()
set(SYNCSCAPE_PYTHON ${python} CACHE FILEPATH "A Python with SciPy, NetworkX, openpyxl, xarray, netCDF4 and h5netcdf")
foreach(name IN ITEMS manual readers reference tables values)
  add_test(NAME "Python: ${name}" COMMAND ${SYNCSCAPE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/python/${name}_test.py)
  set_tests_properties("Python: ${name}" PROPERTIES
    LABELS python ENVIRONMENT_MODIFICATION PATH=path_list_prepend:$<TARGET_FILE_DIR:syncscape>)
endforeach()
if(SYNCSCAPE_MODULE)
  file(GLOB package_tests CONFIGURE_DEPENDS package/*_test.py)
  foreach(path IN LISTS package_tests)
    cmake_path(GET path STEM name)
    add_test(NAME "pytest: ${name}" COMMAND ${Python_EXECUTABLE} -B -m pytest ${path})
    set_tests_properties("pytest: ${name}" PROPERTIES LABELS python ENVIRONMENT_MODIFICATION
      "PATH=path_list_prepend:$<TARGET_FILE_DIR:syncscape>;PYTHONPATH=path_list_prepend:${PROJECT_BINARY_DIR}/python")
  endforeach()
endif()
add_test(NAME "The installed program draws an example in an empty folder"
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install_test.sh ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR})

add_test(NAME "An include against the direction is refused" COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/includes_test.sh)

add_subdirectory(benchmarks)
add_subdirectory(fuzz)
