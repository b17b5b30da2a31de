// The source pixels under each output's central lobe, or under its whole footprint, along one axis.
#pragma once

#include "axis_weights.hpp"
#include "central_lobe.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// A span that stands for the same pixels of an axis, and goes round it twice at most.
constexpr source_span shortened(source_span span, position size, edge_mode edge) {
  if (span.end - span.first <= 2 * size) {
    return span;
  }
  if (edge == edge_mode::repeat || edge == edge_mode::mirror) {
    return {0, size};
  }
  return {std::clamp(span.first, -size - 1, size), std::clamp(span.end, -size, size + 1)};
}

/// Given a span for each phase, fills in those of the later outputs.
inline void repeat_spans(const axis_geometry& geometry, buffer<source_span>& spans) {
  const position period = to_position(geometry.period());
  for (std::size_t o = geometry.phases(); o < spans.size(); ++o) {
    const source_span earlier = spans[o - geometry.phases()];
    spans[o] = {earlier.first + period, earlier.end + period};
  }
}

/// `spans` has one for each output.
PHASEBLIT_COLD inline status find_lobe_spans(const axis_geometry& geometry,
                                             const axis_filter& along, const allocator& memory,
                                             buffer<source_span>& spans) {
  const result<polyphase_lut> lobe = make_central_lobe_lut(geometry, along, memory);
  PHASEBLIT_TRY(lobe.status());
  for (std::size_t phase = 0; phase < geometry.phases(); ++phase) {
    const auto [begin, end] = weighted_part(lobe->weights(phase));
    spans[phase] = {lobe->first(phase) + begin, lobe->first(phase) + end};
  }
  repeat_spans(geometry, spans);
  return {};
}

/// All that lies within the filter's radius of an output. It evaluates no kernel.
PHASEBLIT_COLD inline source_span footprint_of(const axis_geometry& geometry,
                                               const axis_filter& along, std::size_t output) {
  const any_kernel* reconstruct = along.reconstruct();
  const double own = along.resample().radius();
  const double radius =
      reconstruct != nullptr ? reconstruct->radius() + own * geometry.scale() : own;
  const double unit = reconstruct != nullptr ? geometry.source_unit() : geometry.larger_unit();
  const auto [first, last] = geometry.within(output, radius, unit);
  return {first, (std::max)(first, last) + 1};
}

/// `spans` has one for each output.
PHASEBLIT_COLD inline status find_footprint_spans(const axis_geometry& geometry,
                                                  const axis_filter& along,
                                                  const allocator& /*memory*/,
                                                  buffer<source_span>& spans) {
  for (std::size_t phase = 0; phase < geometry.phases(); ++phase) {
    spans[phase] = footprint_of(geometry, along, phase);
  }
  repeat_spans(geometry, spans);
  return {};
}

} // namespace phaseblit::detail
