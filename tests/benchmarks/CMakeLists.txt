# The baseline takes none of the project's flags: it is tuned for this processor and free to fuse operations.
add_library(baseline OBJECT baseline.cpp)
target_include_directories(baseline PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(baseline PRIVATE warnings Boost::headers)
target_compile_options(baseline PRIVATE -O3 -march=native -ffp-contract=fast)

add_executable(sweep_benchmark sweep_benchmark.cpp)
target_link_libraries(sweep_benchmark PRIVATE cli baseline)

add_executable(network_benchmark network_benchmark.cpp)
target_link_libraries(network_benchmark PRIVATE networks PkgConfig::lapacke)

add_executable(design_benchmark design_benchmark.cpp)
target_link_libraries(design_benchmark PRIVATE networks)
