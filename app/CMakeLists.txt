file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/cli/main\\.cpp$")
add_library(app STATIC ${sources})
target_link_libraries(app PUBLIC validation
  PRIVATE CLI11::CLI11 hdf5::hdf5 hdf5::hdf5_hl nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
target_compile_definitions(app PRIVATE SYNCSCAPE_VERSION="${PROJECT_VERSION}")
if(SYNCSCAPE_MPI AND MPI_C_FOUND)
  target_link_libraries(app PRIVATE MPI::MPI_C)
  target_compile_definitions(app PRIVATE SYNCSCAPE_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()
# None of this is hot, and it compiles in half the time.
target_compile_options(app PRIVATE $<$<CONFIG:Release>:-O1>)
embed_files(app example_scenarios ${PROJECT_SOURCE_DIR}/scenarios/*.toml)
embed_files(app validation_cases ${PROJECT_SOURCE_DIR}/validation/cases/*.toml)

set(engine_folders support models sim validation app/study)
list(TRANSFORM engine_folders REPLACE .+ "${PROJECT_SOURCE_DIR}/\\0/*.?pp")
file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS ${engine_folders})
list(JOIN engine_sources "\n" engine_list)
set(engine ${CMAKE_CURRENT_BINARY_DIR}/engine_version)
file(GENERATE OUTPUT ${engine}.txt CONTENT "${engine_list}")
add_custom_command(OUTPUT ${engine}.cpp DEPENDS ${engine_sources} ${engine}.txt VERBATIM
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${engine}.cpp -DSOURCES=${engine}.txt -DVERSION=${PROJECT_VERSION}
          -P ${PROJECT_SOURCE_DIR}/cmake/engine_version.cmake)
target_sources(app PRIVATE ${engine}.cpp)
set_source_files_properties(${engine}.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(syncscape cli/main.cpp)
target_link_libraries(syncscape PRIVATE app)
set_target_properties(syncscape PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
