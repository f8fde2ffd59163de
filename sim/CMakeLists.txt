file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(sim STATIC ${sources})
target_link_libraries(sim PUBLIC models networks
  PRIVATE Boost::headers Eigen3::Eigen PkgConfig::highway PkgConfig::sleef)
# Highway includes the first in itself, and Odeint's types in the second are local to it.
set_source_files_properties(kernels/kernels.cpp runge_kutta.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
