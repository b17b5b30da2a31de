// A radial blit that weighs each output's whole footprint: its tiles and its weights.
#pragma once

#include "../pixels/filter_job.hpp"
#include "../simd/dispatch.hpp"
#include "../simd/footprint_table.hpp"
#include "../weights/radial/radial_table.hpp"
#include "quad_window.hpp"

#include <array>
#include <cstddef>
#include <numeric>
#include <utility>

namespace phaseblit::detail {

class radial_footprints {
public:
  /// The most taps that floats sum at once. A larger footprint goes in slabs of rows.
  static constexpr footprint_size largest_part{64, 64};
  static constexpr std::size_t slab_rows = 16;

  /// Quads start at multiples of four outputs, so they have phases too.
  static std::size_t quad_phases(const radial_axis& x) {
    return x.phases() / std::gcd(x.phases(), quad_outputs);
  }
  /// With the widest vectors.
  static footprint_size size_of(const radial_table& of) {
    return {round_up(of.x.taps(), 4), of.y.taps()};
  }
  static bool is_large(const radial_table& of) {
    return of.x.taps() > largest_part.columns || of.y.taps() > largest_part.rows;
  }
  /// Whether the weights are worked out while planning, or else as they are used.
  static bool stores(const radial_table& of) {
    return !is_large(of) &&
           quad_phases(of.x) * of.y.phases() <= most_stored / size_of(of).weights();
  }

  /// It takes the table over.
  PHASEBLIT_COLD status build(const filter_job& job, radial_table& weights,
                              engine_facts& /*facts*/) {
    table = std::move(weights);
    channels = job.channels;
    loops = &footprint_loops_for(job.loops->level);
    size = {round_up(table.x.taps(), loops->column_step), table.y.taps()};
    choose_tile();
    if (!stores(table)) {
      return {};
    }
    const std::size_t across = quad_phases(table.x);
    const std::size_t quads = across * table.y.phases();
    PHASEBLIT_TRY(stored_.allocate(quads * size.weights(), job.memory));
    for (std::size_t i = 0; i < quads; ++i) {
      compute_exactly(i % across * quad_outputs, i / across, {0, 0, size},
                      stored_.data() + i * size.weights());
    }
    return {};
  }

  [[nodiscard]] source_area source_of(const rect& region) const {
    const std::size_t last =
        (std::min)(round_up(region.x + region.width, quad_outputs), table.x.outputs()) - 1;
    return area_of({table.x.first(region.x - region.x % quad_outputs),
                    table.x.first(last) + to_position(size.columns)},
                   {table.y.first(region.y),
                    table.y.first(region.y + region.height - 1) + to_position(size.rows)});
  }

  /// Taps from column `column` and row `row` of a footprint.
  struct part {
    std::size_t column;
    std::size_t row;
    footprint_size size;
  };

  /// The weights of `stored_quads()` quads in turn, for the rows of a phase.
  [[nodiscard]] const float* stored(std::size_t phase_y) const {
    return stored_.data() + phase_y * stored_quads() * size.weights();
  }
  /// 0 if they are not stored.
  [[nodiscard]] std::size_t stored_quads() const {
    return stored_.empty() ? 0 : quad_phases(table.x);
  }

  /// Where the taps of a quad lie under the kernel, across and down. `distances` are from the first
  /// tap of each output.
  [[nodiscard]] std::array<tap_ramp, 2> ramps(const std::array<double, quad_outputs>& distances,
                                              std::size_t phase_y, const part& taps) const {
    const double per_column = table.field.inverse_unit(0);
    const double per_row = table.field.inverse_unit(1);
    std::array<tap_ramp, 2> made{};
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      made[0].start[o] = static_cast<float>((distances[o] - to_double(taps.column)) * per_column);
    }
    made[0].across.fill(static_cast<float>(-per_column));
    made[1].start.fill(static_cast<float>(table.y.distance(phase_y, taps.row) * per_row));
    made[1].down.fill(static_cast<float>(-per_row));
    return made;
  }

  /// For the quad at `x`.
  void compute(std::size_t x, const std::array<double, quad_outputs>& distances,
               std::size_t phase_y, const part& taps, float* out) const {
    const polynomial_curve& curve = table.field.curve();
    if (curve.count != 0) {
      const auto [u, v] = ramps(distances, phase_y, taps);
      loops->place_taps(u, v, taps.size, out, nullptr);
      if (!loops->evaluate(curve, true, out, taps.size.weights())) {
        return;
      }
    }
    compute_exactly(x, phase_y, taps, out);
  }

  radial_table table;
  std::size_t channels = 1;
  const footprint_loops* loops = nullptr;
  footprint_size size;
  /// In outputs.
  std::size_t tile_width = 128;
  std::size_t tile_height = band_rows;
  std::size_t window_bytes = 0;

private:
  static constexpr std::size_t most_stored = std::size_t{1} << 17;

  void compute_exactly(std::size_t x, std::size_t phase_y, const part& taps, float* out) const {
    const double scale = table.field.curve().scale;
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      const std::size_t phase_x = (x + o) % table.x.phases();
      for (std::size_t row = 0; row < taps.size.rows; ++row) {
        for (std::size_t column = 0; column < taps.size.columns; ++column) {
          out[(row * taps.size.columns + column) * quad_outputs + o] = static_cast<float>(
              scale * table.weight(phase_x, taps.column + column, phase_y, taps.row + row));
        }
      }
    }
  }

  /// The window stays in the second-level cache, unless one quad's footprints are too wide.
  void choose_tile() {
    constexpr std::size_t budget = std::size_t{256} * 1024;
    for (;;) {
      const bool large = is_large(table);
      window_bytes = quad_window::bytes_for(table.x.span(tile_width) + 4,
                                            large ? slab_rows : table.y.span(tile_height));
      const bool can_narrow = tile_width > quad_outputs;
      const bool can_lower = tile_height > 1 && !large;
      if (window_bytes <= budget || !(can_narrow || can_lower)) {
        return;
      }
      if (can_narrow && (!can_lower || tile_width > tile_height)) {
        tile_width /= 2;
      } else {
        tile_height /= 2;
      }
    }
  }

  buffer<float> stored_;
};

} // namespace phaseblit::detail
