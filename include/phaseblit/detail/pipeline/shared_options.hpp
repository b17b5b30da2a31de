// Other calls' options repeat some of a blit's, by name and by meaning.
#pragma once

#include "../base/execution.hpp"

namespace phaseblit::detail {

/// Each field that `given` has too. The rest keep their defaults.
template <execution_options Options>
blit_options blit_options_of(const Options& given) {
  blit_options made = execution{given}.with();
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
  PHASEBLIT_COPY_IF_PRESENT(colour_map)
#undef PHASEBLIT_COPY_IF_PRESENT
  return made;
}

} // namespace phaseblit::detail
