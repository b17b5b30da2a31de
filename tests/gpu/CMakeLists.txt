set(headers ${PROJECT_SOURCE_DIR}/include)
set(released ${PROJECT_SOURCE_DIR}/tests/compatibility)
file(GLOB_RECURSE library_shaders CONFIGURE_DEPENDS ${headers}/phaseblit/gpu/*.glsl)

# The further arguments go to glslang.
function(add_test_shader name source)
  add_custom_command(
    OUTPUT ${name}.spv
    COMMAND ${PHASEBLIT_GLSLANG} --quiet -V -I${headers} ${ARGN} -o ${name}.spv ${source}
    DEPENDS ${source} ${library_shaders} VERBATIM)
  target_sources(gpu_tests PRIVATE ${name}.spv)
endfunction()

set(parts blits blocks chains defaults languages objects pages paths temporal)
list(TRANSFORM parts APPEND .cpp OUTPUT_VARIABLE sources)
add_executable(gpu_tests ${sources} own_shader.cpp random_job.cpp spy.cpp ${released}/gpu/scene_loader.cpp)
target_compile_definitions(gpu_tests PRIVATE SHADER_FOLDER="${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(gpu_tests PRIVATE test_support vulkan_support ${CMAKE_DL_LIBS})
target_precompile_headers(gpu_tests PRIVATE device.hpp)
target_compile_options(gpu_tests PRIVATE -O0)

set(as_hlsl -D -S comp -e main --no-storage-format)
list(JOIN as_hlsl " " words)
target_compile_definitions(gpu_tests PRIVATE COMPILE_HLSL="'${PHASEBLIT_GLSLANG}' --quiet -V ${words} '${headers}/phaseblit/gpu/blit.hlsl'")
add_test_shader(hlsl_layers ${headers}/phaseblit/gpu/blit.hlsl ${as_hlsl})
add_test_shader(hlsl_volume ${headers}/phaseblit/gpu/blit.hlsl ${as_hlsl} -DPB_VOLUME)
add_test_shader(own_bindings ${released}/shaders/own_bindings.comp)
add_test_shader(own_bindings_specialised ${released}/shaders/own_bindings.comp -DPB_SPECIALISED)
add_test_shader(pages ${released}/shaders/pages.comp)
add_test_shader(split_blit ${released}/shaders/split_blit.comp)
add_test_shader(temporal_2 ${released}/shaders/temporal.comp -DPB_TEMPORAL_LOBES=2)
add_test_shader(temporal_3 ${released}/shaders/temporal.comp)

# -# tags each case with the name of its file.
foreach(part IN LISTS parts)
  add_test(NAME gpu_${part} COMMAND gpu_tests "-#" "[#${part}]~[wgsl]")
  set_tests_properties(gpu_${part} PROPERTIES LABELS gpu FAIL_REGULAR_EXPRESSION "No tests ran")
endforeach()

set_tests_properties(gpu_blits gpu_chains gpu_paths PROPERTIES COST 200)

find_program(PHASEBLIT_NODE node)
find_file(PHASEBLIT_SWIFTSHADER vk_swiftshader_icd.json PATH_SUFFIXES lib/chromium)
if(PHASEBLIT_NODE AND PHASEBLIT_SWIFTSHADER AND EXISTS ${PROJECT_BINARY_DIR}/node_modules/webgpu)
  add_test(NAME gpu_wgsl COMMAND gpu_tests [wgsl])
  set(runner "'${PHASEBLIT_NODE}' '${CMAKE_CURRENT_SOURCE_DIR}/run_wgsl.mjs' '${PROJECT_BINARY_DIR}'")
  set_tests_properties(gpu_wgsl PROPERTIES LABELS gpu ENVIRONMENT "VK_ICD_FILENAMES=${PHASEBLIT_SWIFTSHADER};RUN_WGSL=${runner}")
else()
  report_missing("WebGPU (chromium for its SwiftShader, and the npm package webgpu in the build folder)")
endif()

add_test(NAME gpu_example COMMAND vulkan_mipmaps ${PROJECT_SOURCE_DIR}/docs/images/foliage.png mips.png)
set_tests_properties(gpu_example PROPERTIES LABELS gpu)

# The includes must also work under the bindings that the docs show.
function(check_shader_in page heading shader)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/${page})
  file(READ ${PROJECT_SOURCE_DIR}/docs/${page} text)
  string(FIND "${text}" "# ${heading}" start)
  string(SUBSTRING "${text}" ${start} -1 text)
  string(REGEX MATCH "```glsl\n([^`]*)```" _ "${text}")
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/${shader} "${CMAKE_MATCH_1}")
  add_test(NAME gpu_${shader} COMMAND ${PHASEBLIT_GLSLANG} -V -I${headers} -o ${shader}.spv ${shader})
  set_tests_properties(gpu_${shader} PROPERTIES LABELS gpu)
endfunction()
check_shader_in(shaders.md GLSL blit_in_docs.comp)
check_shader_in(shaders.md Temporal temporal_in_docs.frag)
check_shader_in(virtual-textures.md Virtual pages_in_docs.frag)
