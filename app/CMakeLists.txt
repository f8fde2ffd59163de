# `app` is what the program and the Python module share, and `cli` is the program's own.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS figures/*.cpp results/*.cpp scenario/*.cpp store/*.cpp study/*.cpp)
add_library(app STATIC ${sources})
target_link_libraries(app PUBLIC validation
  PRIVATE hdf5::hdf5 hdf5::hdf5_hl nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cases/*.cpp cli/*.cpp)
list(FILTER sources EXCLUDE REGEX "/cli/(main|mpi/ranks)\\.cpp$")
add_library(cli STATIC ${sources})
target_link_libraries(cli PUBLIC app PRIVATE ranks CLI11::CLI11 nlohmann_json::nlohmann_json)
embed_files(cli example_scenarios ${PROJECT_SOURCE_DIR}/scenarios/*.toml)
embed_files(cli validation_cases ${PROJECT_SOURCE_DIR}/validation/cases/*.toml)

foreach(library IN ITEMS app cli)
  target_compile_definitions(${library} PRIVATE SYNCSCAPE_VERSION="${PROJECT_VERSION}")
  # None of this is hot, and it compiles in half the time.
  target_compile_options(${library} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

# Only this file differs between builds with and without MPI.
add_library(ranks STATIC cli/mpi/ranks.cpp)
target_link_libraries(ranks PRIVATE support)
if(SYNCSCAPE_MPI AND MPI_C_FOUND)
  target_link_libraries(ranks PRIVATE MPI::MPI_C)
  target_compile_definitions(ranks PRIVATE SYNCSCAPE_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()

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
target_link_libraries(syncscape PRIVATE cli)
set_target_properties(syncscape PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
