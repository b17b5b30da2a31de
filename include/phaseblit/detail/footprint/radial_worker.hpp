// Runs a direct plan over a rectangle, a tile at a time.
#pragma once

#include "quad_window.hpp"
#include "radial_plan.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace phaseblit::detail {

class direct_driver {
public:
  direct_driver(const direct_plan& plan, arena& scratch)
      : plan_(&plan), window_(plan.channels, plan.window_bytes, scratch),
        quads_(scratch.take<quad_place>(plan.tile_width / quad_outputs)),
        weight_count_(round_up(part_at(0, {0, plan.size.rows}).size.weights(), block_samples)),
        weights_(scratch.take<float>(weight_count_)),
        sums_(scratch.take<long_sum>(is_large() ? plan.tile_width * band_rows : 0)),
        results_(take_quad_tile(scratch, plan.tile_width)) {}

  void run(tile_source& source, tile_sink& sink, const rect& area) {
    std::fill_n(weights_, weight_count_, 0.0F);
    const std::size_t skip = area.x % quad_outputs;
    for_each_tile({area.x - skip, area.y, area.width + skip, area.height}, plan_->tile_width,
                  [&](const rect& piece) {
                    const patch columns = place_quads(piece);
                    if (is_large()) {
                      sum_in_slabs(source, piece, columns);
                    } else {
                      sum_whole(source, piece, columns);
                    }
                    const std::size_t unwanted = piece.x < area.x ? skip : 0;
                    write_quads(sink,
                                {piece.x + unwanted, piece.y, piece.width - unwanted, piece.height},
                                results_, unwanted, plan_->channels);
                  });
  }

private:
  /// What a quad's outputs have in common with those above and below.
  struct quad_place {
    std::size_t x;
    std::array<position, quad_outputs> first;
    std::array<double, quad_outputs> distances;
    /// Whether an edge takes weight from any of them.
    bool is_cut;
  };

  /// The same for a row of outputs.
  struct row_place {
    position first;
    std::size_t phase;
    tap_range weighted;
  };

  /// Four channels, and the weight.
  using long_sum = std::array<double, 5>;

  [[nodiscard]] bool is_large() const { return direct_plan::is_large(plan_->table); }
  [[nodiscard]] const radial_axis& across() const { return plan_->table.x; }
  [[nodiscard]] const radial_axis& down() const { return plan_->table.y; }
  [[nodiscard]] row_place place_row(std::size_t y) const {
    return {down().first(y), y % down().phases(), down().weighted(y)};
  }

  [[nodiscard]] direct_plan::part part_at(std::size_t column, tap_range rows) const {
    return {column,
            rows.begin,
            {(std::min)(plan_->size.columns - column, direct_plan::largest_part.columns),
             (std::min)(rows.size(), direct_plan::largest_part.rows)}};
  }

  /// Returns the source columns that they read. Outputs past the image repeat the last.
  patch place_quads(const rect& piece) {
    quad_count_ = divide_up(piece.width, quad_outputs);
    for (std::size_t i = 0; i < quad_count_; ++i) {
      quad_place& quad = quads_[i] = {piece.x + i * quad_outputs, {}, {}, false};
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

  /// `stored` may be null.
  quad_job job_for(const quad_place& quad, const row_place& row, const direct_plan::part& taps,
                   const float* stored) {
    quad_job job{{}, window_.pitch(), taps.size, stored, nullptr};
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      job.corners[o] =
          window_.at(quad.first[o] + to_position(taps.column), row.first + to_position(taps.row));
    }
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

  void sum_whole(tile_source& source, const rect& piece, patch columns) {
    const std::size_t cycle = plan_->stored_quads();
    for (std::size_t y = 0; y < piece.height; ++y) {
      const row_place row = place_row(piece.y + y);
      if (y % plan_->tile_height == 0) {
        const std::size_t last = piece.y + (std::min)(y + plan_->tile_height, piece.height) - 1;
        columns.y = row.first;
        columns.height = to_size(down().first(last) - row.first) + down().taps();
        window_.load(source, columns);
      }
      const direct_plan::part taps = part_at(0, row.weighted);
      const float* stored = plan_->stored(row.phase);
      const std::size_t skipped = footprint_size{taps.size.columns, taps.row}.weights();
      std::size_t turn = cycle != 0 ? piece.x / quad_outputs % cycle : 0;
      for (std::size_t i = 0; i < quad_count_; ++i, turn = turn + 1 < cycle ? turn + 1 : 0) {
        quad_job job =
            job_for(quads_[i], row, taps,
                    cycle != 0 ? stored + turn * plan_->size.weights() + skipped : nullptr);
        job.out = results_.row(y) + i * quad_outputs * quad_pixel_size;
        plan_->loops->sum(job);
      }
    }
  }

  /// Each slab is decoded once, and added into every output that it reaches. Slabs start at fixed
  /// rows, so that a sum does not depend on its tile.
  void sum_in_slabs(tile_source& source, const rect& piece, patch slab) {
    constexpr auto rows = to_position(direct_plan::slab_rows);
    std::fill_n(sums_, plan_->tile_width * band_rows, long_sum{});
    const row_place top = place_row(piece.y);
    const row_place bottom = place_row(piece.y + piece.height - 1);
    const position end = bottom.first + to_position(bottom.weighted.end);
    for (slab.y = top.first + to_position(top.weighted.begin); slab.y < end;
         slab.y += to_position(slab.height)) {
      slab.height = to_size((std::min)(rows - wrap(slab.y, rows), end - slab.y));
      window_.load(source, slab);
      for (std::size_t y = 0; y < piece.height; ++y) {
        const row_place row = place_row(piece.y + y);
        const auto tap_at = [&](position at) {
          return to_size(std::clamp(at - row.first, to_position(row.weighted.begin),
                                    to_position(row.weighted.end)));
        };
        add_rows(row, {tap_at(slab.y), tap_at(slab.y + to_position(slab.height))},
                 sums_ + y * plan_->tile_width);
      }
    }
    for (std::size_t y = 0; y < piece.height; ++y) {
      for (std::size_t i = 0; i < 4 * quad_count_ * quad_outputs; ++i) {
        const long_sum& sum = sums_[y * plan_->tile_width + i / 4];
        floats_in(results_, y)[i] = static_cast<float>(abs(sum[4]) > 0 ? sum[i % 4] / sum[4] : 0);
      }
    }
  }

  void add_rows(const row_place& row, tap_range rows, long_sum* sums) {
    std::array<float, 4 * quad_outputs> partial;
    std::array<float, 4 * quad_outputs> totals;
    for (std::size_t i = 0; rows.size() != 0 && i < quad_count_; ++i, sums += quad_outputs) {
      for (std::size_t column = 0; column < plan_->size.columns;
           column += direct_plan::largest_part.columns) {
        quad_job job = job_for(quads_[i], row, part_at(column, rows), nullptr);
        job.out = reinterpret_cast<std::byte*>(partial.data());
        job.totals = totals.data();
        plan_->loops->sum(job);
        for (std::size_t o = 0; o < quad_outputs; ++o) {
          for (std::size_t c = 0; c < 4; ++c) {
            sums[o][c] += static_cast<double>(partial[4 * o + c]);
          }
          sums[o][4] += static_cast<double>(totals[4 * o]);
        }
      }
    }
  }

  const direct_plan* plan_;
  quad_window window_;
  quad_place* quads_;
  std::size_t quad_count_ = 0;
  std::size_t weight_count_;
  float* weights_;
  long_sum* sums_;
  tile results_;
};

} // namespace phaseblit::detail
