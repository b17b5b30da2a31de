// The one file that holds the engine, for programs that define PHASEBLIT_SEPARATE_ENGINE.
#define PHASEBLIT_IMPLEMENTATION
#include "../phaseblit.hpp"
#include "../video.hpp"
