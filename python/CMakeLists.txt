execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS module/*.cpp)
block()
  # nanobind's own library is made here too, and is neither ours to judge nor fit to compile as one unit.
  set(CMAKE_COMPILE_WARNING_AS_ERROR OFF)
  set(CMAKE_UNITY_BUILD OFF)
  set(CMAKE_EXPORT_COMPILE_COMMANDS OFF)
  nanobind_add_module(_core STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS NB_DOMAIN syncscape ${sources})
endblock()
foreach(property IN ITEMS COMPILE_WARNING_AS_ERROR UNITY_BUILD EXPORT_COMPILE_COMMANDS)
  set_property(TARGET _core PROPERTY ${property} ${CMAKE_${property}})
endforeach()
target_link_libraries(_core PRIVATE app hdf5::hdf5)
target_compile_definitions(_core PRIVATE SYNCSCAPE_VERSION="${PROJECT_VERSION}")
target_compile_options(_core PRIVATE $<$<CONFIG:Release>:-O1>)
# Nothing of ours can clash with another module's symbols, nor be replaced by them.
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
target_link_options(_core PRIVATE LINKER:--wrap=stderr)  # see module/asmjit_stderr.cpp

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION syncscape)
  install(TARGETS syncscape RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
  set_target_properties(_core syncscape PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
else()
  # With this folder of the build on PYTHONPATH, the package can be imported without being installed.
  set(package ${CMAKE_CURRENT_BINARY_DIR}/syncscape)
  set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(MAKE_DIRECTORY ${package})
  file(GLOB names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/syncscape syncscape/*.py syncscape/*.pyi)
  foreach(name IN LISTS names)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/syncscape/${name} ${package}/${name} SYMBOLIC)
  endforeach()
endif()
