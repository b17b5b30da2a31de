// Other calls' options repeat some of a blit's, by name and by meaning.
#pragma once

#include "../../blit/options.hpp"

#include <concepts>

namespace phaseblit::detail {

template <class Options>
concept pipeline_options = std::same_as<decltype(Options::memory), allocator>;

/// Each field that `given` has too. The rest keep their defaults.
template <pipeline_options Options>
blit_options blit_options_of(const Options& given) {
  blit_options made{.threads = given.threads, .simd = given.simd, .memory = given.memory};
#define PHASEBLIT_COPY_IF_PRESENT(field)                                                           \
  if constexpr (requires { given.field; }) {                                                       \
    made.field = given.field;                                                                      \
  }
  PHASEBLIT_COPY_IF_PRESENT(edge)
  PHASEBLIT_COPY_IF_PRESENT(border)
  PHASEBLIT_COPY_IF_PRESENT(anti_ringing)
  PHASEBLIT_COPY_IF_PRESENT(clamp)
  PHASEBLIT_COPY_IF_PRESENT(swizzle)
  PHASEBLIT_COPY_IF_PRESENT(dither)
#undef PHASEBLIT_COPY_IF_PRESENT
  return made;
}

} // namespace phaseblit::detail
