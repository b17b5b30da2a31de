// An axis's weights in the form that the row engine's first pass reads.
//
// A vector of output samples takes its taps in steps. At each step, every lane picks its next tap
// out of one window of the source row. A lane whose taps lie beyond the window waits some steps,
// with zeros, until the window reaches them. So each lane still takes its own taps in order, and
// the sums are those of the other engine.
#pragma once

#include "../../base/bits.hpp"
#include "../../pixels/stage.hpp"
#include "../../simd/row_table.hpp"
#include "../../weights/axis_weights.hpp"
#include "../../weights/running_quantiser.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>

namespace phaseblit::detail {

/// The shape of the vectors that a table is for.
struct window_shape {
  std::size_t lanes;
  std::size_t window_bytes;
  std::size_t channels;
  /// Bytes are taken two taps to a step. The loop itself turns u16 and f16 into floats.
  sample_form samples;
  /// The most steps for which a lane may weigh a real sample by zero, which spreads a NaN.
  std::size_t most_idle_steps = 0;
  /// The loop can only take all of a vector's taps from one window.
  bool needs_one_window = false;
  /// The loop loads only half a window, if that has all of a vector's taps.
  bool trims_window = false;
  /// The source's width if it is read with clamped edges, or else 0.
  std::size_t clamped_width = 0;
  /// The separable terms of a radial filter share each pick. The axis has all the rows of the
  /// first, then those of the next.
  std::size_t terms = 1;

  [[nodiscard]] bool is_integer() const { return samples == sample_form::u8; }
  [[nodiscard]] std::size_t sample_size() const { return size_of(samples); }
  [[nodiscard]] std::size_t step_taps() const { return is_integer() ? 2 : 1; }
  [[nodiscard]] std::size_t pixel_size() const { return channels * sample_size(); }
  /// How far a lane moves at each step.
  [[nodiscard]] std::size_t step_bytes() const { return step_taps() * pixel_size(); }

  /// The steps that a lane must wait if it starts `ahead` bytes into the first window.
  [[nodiscard]] std::size_t wait(std::size_t ahead, std::size_t steps_per_window) const {
    const std::size_t end = ahead + (steps_per_window - 1) * step_bytes() +
                            (is_integer() ? channels + 1 : sample_size());
    return end > window_bytes ? divide_up(end - window_bytes, step_bytes()) : 0;
  }

  /// The walk for lanes whose first taps are up to `spread` bytes apart.
  [[nodiscard]] PHASEBLIT_COLD window_walk walk(std::size_t taps, std::size_t spread) const {
    window_walk best;
    // The loops load a window of one cell afresh at each step, as that costs nothing. A wider one
    // is worth keeping for several steps, even if lanes then wait longer.
    for (std::size_t shared = 1;
         shared == 1 || (window_bytes > 16 && wait(step_bytes() - sample_size(), shared) == 0);
         ++shared) {
      const std::size_t waited = wait(spread, shared);
      const window_walk tried{divide_up(taps, step_taps()) + waited, shared, shared * step_bytes(),
                              samples != sample_form::f32 || step_bytes() != window_bytes ||
                                  waited > most_idle_steps};
      best = shared == 1 || cost_of(tried) < cost_of(best) ? tried : best;
    }
    if (best.steps <= best.steps_per_window && best.steps == divide_up(taps, step_taps())) {
      best.span = spread + (best.steps * step_taps() - 1) * pixel_size() + sample_size();
    }
    return best;
  }

  /// Which four bytes of the window a lane picks, if its tap starts at `byte` and the next at
  /// `next`. An index of 0x80 gives a zero, which fills the upper half of a widened sample.
  [[nodiscard]] std::uint32_t pattern_at(std::size_t byte, std::size_t next) const {
    if (is_integer()) {
      return static_cast<std::uint32_t>(byte + (next << 16) + 0x80008000);
    }
    return static_cast<std::uint32_t>(sample_size() == 2 ? byte * 0x0101 + 0x80800100
                                                         : byte * 0x01010101 + 0x03020100);
  }

  /// In steps. A load of 64 bytes nearly always straddles two cache lines, and costs about one.
  [[nodiscard]] std::size_t cost_of(const window_walk& of) const {
    return of.steps + divide_up(of.steps, of.steps_per_window) * (window_bytes / 64);
  }
};

class window_table {
public:
  static constexpr std::size_t most_words = std::size_t{1} << 22;

  /// It stays empty if it would be too large for the caches, or if one window is needed and is too
  /// narrow. Integer weights get `fraction_bits`.
  PHASEBLIT_COLD status build(const axis_weights& axis, const window_shape& of, int fraction_bits,
                              const allocator& memory) {
    shape = of;
    origin = axis.first[0];
    row_begin_ = 0;
    row_end_ = SIZE_MAX;
    if (axis.span() > most_words) {
      return {};
    }
    PHASEBLIT_TRY(
        entries.allocate(divide_up(axis.outputs() * shape.channels, shape.lanes), memory));
    place_vectors(axis);
    keep_windows_inside(axis);
    const std::size_t distinct = number_vectors(axis);
    const std::size_t vector_words = step_words() * walk.steps;
    if (distinct > most_words / vector_words || (shape.needs_one_window && walk.span == 0)) {
      return {};
    }
    buffer<std::uint32_t> step_weights;
    PHASEBLIT_TRY(weights_by_step(axis, fraction_bits, step_weights, memory));
    PHASEBLIT_TRY(words.allocate(saturating_product(distinct, vector_words), memory));
    for (std::size_t v = 0, filled = 0; v < entries.size(); ++v) {
      const bool is_new = entries[v].words == filled;
      entries[v].words *= static_cast<std::uint32_t>(vector_words);
      if (is_new) {
        fill(axis, step_weights.data(), v);
        ++filled;
      }
    }
    return {};
  }

  [[nodiscard]] bool empty() const { return words.empty(); }

  /// The source pixels that vectors [first, end) load.
  [[nodiscard]] PHASEBLIT_NOINLINE source_area source_of(std::size_t first, std::size_t end) const {
    const std::size_t pixel_size = shape.pixel_size();
    const std::size_t left = entries[first].offset / pixel_size;
    // With three channels, an earlier vector may start up to two samples further on.
    const std::size_t right = entries[end - 1].offset +
                              (shape.channels == 3 ? 2 * shape.sample_size() : 0) +
                              (walk.steps - 1) / walk.steps_per_window * walk.stride + loaded_bytes;
    return {origin + to_position(left), 0,
            divide_up((std::min)(right, row_end_), pixel_size) - left, 0};
  }

  window_shape shape{};
  window_walk walk;
  /// How much of each window the loop loads.
  std::size_t loaded_bytes = 0;
  /// The source position of offset 0.
  position origin = 0;
  buffer<window_entry> entries;
  buffer<std::uint32_t> words;

private:
  [[nodiscard]] std::size_t step_words() const {
    return (shape.terms + (walk.picks ? 1 : 0)) * shape.lanes;
  }

  /// Lanes past the last output repeat it.
  [[nodiscard]] std::size_t output_of(const axis_weights& axis, std::size_t sample) const {
    return (std::min)(sample / shape.channels, axis.outputs() - 1);
  }

  [[nodiscard]] std::size_t offset_of(const axis_weights& axis, std::size_t output,
                                      std::size_t channel) const {
    return (to_size(axis.first[output] - origin) * shape.channels + channel) * shape.sample_size();
  }

  /// Sets the walk, and each entry's offset.
  void place_vectors(const axis_weights& axis) {
    std::size_t spread = 0;
    for (std::size_t v = 0; v < entries.size(); ++v) {
      const std::size_t sample = v * shape.lanes;
      const std::size_t first = output_of(axis, sample);
      const std::size_t last_sample =
          (std::min)(sample + shape.lanes, axis.outputs() * shape.channels) - 1;
      const std::size_t last = output_of(axis, last_sample);
      const std::size_t low = (std::min)(offset_of(axis, first, sample % shape.channels),
                                         offset_of(axis, (std::min)(first + 1, last), 0));
      const std::size_t high =
          (std::max)(offset_of(axis, last, last_sample % shape.channels),
                     offset_of(axis, (std::max)(last, first + 1) - 1, shape.channels - 1));
      spread = (std::max)(spread, high - low);
      entries[v].offset = static_cast<std::uint32_t>(low);
    }
    walk = shape.walk(axis.taps, spread);
    const bool half_will_do =
        shape.trims_window && walk.span != 0 && 2 * walk.span <= shape.window_bytes;
    loaded_bytes = shape.window_bytes / (half_will_do ? 2 : 1);
  }

  /// If one window has all of a vector's taps, it need not cross a clamped edge: lanes pick the
  /// edge pixel for the taps beyond. Then whole rows can be read where they lie.
  void keep_windows_inside(const axis_weights& axis) {
    const std::size_t row_bytes = shape.clamped_width * shape.pixel_size();
    if (walk.span == 0 || !walk.picks || row_bytes < loaded_bytes || origin > 0 ||
        to_size(-origin) >= axis.span()) {
      return;
    }
    row_begin_ = to_size(-origin) * shape.pixel_size();
    row_end_ = row_begin_ + row_bytes;
    for (window_entry& entry : entries) {
      entry.offset = static_cast<std::uint32_t>(
          std::clamp<std::size_t>(entry.offset, row_begin_, row_end_ - loaded_bytes));
    }
  }

  [[nodiscard]] bool is_at_edge(std::size_t v) const {
    return row_end_ != SIZE_MAX &&
           (entries[v].offset == row_begin_ || entries[v].offset == row_end_ - loaded_bytes);
  }

  /// Gives each entry the number of its steps among the distinct ones. Returns how many those are.
  std::size_t number_vectors(const axis_weights& axis) {
    const std::size_t period = std::lcm(axis.phases * shape.channels, shape.lanes) / shape.lanes;
    std::size_t distinct = 0;
    for (std::size_t v = 0; v < entries.size(); ++v) {
      const std::size_t end = (v + 1) * shape.lanes;
      const std::size_t first = output_of(axis, v * shape.lanes);
      const bool repeats =
          period != 0 && v >= period && end <= axis.outputs() * shape.channels && !is_at_edge(v) &&
          !is_at_edge(v - period) &&
          std::equal(&axis.row_of[first], &axis.row_of[output_of(axis, end - 1)] + 1,
                     &axis.row_of[first - period * shape.lanes / shape.channels]);
      entries[v].words =
          repeats ? entries[v - period].words : static_cast<std::uint32_t>(distinct++);
    }
    return distinct;
  }

  /// Each row of weights, as a word for each step.
  status weights_by_step(const axis_weights& axis, int fraction_bits, buffer<std::uint32_t>& out,
                         const allocator& memory) const {
    const std::size_t steps = divide_up(axis.taps, shape.step_taps());
    const double largest_sample = shape.samples == sample_form::u16 ? 65535 : 1;
    PHASEBLIT_TRY(out.allocate(axis.rows() * steps, memory));
    for (std::size_t row = 0; row < axis.rows(); ++row) {
      running_quantiser rounder{fixed_one(fraction_bits)};
      std::uint32_t* word = &out[row * steps];
      for (std::size_t tap = 0; tap < axis.taps; ++tap) {
        const double weight = axis.row(row)[tap];
        if (!shape.is_integer()) {
          word[tap] = bits_as<std::uint32_t>(static_cast<float>(weight / largest_sample));
        } else {
          const std::uint32_t half = static_cast<std::uint16_t>(rounder.next(weight));
          word[tap / 2] = tap % 2 == 0 ? half : word[tap / 2] | half << 16;
        }
      }
    }
    return {};
  }

  void fill(const axis_weights& axis, const std::uint32_t* step_weights, std::size_t v) {
    constexpr std::uint32_t nothing = 0x80808080;
    const std::size_t own_steps = divide_up(axis.taps, shape.step_taps());
    const std::size_t term_words = axis.rows() / shape.terms * own_steps;
    const std::size_t window = entries[v].offset;
    for (std::size_t lane = 0, sample = v * shape.lanes; lane < shape.lanes; ++lane, ++sample) {
      const std::size_t output = output_of(axis, sample);
      const std::size_t channel = sample % shape.channels * shape.sample_size();
      const std::size_t pixel = offset_of(axis, output, 0);
      const auto byte_of = [&](std::size_t at) {
        return std::clamp(at, row_begin_, row_end_ - shape.pixel_size()) + channel - window;
      };
      // No lane waits if one window has every tap, even where that window was moved.
      const std::size_t wait =
          walk.span != 0 ? 0 : shape.wait(byte_of(pixel), walk.steps_per_window);
      const std::uint32_t* weights = step_weights + axis.row_of[output] * own_steps;
      PHASEBLIT_ASSERT(wait + own_steps <= walk.steps &&
                       wait * shape.step_bytes() <= byte_of(pixel));
      std::uint32_t* word = &words[entries[v].words + lane];
      for (std::size_t step = 0, turn = 0; step < walk.steps; ++step, word += step_words()) {
        const bool is_on = step >= wait && step - wait < own_steps;
        for (std::size_t term = 0; term < shape.terms; ++term) {
          word[term * shape.lanes] = is_on ? weights[term * term_words + step - wait] : 0;
        }
        if (walk.picks) {
          const std::size_t at = pixel + (turn - wait) * shape.step_bytes();
          word[shape.terms * shape.lanes] =
              is_on ? shape.pattern_at(byte_of(at), byte_of(at + shape.pixel_size())) : nothing;
        }
        turn = turn + 1 < walk.steps_per_window ? turn + 1 : 0;
      }
    }
  }

  /// The offsets that windows are kept between.
  std::size_t row_begin_ = 0;
  std::size_t row_end_ = SIZE_MAX;
};

} // namespace phaseblit::detail
