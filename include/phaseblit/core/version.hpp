// The library's version. CMakeLists.txt reads it from here.
#pragma once

#define PHASEBLIT_VERSION_MAJOR 1
#define PHASEBLIT_VERSION_MINOR 1
#define PHASEBLIT_VERSION_PATCH 0
