// Adaptive supersampling, after Whitted (1980), with Mitchell's (1987) measure of contrast.
#pragma once

#include "film.hpp"

#include <cstddef>
#include <type_traits>

namespace phaseblit {

struct supersample_options {
  /// A square is split if, in any channel, its corners and centre differ by more than this share of
  /// the sum of the greatest and the least.
  float contrast = 0.05F;
  /// Each pixel is split into four at least and at most so many times over. Up to 8.
  int least_depth = 0;
  int most_depth = 3;
};

/// Samples `shade(point)` over the film's area, most finely where there is contrast. A feature that
/// slips between the first samples is missed. Returns how many times it called `shade`.
template <class Shade>
requires std::is_invocable_r_v<colour, Shade&, point> result<std::size_t>
supersample(film& target, Shade&& shade, const supersample_options& options = {});

} // namespace phaseblit

#include "../detail/render/supersample_impl.hpp"
