// The library's headers must compile after the macros that users' other headers leave defined.

// These come first in a real program too, and libstdc++ would undefine min and max.
#if __has_include(<bits/stdc++.h>)
#include <bits/stdc++.h>
#endif
#if defined(__x86_64__)
#include <immintrin.h>
#endif
#if __has_include(<vulkan/vulkan.h>)
#include <vulkan/vulkan.h>
#endif

#if __has_include(<X11/Xutil.h>)
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#endif
#if defined(__linux__)
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>
#endif

// Each expands to something that cannot compile, so that any use is an error.
#define CLASH ) (

// Windows
#define min(a, b) CLASH
#define max(a, b) CLASH
#define near CLASH
#define far CLASH
#define small CLASH
#define hyper CLASH
#define pascal CLASH
#define cdecl CLASH
#define interface CLASH
#define IN CLASH
#define OUT CLASH
#define RGB CLASH
#define ERROR CLASH
#define OPAQUE CLASH
#define TRANSPARENT CLASH

// Qt
#define emit CLASH
#define signals CLASH
#define slots CLASH
#define foreach CLASH
#define forever CLASH

// The BSDs and macOS
#define nitems(...) CLASH
#define rounddown(...) CLASH
#define swap16(...) CLASH
#define swap32(...) CLASH
#define require(...) CLASH
#define require_action(...) CLASH
#define nil CLASH

// Game engines
#define check(...) CLASH
#define checkf(...) CLASH
#define verify(...) CLASH
#define ensure(...) CLASH
#define likely(...) CLASH
#define unlikely(...) CLASH
#define TEXT(...) CLASH
#define CLAMP(...) CLASH
#define PI CLASH

// A program's own sizes
#define W CLASH
#define H CLASH
#define D CLASH
#define N CLASH
#define WIDTH CLASH
#define HEIGHT CLASH

#include <phaseblit/gpu/plan.hpp>
#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx1.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/phaseblit.hpp>
#include <phaseblit/texture/compress.hpp>
#include <phaseblit/video.hpp>
#if __has_include(<vulkan/vulkan.h>)
#include <phaseblit/gpu/vulkan.hpp>
#endif
