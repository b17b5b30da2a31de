add_library(phaseblit_reference STATIC kernels.cpp pixels.cpp resample.cpp warp.cpp compare.cpp)
target_include_directories(phaseblit_reference PUBLIC ..)
target_link_libraries(phaseblit_reference PUBLIC phaseblit_engine)
