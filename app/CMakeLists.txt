add_library(app STATIC
  cli/command_line.cpp cli/models_command.cpp cli/msf_arguments.cpp cli/msf_command.cpp cli/network_command.cpp cli/new_command.cpp
  cli/progress_bar.cpp cli/run_command.cpp cli/study_options.cpp
  results/hdf5_file.cpp results/json_output.cpp results/notes.cpp results/pending_file.cpp results/records.cpp
  results/result_file.cpp results/run_summary.cpp results/sample_recorder.cpp results/text_layout.cpp
  scenario/generator_settings.cpp scenario/keys.cpp scenario/network_settings.cpp scenario/plan.cpp
  scenario/run_settings.cpp scenario/scenario.cpp scenario/settings.cpp scenario/sweep.cpp scenario/toml_text.cpp
  scenario/unit_settings.cpp scenario/value.cpp
  study/spectra.cpp study/study.cpp)
target_link_libraries(app PUBLIC validation
  PRIVATE CLI11::CLI11 hdf5::hdf5 hdf5::hdf5_hl nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
target_compile_definitions(app PRIVATE SYNCSCAPE_VERSION="${PROJECT_VERSION}")
# None of this is hot, and it compiles in half the time.
target_compile_options(app PRIVATE $<$<CONFIG:Release>:-O1>)
embed_files(app example_scenarios ${PROJECT_SOURCE_DIR}/scenarios/*.toml)

add_executable(syncscape cli/main.cpp)
target_link_libraries(syncscape PRIVATE app)
set_target_properties(syncscape PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
