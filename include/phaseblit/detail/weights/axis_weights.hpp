// A polyphase table joined with an edge mode: the weights of every output along one axis.
#pragma once

#include "../../image/edge.hpp"
#include "../../lut/polyphase.hpp"
#include "../base/buffer.hpp"
#include "../formats/edges.hpp"
#include "source_span.hpp"
#include "weight_checks.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace phaseblit::detail {

/// The least span of an axis's own pixels that holds all that `span` stands for.
PHASEBLIT_COLD inline source_span pixels_under(source_span span, std::size_t length,
                                               edge_mode edge) {
  const position size = to_position(length);
  const position last = span.end - 1;
  const position last_fold = last - wrap(last, size);
  const bool goes_round = edge == edge_mode::repeat
                              ? span.first < last_fold
                              : edge == edge_mode::mirror && span.first < last_fold - size;
  if (goes_round) {
    return {0, size};
  }
  source_span all{size, 0};
  // Between its ends, it can only turn back at a fold.
  for (const position at : {span.first, last, std::clamp(last_fold, span.first, last),
                            std::clamp<position>(0, span.first, last)}) {
    const position pixel =
        resolve_edge(at, size, edge == edge_mode::border ? edge_mode::clamp : edge);
    all = joined(all, {pixel, pixel + 1});
  }
  return all;
}

/// Output o weighs `taps` pixels from first[o] by row number row_of[o]. `first` never decreases.
/// It may lie outside the source, where the reader supplies what the edge mode says.
struct axis_weights {
  std::size_t taps = 0;
  /// Outputs this far apart have the same row, but perhaps at the edges. 0 if none do.
  std::size_t phases = 0;
  buffer<position> first;
  buffer<std::uint32_t> row_of;
  buffer<double> values;

  [[nodiscard]] std::size_t outputs() const { return first.size(); }
  [[nodiscard]] std::size_t rows() const { return values.size() / taps; }
  [[nodiscard]] std::span<const double> row(std::size_t index) const {
    return {values.data() + index * taps, taps};
  }
  [[nodiscard]] std::span<double> row(std::size_t index) {
    return {values.data() + index * taps, taps};
  }
  /// The source pixels from the first tap of the first output to the last of the last.
  [[nodiscard]] std::size_t span() const { return to_size(first[outputs() - 1] - first[0]) + taps; }

  /// Whether outputs are consecutive source pixels, copied.
  [[nodiscard]] bool is_copy() const {
    for (std::size_t o = 0; taps == 1 && o < outputs(); ++o) {
      if (first[o] != first[0] + to_position(o)) {
        return false;
      }
    }
    return taps == 1;
  }

  status allocate(std::size_t output_count, std::size_t row_count, const allocator& memory) {
    PHASEBLIT_REQUIRE(saturating_product(row_count, taps) <= max_lut_weights, table_too_large);
    PHASEBLIT_TRY(first.allocate(output_count, memory));
    PHASEBLIT_TRY(row_of.allocate(output_count, memory));
    return values.allocate(row_count * taps, memory);
  }

  /// Makes each output the source pixel of the same number.
  status make_copy(std::size_t output_count, const allocator& memory) {
    taps = phases = 1;
    PHASEBLIT_TRY(allocate(output_count, 1, memory));
    values[0] = 1;
    for (std::size_t o = 0; o < output_count; ++o) {
      first[o] = to_position(o);
      row_of[o] = 0;
    }
    return {};
  }
};

/// Calls `visit(output, phase, first)` in order, without the divisions of `lut.first`.
template <std::invocable<std::size_t, std::size_t, position> Visit>
void for_each_output(const polyphase_lut& lut, std::size_t outputs, const Visit& visit) {
  for (std::size_t phase = 0; phase < lut.phases(); ++phase) {
    position first = lut.first(phase);
    for (std::size_t o = phase; o < outputs; o += lut.phases()) {
      visit(o, phase, first);
      first += to_position(lut.period());
    }
  }
}

/// For a kernel that goes round the image: gathers the weight of each pixel, so that it is read
/// once. The border, if any, is the pixel just past the end.
PHASEBLIT_COLD inline result<axis_weights> fold_weights(const polyphase_lut& lut, std::size_t in,
                                                        std::size_t out, edge_mode edge,
                                                        const allocator& memory) {
  axis_weights axis;
  axis.taps = in + (edge == edge_mode::border ? 1 : 0);
  PHASEBLIT_TRY(axis.allocate(out, out, memory));
  status made;
  std::fill(axis.values.begin(), axis.values.end(), 0.0);
  for_each_output(lut, out, [&](std::size_t o, std::size_t phase, position at) {
    axis.first[o] = 0;
    axis.row_of[o] = static_cast<std::uint32_t>(o);
    for (const double weight : lut.weights(phase)) {
      const position pixel = resolve_edge(at, to_position(in), edge);
      if (edge != edge_mode::renormalise || pixel == at) {
        axis.row(o)[pixel == on_border ? in : to_size(pixel)] += weight;
      }
      ++at;
    }
    if (edge == edge_mode::renormalise) {
      if (made) {
        made = normalise(axis.row(o));
      }
    }
  });
  return made ? result<axis_weights>{std::move(axis)} : made;
}

inline result<axis_weights> apply_edge(const polyphase_lut& lut, std::size_t in, std::size_t out,
                                       edge_mode edge, const allocator& memory) {

  // Outputs share their phase's row, but one that is renormalised needs its own.
  const auto needs_own_row = [&](position first) {
    return edge == edge_mode::renormalise && (first < 0 || to_size(first) + lut.taps() > in);
  };
  std::size_t rows = lut.phases();
  for_each_output(lut, out, [&](std::size_t, std::size_t, position first) {
    rows += needs_own_row(first) ? 1U : 0U;
  });

  axis_weights axis;
  axis.taps = lut.taps();
  axis.phases = lut.phases();
  PHASEBLIT_TRY(axis.allocate(out, rows, memory));
  status made;
  std::copy(lut.weights().begin(), lut.weights().end(), axis.values.begin());
  std::size_t next_row = lut.phases();
  for_each_output(lut, out, [&](std::size_t o, std::size_t phase, position first) {
    const std::size_t row = needs_own_row(first) ? next_row++ : phase;
    axis.first[o] = first;
    axis.row_of[o] = static_cast<std::uint32_t>(row);
    if (row != phase) {
      for (std::size_t tap = 0; tap < axis.taps; ++tap) {
        const position at = first + to_position(tap);
        axis.row(row)[tap] = at >= 0 && to_size(at) < in ? lut.weights(phase)[tap] : 0;
      }
      if (made) {
        made = normalise(axis.row(row));
      }
    }
  });
  return made ? result<axis_weights>{std::move(axis)} : made;
}

} // namespace phaseblit::detail
