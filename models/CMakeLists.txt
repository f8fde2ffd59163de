add_library(models STATIC derivative.cpp expression.cpp expression_parser.cpp model.cpp operation.cpp program.cpp
  tokens.cpp)
target_link_libraries(models PUBLIC support)
embed_files(models model_catalogue ${CMAKE_CURRENT_SOURCE_DIR}/catalogue/*.toml)
