# With Clang. Each test is a short run. For a long one, add -fsanitize=fuzzer-no-link to
# CMAKE_CXX_FLAGS, so that the engine guides it too, and start the program itself.
foreach(name api containers files specs)
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE $<IF:$<STREQUAL:${name},files>,picture_files,phaseblit_engine>)
  target_compile_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
target_compile_options(picture_files PRIVATE -fsanitize=fuzzer-no-link)
target_link_options(picture_files INTERFACE -fsanitize=fuzzer-no-link)
add_custom_target(fuzzers DEPENDS fuzz_api fuzz_containers fuzz_files fuzz_specs)

add_test(NAME fuzz_api COMMAND fuzz_api -seed=1 -runs=3000 -len_control=0 -max_len=256)
# These two start from small files of each type. What they find goes into the first folder.
foreach(name containers files)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name}_corpus)
  add_test(NAME fuzz_${name} COMMAND fuzz_${name} -seed=1 -runs=60000 -max_len=2048 -dict=${CMAKE_CURRENT_SOURCE_DIR}/files.dict
                                     ${name}_corpus ${CMAKE_CURRENT_SOURCE_DIR}/seeds ${PROJECT_SOURCE_DIR}/tests/compatibility/stored)
endforeach()
add_test(NAME fuzz_specs COMMAND fuzz_specs -seed=1 -runs=30000 -dict=${CMAKE_CURRENT_SOURCE_DIR}/specs.dict)
set_tests_properties(fuzz_api fuzz_containers fuzz_files fuzz_specs PROPERTIES LABELS fuzz)
