file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(networks STATIC ${sources})
target_include_directories(networks SYSTEM PRIVATE ${FLINT_INCLUDE_DIR} ${SPECTRA_INCLUDE_DIR})
target_link_libraries(networks PUBLIC support
  PRIVATE Boost::headers Eigen3::Eigen hdf5::hdf5 nlohmann_json::nlohmann_json PkgConfig::lapacke PkgConfig::libarchive
  PkgConfig::matio PkgConfig::pugixml ZLIB::ZLIB ${FLINT_LIBRARY} ${GMP_LIBRARY} ${CMAKE_DL_LIBS})
# -O3 makes the networks no faster, and the build slower.
target_compile_options(networks PRIVATE $<$<CONFIG:Release>:-O2>)
