add_library(sim STATIC adaptive_stepper.cpp batch.cpp coupling.cpp ensemble.cpp error_series.cpp fixed_stepper.cpp
  lanes.cpp linearization.cpp map_stepper.cpp orbit.cpp program_runner.cpp runge_kutta.cpp start.cpp stepper.cpp
  tangent_batch.cpp tangent_growth.cpp transverse_exponent.cpp vector_field.cpp kernels/kernels.cpp)
target_link_libraries(sim PUBLIC models networks PRIVATE Boost::headers PkgConfig::highway PkgConfig::sleef)
# Highway includes this file in itself.
set_source_files_properties(kernels/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
