find_path(STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb)
find_package(PNG QUIET)
if(NOT (STB_INCLUDE_DIR AND PNG_FOUND))
  message(FATAL_ERROR "The examples and the benchmarks need stb and libpng (Debian: libstb-dev, libpng-dev). "
                      "The run scripts install them, and -DPHASEBLIT_EXAMPLES=OFF does without them.")
endif()

file(GLOB support_sources CONFIGURE_DEPENDS files/*.cpp support/*.cpp)
add_library(example_support STATIC ${support_sources})
target_include_directories(example_support PUBLIC .)
target_include_directories(example_support SYSTEM PRIVATE ${STB_INCLUDE_DIR})
target_link_libraries(example_support PUBLIC phaseblit::compiled PRIVATE PNG::PNG)
set_source_files_properties(files/stb.cpp PROPERTIES COMPILE_OPTIONS -w)

if(PHASEBLIT_EXAMPLES)
  add_executable(resize_and_mip resize_and_mip.cpp)
  target_include_directories(resize_and_mip SYSTEM PRIVATE ${STB_INCLUDE_DIR})
  target_link_libraries(resize_and_mip PRIVATE phaseblit::compiled)
  add_executable(texture_recipes texture_recipes.cpp)
  target_link_libraries(texture_recipes PRIVATE example_support)
  add_executable(antialiasing antialiasing/main.cpp antialiasing/rasteriser.cpp antialiasing/scene.cpp)
  target_link_libraries(antialiasing PRIVATE example_support)
endif()

if(PHASEBLIT_TOOL)
  add_subdirectory(tool)
endif()

add_subdirectory(vulkan)
