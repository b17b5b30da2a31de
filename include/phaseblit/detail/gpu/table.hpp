// The words that blit.glsl reads through pb_table.
#pragma once

#include "../../image/swizzle.hpp"
#include "../base/bits.hpp"
#include "../formats/dither_pattern.hpp"
#include "../formats/fields.hpp"
#include "../weights/axis_weights.hpp"
#include "tiling.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit::detail {

/// The places of the first words, as in gpu/parts/table.glsl.
enum gpu_header : std::size_t {
  swizzle_word,
  bits_word,
  dither_word,
  /// Where the weights of the tiled path start, in quads of words.
  down_word,
  /// For discs, this is instead the count of phases along x.
  across_word,
  /// Just past the weights of 1 that footprints point into.
  ones_word,
  /// Each of these has three entries, and then three counts of taps.
  footprint_words,
  lobe_words = footprint_words + 6,
  header_words = lobe_words + 6
};

/// One filter's part of the table.
struct gpu_filter {
  std::array<gpu_axis, 3> axes;
  /// Where each axis's entries start.
  gpu_sizes entries{};

  [[nodiscard]] gpu_sizes taps() const { return {axes[0].taps, axes[1].taps, axes[2].taps}; }
  [[nodiscard]] std::size_t footprint() const {
    return saturating_product(axes[0].taps, saturating_product(axes[1].taps, axes[2].taps));
  }
};

class gpu_table {
public:
  /// Writes the words that rounding.glsl reads.
  status start(const format& destination, const swizzle& picks, dither_mode dither,
               const allocator& memory) {
    memory_ = memory;
    const bool dithers = dither != dither_mode::none && !facts_of(destination.sample).is_float;
    PHASEBLIT_TRY(take(header_words).status());
    const auto number = [](channel pick) { return index_of(pick); };
    set(swizzle_word,
        number(picks.r) | number(picks.g) << 8 | number(picks.b) << 16 | number(picks.a) << 24);
    set(bits_word, integer_bits(destination));
    std::size_t pattern = 0;
    PHASEBLIT_TRY(assign(pattern, dithers ? take(dither_cells / 2) : result<std::size_t>{0}));
    set(dither_word, pattern);
    for (std::size_t i = 0; dithers && i < dither_cells / 2; ++i) {
      set(pattern + i, ranks_of(dither)[2 * i] | std::size_t{ranks_of(dither)[2 * i + 1]} << 16);
    }
    return {};
  }

  /// Adds zeros, up to a whole quad, and returns where they start.
  result<std::size_t> take(std::size_t count) {
    const std::size_t start = words.size();
    PHASEBLIT_REQUIRE(count < (std::size_t{1} << 30) - start, table_too_large);
    PHASEBLIT_TRY(words.grow(start + round_up(count, 4), memory_));
    std::fill(words.begin() + start, words.end(), 0U);
    return start;
  }

  void set(std::size_t at, std::size_t value) { words[at] = static_cast<std::uint32_t>(value); }
  void set(std::size_t at, double value) {
    words[at] = bits_as<std::uint32_t>(static_cast<float>(value));
  }

  /// For each output, its first source texel and one more word.
  template <std::invocable<std::size_t> First, std::invocable<std::size_t> Second>
  status add_entries(gpu_filter& to, std::size_t axis, gpu_axis along, const First& first_of,
                     const Second& second_of) {
    PHASEBLIT_TRY(assign(to.entries[axis], take(2 * along.outputs)));
    for (std::size_t o = 0; o < along.outputs; ++o) {
      set(to.entries[axis] + 2 * o, to_size(first_of(o)));
      set(to.entries[axis] + 2 * o + 1, second_of(o));
      for (std::size_t n = 0; n < along.spans.size(); ++n) {
        along.spans[n] =
            (std::max)(along.spans[n], to_size(first_of(o) - first_of(o >> n << n)) + along.taps);
      }
    }
    to.axes[axis] = along;
    return {};
  }

  status add_weights(gpu_filter& to, std::size_t axis, const axis_weights& along) {
    std::size_t start = 0;
    PHASEBLIT_TRY(assign(start, take(along.values.size())));
    for (std::size_t i = 0; i < along.values.size(); ++i) {
      set(start + i, along.values[i]);
    }
    return add_entries(
        to, axis, {along.outputs(), along.taps}, [&](std::size_t o) { return along.first[o]; },
        [&](std::size_t o) { return start + along.row_of[o] * along.taps; });
  }

  /// Each layer is itself, by a weight of 1.
  status add_layers(gpu_filter& to, std::size_t layers) {
    axis_weights copies;
    PHASEBLIT_TRY(copies.make_copy(layers, memory_));
    return add_weights(to, 2, copies);
  }

  void describe(gpu_header at, const gpu_filter& which) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      set(at + axis, which.entries[axis]);
      set(at + 3 + axis, which.axes[axis].taps);
    }
  }

  buffer<std::uint32_t> words;

private:
  /// A byte for each of red, green, blue and alpha. Bit 7 is set if they have signs besides.
  static std::size_t integer_bits(const format& f) {
    const sample_facts facts = facts_of(f.sample);
    std::size_t bits = facts.is_signed && !facts.is_float ? 128 : 0;
    for (std::size_t c = 0; !facts.is_float && c < f.channels(); ++c) {
      const std::size_t place = letters_of(channel_order::rgba).find(letters_of(f.order)[c]);
      bits |= std::size_t{bits_of(f, c)} << (8 * place);
    }
    return bits;
  }

  allocator memory_;
};

} // namespace phaseblit::detail
