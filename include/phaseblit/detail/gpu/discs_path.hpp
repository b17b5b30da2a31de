// Plans gpu/parts/discs.glsl.
#pragma once

#include "../weights/radial/radial_table.hpp"
#include "choices.hpp"
#include "table.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

class discs_path {
public:
  explicit discs_path(const radial_table& radial)
      : radial_(&radial), laps_(divide_up(radial.x.taps(), most_taps_at_once)),
        taps_each_(divide_up(radial.x.taps(), laps_)) {}

  static constexpr gpu_sizes tile() { return {gpu_threads, rows, 1}; }

  /// `room` is the texels of shared memory.
  [[nodiscard]] bool fits(std::size_t room) const {
    return (std::max)(radial_->x.taps(), radial_->y.taps()) <= 64 && width() <= room &&
           height() <= 256;
  }

  /// The width of a tile's source, all its rows, and those that shared memory holds at once.
  [[nodiscard]] gpu_sizes patch(std::size_t room) const {
    const std::size_t most_rows =
        (std::max<std::size_t>)((std::min)(room, usual_room) / width(), 1);
    return {width(), height(), divide_up(height(), divide_up(height(), most_rows))};
  }

  /// Whether the weights of all its phases would stay in a device's nearest cache. A renormalised
  /// edge would need more for each output beside it.
  [[nodiscard]] bool has_phases() const {
    const radial_axis& x = radial_->x;
    const radial_axis& y = radial_->y;
    return !x.is_renormalised() && !y.is_renormalised() &&
           saturating_product(saturating_product(x.phases(), y.phases()),
                              saturating_product(x.taps(), y.taps())) <= 16384;
  }

  /// Unless it `has_phases`, the table must have the kernel by distance already.
  status plan(gpu_table& table, gpu_filter& to, gpu_choices& chosen) const {
    chosen.span_across = static_cast<std::int32_t>(taps_each_);
    chosen.laps = static_cast<std::int32_t>(laps_);
    if (has_phases()) {
      chosen.has_phases = 1;
      return add_phases(table, to);
    }
    if (const polynomial_curve& curve = radial_->field.curve();
        curve.count == 1 && curve.of_square && !curve.is_cut) {
      chosen.terms = static_cast<std::int32_t>(curve.pieces[0].terms);
      chosen.weights = curve.pieces[0].coefficients;
    }
    return {};
  }

private:
  /// As in discs.glsl.
  static constexpr std::size_t rows = 4;
  static constexpr std::size_t most_taps_at_once = 16;
  /// With more shared memory, fewer workgroups would run at once.
  static constexpr std::size_t usual_room = 767;

  /// From the first tap of a tile's first output to that of its last, at most.
  static std::size_t most_advance(const radial_axis& along, std::size_t outputs) {
    position most = 0;
    for (std::size_t o = 0; o < along.outputs(); o += outputs) {
      most = (std::max)(most,
                        along.first((std::min)(o + outputs, along.outputs()) - 1) - along.first(o));
    }
    return to_size(most);
  }
  [[nodiscard]] std::size_t width() const {
    return most_advance(radial_->x, gpu_threads) + laps_ * taps_each_;
  }
  [[nodiscard]] std::size_t height() const {
    return most_advance(radial_->y, rows) + radial_->y.taps();
  }

  /// The quads nest by the phase along y, the row, the lap, their place in the lap, and the phase
  /// along x. The second words of an output's two entries add up to its first quad.
  status add_phases(gpu_table& table, gpu_filter& to) const {
    const radial_axis& x = radial_->x;
    const radial_axis& y = radial_->y;
    const std::size_t quads_in_lap = divide_up(taps_each_, 4);
    const std::size_t quads_in_disc = y.taps() * laps_ * quads_in_lap;
    std::size_t start = 0;
    PHASEBLIT_TRY(assign(start, table.take(4 * x.phases() * y.phases() * quads_in_disc)));
    table.set(across_word, x.phases());
    const auto first_quad = [&](std::size_t phase_y) {
      return start / 4 + phase_y * quads_in_disc * x.phases();
    };
    for (std::size_t phase = 0; phase < x.phases() * y.phases(); ++phase) {
      const std::size_t phase_x = phase % x.phases();
      const std::size_t phase_y = phase / x.phases();
      const auto weight = [&](std::size_t i) {
        return radial_->weight(phase_x, i % x.taps(), phase_y, i / x.taps());
      };
      double total = 0;
      for (std::size_t i = 0; i < x.taps() * y.taps(); ++i) {
        total += weight(i);
      }
      for (std::size_t i = 0; i < x.taps() * y.taps(); ++i) {
        const std::size_t lap = i / x.taps() * laps_ + i % x.taps() / taps_each_;
        const std::size_t tap = i % x.taps() % taps_each_;
        const std::size_t quad =
            first_quad(phase_y) + (lap * quads_in_lap + tap / 4) * x.phases() + phase_x;
        table.set(4 * quad + tap % 4, weight(i) / total);
      }
    }
    PHASEBLIT_TRY(table.add_entries(
        to, 0, {x.outputs(), x.taps()}, [&](std::size_t o) { return x.first(o); },
        [&](std::size_t o) { return o % x.phases(); }));
    return table.add_entries(
        to, 1, {y.outputs(), y.taps()}, [&](std::size_t o) { return y.first(o); },
        [&](std::size_t o) { return first_quad(o % y.phases()); });
  }

  const radial_table* radial_;
  std::size_t laps_;
  std::size_t taps_each_;
};

} // namespace phaseblit::detail
