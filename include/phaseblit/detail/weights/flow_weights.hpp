// The weights of a ringless filter along one axis.
//
// A safe filter has no negative weight, and keeps the light. A sharp one differs from it by light
// that flows between neighbouring outputs, and each flow is itself a short filter of the source.
#pragma once

#include "../base/buffer.hpp"
#include "axis_weights.hpp"
#include "central_lobe.hpp"
#include "geometry.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit::detail {

/// `count` source pixels from `first`, which is counted from a table's origin.
struct tap_run {
  std::int32_t first = 0;
  std::uint32_t count = 0;
  /// The index of its first weight, if it has weights.
  std::uint32_t weights = 0;
};

struct flow_entry {
  /// The safe filter.
  tap_run safe;
  /// The pixels whose range the output must keep within.
  tap_run neighbours;
  /// Twice the light that flows from this output into the one before.
  tap_run flow;
};

/// A filter's weights for outputs on both sides of a window, as well as within it.
class endless_lut {
public:
  /// If the weights never repeat, it has them only for `margin` outputs beyond each end.
  PHASEBLIT_COLD status build(const lut_options& shown, std::size_t outputs,
                              const axis_filter& along, std::size_t margin) {
    const axis_geometry geometry{shown.start, *shown.length, outputs};
    margin_ = geometry.period() != 0 ? 0 : margin;
    const double beyond = to_double(margin_) * geometry.scale();
    return assign(
        lut_, make_polyphase_lut(1, outputs + 2 * margin_, along,
                                 {shown.start - beyond, *shown.length + 2 * beyond, shown.memory}));
  }

  struct row {
    position first;
    std::span<const double> weights;

    [[nodiscard]] source_span span() const { return {first, first + to_position(weights.size())}; }
    [[nodiscard]] row trimmed() const {
      const source_span part = weighted_part(weights);
      return {first + part.first, part.first < part.end
                                      ? weights.subspan(to_size(part.first), part.size())
                                      : std::span<const double>{}};
    }
  };

  [[nodiscard]] PHASEBLIT_NOINLINE row at(position output) const {
    const position phases = to_position(lut_.phases());
    const position index = output + to_position(margin_);
    const position phase = wrap(index, phases);
    PHASEBLIT_ASSERT(lut_.period() != 0 || phase == index);
    return {lut_.first(to_size(phase)) + (index - phase) / phases * to_position(lut_.period()),
            lut_.weights(to_size(phase))};
  }

private:
  polyphase_lut lut_;
  std::size_t margin_ = 0;
};

/// Running totals of the two filters' weights for each source pixel, over the outputs so far.
struct pixel_shares {
  double sharp = 0;
  double safe = 0;
  /// The sharp filter's total over all outputs, as a multiple of the safe one's.
  double gain = 0;
};

class flow_weights {
public:
  /// An output depends on so many others on each side, if colour follows alpha. Otherwise on one.
  static constexpr std::size_t halo = 2;

  /// The outputs are laid over `shown`, `count` at a time. It makes the entries of `wanted` and
  /// their halo, which may lie beyond those only if the window's length is whole.
  PHASEBLIT_COLD status build(const lut_options& shown, std::size_t count, source_span wanted,
                              const axis_filter& sharp) {
    const axis_geometry geometry{shown.start, *shown.length, count};
    first_ = wanted.first - to_position(halo);
    PHASEBLIT_TRY(entries_.allocate(wanted.size() + 2 * halo, shown.memory));
    const std::size_t distinct =
        geometry.period() != 0 ? (std::min)(geometry.phases(), entries_.size()) : entries_.size();
    PHASEBLIT_TRY(weigh(shown, count, distinct, sharp));
    for (std::size_t i = distinct; i < entries_.size(); ++i) {
      entries_[i] = entries_[i - distinct];
      for (tap_run* run : {&entries_[i].safe, &entries_[i].neighbours, &entries_[i].flow}) {
        run->first += static_cast<std::int32_t>(geometry.period());
      }
    }
    return {};
  }

  /// Stops light from flowing between `output` and the one before.
  void close_before(position output) {
    if (output >= first_ && to_size(output - first_) < entries_.size()) {
      entries_[to_size(output - first_)].flow.count = 0;
    }
  }

  [[nodiscard]] const flow_entry* entry(position output) const {
    return &entries_[to_size(output - first_)];
  }
  [[nodiscard]] const float* weights() const { return weights_.data(); }
  [[nodiscard]] position origin() const { return origin_; }

  /// All the source pixels that `outputs` depend on, with `margin` others on each side.
  [[nodiscard]] source_span span_of(source_span outputs, std::size_t margin) const {
    const auto anchor = [&](position output) { return origin_ + entry(output)->safe.first; };
    return {anchor(outputs.first - to_position(margin)) + reach_.first,
            anchor(outputs.end - 1 + to_position(margin)) + reach_.end};
  }

private:
  using row = endless_lut::row;

  PHASEBLIT_COLD status weigh(const lut_options& shown, std::size_t count, std::size_t distinct,
                              const axis_filter& along) {
    const axis_geometry geometry{shown.start, *shown.length, count};
    const double scale = geometry.scale();
    const double radius = along.resample().radius() * (std::max)(scale, 1.0) +
                          (along.reconstruct() != nullptr ? along.reconstruct()->radius() : 0);
    // Outputs further apart than this share no source pixel.
    const double apart = std::ceil((2 * radius + 6) / scale) + 2;
    PHASEBLIT_REQUIRE(apart < to_double(max_lut_weights), table_too_large);
    const auto lead = static_cast<position>(apart);
    endless_lut sharp;
    endless_lut safe;
    PHASEBLIT_TRY(sharp.build(shown, count, along, to_size(lead) + halo));
    PHASEBLIT_TRY(safe.build(shown, count, smooth_area().along(0), to_size(lead) + halo));
    const auto span_at = [&](position o) { return joined(sharp.at(o).span(), safe.at(o).span()); };

    const position end = first_ + to_position(distinct);
    const source_span pixels = joined(span_at(first_ - lead), span_at(end + lead - 1));
    origin_ = pixels.first;
    const std::size_t widest = 2 * (sharp.at(0).weights.size() + safe.at(0).weights.size()) + 4;
    PHASEBLIT_REQUIRE(saturating_product(distinct, widest) <= max_lut_weights, table_too_large);
    buffer<pixel_shares> totals;
    buffer<double> flow;
    PHASEBLIT_TRY(totals.allocate(pixels.size(), shown.memory));
    PHASEBLIT_TRY(flow.allocate(widest, shown.memory));
    PHASEBLIT_TRY(weights_.allocate(distinct * widest, shown.memory));
    const auto add = [&](const row& taps, double pixel_shares::*total, double factor) {
      for (std::size_t i = 0; i < taps.weights.size(); ++i) {
        totals[to_size(taps.first - origin_) + i].*total += factor * taps.weights[i];
      }
    };
    for (position o = first_ - lead; o < end + lead; ++o) {
      add(sharp.at(o), &pixel_shares::gain, scale);
    }
    for (position o = first_ - lead; o < end; ++o) {
      if (o >= first_) {
        const source_span reached =
            joined(joined(safe.at(o - 1).span(), safe.at(o).span()),
                   {sharp.at(o).first, (std::max)(sharp.at(o - 1).span().end, sharp.at(o).first)});
        PHASEBLIT_ASSERT(reached.size() <= widest);
        const row flows = weigh_flow({flow.data(), reached.size()}, reached.first, totals,
                                     {safe.at(o - 1), safe.at(o)});
        const double centre = shown.start + (to_double(o) + 0.5) * scale;
        set_entry(o, safe.at(o).trimmed(), neighbours_of(sharp.at(o), centre), flows.trimmed());
      }
      add(sharp.at(o), &pixel_shares::sharp, 1);
      add(safe.at(o), &pixel_shares::safe, 1);
    }
    return {};
  }

  /// The flow is what the sharp filter has given to all earlier outputs, less what the safe one
  /// has. No kernel shares out each pixel's light exactly, so the safe filter's part is scaled to
  /// match, or the flow would never end. Last, a flat image is made to have no flow.
  [[nodiscard]] PHASEBLIT_COLD row weigh_flow(std::span<double> flow, position first,
                                              const buffer<pixel_shares>& totals,
                                              const std::array<row, 2>& safe_beside) const {
    double on_flat = 0;
    for (std::size_t i = 0; i < flow.size(); ++i) {
      const pixel_shares& so_far = totals[to_size(first - origin_) + i];
      flow[i] = 2 * (so_far.sharp - so_far.gain * so_far.safe);
      on_flat += flow[i];
    }
    for (const row& safe : safe_beside) {
      for (std::size_t i = 0; i < safe.weights.size(); ++i) {
        flow[to_size(safe.first - first) + i] -= on_flat * safe.weights[i] / 2;
      }
    }
    for (double& weight : flow) {
      weight = abs(weight) < 1e-12 ? 0 : weight;
    }
    return {first, flow};
  }

  /// The central lobe, and the pixels whose centres are less than 1.5 from the output's.
  PHASEBLIT_COLD static source_span neighbours_of(const row& sharp, double centre) {
    const source_span lobe = central_lobe_of(sharp.weights);
    constexpr double tie = 1e-7;
    return joined(source_span{sharp.first + lobe.first, sharp.first + lobe.end},
                  {static_cast<position>(std::floor(centre + tie)) - 1,
                   static_cast<position>(std::ceil(centre - tie)) + 1});
  }

  PHASEBLIT_COLD void set_entry(position output, const row& safe, source_span neighbours,
                                const row& flow) {
    neighbours = joined(neighbours, safe.span());
    entries_[to_size(output - first_)] = {keep(safe), keep({neighbours.first, {}}),
                                          keep(flow.weights.empty() ? row{safe.first, {}} : flow)};
    entries_[to_size(output - first_)].neighbours.count =
        static_cast<std::uint32_t>(neighbours.size());
    const source_span read = flow.weights.empty() ? neighbours : joined(neighbours, flow.span());
    reach_ = joined(reach_, {read.first - safe.first, read.end - safe.first});
  }

  PHASEBLIT_COLD tap_run keep(const row& taps) {
    const tap_run run{static_cast<std::int32_t>(taps.first - origin_),
                      static_cast<std::uint32_t>(taps.weights.size()),
                      static_cast<std::uint32_t>(kept_)};
    for (const double weight : taps.weights) {
      weights_[kept_++] = static_cast<float>(weight);
    }
    return run;
  }

  /// The output of the first entry.
  position first_ = 0;
  position origin_ = 0;
  /// All that any entry reads, counted from the first tap of its safe filter.
  source_span reach_{0, 1};
  buffer<flow_entry> entries_;
  buffer<float> weights_;
  std::size_t kept_ = 0;
};

} // namespace phaseblit::detail
