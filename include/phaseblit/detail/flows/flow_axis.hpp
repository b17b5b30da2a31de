// A ringless filter along one axis, as planned.
//
// Light flows only between the scales of 1/2 and 16, and `smooth_area` does the rest. In a greater
// enlargement light would have to pass through so many outputs that none had room for it. So flows
// make an image twice the size, which is then stretched. Before a greater shrink the source
// is averaged to eight times the size of the result, which bounds the taps and the scratch.
#pragma once

#include "../pixels/filter_job.hpp"
#include "../weights/flow_weights.hpp"
#include "../weights/running_quantiser.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// Whether each output along an axis is one source pixel, by the safe filter and by `along`.
PHASEBLIT_COLD inline bool only_shifts(const filter_job& job, std::size_t axis,
                                       const axis_filter& along) {
  const axis_geometry geometry = job.geometry(axis);
  const lut_options shown = job.along(axis);
  if (geometry.phases() != 1 || geometry.period() != 1 || shown.start > std::floor(shown.start)) {
    return false;
  }
  const result<polyphase_lut> lut = make_polyphase_lut(1, 1, along, {.memory = job.memory});
  return lut && lut->taps() == 1 && lut->first(0) == 0;
}

/// The area average that comes before a strong shrink. The edge mode applies to its means.
struct first_average {
  /// The source is read in runs of so many pixels, from fixed places, so that a mean does not
  /// depend on the tile.
  static constexpr position run = longest_float_sum;

  /// Both are 0 if there is no average.
  position pixels = 0;
  position means = 0;
  edge_mode edge = edge_mode::clamp;

  /// The source pixels that some of the image's own means cover.
  [[nodiscard]] source_span under(source_span own) const {
    return {static_cast<position>(std::int64_t{own.first} * pixels / means),
            static_cast<position>((std::int64_t{own.end} * pixels + means - 1) / means)};
  }

  /// All that is read for `wanted`.
  [[nodiscard]] source_span source_of(source_span wanted) const {
    const source_span read = under(pixels_under(wanted, to_size(means), edge));
    const bool has_border = edge == edge_mode::border && (wanted.first < 0 || wanted.end > means);
    return {has_border && wanted.first < 0 ? -1 : read.first - read.first % run,
            (std::min)(to_position(round_up(to_size(read.end), run)), pixels) +
                (has_border && wanted.end > means ? 1 : 0)};
  }
};

/// The enlargement that comes after flows.
struct last_stretch {
  /// Output o weighs the results of flows by runs[o], counted from `origin`. It may be empty.
  buffer<tap_run> runs;
  buffer<float> weights;
  position origin = 0;

  /// `shown` is in results, and those beyond `inside` stand for the nearest within it.
  PHASEBLIT_COLD status build(lut_options shown, std::size_t outputs, source_span inside) {
    const auto whole = static_cast<position>(std::floor(shown.start));
    shown.start -= to_double(whole);
    const result<polyphase_lut> lut = make_polyphase_lut(1, outputs, smooth_area().along(0), shown);
    PHASEBLIT_TRY(lut.status());
    PHASEBLIT_TRY(runs.allocate(outputs, shown.memory));
    PHASEBLIT_TRY(weights.allocate(outputs * lut->taps(), shown.memory));
    std::fill(weights.begin(), weights.end(), 0.0F);
    const auto held = [&](position at) {
      return std::clamp(whole + at, inside.first, inside.end - 1);
    };
    origin = held(lut->first(0));
    for_each_output(*lut, outputs, [&](std::size_t o, std::size_t phase, position first) {
      const source_span part = weighted_part(lut->weights(phase));
      const position start = held(first + part.first);
      // Their sum is exact, so what is opaque stays so, and takes the quicker loop in the next
      // pass.
      running_quantiser rounder{0x1p23};
      for (position tap = part.first; tap < part.end; ++tap) {
        weights[o * lut->taps() + to_size(held(first + tap) - start)] +=
            0x1p-23F * static_cast<float>(rounder.next(lut->weights(phase)[to_size(tap)]));
      }
      runs[o] = {static_cast<std::int32_t>(start - origin),
                 static_cast<std::uint32_t>(held(first + part.end - 1) + 1 - start),
                 static_cast<std::uint32_t>(o * lut->taps())};
    });
    return {};
  }

  [[nodiscard]] source_span source_of(source_span outputs) const {
    const tap_run& last = runs[to_size(outputs.end - 1)];
    return {origin + runs[to_size(outputs.first)].first,
            origin + last.first + to_position(last.count)};
  }
};

class flow_axis {
public:
  static constexpr std::size_t most_enlargement = 2;
  static constexpr double most_shrink = 16;
  static constexpr double means_for_each_output = 8;

  PHASEBLIT_COLD status build(const filter_job& job, std::size_t axis, const axis_filter& along) {
    lut_options shown = job.along(axis);
    outputs = job.to[axis];
    scale = job.geometry(axis).scale();
    if (only_shifts(job, axis, along)) {
      shift = static_cast<position>(shown.start);
      return {};
    }
    is_filtered = true;
    margin = job.alpha ? flow_weights::halo : 1;
    double size = to_double(job.from[axis]);
    if (scale > most_shrink) {
      const double means =
          std::ceil(means_for_each_output * size * to_double(outputs) / *shown.length);
      average = {to_position(job.from[axis]), static_cast<position>(means), job.edge[axis]};
      shown = {shown.start * means / size, *shown.length * means / size, job.memory};
      size = means;
    }
    // Light that left a clamped image would be lost. A mirror lets none out. The faces of a cube
    // count as clamped, since they would not agree on the flows near a corner.
    const edge_mode edge = job.edge[axis];
    const bool closes_start = edge == edge_mode::clamp || edge == edge_mode::renormalise;
    const bool closes_end = closes_start || edge == edge_mode::mirror_once;
    std::size_t count = outputs;
    source_span wanted{0, to_position(outputs)};
    if (*shown.length * most_enlargement < to_double(outputs)) {
      PHASEBLIT_TRY(stretch.build(
          {shown.start * most_enlargement, *shown.length * most_enlargement, job.memory}, outputs,
          {closes_start ? 0 : PTRDIFF_MIN,
           closes_end ? to_position(job.from[axis] * most_enlargement) : PTRDIFF_MAX}));
      wanted = stretch.source_of(wanted);
      shown = {0, 1, job.memory};
      count = most_enlargement;
    }
    PHASEBLIT_TRY(flows.build(shown, count, wanted, along));
    if (closes_start) {
      close_at(-shown.start * to_double(count) / *shown.length);
    }
    if (closes_end) {
      close_at((size - shown.start) * to_double(count) / *shown.length);
    }
    return {};
  }

  /// The results of flows that some outputs are made from.
  [[nodiscard]] source_span results_for(source_span some) const {
    return stretch.runs.empty() ? some : stretch.source_of(some);
  }

  /// The lines that flows read for some outputs: source pixels, or their means.
  [[nodiscard]] source_span lines_for(source_span some) const {
    return flows.span_of(results_for(some), margin);
  }

  /// All the source pixels that `count` outputs from `first` may ask for.
  [[nodiscard]] source_span source_of(std::size_t first, std::size_t count) const {
    const source_span some{to_position(first), to_position(first + count)};
    if (!is_filtered) {
      return {some.first + shift, some.end + shift};
    }
    const source_span lines = lines_for(some);
    return average.means != 0 ? average.source_of(lines)
                              : source_span{lines.first, lines.end + to_position(step) - 1};
  }

  /// Outputs will be made `at_once`, and lines read in multiples of `lines_at_once`.
  PHASEBLIT_COLD void lay_out(std::size_t at_once, std::size_t lines_at_once) {
    most_outputs = at_once;
    step = average.means != 0 ? 1 : lines_at_once;
    for (std::size_t o = 0; is_filtered && o < outputs; ++o) {
      const source_span some{to_position(o), to_position((std::min)(o + at_once, outputs))};
      most_results = (std::max)(most_results, results_for(some).size());
      most_lines = (std::max)(most_lines, lines_for(some).size() + step - 1);
    }
  }

  std::size_t outputs = 0;
  /// In / out.
  double scale = 1;
  /// Unless it is filtered, output o is source pixel o + `shift`.
  bool is_filtered = false;
  position shift = 0;
  first_average average;
  flow_weights flows;
  last_stretch stretch;
  /// The results on each side that a result depends on.
  std::size_t margin = 1;

  std::size_t most_outputs = 0;
  std::size_t most_results = 0;
  std::size_t most_lines = 0;
  std::size_t step = 1;

private:
  /// `place` is in results. It closes nothing unless that lies between two of them.
  PHASEBLIT_COLD void close_at(double place) {
    if (abs(place) < 4 * to_double(max_extent) && abs(place - std::round(place)) < 1e-6) {
      flows.close_before(static_cast<position>(std::round(place)));
    }
  }
};

} // namespace phaseblit::detail
