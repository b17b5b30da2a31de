// Runs a radial table over a rectangle, a tile at a time.
#pragma once

#include "../core/arena.hpp"
#include "../core/extent.hpp"
#include "../image/edge.hpp"
#include "../lut/radial_table.hpp"
#include "../simd/loop_table.hpp"
#include "stage.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

struct radial_plan {

  std::size_t channels = 1;
  radial_table table;
  extent source;
  edge_modes edge;

  [[nodiscard]] std::size_t tile_width() const {
    return std::clamp<std::size_t>(static_cast<std::size_t>(4096 / table.x.scale()), 4, 256);
  }
  [[nodiscard]] std::size_t padded(std::size_t pixels) const { return in_blocks(pixels, channels); }
  [[nodiscard]] std::size_t source_pixels() const {
    return padded(static_cast<std::size_t>(static_cast<double>(tile_width()) * table.x.scale()) +
                  table.x.taps() + 2);
  }
};

/// Each source row is decoded once for a tile, and added into every output that it reaches. So
/// scratch does not grow with the footprint's height.
class radial_driver {
public:
  radial_driver(const radial_plan& plan, arena& scratch)
      : plan_(&plan), width_(plan.tile_width()),
        source_row_(scratch.take<float>(plan.source_pixels() * plan.channels)),
        spare_weights_(scratch.take<float>(plan.table.x.taps())),
        sums_(scratch.take<weighted_sum>(width_ * band_rows)),
        out_row_(take_tile(scratch, plan.padded(width_) * plan.channels * sizeof(float), 1)) {}

  void run(tile_source& source, tile_sink& sink, const rect& area) {
    for_each_tile(area, width_, [&](const rect& piece) {
      sum_tile(source, piece);
      write_tile(sink, piece);
    });
  }

private:
  struct weighted_sum {
    std::array<double, 4> channels;
    double weight;
  };

  struct tap_range {
    position begin;
    position end;
  };

  /// Positions [first, first + taps), less those that the edge mode gives no weight.
  static tap_range weighted_part(position first, std::size_t taps, std::size_t size,
                                 edge_mode edge) {
    const position end = first + to_position(taps);
    if (edge != edge_mode::renormalise) {
      return {first, end};
    }
    return {(std::max<position>)(first, 0), (std::min)(end, to_position(size))};
  }

  void sum_tile(tile_source& source, const rect& piece) {
    const radial_axis& across = plan_->table.x;
    const radial_axis& down = plan_->table.y;
    const position left = across.first(piece.x);
    const std::size_t span =
        plan_->padded(to_size(across.first(piece.x + piece.width - 1) - left) + across.taps());
    std::fill_n(sums_, width_ * piece.height, weighted_sum{});

    const position top = down.first(piece.y);
    const tap_range rows =
        weighted_part(top, to_size(down.first(piece.y + piece.height - 1) - top) + down.taps(),
                      plan_->source.height, plan_->edge.y);
    for (position y = rows.begin; y < rows.end; ++y) {
      source.read({left, y, span, 1}, {reinterpret_cast<std::byte*>(source_row_), 0});
      for (std::size_t row = 0; row < piece.height; ++row) {
        const position tap = y - down.first(piece.y + row);
        if (tap >= 0 && to_size(tap) < down.taps()) {
          add_row(piece, left, (piece.y + row) % down.phases(), to_size(tap), sums_ + row * width_);
        }
      }
    }
  }

  void add_row(const rect& piece, position left, std::size_t phase_y, std::size_t tap_y,
               weighted_sum* sums) {
    const radial_axis& across = plan_->table.x;
    const std::size_t channels = plan_->channels;
    for (std::size_t x = 0; x < piece.width; ++x) {
      const position first = across.first(piece.x + x);
      const float* weights =
          plan_->table.row((piece.x + x) % across.phases(), phase_y, tap_y, spare_weights_);
      const tap_range taps =
          weighted_part(first, across.taps(), plan_->source.width, plan_->edge.x);
      weighted_sum sum = sums[x];
      for (position at = taps.begin; at < taps.end; ++at) {
        const auto weight = static_cast<double>(weights[at - first]);
        const float* pixel = source_row_ + to_size(at - left) * channels;
        sum.weight += weight;
        for (std::size_t c = 0; c < channels; ++c) {
          sum.channels[c] += weight * static_cast<double>(pixel[c]);
        }
      }
      sums[x] = sum;
    }
  }

  void write_tile(tile_sink& sink, const rect& piece) {
    const std::size_t channels = plan_->channels;
    for (std::size_t row = 0; row < piece.height; ++row) {
      for (std::size_t i = 0; i < piece.width * channels; ++i) {
        const weighted_sum& sum = sums_[row * width_ + i / channels];
        const auto value =
            static_cast<float>(abs(sum.weight) > 0 ? sum.channels[i % channels] / sum.weight : 0);
        std::memcpy(out_row_.data + i * sizeof value, &value, sizeof value);
      }
      sink.write({piece.x, piece.y + row, piece.width, 1}, out_row_);
    }
  }

  const radial_plan* plan_;
  std::size_t width_;
  float* source_row_;
  float* spare_weights_;
  weighted_sum* sums_;
  tile out_row_;
};

} // namespace phaseblit::detail
