file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(support STATIC ${sources})
target_include_directories(support PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(support SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(support PUBLIC warnings fmt::fmt PRIVATE OpenMP::OpenMP_CXX PkgConfig::xxhash)
if(ICONV_LIBRARY)
  target_link_libraries(support PRIVATE ${ICONV_LIBRARY})
endif()
# A multiply-add is fused only where the code says so, or the layout of a run would change its bits.
target_compile_options(support PUBLIC -ffp-contract=off)
if(fmt_VERSION VERSION_GREATER_EQUAL 11)
  # These releases have moved fmt::format out of <fmt/core.h>, which is the lighter header in earlier ones.
  target_compile_options(support PUBLIC "SHELL:-include fmt/format.h")
endif()
