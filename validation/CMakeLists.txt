add_library(validation STATIC master_stability.cpp prediction.cpp stability_map.cpp stable_range.cpp verdict.cpp)
target_link_libraries(validation PUBLIC sim)
