file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(validation STATIC ${sources})
target_link_libraries(validation PUBLIC sim PRIVATE Eigen3::Eigen)
