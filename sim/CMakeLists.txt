file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(sim STATIC ${sources})
target_link_libraries(sim PUBLIC models networks
  PRIVATE Boost::headers Eigen3::Eigen PkgConfig::highway PkgConfig::sleef)
if(TARGET asmjit::asmjit)
  target_link_libraries(sim PRIVATE asmjit::asmjit)
  target_compile_definitions(sim PRIVATE SYNCSCAPE_ASMJIT)
endif()
# Highway includes this file in itself.
set_source_files_properties(kernels/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(NOT SLEEF_HAS_FINZ)
  set_source_files_properties(kernels/kernels.cpp PROPERTIES COMPILE_DEFINITIONS SYNCSCAPE_SLEEF_LACKS_FINZ)
endif()
