find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  message(FATAL_ERROR "The tests need Catch2 (Debian: catch2). tests/run installs it, and "
                      "-DBUILD_TESTING=OFF does without it.")
endif()

file(GLOB test_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(phaseblit_tests ${test_sources})
target_link_libraries(phaseblit_tests PRIVATE phaseblit_reference Catch2::Catch2)
# Optimising test macros costs more than it saves.
set_source_files_properties(${test_sources} PROPERTIES COMPILE_OPTIONS $<$<NOT:$<BOOL:${MSVC}>>:-O0>)

# One CTest entry for each file, which tags its cases with its own name.
foreach(source IN LISTS test_sources)
  if(source MATCHES "([a-z_0-9]+)_test\\.cpp$")
    add_test(NAME ${CMAKE_MATCH_1} COMMAND phaseblit_tests "[${CMAKE_MATCH_1}]")
    set_tests_properties(${CMAKE_MATCH_1} PROPERTIES LABELS library FAIL_REGULAR_EXPRESSION "No tests ran")
  endif()
endforeach()
