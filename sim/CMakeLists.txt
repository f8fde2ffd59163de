file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(sim STATIC ${sources})
target_link_libraries(sim PUBLIC models networks
  PRIVATE Boost::headers Eigen3::Eigen PkgConfig::highway PkgConfig::sleef)
if(SYNCSCAPE_MACHINE_CODE AND asmjit_FOUND)
  target_link_libraries(sim PRIVATE asmjit::asmjit)
  target_compile_definitions(sim PRIVATE SYNCSCAPE_ASMJIT)
endif()
# Highway includes this file in itself.
set_source_files_properties(kernels/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
