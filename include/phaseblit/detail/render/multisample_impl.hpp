// Every pixel has the same footprint, in which each row of pixels is a row for each sample.
#pragma once

#include "../../render/multisample.hpp"
#include "../footprint/footprint_filter.hpp"
#include "../pixels/view_source.hpp"
#include "resolving.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

namespace phaseblit {
namespace detail {

struct multisample_plan {
  image_shape samples;
  const footprint_loops* loops;
  /// In pixels, to each side.
  std::size_t margin = 0;
  footprint_size size = {};
  buffer<float> weights = {};

  status weigh(const footprint_filter& with, std::span<const point> positions,
               const allocator& memory) {
    for (const point at : positions) {
      margin = (std::max)(margin,
                          static_cast<std::size_t>((std::max)(with.reach().x + abs(at.x - 0.5),
                                                              with.reach().y + abs(at.y - 0.5))));
    }
    const std::size_t side = 2 * margin + 1;
    size = {round_up(side, 4), side * positions.size()};
    PHASEBLIT_TRY(weights.allocate(size.weights(), memory));
    weight_total total;
    const double first = to_double(margin) + 0.5;
    for (std::size_t s = 0; s < positions.size(); ++s) {
      grid_weights grid;
      with.weigh({first - positions[s].x, first - positions[s].y}, {-1, -1}, side, side, grid);
      for (std::size_t j = 0; j < side; ++j) {
        for (std::size_t i = 0; i < size.columns; ++i) {
          const float weight = i < side ? grid.at(i, j) : 0;
          std::fill_n(&weights[((j * positions.size() + s) * size.columns + i) * quad_outputs],
                      quad_outputs, weight);
          total.add(static_cast<double>(weight));
        }
      }
    }
    return total.check_usable();
  }
};

class multisample_worker final : public quad_worker, tile_source {
public:
  multisample_worker(const multisample_plan& plan, arena& scratch)
      : quad_worker(plan.samples.format.channels(), {resolved_tile_width, band_rows}, scratch),
        plan_(&plan), count_(plan.samples.size.depth),
        height_(std::clamp<std::size_t>(256 / count_, 1, band_rows)),
        window_(plan.samples.format.channels(),
                quad_window::bytes_for(resolved_tile_width + plan.size.columns,
                                       (height_ - 1) * count_ + plan.size.rows),
                scratch),
        cut_weights_(scratch.take<float>(plan.size.weights())) {}

private:
  void fill(tile_source& source, const rect& tile_area, std::size_t /*z*/, tile results) override {
    const position margin = to_position(plan_->margin);
    const position count = to_position(count_);
    slices_ = &source;
    for (std::size_t row = 0; row < tile_area.height; ++row) {
      const position top = to_position(tile_area.y + row) - margin;
      const position left = to_position(tile_area.x) - margin;
      if (row % height_ == 0) {
        window_.load(
            *this,
            {left, top * count, round_up(tile_area.width, quad_outputs) + plan_->size.columns,
             ((std::min)(height_, tile_area.height - row) - 1) * count_ + plan_->size.rows});
      }
      for (std::size_t x = 0; x < tile_area.width; x += quad_outputs) {
        const std::byte* corner = window_.at(left + to_position(x), top * count);
        plan_->loops->sum({{corner, corner + quad_pixel_size, corner + 2 * quad_pixel_size,
                            corner + 3 * quad_pixel_size},
                           window_.pitch(),
                           plan_->size,
                           weights_at(left + to_position(x), top),
                           results.row(row) + x * quad_pixel_size});
      }
    }
  }

  /// The window reads the slices as one image, with the samples of each row of pixels interleaved.
  void read(const source_area& area, tile out) override {
    const position count = to_position(count_);
    for (std::size_t row = 0; row < (std::min)(count_, area.height); ++row) {
      const position sample = wrap(area.y + to_position(row), count);
      slices_->seek(sample);
      slices_->read({area.x, (area.y + to_position(row) - sample) / count, area.width,
                     divide_up(area.height - row, count_)},
                    {out.row(row), out.pitch * count});
    }
  }

  /// There are no samples outside the image.
  const float* weights_at(position left, position top) {
    const footprint_size size = plan_->size;
    const extent image = plan_->samples.size;
    const tap_range rows = weighted_taps(top * to_position(count_), size.rows,
                                         image.height * count_, edge_mode::renormalise);
    if (rows.size() == size.rows && left >= 0 &&
        to_size(left) + size.columns + quad_outputs <= image.width) {
      return plan_->weights.data();
    }
    std::copy(plan_->weights.begin(), plan_->weights.end(), cut_weights_);
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      keep_weights(
          cut_weights_, size, o,
          weighted_taps(left + to_position(o), size.columns, image.width, edge_mode::renormalise),
          rows);
    }
    return cut_weights_;
  }

  const multisample_plan* plan_;
  std::size_t count_;
  /// The rows of outputs that one window serves.
  std::size_t height_;
  tile_source* slices_ = nullptr;
  quad_window window_;
  float* cut_weights_;
};

} // namespace detail

PHASEBLIT_API status resolve_multisampled(const const_image_view& samples,
                                          std::span<const point> positions,
                                          const image_view& destination, const filter& with,
                                          const resolve_options& options) {
  using namespace detail;
  const auto is_in_pixel = [](point at) { return is_within(at.x, 0, 1) && is_within(at.y, 0, 1); };
  PHASEBLIT_TRY(check_source_and_destination(samples, destination));
  PHASEBLIT_TRY(check_output(samples.format(), destination, blit_options_of(options)));
  PHASEBLIT_REQUIRE(
      samples.width() == destination.width() && samples.height() == destination.height(),
      status_code::shape_mismatch, "the samples and the destination differ in width or height");
  PHASEBLIT_REQUIRE(
      positions.size() == samples.depth() && positions.size() <= 256, status_code::shape_mismatch,
      "there is not one position for each slice of the samples, or there are more than 256");
  PHASEBLIT_REQUIRE(std::all_of(positions.begin(), positions.end(), is_in_pixel),
                    "a position is not between 0 and 1");
  footprint_filter weigher;
  PHASEBLIT_TRY(weigher.build(with, std::sqrt(to_double(positions.size())), options));
  multisample_plan plan{samples.shape(), &footprint_loops_for(options.simd)};
  PHASEBLIT_TRY(plan.weigh(weigher, positions, options.memory));
  return pipeline{route_between(samples.format(), destination.format()), blit_options_of(options),
                  engine::borrowing<multisample_worker>(plan)}
      .run(samples, destination);
}

} // namespace phaseblit
