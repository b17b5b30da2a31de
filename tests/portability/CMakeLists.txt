# `run` and `user_flags` build these with flags of their own. This target only tells clang-tidy how to read them.
add_library(portability OBJECT EXCLUDE_FROM_ALL fewer_sets.cpp macros.cpp main.cpp part.cpp user_program.cpp)
target_compile_definitions(portability PRIVATE EXPECTED=sse4 PART=plain_part PHASEBLIT_SEPARATE_ENGINE)
target_link_libraries(portability PRIVATE phaseblit)
set_source_files_properties(fewer_sets.cpp macros.cpp user_program.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
