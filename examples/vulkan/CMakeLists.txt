find_package(Vulkan QUIET)
find_program(PHASEBLIT_GLSLANG NAMES glslangValidator glslang)
if(NOT (Vulkan_FOUND AND PHASEBLIT_GLSLANG))
  message(STATUS "Building without Vulkan (Debian: libvulkan-dev, glslang-tools)")
  return()
endif()

add_library(vulkan_support STATIC context.cpp texture.cpp)
target_link_libraries(vulkan_support PUBLIC example_support Vulkan::Vulkan)
phaseblit_add_shaders(vulkan_support)

add_executable(vulkan_mipmaps main.cpp)
target_include_directories(vulkan_mipmaps SYSTEM PRIVATE ${STB_INCLUDE_DIR})
target_link_libraries(vulkan_mipmaps PRIVATE vulkan_support)
