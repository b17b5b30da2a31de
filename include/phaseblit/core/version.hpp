// The library's version. CMakeLists.txt reads it from here.
#pragma once

#define PHASEBLIT_VERSION_MAJOR 1
#define PHASEBLIT_VERSION_MINOR 2
#define PHASEBLIT_VERSION_PATCH 0

#define PHASEBLIT_QUOTE(text) #text
#define PHASEBLIT_DOTTED(major, minor, patch)                                                      \
  PHASEBLIT_QUOTE(major) "." PHASEBLIT_QUOTE(minor) "." PHASEBLIT_QUOTE(patch)
/// Such as "1.2.0".
#define PHASEBLIT_VERSION_STRING                                                                   \
  PHASEBLIT_DOTTED(PHASEBLIT_VERSION_MAJOR, PHASEBLIT_VERSION_MINOR, PHASEBLIT_VERSION_PATCH)
