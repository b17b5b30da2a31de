cmake_minimum_required(VERSION 3.21)

file(READ include/phaseblit/core/version.hpp version_header)
string(REGEX MATCH "MAJOR ([0-9]+).*MINOR ([0-9]+).*PATCH ([0-9]+)" _ "${version_header}")
project(
  phaseblit
  VERSION ${CMAKE_MATCH_1}.${CMAKE_MATCH_2}.${CMAKE_MATCH_3}
  DESCRIPTION "Image resampling and mipmaps"
  LANGUAGES CXX)

include(GNUInstallDirs)

add_library(phaseblit INTERFACE)
add_library(phaseblit::phaseblit ALIAS phaseblit)
target_include_directories(phaseblit INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                               $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(phaseblit INTERFACE cxx_std_20)
set(find_threads "")
if(NOT (CMAKE_SYSTEM_NAME STREQUAL WASI OR EMSCRIPTEN))
  find_package(Threads REQUIRED)
  target_link_libraries(phaseblit INTERFACE Threads::Threads)
  # The installed package finds them too.
  set(find_threads [[
# A project that only bakes assets has no compiler to look for threads with. It may enable one later.
function(phaseblit_find_threads)
  if(CMAKE_C_COMPILER_LOADED OR CMAKE_CXX_COMPILER_LOADED)
    find_package(Threads REQUIRED)
  endif()
endfunction()
phaseblit_find_threads()
if(NOT TARGET Threads::Threads)
  cmake_language(DEFER CALL phaseblit_find_threads)
endif()
]])
endif()

include(include/phaseblit/gpu/shaders.cmake)

option(PHASEBLIT_INSTALL "Install the headers and the CMake package" ${PROJECT_IS_TOP_LEVEL})
if(PHASEBLIT_INSTALL)
  include(CMakePackageConfigHelpers)
  set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/phaseblit)
  write_basic_package_version_file(phaseblit-config-version.cmake COMPATIBILITY AnyNewerVersion
                                   ARCH_INDEPENDENT)
  file(WRITE ${PROJECT_BINARY_DIR}/phaseblit-config.cmake
       "${find_threads}"
       "include(\"\${CMAKE_CURRENT_LIST_DIR}/phaseblit-targets.cmake\")\n"
       "include(\"\${CMAKE_CURRENT_LIST_DIR}/phaseblit-tool.cmake\" OPTIONAL)\n"
       "include(\"\${CMAKE_CURRENT_LIST_DIR}/phaseblit-bake.cmake\" OPTIONAL)\n"
       "include(\"\${CMAKE_CURRENT_LIST_DIR}/phaseblit-c.cmake\" OPTIONAL)\n"
       "get_target_property(phaseblit_headers phaseblit::phaseblit INTERFACE_INCLUDE_DIRECTORIES)\n"
       "include(\"\${phaseblit_headers}/phaseblit/compiled/target.cmake\")\n"
       "include(\"\${phaseblit_headers}/phaseblit/gpu/shaders.cmake\")\n")
  install(TARGETS phaseblit EXPORT phaseblit-targets)
  install(EXPORT phaseblit-targets NAMESPACE phaseblit:: DESTINATION ${package_dir})
  install(FILES ${PROJECT_BINARY_DIR}/phaseblit-config.cmake
                ${PROJECT_BINARY_DIR}/phaseblit-config-version.cmake DESTINATION ${package_dir})
  install(DIRECTORY include/phaseblit TYPE INCLUDE PATTERN c_api.cmake EXCLUDE)
  install(FILES LICENSE TYPE DOC)
endif()

option(PHASEBLIT_C "Build phaseblit::c, the library for C" OFF)
if(PHASEBLIT_C)
  include(include/phaseblit/compiled/c_api.cmake)
endif()

# The rest is for work on phaseblit itself. A project that takes it in gets none of it.
if(NOT PROJECT_IS_TOP_LEVEL)
  include(include/phaseblit/compiled/target.cmake)
  return()
endif()

include(examples/single_header/target.cmake)

option(BUILD_TESTING "Build the tests" ON)
option(PHASEBLIT_EXAMPLES "Build the examples" ${BUILD_TESTING})
option(PHASEBLIT_TOOL "Build the phaseblit command" ${PHASEBLIT_EXAMPLES})
option(PHASEBLIT_BENCH "Build the benchmarks" OFF)
option(PHASEBLIT_WERROR "Make warnings errors" OFF)
if(NOT (BUILD_TESTING OR PHASEBLIT_EXAMPLES OR PHASEBLIT_TOOL OR PHASEBLIT_BENCH))
  return()
endif()

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_EXTENSIONS OFF)
if(MSVC)
  add_compile_options(/W4 $<$<BOOL:${PHASEBLIT_WERROR}>:/WX>)
else()
  add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow
                      $<$<COMPILE_LANGUAGE:CXX>:-Wold-style-cast> $<$<BOOL:${PHASEBLIT_WERROR}>:-Werror>)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CXX_FLAGS MATCHES "-O")
    add_compile_options(-O2) # What users are promised full speed with.
  endif()
endif()

include(include/phaseblit/compiled/target.cmake)
if(PHASEBLIT_C)
  enable_language(C)
  set(CMAKE_C_STANDARD 99)
  set(CMAKE_C_EXTENSIONS OFF)
  get_directory_property(warnings COMPILE_OPTIONS)
  target_compile_options(phaseblit_c PRIVATE ${warnings})
endif()

if(BUILD_TESTING OR PHASEBLIT_BENCH)
  add_subdirectory(tests/reference)
endif()
if(PHASEBLIT_EXAMPLES OR PHASEBLIT_TOOL OR PHASEBLIT_BENCH OR PHASEBLIT_FUZZ)
  add_subdirectory(examples)
endif()
if(PHASEBLIT_BENCH)
  add_subdirectory(bench)
endif()
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
