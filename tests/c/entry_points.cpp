// The C API over the tests' engine, which has assertions and whatever sanitizer they have.
#include <phaseblit/detail/c/c_api_impl.hpp>
