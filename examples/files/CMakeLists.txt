# Reads, converts and writes image files, for the command and the benchmarks.
find_package(PkgConfig QUIET)
find_package(JPEG QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(file_libraries QUIET IMPORTED_TARGET libdeflate libexif libzstd lcms2)
endif()
if(NOT (JPEG_FOUND AND file_libraries_FOUND))
  message(FATAL_ERROR "The phaseblit command and the benchmarks need pkg-config, libjpeg-turbo, libdeflate, libexif, Little CMS 2 and Zstandard "
                      "(Debian: pkg-config, libjpeg-dev, libdeflate-dev, libexif-dev, liblcms2-dev, libzstd-dev). -DPHASEBLIT_TOOL=OFF does without the command.")
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/codecs/(astc|exr_[a-z]*|heif|tiff_[a-z]*|webp)\\.cpp$")
add_library(picture_files STATIC ${sources})
target_include_directories(picture_files SYSTEM PRIVATE ${STB_INCLUDE_DIR})
target_link_libraries(picture_files PUBLIC example_support PRIVATE JPEG::JPEG PNG::PNG PkgConfig::file_libraries)
set_source_files_properties(codecs/stb.cpp PROPERTIES COMPILE_OPTIONS -w)

# Each is compiled in if its library is found, unless -DPHASEBLIT_WITH_<NAME>=OFF.
function(add_codec name found package)
  cmake_parse_arguments(PARSE_ARGV 3 codec "" "" "SOURCES;LIBRARIES;INCLUDES")
  option(PHASEBLIT_WITH_${name} "Handle ${name} in the command" ON)
  if(NOT (found AND PHASEBLIT_WITH_${name}))
    message(STATUS "Building the command without ${name} (Debian: ${package})")
    return()
  endif()
  list(TRANSFORM codec_SOURCES PREPEND codecs/)
  target_sources(picture_files PRIVATE ${codec_SOURCES})
  target_compile_definitions(picture_files PRIVATE WITH_${name})
  target_include_directories(picture_files SYSTEM PRIVATE ${codec_INCLUDES})
  target_link_libraries(picture_files PRIVATE ${codec_LIBRARIES})
endfunction()

find_package(OpenEXR 3 QUIET)
add_codec(EXR "${OpenEXR_FOUND}" libopenexr-dev SOURCES exr_reader.cpp exr_tasks.cpp exr_writer.cpp LIBRARIES OpenEXR::OpenEXR)

find_package(TIFF QUIET)
add_codec(TIFF "${TIFF_FOUND}" libtiff-dev SOURCES tiff_exif.cpp tiff_file.cpp tiff_reader.cpp tiff_writer.cpp LIBRARIES TIFF::TIFF)

pkg_check_modules(webp QUIET IMPORTED_TARGET libwebp libwebpdemux libwebpmux)
add_codec(WEBP "${webp_FOUND}" libwebp-dev SOURCES webp.cpp LIBRARIES PkgConfig::webp)

pkg_check_modules(heif QUIET IMPORTED_TARGET libheif>=1.13)
add_codec(HEIF "${heif_FOUND}" libheif-dev SOURCES heif.cpp LIBRARIES PkgConfig::heif)

# Arm's own build has neither a CMake package nor a file for pkg-config.
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_SOURCE_DIR})
find_package(astcenc QUIET)
add_codec(ASTC "${astcenc_FOUND}" libastcenc-dev SOURCES astc.cpp LIBRARIES ${astcenc_LIBRARY} INCLUDES ${astcenc_INCLUDE_DIR})
set_source_files_properties(codecs/astc.cpp PROPERTIES COMPILE_DEFINITIONS "${astcenc_DEFINITIONS}")
