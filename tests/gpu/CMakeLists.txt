# It is made now, so that clang-tidy finds it without a build.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS pages.comp ${PROJECT_SOURCE_DIR}/include/phaseblit/gpu/pages.glsl)
execute_process(COMMAND ${PHASEBLIT_GLSLANG} --quiet -V -x -I${PROJECT_SOURCE_DIR}/include -o ${CMAKE_CURRENT_BINARY_DIR}/pages.inc
                        ${CMAKE_CURRENT_SOURCE_DIR}/pages.comp COMMAND_ERROR_IS_FATAL ANY)

add_executable(gpu_tests blocks.cpp gpu.cpp pages.cpp)
target_include_directories(gpu_tests SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(gpu_tests PRIVATE test_support vulkan_support)
if(NOT MSVC)
  target_compile_options(gpu_tests PRIVATE -O0)
endif()
add_test(NAME gpu COMMAND gpu_tests)
add_test(NAME gpu_example COMMAND vulkan_mipmaps ${PROJECT_SOURCE_DIR}/docs/images/foliage.png mips.png)
set_tests_properties(gpu gpu_example PROPERTIES LABELS gpu)

# The includes must also work under the bindings that the docs show.
function(check_shader_in page shader)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/${page})
  file(READ ${PROJECT_SOURCE_DIR}/docs/${page} text)
  string(REGEX MATCH "```glsl\n([^`]*)```" _ "${text}")
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/${shader} "${CMAKE_MATCH_1}")
  add_test(NAME gpu_${shader} COMMAND ${PHASEBLIT_GLSLANG} -V -I${PROJECT_SOURCE_DIR}/include -o ${shader}.spv ${shader})
  set_tests_properties(gpu_${shader} PROPERTIES LABELS gpu)
endfunction()
check_shader_in(gpu.md own_layout.comp)
check_shader_in(virtual-textures.md own_layout.frag)
