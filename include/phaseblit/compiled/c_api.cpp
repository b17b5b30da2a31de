// The C API and its engine, which is all of phaseblit::c. It needs no other file.

#if defined(_WIN32) && defined(PHASEBLIT_C_SHARED)
#define PHASEBLIT_C_EXPORT __declspec(dllexport)
#elif !defined(_WIN32)
#define PHASEBLIT_C_EXPORT __attribute__((visibility("default")))
#endif

// A program may also use the C++ headers, of another release or under other flags. A namespace of
// its own keeps the linker from mixing that engine with this one.
#define phaseblit phaseblit_for_c
#undef PHASEBLIT_SEPARATE_ENGINE

#include "../detail/c/c_api_impl.hpp"
