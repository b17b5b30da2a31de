# The installed command, end to end, judged by programs that we did not write.
find_python_with(python PIL numpy png scipy)
if(NOT python)
  report_missing("Pillow, NumPy, SciPy and PyPNG, so the command is not tested (python3-pil, python3-numpy, python3-scipy, python3-png)")
  return()
endif()

set(prefix ${CMAKE_CURRENT_BINARY_DIR}/prefix)
add_test(NAME tool_install COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --prefix ${prefix})
set_tests_properties(tool_install PROPERTIES FIXTURES_SETUP installed LABELS tool)

set(names commands inputs curves baking failures textures bitmaps dds_files ktx1_files ktx2_files blocks losses stored_files
          defaults own_kernels shell)
get_target_property(codecs picture_files COMPILE_DEFINITIONS)
if(codecs STREQUAL "WITH_EXR;WITH_TIFF;WITH_WEBP;WITH_HEIF;WITH_ASTC")
  list(APPEND names table optional_codecs astc other_inputs keeping data safety streaming released_commands one_call)
else()
  report_missing("all of OpenEXR, TIFF, WebP, HEIF and ASTC (libopenexr-dev, libtiff-dev, libwebp-dev, libheif-dev, libastcenc-dev)")
endif()
if(NOT codecs)
  list(APPEND names absent_codecs)
endif()

get_target_property(has_scenes phaseblit_tool COMPILE_DEFINITIONS)
if(has_scenes AND WITH_ASTC IN_LIST codecs)
  list(APPEND names scenes)
else()
  report_missing("glTF scenes (libtinygltf-dev, libastcenc-dev)")
endif()

foreach(name IN LISTS names)
  add_test(NAME tool_${name} COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
  set_tests_properties(
    tool_${name} PROPERTIES FIXTURES_REQUIRED installed LABELS tool ENVIRONMENT
    "PHASEBLIT_PREFIX=${prefix};NODE_MODULES=${PROJECT_BINARY_DIR}/node_modules;REQUIRE_CHECKERS=$<BOOL:${PHASEBLIT_REQUIRE_CHECKERS}>")
endforeach()
