# Sets WebP_FOUND, WebP_INCLUDE_DIR and WebP_LIBRARIES.
find_path(WebP_INCLUDE_DIR webp/mux.h)
set(WebP_LIBRARIES)
foreach(part webpmux webpdemux webp)
  find_library(WebP_${part}_LIBRARY NAMES ${part} lib${part})
  list(APPEND WebP_LIBRARIES ${WebP_${part}_LIBRARY})
endforeach()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(WebP REQUIRED_VARS WebP_webp_LIBRARY WebP_webpmux_LIBRARY WebP_webpdemux_LIBRARY
                                                     WebP_INCLUDE_DIR)
