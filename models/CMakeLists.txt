file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(models STATIC ${sources})
target_link_libraries(models PUBLIC support)
embed_files(models model_catalogue ${CMAKE_CURRENT_SOURCE_DIR}/catalogue/*.toml)
