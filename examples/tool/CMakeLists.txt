find_package(CLI11 QUIET)
if(NOT CLI11_FOUND)
  message(FATAL_ERROR "The phaseblit command needs CLI11 (Debian: libcli11-dev). "
                      "-DPHASEBLIT_TOOL=OFF does without it.")
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(phaseblit_tool ${sources})
set_target_properties(phaseblit_tool PROPERTIES OUTPUT_NAME phaseblit EXPORT_NAME tool
                                                RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(phaseblit_tool PRIVATE example_support CLI11::CLI11)
if(NOT MSVC)
  # CLI11 takes far longer to optimise than to run.
  set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()

if(PHASEBLIT_INSTALL)
  install(TARGETS phaseblit_tool EXPORT phaseblit-tool)
  install(EXPORT phaseblit-tool NAMESPACE phaseblit:: DESTINATION ${package_dir})
endif()
