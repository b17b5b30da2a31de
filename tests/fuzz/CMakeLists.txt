# With Clang. Each test is a short run. For a long one, add -fsanitize=fuzzer-no-link to
# CMAKE_CXX_FLAGS, so that the engine guides it too, and start the program itself.
foreach(name api containers files specs)
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE phaseblit_engine)
  target_compile_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
file(GLOB readers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/files/*.cpp)
list(FILTER readers EXCLUDE REGEX "/(disk|simple|stb)\\.cpp$")
find_package(PNG REQUIRED)
target_sources(fuzz_files PRIVATE ${readers})
target_include_directories(fuzz_files PRIVATE ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(fuzz_files PRIVATE PNG::PNG)
add_custom_target(fuzzers DEPENDS fuzz_api fuzz_containers fuzz_files fuzz_specs)

add_test(NAME fuzz_api COMMAND fuzz_api -seed=1 -runs=3000 -len_control=0 -max_len=256)
add_test(NAME fuzz_containers COMMAND fuzz_containers -seed=1 -runs=100000 -max_len=1024 -use_value_profile=1)
# What it finds goes into the first folder.
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/corpus)
add_test(NAME fuzz_files COMMAND fuzz_files -seed=1 -runs=100000 -max_len=2048 -dict=${CMAKE_CURRENT_SOURCE_DIR}/files.dict
                                 corpus ${PROJECT_SOURCE_DIR}/tests/compatibility/stored)
add_test(NAME fuzz_specs COMMAND fuzz_specs -seed=1 -runs=30000 -dict=${CMAKE_CURRENT_SOURCE_DIR}/specs.dict)
set_tests_properties(fuzz_api fuzz_containers fuzz_files fuzz_specs PROPERTIES LABELS fuzz)
