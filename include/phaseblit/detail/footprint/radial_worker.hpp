// Makes the tiles of a radial blit by weighing each output's whole footprint.
#pragma once

#include "quad_window.hpp"
#include "radial_plan.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

class radial_worker final : public quad_worker {
public:
  radial_worker(const radial_footprints& plan, arena& scratch)
      : quad_worker(plan.channels, {plan.tile_width, band_rows}, scratch), plan_(&plan),
        window_(plan.channels, plan.window_bytes, scratch),
        quads_(scratch.take<quad_place>(plan.tile_width / quad_outputs)),
        weights_(scratch.take_zeros<float>(
            round_up(part_at(0, {0, plan.size.rows}).size.weights(), block_samples))),
        sums_(scratch.take<long_sum>(is_large() ? plan.tile_width * band_rows : 0)) {}

private:
  void fill(tile_source& source, const rect& tile_area, std::size_t /*z*/, tile results) override {
    const source_area columns = place_quads(tile_area);
    if (is_large()) {
      sum_in_slabs(source, tile_area, columns, results);
    } else {
      sum_whole(source, tile_area, columns, results);
    }
  }

  /// Where a quad lies along x: its first output, and each output's first source column and
  /// distance from it. These are the same in every row, so they are found once for a tile.
  struct quad_place {
    std::size_t x;
    std::array<position, quad_outputs> first;
    std::array<double, quad_outputs> distances;
    /// Whether an edge takes weight from any of them.
    bool is_cut;
  };

  /// Where a row of outputs lies along y: its first source row, its phase, and the taps that count.
  struct row_place {
    position first;
    std::size_t phase;
    tap_range weighted;
  };

  [[nodiscard]] bool is_large() const { return radial_footprints::is_large(plan_->table); }
  [[nodiscard]] const radial_axis& across() const { return plan_->table.x; }
  [[nodiscard]] const radial_axis& down() const { return plan_->table.y; }
  [[nodiscard]] row_place place_row(std::size_t y) const {
    return {down().first(y), y % down().phases(), down().weighted(y)};
  }

  [[nodiscard]] radial_footprints::part part_at(std::size_t column, tap_range rows) const {
    return {column,
            rows.begin,
            {(std::min)(plan_->size.columns - column, radial_footprints::largest_part.columns),
             (std::min)(rows.size(), radial_footprints::largest_part.rows)}};
  }

  /// Returns the source columns that they read. Outputs past the image repeat the last.
  source_area place_quads(const rect& tile_area) {
    quad_count_ = divide_up(tile_area.width, quad_outputs);
    for (std::size_t i = 0; i < quad_count_; ++i) {
      quad_place& quad = quads_[i] = {tile_area.x + i * quad_outputs, {}, {}, false};
      for (std::size_t o = 0; o < quad_outputs; ++o) {
        const std::size_t x = (std::min)(quad.x + o, across().outputs() - 1);
        quad.first[o] = across().first(x);
        quad.distances[o] = across().distance(x % across().phases(), 0);
        quad.is_cut = quad.is_cut || across().weighted(x).size() != across().taps();
      }
    }
    const position left = quads_[0].first.front();
    return {left, 0, to_size(quads_[quad_count_ - 1].first.back() - left) + plan_->size.columns, 0};
  }

  [[nodiscard]] quad_job job_without_weights(const quad_place& quad, const row_place& row,
                                             const radial_footprints::part& taps) const {
    quad_job job{{}, window_.pitch(), taps.size, nullptr, nullptr};
    PHASEBLIT_UNROLL
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      job.corners[o] =
          window_.at(quad.first[o] + to_position(taps.column), row.first + to_position(taps.row));
    }
    return job;
  }

  /// `stored` may be null.
  quad_job job_for(const quad_place& quad, const row_place& row,
                   const radial_footprints::part& taps, const float* stored) {
    quad_job job = job_without_weights(quad, row, taps);
    job.weights = stored;
    if (stored != nullptr && !quad.is_cut) {
      return job;
    }
    job.weights = weights_;
    if (stored != nullptr) {
      std::copy_n(stored, taps.size.weights(), weights_);
    } else {
      plan_->compute(quad.x, quad.distances, row.phase, taps, weights_);
    }
    for (std::size_t o = 0; quad.is_cut && o < quad_outputs; ++o) {
      const tap_range kept = across().weighted(quad.x + o);
      const auto in_part = [&](std::size_t tap) {
        return std::clamp(tap, taps.column, taps.column + taps.size.columns) - taps.column;
      };
      keep_weights(weights_, taps.size, o, {in_part(kept.begin), in_part(kept.end)},
                   {0, taps.size.rows});
    }
    return job;
  }

  void sum_whole(tile_source& source, const rect& tile_area, source_area columns, tile results) {
    const std::size_t cycle = plan_->stored_quads();
    for (std::size_t y = 0; y < tile_area.height; ++y) {
      const row_place row = place_row(tile_area.y + y);
      if (y % plan_->tile_height == 0) {
        const std::size_t last =
            tile_area.y + (std::min)(y + plan_->tile_height, tile_area.height) - 1;
        columns.y = row.first;
        columns.height = to_size(down().first(last) - row.first) + down().taps();
        window_.load(source, columns);
      }
      const radial_footprints::part taps = part_at(0, row.weighted);
      const float* stored = plan_->stored(row.phase);
      const std::size_t skipped = footprint_size{taps.size.columns, taps.row}.weights();
      std::size_t turn = cycle != 0 ? tile_area.x / quad_outputs % cycle : 0;
      const polynomial_curve& curve = plan_->table.field.curve();
      const bool is_smooth = cycle == 0 && plan_->loops->can_sum_smooth(curve, taps.size);
      for (std::size_t i = 0; i < quad_count_; ++i, turn = turn + 1 < cycle ? turn + 1 : 0) {
        std::byte* out = results.row(y) + i * quad_outputs * quad_pixel_size;
        if (is_smooth && !quads_[i].is_cut) {
          quad_job job = job_without_weights(quads_[i], row, taps);
          job.out = out;
          const auto [u, v] = plan_->ramps(quads_[i].distances, row.phase, taps);
          plan_->loops->sum_smooth(job, {curve.pieces.data(), &u, &v});
          continue;
        }
        quad_job job =
            job_for(quads_[i], row, taps,
                    cycle != 0 ? stored + turn * plan_->size.weights() + skipped : nullptr);
        job.out = out;
        plan_->loops->sum(job);
      }
    }
  }

  /// Each slab is decoded once, and added into every output that it reaches. Slabs start at fixed
  /// rows, so that a sum does not depend on its tile.
  void sum_in_slabs(tile_source& source, const rect& tile_area, source_area slab, tile results) {
    constexpr auto rows = to_position(radial_footprints::slab_rows);
    std::fill_n(sums_, plan_->tile_width * band_rows, long_sum{});
    const row_place top = place_row(tile_area.y);
    const row_place bottom = place_row(tile_area.y + tile_area.height - 1);
    const position end = bottom.first + to_position(bottom.weighted.end);
    for (slab.y = top.first + to_position(top.weighted.begin); slab.y < end;
         slab.y += to_position(slab.height)) {
      slab.height = to_size((std::min)(rows - wrap(slab.y, rows), end - slab.y));
      window_.load(source, slab);
      for (std::size_t y = 0; y < tile_area.height; ++y) {
        const row_place row = place_row(tile_area.y + y);
        const auto tap_at = [&](position at) {
          return to_size(std::clamp(at - row.first, to_position(row.weighted.begin),
                                    to_position(row.weighted.end)));
        };
        add_rows(row, {tap_at(slab.y), tap_at(slab.y + to_position(slab.height))},
                 sums_ + y * plan_->tile_width);
      }
    }
    for (std::size_t y = 0; y < tile_area.height; ++y) {
      for (std::size_t x = 0; x < quad_count_ * quad_outputs; ++x) {
        std::memcpy(results.row(y) + x * quad_pixel_size,
                    sums_[y * plan_->tile_width + x].mean().data(), quad_pixel_size);
      }
    }
  }

  void add_rows(const row_place& row, tap_range rows, long_sum* sums) {
    for (std::size_t i = 0; rows.size() != 0 && i < quad_count_; ++i, sums += quad_outputs) {
      for (std::size_t column = 0; column < plan_->size.columns;
           column += radial_footprints::largest_part.columns) {
        long_sum::add_quad(*plan_->loops, job_for(quads_[i], row, part_at(column, rows), nullptr),
                           sums, 1);
      }
    }
  }

  const radial_footprints* plan_;
  quad_window window_;
  quad_place* quads_;
  std::size_t quad_count_ = 0;

  float* weights_;
  long_sum* sums_;
};

} // namespace phaseblit::detail
