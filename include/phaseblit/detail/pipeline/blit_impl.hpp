// The entry points of blit.hpp.
#pragma once

#include "../../blit/blit.hpp"
#include "blit_state.hpp"

#include <cstddef>
#include <utility>

namespace phaseblit {

PHASEBLIT_API status blit_plan::run(const const_image_view& source, const image_view& destination,
                                    const run_options& options) const {
  const auto* state = static_cast<const detail::blit_state*>(state_.get());
  PHASEBLIT_TRY(state != nullptr ? detail::check_source_and_destination(source, destination)
                                 : detail::plan_moved_from);
  return state->run(source, destination, options);
}

PHASEBLIT_API std::size_t blit_plan::scratch_size() const {
  const auto* state = static_cast<const detail::blit_state*>(state_.get());
  return state != nullptr ? state->scratch_size() : 0;
}

PHASEBLIT_API simd_level blit_plan::simd() const {
  const auto* state = static_cast<const detail::blit_state*>(state_.get());
  return state != nullptr ? state->simd() : simd_level::scalar;
}

PHASEBLIT_API result<blit_plan> make_plan(const image_shape& source, const image_shape& destination,
                                          const filter& with, const blit_options& options) {
  detail::blit_state state;
  PHASEBLIT_TRY(state.build(source, destination, with, options));
  return detail::keep<blit_plan>(std::move(state), options.memory);
}

PHASEBLIT_API status blit(const const_image_view& source, const image_view& destination,
                          const filter& with, const blit_options& options) {
  PHASEBLIT_TRY(detail::check_source_and_destination(source, destination));
  detail::blit_state state;
  PHASEBLIT_TRY(state.build(source.shape(), destination.shape(), with, options));
  return state.run(source, destination, {});
}

} // namespace phaseblit
