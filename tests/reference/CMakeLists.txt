add_library(phaseblit_reference STATIC kernels.cpp pixels.cpp resample.cpp warp.cpp temporal.cpp
                                       frames.cpp ringless.cpp compare.cpp)
target_include_directories(phaseblit_reference PUBLIC ..)
# The tests and the benchmarks each link an engine of their own.
target_compile_definitions(phaseblit_reference PUBLIC PHASEBLIT_SEPARATE_ENGINE)
target_link_libraries(phaseblit_reference PUBLIC phaseblit)
# It starts no thread, and watching it would take longer than watching the engine.
if(CMAKE_CXX_FLAGS MATCHES sanitize=thread)
  target_compile_options(phaseblit_reference PRIVATE -fno-sanitize=thread)
endif()
