// Chooses the steps that turn stored pixels into working ones.
#pragma once

#include "../image/edge.hpp"
#include "../image/format.hpp"
#include "../kernel/dual.hpp"
#include "step_list.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

namespace phaseblit::detail {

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

inline void unpack_step(const step_job& job) {
  const packed_layout& layout = job.context->packed;
  for (std::size_t y = 0; y < job.rows; ++y) {
    layout.unpack(job.in.row(y), floats_in(job.out, y), job.samples / layout.channels());
  }
}

struct pixel_decoder {
  const loop_table* loops = nullptr;
  /// What the first step reads. Compressed blocks have become floats by then.
  format stored;
  edge_modes edge;
  /// The integer path works on 16-bit integers, and the other on floats.
  bool integer = false;
  step_list steps;
  std::array<float, 4> border{};
  std::array<std::byte, 16> stored_border{};

  pixel_decoder() = default;
  PHASEBLIT_COLD pixel_decoder(const format& f, edge_modes edges,
                               const std::array<float, 4>& working_border, bool integer_path,
                               const loop_table& table)
      : loops(&table), stored(f.block_side() == 1 ? f : f.with(sample_type::f32)), edge(edges),
        integer(integer_path), steps(stored), border(working_border) {
    const codec_loops& codec = table.codec;
    const bool weighs = alpha_of(f) == alpha_mode::straight;
    const bool srgb = f.transfer == transfer_curve::srgb;
    if (integer) {
      steps.add(codec.widen_bytes);
      stored_border = as_bytes(border).value_or(stored_border);
    } else if (srgb && f.sample == sample_type::u8) {
      steps.add(codec.load_srgb8[weighs ? 1 : 0]);
    } else {
      steps.add(facts_of(f.sample).kind == storage::packed
                    ? unpack_step
                    : codec.load[static_cast<std::size_t>(stored.sample)]);
      steps.add(srgb ? codec.to_linear : nullptr);
      steps.add(weighs ? codec.weigh : nullptr);
    }
  }
};

} // namespace phaseblit::detail
