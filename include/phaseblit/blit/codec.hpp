// Chooses the steps that turn stored pixels into working rows and back.
#pragma once

#include "../image/edge.hpp"
#include "../image/format.hpp"
#include "../kernel/dual.hpp"
#include "../simd/loop_table.hpp"
#include "channel_map.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace phaseblit::detail {

inline alpha_lanes alpha_lanes_of(const format& f) {
  alpha_lanes lanes;
  const std::size_t channels = f.channels();
  const std::size_t alpha = letters_of(f.order).find('a');
  for (std::size_t lane = 0; f.has_alpha() && lane < 4; ++lane) {
    lanes.is_alpha[lane] = lane % channels == alpha ? 1 : 0;
    for (std::size_t byte = 0; byte < 4; ++byte) {
      lanes.spread[4 * lane + byte] =
          static_cast<std::uint8_t>(4 * (lane - lane % channels + alpha) + byte);
    }
  }
  return lanes;
}

/// Steps that run one after another. Only the first reads, or the last writes, another type.
struct step_list {
  std::array<codec_step, 3> steps{};
  std::size_t count = 0;
  alpha_lanes alpha;

  void add(codec_step step) {
    if (step != nullptr) {
      steps[count++] = step;
    }
  }
  void run_first(const step_job& job) const { steps[0](job); }
  void run_last(const step_job& job) const { steps[count - 1](job); }

  /// Runs steps [first, end) over a tile of floats.
  void run_in_place(std::size_t first, std::size_t end, tile pixels, std::size_t samples,
                    std::size_t rows) const {
    for (std::size_t i = first; i < end; ++i) {
      steps[i]({pixels, pixels, samples, rows, &alpha});
    }
  }
};

/// `c` as a working pixel of an image of format `f`.
inline std::array<float, 4> working_colour(const colour& c, const format& f) {
  const alpha_mode mode = alpha_of(f);
  const float alpha = mode == alpha_mode::straight ? c.a + transparent_weight : c.a;
  const float weight = mode == alpha_mode::independent ? 1 : alpha;
  std::array<float, 4> pixel{};
  for (std::size_t i = 0; i < f.channels(); ++i) {
    const char letter = letters_of(f.order)[i];
    pixel[i] = letter == 'a' ? alpha : weight * (letter == 'r' ? c.r : (letter == 'g' ? c.g : c.b));
  }
  return pixel;
}

/// A working pixel as bytes, if it is one that bytes can hold.
inline std::optional<std::array<std::byte, 16>> as_bytes(const std::array<float, 4>& pixel) {
  std::array<std::byte, 16> bytes{};
  for (std::size_t i = 0; i < pixel.size(); ++i) {
    const double code = 255.0 * static_cast<double>(pixel[i]);
    if (!is_within(code, 0, 255) || abs(code - std::round(code)) > 2e-5) {
      return std::nullopt;
    }
    bytes[i] = static_cast<std::byte>(std::lround(code));
  }
  return bytes;
}

struct pixel_decoder {
  const loop_table* loops = nullptr;
  format stored;
  edge_modes edge;
  /// The integer path works on 16-bit integers, and the other on floats.
  bool integer = false;
  step_list steps;
  std::array<float, 4> border{};
  std::array<std::byte, 16> stored_border{};

  pixel_decoder() = default;
  pixel_decoder(const format& f, edge_modes edges, const colour& border_colour, bool integer_path,
                const loop_table& table)
      : loops(&table), stored(f), edge(edges), integer(integer_path),
        border(working_colour(border_colour, f)) {
    const codec_loops& codec = table.codec;
    const bool weighs = alpha_of(f) == alpha_mode::straight;
    const bool srgb = f.transfer == transfer_curve::srgb;
    steps.alpha = alpha_lanes_of(f);
    if (integer) {
      steps.add(codec.widen_bytes);
      stored_border = as_bytes(border).value_or(stored_border);
    } else if (srgb && f.sample == sample_type::u8) {
      steps.add(codec.load_srgb8[weighs ? 1 : 0]);
    } else {
      steps.add(codec.load[static_cast<std::size_t>(f.sample)]);
      if (srgb) {
        steps.add(codec.to_linear);
      }
      if (weighs) {
        steps.add(codec.weigh);
      }
    }
  }
};

/// Whether colour must be divided by alpha on its way from one format to the other.
constexpr bool unweighs(const format& source, const format& destination) {
  return alpha_of(source) == alpha_mode::straight
             ? alpha_of(destination) != alpha_mode::premultiplied
             : alpha_of(source) == alpha_mode::premultiplied &&
                   alpha_of(destination) == alpha_mode::straight;
}

struct pixel_encoder {
  std::size_t channels = 0;
  /// Empty where working rows are already the destination's samples.
  step_list steps;
  channel_map order;

  pixel_encoder() = default;
  pixel_encoder(const format& source, const format& to, bool integer_path, const loop_table& table)
      : channels(source.channels()), order(source.order, to, table) {
    const codec_loops& codec = table.codec;
    const bool divides = unweighs(source, to);
    const bool srgb = to.transfer == transfer_curve::srgb;
    steps.alpha = alpha_lanes_of(source);
    if (srgb && to.sample == sample_type::u8) {
      steps.add(codec.store_srgb8[divides ? 1 : 0]);
    } else if (!integer_path) {
      if (divides) {
        steps.add(codec.unweigh);
      }
      if (srgb) {
        steps.add(codec.to_srgb);
      }
      steps.add(codec.store[static_cast<std::size_t>(to.sample)]);
    }
  }
};

} // namespace phaseblit::detail
