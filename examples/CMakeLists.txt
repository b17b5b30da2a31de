find_path(STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb)
if(NOT STB_INCLUDE_DIR)
  message(FATAL_ERROR "The examples need stb_image (Debian: libstb-dev). examples/run installs it, "
                      "and -DPHASEBLIT_EXAMPLES=OFF does without it.")
endif()

add_library(example_support STATIC support/files.cpp support/sheet.cpp support/stb.cpp)
target_include_directories(example_support SYSTEM PRIVATE ${STB_INCLUDE_DIR})
target_link_libraries(example_support PUBLIC phaseblit_engine)
set_source_files_properties(support/stb.cpp PROPERTIES COMPILE_OPTIONS -w)

foreach(example resize_and_mip texture_recipes)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE example_support)
endforeach()
