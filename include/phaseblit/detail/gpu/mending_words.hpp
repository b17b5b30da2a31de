// The two further filters that gpu/parts/mending.glsl reads. Each function returns the texels in
// one output's footprint.
#pragma once

#include "../pixels/filter_job.hpp"
#include "../weights/lobe_spans.hpp"
#include "table.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// If any is over twice as long as the axis, leaves shorter spans that stand for the same texels,
/// and still start in order.
inline void shorten_all(buffer<source_span>& spans, position size, edge_mode edge) {
  const bool goes_round = std::any_of(spans.begin(), spans.end(), [&](const source_span& each) {
    return each.end - each.first > 2 * size;
  });
  if (!goes_round) {
    return;
  }
  for (source_span& each : spans) {
    each = edge == edge_mode::repeat || edge == edge_mode::mirror
               ? source_span{0, size}
               : source_span{std::clamp(each.first, -size - 1, size),
                             std::clamp(each.end, -size, size + 1)};
  }
}

/// A footprint has weights of 1 as far as it reaches. They all end at one word, so where they
/// start also tells their count. It leaves each output's footprint in `spans`.
inline result<std::size_t> add_footprints(gpu_table& table, const filter_job& job,
                                          const filter& with, std::size_t layers,
                                          std::array<buffer<source_span>, 3>& spans) {
  gpu_sizes taps{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const bool is_layers = axis == 2 && !job.has_depth();
    PHASEBLIT_TRY(spans[axis].allocate(is_layers ? layers : job.to[axis], job.memory));
    for (std::size_t z = 0; is_layers && z < layers; ++z) {
      spans[axis][z] = {to_position(z), to_position(z + 1)};
    }
    if (!is_layers) {
      PHASEBLIT_TRY(
          find_footprint_spans(job.geometry(axis), with.along(axis), job.memory, spans[axis]));
      shorten_all(spans[axis], to_position(job.from[axis]), job.edge[axis]);
    }
    for (const source_span& each : spans[axis]) {
      taps[axis] = (std::max)(taps[axis], to_size(each.end - each.first));
    }
  }
  const std::size_t most = (std::max)({taps[0], taps[1], taps[2]});
  std::size_t ones = 0;
  PHASEBLIT_TRY(assign(ones, table.take(2 * most)));
  for (std::size_t i = 0; i < most; ++i) {
    table.set(ones + i, 1.0);
  }
  table.set(ones_word, ones + most);
  gpu_filter footprints;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const buffer<source_span>& along = spans[axis];
    PHASEBLIT_TRY(table.add_entries(
        footprints, axis, {along.size(), taps[axis]}, [&](std::size_t o) { return along[o].first; },
        [&](std::size_t o) { return ones + most - to_size(along[o].end - along[o].first); }));
  }
  table.describe(footprint_words, footprints);
  return footprints.footprint();
}

inline result<std::size_t> add_central_lobes(gpu_table& table, const filter_job& whole,
                                             const filter& with, std::size_t layers) {
  const filter_job job = whole.of_central_lobe();
  gpu_filter lobes;
  for (std::size_t axis = 0; axis < (job.has_depth() ? 3 : 2); ++axis) {
    const result<axis_weights> along = job.weights(axis, with.along(axis));
    PHASEBLIT_TRY(along ? table.add_weights(lobes, axis, *along) : along.status());
  }
  PHASEBLIT_TRY(job.has_depth() ? status{} : table.add_layers(lobes, layers));
  table.describe(lobe_words, lobes);
  return lobes.footprint();
}

} // namespace phaseblit::detail
