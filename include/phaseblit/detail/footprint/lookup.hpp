// Weighs the footprints of samples: one of any size, or many small ones at once.
#pragma once

#include "footprint_filter.hpp"
#include "footprint_list.hpp"
#include "quad_window.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <span>

namespace phaseblit::detail {

using working_pixel = std::array<float, 4>;

/// It lives on the stack for the length of a call.
class lookup {
public:
  lookup(const footprint_filter& with, const pixel_decoder& decoder)
      : filter_(&with), decoder_(&decoder), footprints_(decoder) {}

  /// One footprint of any size. It is cut into slabs of rows, and a slab is weighed as a quad whose
  /// four outputs each take a quarter of its rows.
  working_pixel one(const const_image_view& view, point centre, const ellipse& shape) {
    if (is_lost(view, centre)) {
      return decoder_->border;
    }
    const point reach = filter_->reach_of(shape);
    const axis_taps columns{centre.x, reach.x};
    const axis_taps rows{centre.y, reach.y};
    const std::size_t widest = round_up((std::max<std::size_t>)(columns.count, 1), 4);
    const std::size_t quarter = rows.count > 4 && 2 * widest <= widest_slab ? 2 : 1;
    long_sum sums;
    for (std::size_t top = 0; top < rows.count; top += 4 * quarter) {
      const point from_top{columns.offset, rows.offset - static_cast<double>(top)};
      const tap_range crossed = crossed_columns(shape, from_top, 4 * quarter, widest);
      for (std::size_t left = crossed.begin; left < crossed.end; left += widest_slab) {
        quad_footprint quad;
        quad.size = {(std::min)(crossed.end - left, widest_slab), quarter};
        for (std::size_t o = 0; o < quad_outputs; ++o) {
          quad.set(o, columns.first + to_position(left),
                   rows.first + to_position(top + o * quarter),
                   {from_top.x - static_cast<double>(left),
                    from_top.y - static_cast<double>(o * quarter)},
                   shape);
        }
        add_slab(view, quad, sums);
      }
    }
    return sums.mean();
  }

  /// Many footprints of the kernel's own size. `out` is padded to whole quads.
  void many(const const_image_view& view, std::span<const point> centres, std::byte* out) {
    const std::size_t taps = unit_taps();
    const footprint_size size{round_up(taps, 4), taps};
    const std::size_t at_once = (std::min)(footprint_list::capacity / size.weights() * quad_outputs,
                                           footprint_list::most_footprints);
    for (std::size_t done = 0; done < centres.size(); done += (std::max<std::size_t>)(at_once, 1)) {
      if (at_once == 0) {
        std::memcpy(out + done * quad_pixel_size, one(view, centres[done], {}).data(),
                    quad_pixel_size);
      } else {
        round(view, centres.subspan(done, (std::min)(at_once, centres.size() - done)), size,
              out + done * quad_pixel_size);
      }
    }
  }

private:
  static constexpr std::size_t widest_slab = footprint_list::capacity / quad_outputs;

  [[nodiscard]] bool is_lost(const const_image_view& view, point at) const {
    const auto is_outside = [](double x, std::size_t size, edge_mode edge) {
      return edge == edge_mode::renormalise && !(x >= 0 && x < static_cast<double>(size));
    };
    return !is_finite(at) || is_outside(at.x, view.width(), decoder_->edge.x) ||
           is_outside(at.y, view.height(), decoder_->edge.y);
  }

  /// A kernel that is zero at its radius needs no tap there.
  [[nodiscard]] double unit_reach() const {
    return filter_->radius() + (filter_->has_rim() ? 1e-9 : -0x1p-21);
  }
  [[nodiscard]] std::size_t unit_taps() const {
    return static_cast<std::size_t>(2 * unit_reach()) + 1;
  }

  /// A long, slanting ellipse crosses only part of its box in `height` rows.
  [[nodiscard]] tap_range crossed_columns(const ellipse& shape, point offset, std::size_t height,
                                          std::size_t widest) const {
    if (widest <= 8) {
      return {0, widest};
    }
    const symmetric_matrix& s = shape.from_circle;
    const double tall = s.xy * s.xy + s.yy * s.yy;
    const double slope = s.xy * (s.xx + s.yy) / tall;
    const double half_rows = static_cast<double>(height - 1) / 2;
    const double middle = offset.x + slope * (half_rows - offset.y);
    const double half = filter_->radius() * (filter_->is_radial() ? 1.001 : 1.415) *
                            (s.xx * s.yy - s.xy * s.xy) / std::sqrt(tall) +
                        abs(slope) * half_rows;
    const auto column = [&](double at) {
      return static_cast<std::size_t>(std::clamp(at, 0.0, static_cast<double>(widest - 1)));
    };
    const std::size_t begin = column(middle - half);
    return {begin, begin + (std::min)(round_up(column(middle + half) + 1 - begin, 4), widest)};
  }

  void pad_weights(std::size_t count) {
    std::fill(weights_.data() + count, weights_.data() + round_up(count, block_samples), 0.0F);
    std::fill(spare_.data() + count, spare_.data() + round_up(count, block_samples), 0.0F);
  }

  void add_slab(const const_image_view& view, const quad_footprint& quad, long_sum& sums) {
    footprints_.start(view, {quad.size.columns, quad_outputs * quad.size.rows});
    footprints_.add(quad.x[0], quad.y[0]);
    footprints_.decode();
    pad_weights(quad.size.weights());
    filter_->weigh(quad, weights_.data(), spare_.data());
    quad_job job{{}, footprints_[0].pitch, quad.size, weights_.data(), nullptr};
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      job.corners[o] = footprints_[0].row(o * quad.size.rows);
    }
    if (!footprints_.is_inside(0)) {
      renormalise(quad, view.size(), decoder_->edge, weights_.data());
    }
    long_sum::add_quad(*filter_->loops, job, &sums, 0);
  }

  void round(const const_image_view& view, std::span<const point> centres, footprint_size size,
             std::byte* out) {
    const std::size_t quads = divide_up(centres.size(), quad_outputs);
    const double reach = unit_reach();
    std::array<quad_footprint, footprint_list::most_footprints / quad_outputs> placed;
    unsigned lost = 0;
    footprints_.start(view, size);
    for (std::size_t i = 0; i < quads * quad_outputs; ++i) {
      const bool is_real = i < centres.size() && !is_lost(view, centres[i]);
      lost |= is_real ? 0 : 1U << i;
      const axis_taps columns{is_real ? centres[i].x : 0, reach};
      const axis_taps rows{is_real ? centres[i].y : 0, reach};
      quad_footprint& quad = placed[i / quad_outputs];
      quad.x[i % quad_outputs] = columns.first;
      quad.y[i % quad_outputs] = rows.first;
      quad.u.start[i % quad_outputs] = static_cast<float>(columns.offset);
      quad.v.start[i % quad_outputs] = static_cast<float>(rows.offset);
      footprints_.add(columns.first, rows.first);
    }
    footprints_.decode();
    weigh_unstretched({placed.data(), quads}, size);
    for (std::size_t q = 0; q < quads; ++q) {
      float* weights = weights_.data() + q * size.weights();
      quad_job job{
          {}, footprints_[0].pitch, size, weights, out + q * quad_outputs * quad_pixel_size};
      bool is_inside = true;
      for (std::size_t o = 0; o < quad_outputs; ++o) {
        job.corners[o] = footprints_[q * quad_outputs + o].data;
        is_inside = is_inside && footprints_.is_inside(q * quad_outputs + o);
      }
      if (!is_inside) {
        renormalise(placed[q], view.size(), decoder_->edge, weights);
      }
      filter_->loops->sum(job);
    }
    for (std::size_t i = 0; lost != 0; ++i, lost >>= 1) {
      if ((lost & 1) != 0) {
        std::memcpy(out + i * quad_pixel_size, decoder_->border.data(), quad_pixel_size);
      }
    }
  }

  /// The kernel is evaluated once for them all: if it is separable, along just one row and column.
  void weigh_unstretched(std::span<quad_footprint> quads, footprint_size size) {
    constexpr quad_floats still{};
    constexpr quad_floats steps{-1, -1, -1, -1};
    const footprint_loops& loops = *filter_->loops;
    const bool radial = filter_->is_radial();
    const std::size_t line = size.columns * quad_outputs;
    const std::size_t each = radial ? size.weights() : 2 * line;
    float* values = radial ? weights_.data() : spare_.data();
    for (std::size_t q = 0; q < quads.size(); ++q) {
      quads[q].size = size;
      const tap_ramp u{quads[q].u.start, steps, still};
      const tap_ramp v{quads[q].v.start, radial ? still : steps, radial ? steps : still};
      loops.place_taps(u, v, {size.columns, radial ? size.rows : 1}, values + q * each,
                       radial ? nullptr : values + q * each + line);
    }
    pad_weights(quads.size() * each);
    filter_->evaluate(radial, values, quads.size() * each);
    for (std::size_t q = 0; !radial && q < quads.size(); ++q) {
      loops.cross(values + q * each, values + q * each + line, size,
                  weights_.data() + q * size.weights());
    }
  }

  const footprint_filter* filter_;
  const pixel_decoder* decoder_;
  footprint_list footprints_;
  alignas(cache_line) std::array<float, footprint_list::capacity> weights_;
  alignas(cache_line) std::array<float, footprint_list::capacity> spare_;
};

} // namespace phaseblit::detail
