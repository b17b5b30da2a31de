// How one invocation of gpu/parts/walks.glsl makes several neighbouring outputs from one walk.
#pragma once

#include "../base/arithmetic.hpp"
#include "../weights/axis_weights.hpp"

#include <algorithm>
#include <cstddef>
#include <span>

namespace phaseblit::detail {

/// What the outputs along one axis read.
struct walked_axis {
  const axis_weights* weights = nullptr;
  /// Empty unless the filter defringes.
  std::span<const source_span> footprints = {};

  [[nodiscard]] std::size_t outputs() const { return weights->outputs(); }

  [[nodiscard]] source_span reach(std::size_t output) const {
    const source_span taps{weights->first[output],
                           weights->first[output] + to_position(weights->taps)};
    return footprints.empty() ? taps
                              : source_span{(std::min)(taps.first, footprints[output].first),
                                            (std::max)(taps.end, footprints[output].end)};
  }

  [[nodiscard]] double weight(std::size_t output, position at) const {
    const position tap = at - weights->first[output];
    return tap >= 0 && to_size(tap) < weights->taps
               ? weights->row(weights->row_of[output])[to_size(tap)]
               : 0;
  }

  [[nodiscard]] bool is_under(std::size_t output, position at) const {
    return at >= footprints[output].first && at < footprints[output].end;
  }
};

/// Registers cannot be indexed, so the shader must know as it is compiled which texels of a walk
/// go to which outputs. In a shrink by 2.1, for example, an output's 13 taps start 2 or 3 texels
/// after those of the last. Each of eight outputs then takes a band of 14, and band n starts at
/// texel n × 17/8. Its weights are padded with zeros.
struct band {
  std::size_t outputs = 1;
  /// From one output's start to the next, in eighths of a texel.
  std::size_t step = 0;
  std::size_t span = 0;

  static band with_step(const walked_axis& along, std::size_t outputs, std::size_t step) {
    band made{outputs, step, 0};
    for (std::size_t o = 0; o < along.outputs(); o += outputs) {
      const position first = made.first(along, o);
      for (std::size_t n = 0; n < outputs && o + n < along.outputs(); ++n) {
        made.span = (std::max)(made.span, to_size(along.reach(o + n).end - first - made.start(n)));
      }
    }
    return made;
  }

  static band narrowest(const walked_axis& along, std::size_t outputs) {
    const std::size_t last = along.outputs() - 1;
    const std::size_t mean =
        outputs == 1 || last == 0
            ? 0
            : 8 * to_size(along.reach(last).first - along.reach(0).first) / last;
    band best = with_step(along, outputs, mean);
    for (std::size_t step = mean + 1; step < mean + 4; ++step) {
      const band other = with_step(along, outputs, step);
      best = other.span < best.span ? other : best;
    }
    return best;
  }

  [[nodiscard]] position start(std::size_t n) const { return to_position(n * step / 8); }
  [[nodiscard]] std::size_t walk() const { return to_size(start(outputs - 1)) + span; }

  /// Where the walk begins in the source, for the outputs from `output` on.
  [[nodiscard]] position first(const walked_axis& along, std::size_t output) const {
    position least = along.reach(output).first;
    for (std::size_t n = 1; n < outputs && output + n < along.outputs(); ++n) {
      least = (std::min)(least, along.reach(output + n).first - start(n));
    }
    return least;
  }
};

} // namespace phaseblit::detail
