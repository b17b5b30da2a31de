// Working pixels as the footprint loops take and give them: four floats each.
#pragma once

#include "../base/arena.hpp"
#include "../base/assertions.hpp"
#include "../formats/gather.hpp"
#include "../pixels/channel_map.hpp"
#include "../pixels/engine.hpp"
#include "../pixels/stage.hpp"
#include "../simd/footprint_table.hpp"
#include "../simd/scalar.hpp"
#include "../weights/radial/radial_axis.hpp"

#include <array>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

using working_pixel = std::array<float, 4>;

/// Divides colour by alpha, which is last, as the encoder does.
inline working_pixel unweighed(working_pixel pixel) {
  const scalar::floats alpha{pixel[3]};
  const float divisor = scalar::as_divisor(alpha).v;
  for (float& channel : pixel) {
    channel /= divisor;
  }
  pixel[3] = scalar::unweigh(alpha, {true, alpha, {}, {}}).v;
  return pixel;
}

/// A decoded rectangle of a source. The floats that a pixel has no channel for hold anything.
class quad_window {
public:
  /// Unless `order` is null, it takes pixels to four floats in another order.
  quad_window(std::size_t channels, std::size_t capacity, arena& scratch,
              const channel_map* order = nullptr)
      : channels_(channels), capacity_(capacity), order_(order),
        memory_(scratch.take<std::byte>(capacity)),
        packed_(take_tile(scratch, staged_pixels * channels * sizeof(float),
                          is_direct() ? 0 : band_rows)) {}

  static std::size_t bytes_for(std::size_t width, std::size_t height) {
    return saturating_product(pitch_for(width), height);
  }
  [[nodiscard]] bool can_hold(const source_area& area) const {
    return area.width < capacity_ && bytes_for(area.width, area.height) <= capacity_;
  }

  /// Positions are counted from the corner of `frame`.
  void load(tile_source& source, source_area area, const rect& frame = {}) {
    PHASEBLIT_ASSERT(can_hold(area));
    area_ = area;
    area.x += to_position(frame.x);
    area.y += to_position(frame.y);
    pixels_ = {memory_, to_position(pitch_for(area.width))};
    if (is_direct()) {
      source.read(area, pixels_);
      return;
    }
    for_each_part(area, {staged_pixels, band_rows},
                  [&](const source_area& part, std::size_t x, std::size_t y) {
                    source.read(part, packed_);
                    const tile out = pixels_.from(x * quad_pixel_size, y);
                    if (order_ != nullptr) {
                      order_->apply(packed_, out, quad_pixel_size, part.width, part.height);
                    } else {
                      copy_pixels({packed_, to_position(channels_ * sizeof(float)), out,
                                   quad_pixel_size, quad_pixel_size, part.width, part.height});
                    }
                  });
  }

  [[nodiscard]] const source_area& area() const { return area_; }
  [[nodiscard]] const_tile pixels() const { return pixels_; }
  [[nodiscard]] position pitch() const { return pixels_.pitch; }
  [[nodiscard]] std::byte* at(position x, position y) const {
    PHASEBLIT_ASSERT(to_size(x - area_.x) < area_.width && to_size(y - area_.y) < area_.height);
    return pixels_.row(to_size(y - area_.y)) + to_size(x - area_.x) * quad_pixel_size;
  }

private:
  static constexpr std::size_t staged_pixels = 128;

  [[nodiscard]] bool is_direct() const {
    return channels_ == 4 && (order_ == nullptr || order_->is_plain(quad_pixel_size));
  }

  static std::size_t pitch_for(std::size_t width) {
    return in_blocks(width, 4) * quad_pixel_size + cache_line;
  }

  std::size_t channels_;
  std::size_t capacity_;
  const channel_map* order_;
  std::byte* memory_;
  tile packed_;
  source_area area_;
  tile pixels_;
};

/// The part that all engines share which make four floats for each pixel: it cuts a region into
/// tiles that start at whole quads, and packs their results for the sink.
class quad_worker {
public:
  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) {
    source.seek(to_position(z));
    const std::size_t skip = region.x % quad_outputs;
    for_each_tile(
        {region.x - skip, region.y, region.width + skip, region.height}, width_,
        [&](const rect& tile_area) {
          fill(source, tile_area, z, results_);
          const std::size_t unwanted = tile_area.x < region.x ? skip : 0;
          write(sink,
                {tile_area.x + unwanted, tile_area.y, tile_area.width - unwanted, tile_area.height},
                unwanted);
        },
        rows_);
  }

protected:
  quad_worker(std::size_t channels, extent tile_size, arena& scratch)
      : channels_(channels), width_(tile_size.width), rows_(tile_size.height),
        results_(take_tile(scratch, in_blocks(width_, 1) * quad_pixel_size, rows_)) {
    PHASEBLIT_ASSERT(width_ % quad_outputs == 0 && rows_ <= band_rows);
  }
  quad_worker(const quad_worker&) = default;
  quad_worker& operator=(const quad_worker&) = default;
  ~quad_worker() = default;

  /// `results` has room for whole quads.
  virtual void fill(tile_source& source, const rect& tile_area, std::size_t z, tile results) = 0;

private:
  /// The results for `area` start `skip` pixels along the tile.
  void write(tile_sink& sink, const rect& area, std::size_t skip) const {
    const std::size_t size = channels_ * sizeof(float);
    for (std::size_t y = 0; y < area.height; ++y) {
      std::byte* row = results_.row(y);
      for (std::size_t x = 0; (channels_ != 4 || skip != 0) && x < area.width; ++x) {
        std::memmove(row + x * size, row + (x + skip) * quad_pixel_size, quad_pixel_size);
      }
      // Padding is encoded too, and stale bytes there could be slow denormals.
      std::memset(row + area.width * size, 0,
                  (in_blocks(area.width, channels_) - area.width) * size);
    }
    sink.write(area, results_);
  }

  std::size_t channels_;
  std::size_t width_;
  std::size_t rows_;
  tile results_;
};

/// The sums of a footprint that is too large to weigh at once: four channels, and then the weight.
struct long_sum {
  std::array<double, 5> sums{};

  /// Runs `job`, and adds output o to `into[o * step]`.
  static void add_quad(const footprint_loops& loops, quad_job job, long_sum* into,
                       std::size_t step) {
    std::array<working_pixel, quad_outputs> partial;
    std::array<float, 4 * quad_outputs> totals;
    job.out = reinterpret_cast<std::byte*>(partial.data());
    job.totals = totals.data();
    loops.sum(job);
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      into[o * step].add(partial[o], totals[4 * o]);
    }
  }

  void add(const working_pixel& colour, float weight) {
    for (std::size_t c = 0; c < colour.size(); ++c) {
      sums[c] += static_cast<double>(colour[c]);
    }
    sums[4] += static_cast<double>(weight);
  }

  [[nodiscard]] working_pixel mean() const {
    const double share = abs(sums[4]) > 1e-30 ? 1 / sums[4] : 0;
    const auto channel = [&](std::size_t c) { return static_cast<float>(sums[c] * share); };
    return {channel(0), channel(1), channel(2), channel(3)};
  }
};

/// Zeroes the weights of one output of a quad outside `columns` and `rows`.
inline void keep_weights(float* weights, footprint_size size, std::size_t output, tap_range columns,
                         tap_range rows) {
  if (columns.size() == size.columns && rows.size() == size.rows) {
    return;
  }
  for (std::size_t row = 0; row < size.rows; ++row) {
    for (std::size_t column = 0; column < size.columns; ++column) {
      if (!rows.holds(row) || !columns.holds(column)) {
        weights[(row * size.columns + column) * quad_outputs + output] = 0;
      }
    }
  }
}

} // namespace phaseblit::detail
