// Weighs a jittered frame's samples for a tile of the result, a quad at a time.
#pragma once

#include "../base/bits.hpp"
#include "../footprint/footprint_filter.hpp"
#include "frame_window.hpp"
#include "lobe_balance.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// Sums, and each one's total weight four times over. They are not normalised.
struct weighed_quad {
  std::array<working_pixel, quad_outputs> sums;
  std::array<float, 4 * quad_outputs> totals;
};

class frame_filter {
public:
  /// A step of one sample is `unit` under the kernel.
  frame_filter(const footprint_filter& with, const sample_layout& layout, point unit,
               arena& scratch)
      : filter_(&with), layout_(&layout), unit_(unit), most_taps_(layout.most_taps()),
        column_weights_(scratch.take<float>(resolved_tile_width * most_taps_)),
        row_weights_(scratch.take<float>(quad_outputs * most_taps_)),
        weights_(scratch.take<float>(quad_outputs * most_taps_ * most_taps_)) {}

  /// Outputs past the tile repeat its last.
  void open(const frame_window& window, const rect& area) {
    window_ = &window;
    area_ = area;
    row_number_ = SIZE_MAX;
    are_columns_placed_ = false;
  }

  /// For the outputs from (x, y) of the tile.
  PHASEBLIT_INLINE void weigh(std::size_t x, std::size_t y, weighed_quad& out) {
    if (y != row_number_) {
      place_row(y);
    }
    const quad_columns& quad = quads_[x / quad_outputs];
    const footprint_size size{quad.width, row_.count};
    if (quad.kind != weighed_kind_ || window_->has_missing()) {
      make_weights(quad, size);
      weighed_kind_ = quad.kind;
    }
    quad_job job{{},
                 window_->pixels().pitch(),
                 size,
                 weights_,
                 reinterpret_cast<std::byte*>(out.sums.data()),
                 out.totals.data()};
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      job.corners[o] = window_->pixels().at(quad.each[o].first, row_.first);
    }
    filter_->loops->sum(job);
  }

private:
  struct axis_place {
    position first;
    std::size_t count;
    /// From the first sample to the output. It is a float so that equal phases compare equal.
    float offset;

    [[nodiscard]] bool is_like(const axis_place& other) const {
      return count == other.count &&
             bits_as<std::uint32_t>(offset) == bits_as<std::uint32_t>(other.offset);
    }
  };

  struct quad_columns {
    std::array<axis_place, quad_outputs> each;
    std::size_t width;
    /// The first of a run of quads that have the same weights.
    std::size_t kind;
  };

  static axis_place place(const frame_axis& axis, std::size_t output, double reach) {
    const source_span taps = axis.within(output, reach);
    return {taps.first, to_size(taps.end - taps.first),
            static_cast<float>(axis.place_of(output) - to_double(taps.first))};
  }

  void weigh_grid(const axis_place& column, const axis_place& row, grid_weights& grid) const {
    filter_->weigh(
        {static_cast<double>(column.offset) * unit_.x, static_cast<double>(row.offset) * unit_.y},
        {-unit_.x, -unit_.y}, column.count, row.count, grid);
  }

  void place_columns() {
    for (std::size_t q = 0; q < divide_up(area_.width, quad_outputs); ++q) {
      quad_columns& quad = quads_[q] = {{}, 1, q};
      bool is_like_last = q != 0;
      for (std::size_t o = 0; o < quad_outputs; ++o) {
        quad.each[o] =
            place(layout_->x, area_.x + (std::min)(q * quad_outputs + o, area_.width - 1),
                  filter_->reach().x / unit_.x);
        quad.width =
            round_up((std::max)(quad.width, quad.each[o].count), filter_->loops->column_step);
        is_like_last = is_like_last && quad.each[o].is_like(quads_[q - 1].each[o]);
      }
      if (is_like_last) {
        quad.kind = quads_[q - 1].kind;
      } else if (!filter_->is_radial()) {
        weigh_columns(quad);
      }
    }
    are_columns_placed_ = true;
  }

  [[nodiscard]] float* column_weights_of(const quad_columns& quad) const {
    return column_weights_ + quad.kind * quad_outputs * most_taps_;
  }

  void weigh_columns(const quad_columns& quad) const {
    grid_weights grid;
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      weigh_grid(quad.each[o], {0, 1, 0}, grid);
      for (std::size_t i = 0; i < quad.width; ++i) {
        column_weights_of(quad)[i * quad_outputs + o] = i < quad.each[o].count ? grid.across[i] : 0;
      }
    }
  }

  PHASEBLIT_NOINLINE void place_row(std::size_t y) {
    if (!are_columns_placed_) {
      place_columns();
    }
    row_ = place(layout_->y, area_.y + y, filter_->reach().y / unit_.y);
    row_number_ = y;
    weighed_kind_ = SIZE_MAX;
    if (!filter_->is_radial()) {
      grid_weights grid;
      weigh_grid({0, 1, 0}, row_, grid);
      for (std::size_t i = 0; i < row_.count * quad_outputs; ++i) {
        row_weights_[i] = grid.down[i / quad_outputs];
      }
    }
  }

  PHASEBLIT_NOINLINE void make_weights(const quad_columns& quad, footprint_size size) const {
    if (filter_->is_radial()) {
      grid_weights grid;
      for (std::size_t o = 0; o < quad_outputs; ++o) {
        weigh_grid(quad.each[o], row_, grid);
        for_each_weight(size, o, [&](std::size_t i, std::size_t j, float& weight) {
          weight = i < quad.each[o].count ? grid.at(i, j) : 0;
        });
      }
    } else {
      filter_->loops->cross(column_weights_of(quad), row_weights_, size, weights_);
    }
    for (std::size_t o = 0; window_->has_missing() && o < quad_outputs; ++o) {
      for_each_weight(size, o, [&](std::size_t i, std::size_t j, float& weight) {
        const bool is_missing =
            window_->is_missing(quad.each[o].first + to_position(i), row_.first + to_position(j));
        weight = is_missing ? 0 : weight;
      });
    }
    balance_lobes(size);
  }

  /// A negative total would push the history away from the samples, further at every frame.
  void balance_lobes(footprint_size size) const {
    quad_floats sums{};
    quad_floats sizes{};
    for (std::size_t at = 0; at < size.weights(); at += quad_outputs) {
      for (std::size_t o = 0; o < quad_outputs; ++o) {
        sums[o] += weights_[at + o];
        sizes[o] += std::fabs(weights_[at + o]);
      }
    }
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      const auto scale = static_cast<float>(
          negative_lobe_scale({static_cast<double>(sums[o]), static_cast<double>(sizes[o])}));
      if (scale < 1) {
        for_each_weight(size, o, [&](std::size_t, std::size_t, float& weight) {
          weight *= weight < 0 ? scale : 1;
        });
      }
    }
  }

  template <std::invocable<std::size_t, std::size_t, float&> Visit>
  void for_each_weight(footprint_size size, std::size_t output, const Visit& visit) const {
    for (std::size_t j = 0; j < size.rows; ++j) {
      for (std::size_t i = 0; i < size.columns; ++i) {
        visit(i, j, weights_[(j * size.columns + i) * quad_outputs + output]);
      }
    }
  }

  const footprint_filter* filter_;
  const sample_layout* layout_;
  point unit_;
  std::size_t most_taps_;
  /// A separable kernel's weights along each axis, and a quad's weights.
  float* column_weights_;
  float* row_weights_;
  float* weights_;

  const frame_window* window_ = nullptr;
  rect area_;
  std::array<quad_columns, resolved_tile_width / quad_outputs> quads_{};
  bool are_columns_placed_ = false;
  axis_place row_{};
  std::size_t row_number_ = SIZE_MAX;
  /// Whose weights `weights_` holds.
  std::size_t weighed_kind_ = SIZE_MAX;
};

} // namespace phaseblit::detail
