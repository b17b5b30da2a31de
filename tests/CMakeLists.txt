find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  message(FATAL_ERROR "The tests need Catch2 (Debian: catch2). tests/run installs it, and "
                      "-DBUILD_TESTING=OFF does without it.")
endif()

file(GLOB test_sources CONFIGURE_DEPENDS *_test.cpp)
add_library(test_support OBJECT support/main.cpp support/images.cpp)
target_link_libraries(test_support PUBLIC phaseblit_reference Catch2::Catch2)
add_executable(phaseblit_tests ${test_sources})
target_link_libraries(phaseblit_tests PRIVATE test_support)
target_precompile_headers(phaseblit_tests PRIVATE support/images.hpp)
if(NOT MSVC)
  # Optimising test macros takes longer than it saves.
  target_compile_options(phaseblit_tests PRIVATE -O0)
  set_source_files_properties(support/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()

# One CTest entry for each file, which tags its cases with its own name.
foreach(source IN LISTS test_sources)
  string(REGEX REPLACE ".*/(.*)_test\\.cpp$" "\\1" name ${source})
  add_test(NAME ${name} COMMAND phaseblit_tests "[${name}]")
  set_tests_properties(${name} PROPERTIES LABELS library FAIL_REGULAR_EXPRESSION "No tests ran")
endforeach()

if(NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(project)
endif()
