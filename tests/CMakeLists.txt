find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  message(FATAL_ERROR "The tests need Catch2 (Debian: catch2). tests/run installs it, and "
                      "-DBUILD_TESTING=OFF does without it.")
endif()

# The tests' copy of the engine checks its own preconditions.
if(CMAKE_CXX_FLAGS MATCHES -DPHASEBLIT_ASSERTIONS)
  add_library(phaseblit_engine ALIAS phaseblit_compiled)
else()
  add_library(phaseblit_engine STATIC ${PROJECT_SOURCE_DIR}/include/phaseblit/compiled/engine.cpp)
  target_compile_definitions(phaseblit_engine PUBLIC PHASEBLIT_SEPARATE_ENGINE PHASEBLIT_ASSERTIONS)
  target_link_libraries(phaseblit_engine PUBLIC phaseblit)
endif()

file(GLOB test_sources CONFIGURE_DEPENDS *_test.cpp)
if(NOT UNIX OR EMSCRIPTEN)
  list(FILTER test_sources EXCLUDE REGEX "/fenced_test")
endif()
add_library(test_support OBJECT support/main.cpp support/images.cpp)
target_link_libraries(test_support PUBLIC phaseblit_reference phaseblit_engine Catch2::Catch2)
add_library(every_call OBJECT support/every_call.cpp)
target_link_libraries(every_call PUBLIC test_support)
add_executable(phaseblit_tests ${test_sources})
target_link_libraries(phaseblit_tests PRIVATE test_support every_call)
target_precompile_headers(phaseblit_tests PRIVATE support/images.hpp)
if(NOT MSVC)
  # Optimising test macros takes longer than it saves, even under qemu.
  target_compile_options(phaseblit_tests PRIVATE -O0)
  # The linker keeps the first copy of an inline function, so the optimised engine goes first.
  target_link_options(phaseblit_tests PRIVATE $<TARGET_OBJECTS:phaseblit_engine>)
  # The encoders are compiled with their tests, and would be far too slow.
  set_source_files_properties(compress_test.cpp PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)
  target_compile_options(every_call PRIVATE -O1)
  set_source_files_properties(support/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()

# One CTest entry for each file, which tags its cases with its own name.
foreach(source IN LISTS test_sources)
  string(REGEX REPLACE ".*/(.*)_test\\.cpp$" "\\1" name ${source})
  add_test(NAME ${name} COMMAND phaseblit_tests "[${name}]")
  set(labels library)
  if(name MATCHES "^(film|patterns|sampler|temporal|warp)$")
    list(APPEND labels render)
  endif()
  set_tests_properties(${name} PROPERTIES LABELS "${labels}" FAIL_REGULAR_EXPRESSION "No tests ran")
endforeach()
# The longest start first, so that no processor waits at the end.
set_tests_properties(combs contract engines environment mipmaps options plans PROPERTIES COST 100)

add_subdirectory(compatibility)

# The tests without their engine, for the checks that link them to another.
set(cases "$<FILTER:$<TARGET_OBJECTS:phaseblit_tests>,EXCLUDE,cmake_pch>")
file(GENERATE OUTPUT objects.txt CONTENT
     "$<JOIN:$<TARGET_OBJECTS:test_support>;$<TARGET_OBJECTS:every_call>;${cases};$<TARGET_FILE:phaseblit_reference>,\n>\n")

if(CMAKE_CROSSCOMPILING)
  return()
endif()

option(PHASEBLIT_REQUIRE_CHECKERS "Fail if an outside program that the tests compare with is missing" OFF)
option(PHASEBLIT_FUZZ "Build the libFuzzer targets" OFF)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

function(report_missing what)
  if(PHASEBLIT_REQUIRE_CHECKERS)
    message(FATAL_ERROR "Missing: ${what}")
  endif()
  message(STATUS "Not testing against ${what}")
endfunction()

# Debian's own Python is the one that has Debian's modules.
function(find_python_with result)
  list(JOIN ARGN "," modules)
  set(${result} "" PARENT_SCOPE)
  foreach(python ${Python3_EXECUTABLE} /usr/bin/python3)
    execute_process(COMMAND ${python} -c "import ${modules}" RESULT_VARIABLE lacks OUTPUT_QUIET ERROR_QUIET)
    if(NOT lacks)
      set(${result} ${python} PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

add_subdirectory(c)
add_subdirectory(portability)
add_subdirectory(project)
if(TARGET phaseblit_tool AND PHASEBLIT_INSTALL)
  add_subdirectory(tool)
endif()
if(TARGET vulkan_support AND UNIX)
  add_subdirectory(gpu)
else()
  report_missing("a Vulkan device (libvulkan-dev, glslang-tools, mesa-vulkan-drivers, vulkan-validationlayers)")
endif()
if(TARGET bench_report)
  add_subdirectory(bench)
endif()
if(PHASEBLIT_FUZZ)
  add_subdirectory(fuzz)
endif()
