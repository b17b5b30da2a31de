// Plans gpu/parts/tiles.glsl, and tells when halves.glsl will do.
#pragma once

#include "choices.hpp"
#include "table.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit::detail {

/// Whether each output is the mean of two source texels of its own.
inline bool takes_pairs(const axis_weights& along, std::size_t source) {
  bool is_pairs = source == 2 * along.outputs();
  for (std::size_t o = 0; is_pairs && o < along.outputs(); ++o) {
    double share = 0;
    for (std::size_t tap = 0; tap < along.taps; ++tap) {
      const double weight = along.row(along.row_of[o])[tap];
      const bool is_own = to_size(along.first[o] + to_position(tap)) / 2 == o;
      is_pairs = is_pairs && abs(weight - (is_own ? 0.5 : 0)) < 1e-9;
      share += is_own ? weight : 0;
    }
    is_pairs = is_pairs && share > 0.75;
  }
  return is_pairs;
}

class tiled_path {
public:
  static constexpr std::size_t rows = 8;
  static constexpr std::size_t pitch = 127;

  /// A tile has at most `widest` outputs across.
  tiled_path(const axis_weights& across, const axis_weights& down, std::size_t widest)
      : x_(&across), y_(&down), walk_(most_read(down, rows)),
        width_((std::min<std::size_t>)(widest, 256)) {
    while (width_ > 1 && (most_read(across, width_) > pitch || (width_ > 16 && width_ % 8 != 0))) {
      --width_;
    }
  }

  /// With more taps, most of a tile's columns would be read by its neighbours too.
  [[nodiscard]] bool fits() const { return x_->taps <= 96 && walk_ <= 256; }
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t columns() const { return most_read(*x_, width_); }

  status plan(gpu_table& table, gpu_choices& chosen) const {
    PHASEBLIT_ASSERT(fits() && columns() <= pitch);
    const auto number = [](std::size_t n) { return static_cast<std::int32_t>(n); };
    chosen.taps = number(x_->taps);
    // In an enlargement, neighbours read neighbouring sums, so four rows each meet no bank twice.
    chosen.rows_each = columns() < (std::min)(width_, x_->outputs()) + x_->taps ? 4 : 1;
    if (const std::size_t ratio = whole_ratio(); ratio != 0) {
      chosen.ratio = number(ratio);
      chosen.walk = number((rows - 1) * ratio + x_->taps);
      chosen.laps = 1;
      const std::span<const double> weights = x_->row(x_->row_of[0]);
      std::transform(weights.begin(), weights.end(), chosen.weights.begin(),
                     [](double weight) { return static_cast<float>(weight); });
      return {};
    }
    // Long walks are rounded up, so that jobs of nearly the same ratio share a pipeline.
    const std::size_t laps = walk_ <= longest_unrolled ? 1 : divide_up(walk_, 16);
    const std::size_t walk = laps > 1 ? 16 : round_up(walk_, walk_ > 16 ? 4 : 1);
    chosen.walk = number(walk);
    chosen.laps = number(laps);
    PHASEBLIT_TRY(add_down(table, walk * laps));
    return add_across(table);
  }

private:
  static constexpr std::size_t longest_unrolled = 52;

  /// The most source texels that any tile of `outputs` reads.
  static std::size_t most_read(const axis_weights& along, std::size_t outputs) {
    std::size_t most = 0;
    for (std::size_t o = 0; o < along.outputs(); o += outputs) {
      most = (std::max)(most, to_size(along.first[(std::min)(o + outputs, along.outputs()) - 1] -
                                      along.first[o]));
    }
    return most + along.taps;
  }

  /// 0 unless every output of both axes has the same weights, and the same step from the last.
  [[nodiscard]] std::size_t whole_ratio() const {
    const std::size_t ratio = x_->outputs() > 1 ? to_size(x_->first[1] - x_->first[0]) : 0;
    const std::span<const double> weights = x_->row(x_->row_of[0]);
    bool is_even = x_->taps == y_->taps && x_->taps <= gpu_choices::most_weights &&
                   (rows - 1) * ratio + x_->taps <= longest_unrolled;
    for (const axis_weights* along : {x_, y_}) {
      for (std::size_t o = 0; is_even && o < along->outputs(); ++o) {
        is_even = along->first[o] == along->first[0] + to_position(ratio * o) &&
                  std::equal(weights.begin(), weights.end(), along->row(along->row_of[o]).begin(),
                             [](double a, double b) { return abs(a - b) < 1e-12; });
      }
    }
    return is_even ? ratio : 0;
  }

  status add_down(gpu_table& table, std::size_t walk) const {
    std::size_t start = 0;
    PHASEBLIT_TRY(assign(start, table.take(round_up(y_->outputs(), rows) * walk)));
    table.set(down_word, start / 4);
    for (std::size_t o = 0; o < y_->outputs(); ++o) {
      const std::size_t first_step =
          o / rows * walk + to_size(y_->first[o] - y_->first[o - o % rows]);
      for (std::size_t tap = 0; tap < y_->taps; ++tap) {
        table.set(start + (first_step + tap) * rows + o % rows, y_->row(y_->row_of[o])[tap]);
      }
    }
    return {};
  }

  status add_across(gpu_table& table) const {
    const std::size_t record = round_up(1 + x_->taps, 4);
    std::size_t start = 0;
    PHASEBLIT_TRY(assign(start, table.take(x_->outputs() * record)));
    table.set(across_word, start / 4);
    for (std::size_t o = 0; o < x_->outputs(); ++o) {
      table.set(start + o * record, to_size(x_->first[o]));
      for (std::size_t tap = 0; tap < x_->taps; ++tap) {
        table.set(start + o * record + 1 + tap, x_->row(x_->row_of[o])[tap]);
      }
    }
    return {};
  }

  const axis_weights* x_;
  const axis_weights* y_;
  std::size_t walk_;
  std::size_t width_;
};

} // namespace phaseblit::detail
