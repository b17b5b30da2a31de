// A filter's central lobe: the weights round the greatest, as far as the first negative ones.
#pragma once

#include "../../lut/polyphase.hpp"
#include "geometry.hpp"
#include "source_span.hpp"
#include "weight_checks.hpp"

#include <algorithm>
#include <span>

namespace phaseblit::detail {

/// A convolution is only this exact, so a smaller negative weight is no lobe.
constexpr bool is_negative_weight(double weight, double peak) { return weight < -1e-9 * peak; }

inline bool has_negative_weight(std::span<const double> weights) {
  const auto [least, peak] = std::minmax_element(weights.begin(), weights.end());
  return is_negative_weight(*least, *peak);
}

/// Counted from the start of one output's weights. It neither starts nor ends with a zero.
PHASEBLIT_COLD inline source_span central_lobe_of(std::span<const double> weights) {
  const auto centre = std::max_element(weights.begin(), weights.end());
  const auto is_negative = [peak = *centre](double weight) {
    return is_negative_weight(weight, peak);
  };
  const auto leftward = weights.rend() - (centre - weights.begin());
  const auto first = std::find_if(leftward, weights.rend(), is_negative).base();
  const source_span part = weighted_part({first, std::find_if(centre, weights.end(), is_negative)});
  return {first - weights.begin() + part.first, first - weights.begin() + part.end};
}

/// Zeroes one output's weights outside the central lobe, and scales the rest to sum to 1.
PHASEBLIT_COLD inline status keep_central_lobe(std::span<double> weights) {
  PHASEBLIT_TRY(normalise(weights));
  const auto [first, end] = central_lobe_of(weights);
  std::fill(weights.begin(), weights.begin() + first, 0.0);
  std::fill(weights.begin() + end, weights.end(), 0.0);
  return normalise(weights);
}

/// A table with only the weights of the central lobe, for a filter that is known to be valid.
PHASEBLIT_API result<polyphase_lut> make_central_lobe_lut(const axis_geometry& geometry,
                                                          const axis_filter& along,
                                                          const allocator& memory);

} // namespace phaseblit::detail
