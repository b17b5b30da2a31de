#include "parts/general.glsl"
