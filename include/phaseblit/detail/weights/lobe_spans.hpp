// The source pixels under each output's central lobe, along one axis.
#pragma once

#include "axis_weights.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

/// Source positions [first, end). It is never empty.
struct source_span {
  position first;
  position end;

  friend constexpr bool operator==(const source_span&, const source_span&) = default;
};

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

/// `lobe` has only the weights of the central lobe.
PHASEBLIT_COLD inline status find_lobe_spans(const polyphase_lut& lobe, std::size_t outputs,
                                             buffer<source_span>& spans, const allocator& memory) {
  PHASEBLIT_TRY(spans.allocate(outputs, memory));
  for (std::size_t phase = 0; phase < lobe.phases(); ++phase) {
    const std::span<const double> weights = lobe.weights(phase);
    const auto counts = [](double weight) { return abs(weight) > 0; };
    const position begin = std::find_if(weights.begin(), weights.end(), counts) - weights.begin();
    const position end = weights.rend() - std::find_if(weights.rbegin(), weights.rend(), counts);
    for (std::size_t o = phase; o < outputs; o += lobe.phases()) {
      spans[o] = {lobe.first(o) + begin, lobe.first(o) + end};
    }
  }
  return {};
}

} // namespace phaseblit::detail
