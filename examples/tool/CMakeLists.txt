find_package(CLI11 QUIET)
find_package(JPEG QUIET)
find_path(DEFLATE_INCLUDE_DIR libdeflate.h)
find_library(DEFLATE_LIBRARY NAMES deflate libdeflate)
find_path(LCMS_INCLUDE_DIR lcms2.h)
find_library(LCMS_LIBRARY NAMES lcms2 liblcms2)
find_path(ZSTD_INCLUDE_DIR zstd.h)
find_library(ZSTD_LIBRARY NAMES zstd libzstd)
if(NOT (CLI11_FOUND AND JPEG_FOUND AND DEFLATE_INCLUDE_DIR AND DEFLATE_LIBRARY AND LCMS_INCLUDE_DIR AND LCMS_LIBRARY
        AND ZSTD_INCLUDE_DIR AND ZSTD_LIBRARY))
  message(FATAL_ERROR "The phaseblit command needs CLI11, libjpeg-turbo, libdeflate, Little CMS 2 and Zstandard (Debian: "
                      "libcli11-dev, libjpeg-dev, libdeflate-dev, liblcms2-dev, libzstd-dev). -DPHASEBLIT_TOOL=OFF does without it.")
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp */*.cpp ../files/codecs/*.cpp ../files/colour/profile.cpp)
list(FILTER sources EXCLUDE REGEX "/codecs/(bit_fields|bitmaps|bmp|dds|dds_rows|hdr|ktx|png_colour|png_reader|stb|texture_files|tga|astc|exr|tiff_.*|webp)\\.cpp$")
add_executable(phaseblit_tool ${sources})
set_target_properties(phaseblit_tool PROPERTIES OUTPUT_NAME phaseblit EXPORT_NAME tool INSTALL_RPATH_USE_LINK_PATH ON
                                                RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(phaseblit_tool SYSTEM PRIVATE ${STB_INCLUDE_DIR} ${DEFLATE_INCLUDE_DIR} ${LCMS_INCLUDE_DIR}
                                                         ${ZSTD_INCLUDE_DIR})
target_link_libraries(phaseblit_tool PRIVATE example_support CLI11::CLI11 JPEG::JPEG PNG::PNG ${DEFLATE_LIBRARY}
                                             ${LCMS_LIBRARY} ${ZSTD_LIBRARY})
if(NOT MSVC)
  # CLI11 takes far longer to optimise than to run.
  set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()

# Each is compiled in if its library is found, unless -DPHASEBLIT_WITH_<NAME>=OFF.
function(add_codec name found package)
  cmake_parse_arguments(PARSE_ARGV 3 codec "" "" "SOURCES;LIBRARIES;INCLUDES")
  option(PHASEBLIT_WITH_${name} "Read and write ${name} in the command" ON)
  if(NOT (found AND PHASEBLIT_WITH_${name}))
    message(STATUS "Building the command without ${name} (Debian: ${package})")
    return()
  endif()
  target_sources(phaseblit_tool PRIVATE ${codec_SOURCES})
  target_compile_definitions(phaseblit_tool PRIVATE WITH_${name})
  target_include_directories(phaseblit_tool SYSTEM PRIVATE ${codec_INCLUDES})
  target_link_libraries(phaseblit_tool PRIVATE ${codec_LIBRARIES})
endfunction()

find_package(OpenEXR 3 QUIET)
add_codec(EXR "${OpenEXR_FOUND}" libopenexr-dev SOURCES ../files/codecs/exr.cpp LIBRARIES OpenEXR::OpenEXR)

find_package(TIFF QUIET)
add_codec(TIFF "${TIFF_FOUND}" libtiff-dev SOURCES ../files/codecs/tiff_file.cpp ../files/codecs/tiff_reader.cpp ../files/codecs/tiff_writer.cpp
          LIBRARIES TIFF::TIFF)

# Most systems install no CMake package for libwebp or libastcenc, so modules in this folder look for their files.
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_SOURCE_DIR}/../files)
find_package(WebP QUIET)
add_codec(WEBP "${WebP_FOUND}" libwebp-dev SOURCES ../files/codecs/webp.cpp LIBRARIES ${WebP_LIBRARIES} INCLUDES ${WebP_INCLUDE_DIR})

find_package(astcenc QUIET)
add_codec(ASTC "${astcenc_FOUND}" libastcenc-dev SOURCES ../files/codecs/astc.cpp LIBRARIES ${astcenc_LIBRARY}
          INCLUDES ${astcenc_INCLUDE_DIR})
set_source_files_properties(../files/codecs/astc.cpp PROPERTIES COMPILE_DEFINITIONS "${astcenc_DEFINITIONS}")

if(PHASEBLIT_INSTALL)
  install(TARGETS phaseblit_tool EXPORT phaseblit-tool)
  install(EXPORT phaseblit-tool NAMESPACE phaseblit:: DESTINATION ${package_dir})
endif()
