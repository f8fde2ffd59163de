add_library(support STATIC embedded_file.cpp errors.cpp random.cpp statistics.cpp tasks.cpp text.cpp text_file.cpp)
target_include_directories(support PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(support SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(support PUBLIC warnings fmt::fmt PRIVATE OpenMP::OpenMP_CXX)
# A multiply-add is fused only where the code says so, or the layout of a run would change its bits.
target_compile_options(support PUBLIC -ffp-contract=off)
