// Where a pass of flows gets its lines: from its source, or as the means of those.
#pragma once

#include "../base/arena.hpp"
#include "../simd/flow_table.hpp"
#include "flow_axis.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

class line_supply {
public:
  /// It may also overwrite the `spare_lines` that follow.
  virtual void fill(source_span lines, tile out) = 0;

  /// A transposition makes sixteen columns at a time.
  static constexpr std::size_t spare_lines = band_rows;

protected:
  line_supply() = default;
  line_supply(const line_supply&) = default;
  line_supply& operator=(const line_supply&) = default;
  ~line_supply() = default;
};

/// What the three kinds of pass differ in, besides their supply.
struct line_layout {
  const loop_table* loops = nullptr;
  const flow_loops* flows = nullptr;
  /// It has no channels unless colour is weighed.
  alpha_place alpha;
  /// Of the longest line. Lines by columns follow each other with no gap.
  std::size_t bytes = 0;

  [[nodiscard]] PHASEBLIT_COLD tile take_lines(arena& scratch, std::size_t count) const {
    return alpha.is_by_columns
               ? tile{scratch.take<std::byte>(saturating_product(count, bytes)), to_position(bytes)}
               : take_tile(scratch, bytes, count);
  }
};

class averaged_lines {
public:
  PHASEBLIT_COLD averaged_lines(const first_average& plan, const line_layout& layout,
                                arena& scratch)
      : plan_(&plan), layout_(&layout),
        held_(layout.take_lines(scratch, plan.means != 0 ? run + line_supply::spare_lines : 0)),
        sums_(layout.take_lines(scratch, plan.means != 0 ? 2 : 0)) {}

  /// The supply is about to give other samples.
  void forget() { first_held_ = nothing; }

  void fill(line_supply& supply, source_span means, std::size_t bytes, tile out) {
    for (position at = means.first; at < means.end; ++at) {
      const tile line = out.from(0, to_size(at - means.first));
      if (const position twin = twin_of(at, means.first); twin != at) {
        std::memcpy(line.data, out.row(to_size(twin - means.first)), bytes);
      } else if (own(at) == on_border) {
        const position outside = at < 0 ? -1 : plan_->pixels;
        supply.fill({outside, outside + 1}, line);
      } else {
        average(supply, own(at), bytes, line);
      }
    }
  }

private:
  static constexpr position run = first_average::run;
  static constexpr position nothing = -1;

  [[nodiscard]] position own(position at) const {
    return resolve_edge(at, plan_->means, plan_->edge);
  }

  /// An earlier line that is the same mean, or else `at`. With few outputs most lines have one.
  [[nodiscard]] position twin_of(position at, position first) const {
    for (const position earlier : {at - 1, at - plan_->means, at - 2 * plan_->means}) {
      if (earlier >= first && own(earlier) == own(at)) {
        return earlier;
      }
    }
    return at;
  }

  void average(line_supply& supply, position mean, std::size_t bytes, tile out) {
    const source_span under = plan_->under({mean, mean + 1});
    for (position first = under.first; first < under.end;) {
      if (first - first % run != first_held_) {
        first_held_ = first - first % run;
        supply.fill({first_held_, (std::min)(first_held_ + run, plan_->pixels)}, held_);
      }
      const position end = (std::min)(under.end, first_held_ + run);
      std::array<float, run> weights;
      std::fill_n(weights.begin(), end - first, share_of(mean, (first + end) / 2));
      weights[0] = share_of(mean, first);
      weights[to_size(end - first - 1)] = share_of(mean, end - 1);
      const tap_run taps{static_cast<std::int32_t>(first - first_held_),
                         static_cast<std::uint32_t>(end - first)};
      const bool is_first = first == under.first;
      layout_->flows->sum({{held_, 0, weights.data()}, &taps, 1, bytes, is_first ? out : sums_});
      if (!is_first) {
        layout_->loops->filter(arithmetic::fused)
            .merge(sums_.data, out.data, sums_.row(1), bytes, {});
      } else if (end != under.end) {
        std::memset(sums_.row(1), 0, bytes);
      }
      first = end;
    }
  }

  [[nodiscard]] float share_of(std::int64_t mean, std::int64_t pixel) const {
    const std::int64_t overlap =
        (std::min)((mean + 1) * plan_->pixels, (pixel + 1) * plan_->means) -
        (std::max)(mean * plan_->pixels, pixel * plan_->means);
    return static_cast<float>(to_double(overlap) / to_double(plan_->pixels));
  }

  const first_average* plan_;
  const line_layout* layout_;
  tile held_;
  /// A part of a long sum, and what rounding has dropped from it.
  tile sums_;
  position first_held_ = nothing;
};

} // namespace phaseblit::detail
