# Sets astcenc_FOUND, astcenc_INCLUDE_DIR, astcenc_LIBRARY and astcenc_DEFINITIONS.
# Debian calls the library astcenc. Arm's own build adds its instruction set and its kind to the name.
set(astcenc_names astcenc)
foreach(isa native neon sse4.1 sse2 avx2 none)
  list(APPEND astcenc_names astcenc-${isa}-shared astcenc-${isa}-static)
endforeach()
find_path(astcenc_INCLUDE_DIR astcenc.h PATH_SUFFIXES Source)
find_library(astcenc_LIBRARY NAMES ${astcenc_names} NAMES_PER_DIR PATH_SUFFIXES Source build/Source)

# The shared library has C names, which the header declares only under this macro.
if(NOT astcenc_LIBRARY MATCHES "(-static\\.lib|\\.a)$")
  set(astcenc_DEFINITIONS ASTCENC_DYNAMIC_LIBRARY)
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(astcenc REQUIRED_VARS astcenc_LIBRARY astcenc_INCLUDE_DIR)
