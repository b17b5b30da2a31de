// Splits the weights of a combed kernel into two stages, which have far fewer taps between them.
//
// The comb runs at the coarser spacing: first, over the source, in an enlargement; and last, over
// the outputs, in a shrink. What lies between the stages is the middle image. The product of the
// stages is the table of the whole kernel, at the edges too.
#pragma once

#include "../kernels/combed_kernel.hpp"
#include "axis_weights.hpp"
#include "comb_edges.hpp"
#include "geometry.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit::detail {

/// Gives each output a row of its own, and multiplies the weight of pixel p by `factor(p)`.
template <std::invocable<position> Factor>
status reweigh(axis_weights& axis, const allocator& memory, const Factor& factor) {
  axis_weights made;
  made.taps = axis.taps;
  PHASEBLIT_TRY(made.allocate(axis.outputs(), axis.outputs(), memory));
  for (std::size_t o = 0; o < axis.outputs(); ++o) {
    made.first[o] = axis.first[o];
    made.row_of[o] = static_cast<std::uint32_t>(o);
    for (std::size_t tap = 0; tap < axis.taps; ++tap) {
      made.row(o)[tap] = axis.row(axis.row_of[o])[tap] * factor(axis.first[o] + to_position(tap));
    }
  }
  axis = std::move(made);
  return {};
}

/// For a renormalised edge. The rows are left to sum to less than they did.
inline status drop_outside(axis_weights& axis, std::size_t in, const allocator& memory) {
  return reweigh(axis, memory, [in](position p) { return p >= 0 && to_size(p) < in ? 1.0 : 0.0; });
}

/// The comb centred on each of `count` pixels from `from`, with a sum of 1.
inline status make_comb_weights(const comb& teeth, position from, std::size_t count,
                                const allocator& memory, axis_weights& axis) {
  axis.taps = teeth.row().size();
  axis.phases = 1;
  PHASEBLIT_TRY(axis.allocate(count, 1, memory));
  std::copy(teeth.row().begin(), teeth.row().end(), axis.values.begin());
  for (std::size_t o = 0; o < count; ++o) {
    axis.first[o] = from + to_position(o) - teeth.reach;
    axis.row_of[o] = 0;
  }
  return normalise(axis.row(0));
}

class staged_weights {
public:
  /// From the source to the middle image, and from there to the outputs.
  axis_weights first;
  axis_weights second;

  struct request {
    const combed_kernel* kernel;
    /// The table of the kernel without its comb.
    const polyphase_lut* lut;
    axis_geometry geometry;
    std::size_t in;
    std::size_t out;
    edge_mode edge;
    /// The outputs cover the whole source, so the middle image can have edges of the same kind.
    bool is_whole;
    /// The source has no NaN, which a tap of weight zero would spread.
    bool is_finite;
    allocator memory;
  };

  /// The middle image is the smaller of the source and the result.
  PHASEBLIT_COLD status keep_whole(axis_weights whole, const allocator& memory) {
    if (whole.span() >= whole.outputs()) {
      first = std::move(whole);
      return second.make_copy(first.outputs(), memory);
    }
    second = std::move(whole);
    return place_comb_first(comb::identity(), memory);
  }

  PHASEBLIT_COLD status enlarge(const request& asked) {
    PHASEBLIT_TRY(assign(
        second, apply_edge(*asked.lut, asked.in, asked.out, edge_mode::clamp, asked.memory)));
    PHASEBLIT_TRY(place_comb_first(asked.kernel->comb, asked.memory));
    if (asked.edge != edge_mode::renormalise) {
      return {};
    }
    PHASEBLIT_TRY(drop_outside(first, asked.in, asked.memory));
    PHASEBLIT_TRY(reweigh(second, asked.memory, [](position) { return 1.0; }));
    return normalise_product(asked.memory);
  }

  /// The table must have a period.
  PHASEBLIT_COLD status shrink(const request& asked) {
    PHASEBLIT_ASSERT(asked.lut->period() != 0);
    const auto reach = static_cast<std::size_t>(asked.kernel->comb.reach);
    // A comb that wraps round has a tap for every pixel, so that is only for few of them.
    const std::size_t most_wrapped = asked.is_finite ? 64 : 2 * reach + 1;
    const bool wraps = asked.edge == edge_mode::repeat;
    const bool folds = asked.is_whole && (!wraps || asked.out <= most_wrapped);
    const edge_padding padding =
        folds
            ? edge_padding{asked.edge,
                           static_cast<std::size_t>(std::ceil(asked.kernel->inner.radius() + 0.5))}
            : edge_padding{edge_mode::clamp, reach};
    const std::size_t middle = padding.before + asked.out + padding.after;
    PHASEBLIT_TRY(extend_table(asked, padding.before, middle));
    second.taps = folds && wraps ? middle : (std::min)(2 * reach + 1, middle);
    PHASEBLIT_TRY(fold_comb(asked, padding.before));
    if (asked.edge == edge_mode::renormalise) {
      PHASEBLIT_TRY(drop_outside(first, asked.in, asked.memory));
    }
    return normalise_product(asked.memory);
  }

  /// As `shrink`, for an engine that runs the plain comb, and then multiplies each output by its
  /// `scales`. The middle image has `padding` beyond each end.
  PHASEBLIT_COLD status shrink_evenly(const request& asked, std::size_t padding,
                                      std::span<float> scales) {
    PHASEBLIT_TRY(extend_table(asked, padding, asked.out + 2 * padding));
    buffer<double> totals;
    PHASEBLIT_TRY(find_phase_totals(asked, totals));
    for (std::size_t i = 0; i < first.values.size(); ++i) {
      first.values[i] *= totals[i / first.taps] / totals[0];
    }
    if (asked.edge == edge_mode::renormalise) {
      PHASEBLIT_TRY(drop_outside(first, asked.in, asked.memory));
    }
    PHASEBLIT_TRY(make_comb_weights(asked.kernel->comb, to_position(padding), asked.out,
                                    asked.memory, second));
    return for_each_total(asked.memory, [&](std::size_t o, double total) {
      scales[o] = static_cast<float>(1 / total);
    });
  }

private:
  /// The middle image is the part of the source that the second stage was to read.
  status place_comb_first(const comb& teeth, const allocator& memory) {
    const position origin = second.first[0];
    for (position& at : second.first) {
      at -= origin;
    }
    return make_comb_weights(teeth, origin, second.span(), memory, first);
  }

  /// The first stage has the table's outputs from `-before` on.
  status extend_table(const request& asked, std::size_t before, std::size_t count) {
    const polyphase_lut& lut = *asked.lut;
    first.taps = lut.taps();
    first.phases = lut.phases();
    PHASEBLIT_TRY(first.allocate(count, lut.phases(), asked.memory));
    std::copy(lut.weights().begin(), lut.weights().end(), first.values.begin());
    const std::size_t periods = divide_up(before, lut.phases());
    for (std::size_t m = 0; m < count; ++m) {
      const std::size_t later = m + periods * lut.phases() - before;
      first.first[m] = lut.first(later) - to_position(periods * lut.period());
      first.row_of[m] = static_cast<std::uint32_t>(lut.phase(later));
    }
    return {};
  }

  /// What each phase summed to before it was normalised. The whole kernel is normalised only once,
  /// so the comb must weigh the middle image by these.
  static status find_phase_totals(const request& asked, buffer<double>& totals) {
    const polyphase_lut& lut = *asked.lut;
    const any_kernel k = quickened(asked.kernel->inner, asked.memory);
    PHASEBLIT_TRY(k.validate());
    PHASEBLIT_TRY(totals.allocate(lut.phases(), asked.memory));
    for (std::size_t phase = 0; phase < lut.phases(); ++phase) {
      const std::span<const double> row = lut.weights(phase);
      const auto peak = std::max_element(row.begin(), row.end());
      totals[phase] = k(asked.geometry.distance(phase, lut.first(phase) + (peak - row.begin()),
                                                asked.geometry.larger_unit())) /
                      *peak;
    }
    return {};
  }

  /// A tooth beyond the middle image goes to the pixel that stands for it.
  status fold_comb(const request& asked, std::size_t before) {
    buffer<double> totals;
    PHASEBLIT_TRY(find_phase_totals(asked, totals));
    PHASEBLIT_TRY(second.allocate(asked.out, asked.out, asked.memory));
    std::fill(second.values.begin(), second.values.end(), 0.0);
    const comb& teeth = asked.kernel->comb;
    const position middle = to_position(first.outputs());
    const edge_mode edge = asked.edge == edge_mode::border ? edge_mode::clamp : asked.edge;
    for (std::size_t o = 0; o < asked.out; ++o) {
      const position centre = to_position(o + before);
      second.first[o] =
          std::clamp<position>(centre - teeth.reach, 0, middle - to_position(second.taps));
      second.row_of[o] = static_cast<std::uint32_t>(o);
      for (int at = -teeth.reach; at <= teeth.reach; ++at) {
        const position phase = wrap(to_position(o) + at, to_position(totals.size()));
        second.row(o)[to_size(resolve_edge(centre + at, middle, edge) - second.first[o])] +=
            teeth[at] * totals[to_size(phase)];
      }
    }
    return {};
  }

  /// Calls `visit(output, total)` with the sum of each output's weights through both stages.
  template <std::invocable<std::size_t, double> Visit>
  status for_each_total(const allocator& memory, const Visit& visit) {
    buffer<double> sums;
    PHASEBLIT_TRY(sums.allocate(first.rows(), memory));
    for (std::size_t row = 0; row < first.rows(); ++row) {
      sums[row] = total_of(first.row(row)).sum;
    }
    for (std::size_t o = 0; o < second.outputs(); ++o) {
      weight_total total;
      for (std::size_t tap = 0; tap < second.taps; ++tap) {
        total.add(second.row(second.row_of[o])[tap] *
                  sums[first.row_of[to_size(second.first[o]) + tap]]);
      }
      PHASEBLIT_TRY(total.check_usable());
      visit(o, total.sum);
    }
    return {};
  }

  /// Each output has a row of its own in the second stage.
  status normalise_product(const allocator& memory) {
    return for_each_total(memory, [this](std::size_t o, double total) {
      for (double& weight : second.row(o)) {
        weight /= total;
      }
    });
  }
};

} // namespace phaseblit::detail
