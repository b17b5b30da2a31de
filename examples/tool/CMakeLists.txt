find_package(CLI11 QUIET)
find_package(nlohmann_json QUIET)
if(NOT (CLI11_FOUND AND nlohmann_json_FOUND))
  message(FATAL_ERROR "The phaseblit command needs CLI11 and nlohmann-json (Debian: libcli11-dev, nlohmann-json3-dev). "
                      "-DPHASEBLIT_TOOL=OFF does without it.")
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(phaseblit_tool ${sources})
set_target_properties(phaseblit_tool PROPERTIES OUTPUT_NAME phaseblit EXPORT_NAME tool INSTALL_RPATH_USE_LINK_PATH ON
                                                RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(phaseblit_tool PRIVATE picture_files CLI11::CLI11 nlohmann_json::nlohmann_json)
# CLI11 is slow to optimise, and every loop over pixels is in a library.
target_compile_options(phaseblit_tool PRIVATE -O1)
target_precompile_headers(phaseblit_tool PRIVATE subcommands/subcommands.hpp)

option(PHASEBLIT_WITH_GLTF "Bake glTF scenes in the command" ON)
find_package(PkgConfig QUIET)
pkg_check_modules(tinygltf QUIET IMPORTED_TARGET tinygltf)
if(tinygltf_FOUND AND PHASEBLIT_WITH_GLTF)
  target_compile_definitions(phaseblit_tool PRIVATE WITH_GLTF)
  target_link_libraries(phaseblit_tool PRIVATE PkgConfig::tinygltf)
else()
  message(STATUS "Building the command without glTF (Debian: libtinygltf-dev)")
endif()

if(PHASEBLIT_INSTALL)
  install(TARGETS phaseblit_tool EXPORT phaseblit-tool)
  install(EXPORT phaseblit-tool NAMESPACE phaseblit:: DESTINATION ${package_dir})
  install(FILES phaseblit-bake.cmake DESTINATION ${package_dir})
endif()
