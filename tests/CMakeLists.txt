find_package(Catch2 REQUIRED)
include(Catch)

add_executable(tests
  app/bad_input_test.cpp app/cli_session.cpp app/commands_test.cpp app/result_file_test.cpp app/run_test.cpp
  models/equations_test.cpp
  networks/files_test.cpp networks/generators_test.cpp networks/spectrum_test.cpp
  sim/exponent_test.cpp sim/kernels_test.cpp sim/measurement_test.cpp sim/stepping_test.cpp
  support/support_test.cpp
  validation/master_stability_test.cpp validation/verdict_test.cpp
  fixtures.cpp)
target_link_libraries(tests PRIVATE app Catch2::Catch2WithMain hdf5::hdf5 hdf5::hdf5_hl nlohmann_json::nlohmann_json)
target_compile_definitions(tests PRIVATE SYNCSCAPE_SOURCE="${PROJECT_SOURCE_DIR}")
target_compile_options(tests PRIVATE $<$<CONFIG:Release>:-O0>)
catch_discover_tests(tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")

add_subdirectory(benchmarks)
