// Chooses the steps that turn stored pixels into working ones.
#pragma once

#include "../../image/edge.hpp"
#include "../../image/format.hpp"
#include "../../image/half.hpp"
#include "../formats/block_compression.hpp"
#include "../formats/format_rules.hpp"
#include "step_list.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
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

/// A working pixel as `f` stores it, if that is u8, u16 or f16 and holds it exactly.
inline std::optional<std::array<std::byte, 16>> as_stored(const std::array<float, 4>& pixel,
                                                          const format& f) {
  std::array<std::byte, 16> bytes{};
  const std::size_t size = facts_of(f.sample).bytes;
  const float most = size == 1 ? 255 : 65535;
  for (std::size_t c = 0; c < pixel.size(); ++c) {
    const bool half = f.sample == sample_type::f16;
    const auto code = half ? to_half(pixel[c])
                           : static_cast<std::uint16_t>(std::lround(saturate(pixel[c], 1) * most));
    if (f.sample > sample_type::f16 ||
        (half ? from_half(code) : static_cast<float>(code) / most) != pixel[c]) {
      return std::nullopt;
    }
    std::memcpy(&bytes[c * size], &code, size);
  }
  return bytes;
}

/// Whether stored samples are working ones but for their type.
constexpr bool needs_no_decoding(const format& f) {
  return facts_of(f.sample).kind == storage::plain && f.transfer == transfer_curve::linear &&
         alpha_of(f) != alpha_mode::straight;
}

/// How a loop could read the samples of `f` as they are stored, or else f32.
constexpr line_form line_form_of(const format& f) {
  if (needs_no_decoding(f)) {
    return f.sample == sample_type::u16
               ? line_form::u16
               : (f.sample == sample_type::f16 ? line_form::f16 : line_form::f32);
  }
  const bool srgb = f.transfer == transfer_curve::srgb;
  if (f.sample != sample_type::u8 || is_rare(f.transfer)) {
    return line_form::f32;
  }
  if (alpha_of(f) == alpha_mode::straight && letters_of(f.order).find('a') == 3) {
    return srgb ? line_form::straight_srgba8 : line_form::straight_rgba8;
  }
  return srgb && !f.has_alpha() ? line_form::srgb8 : line_form::f32;
}

struct pixel_decoder {
  const loop_table* loops = nullptr;
  /// What the first step reads. Compressed blocks have become floats by then.
  format stored;
  std::size_t channels = 0;
  std::size_t pixel_size = 0;
  edge_modes edge;
  /// The integer path works on 16-bit integers, and the other on floats.
  bool integer = false;
  /// The vertical pass reads stored samples, so they are its lines.
  bool lines_as_stored = false;
  /// Stored pixels are already working ones.
  bool is_copy = false;
  step_list steps;
  std::array<float, 4> border{};
  std::array<std::byte, 16> stored_border{};

  pixel_decoder() = default;
  PHASEBLIT_COLD pixel_decoder(const format& f, edge_modes edges,
                               const std::array<float, 4>& working_border, bool integer_path,
                               const loop_table& table)
      : loops(&table), stored(f.block_side() == 1 ? f : f.with(sample_type::f32)),
        channels(stored.channels()), pixel_size(stored.pixel_size()), edge(edges),
        integer(integer_path), steps(stored), border(working_border) {
    const codec_loops& codec = table.codec;
    const bool weighs = alpha_of(f) == alpha_mode::straight;
    const bool srgb = f.transfer == transfer_curve::srgb;
    const bool is_curved =
        f.transfer != transfer_curve::linear && (f.block_side() == 1 || !decodes_to_light(f));
    if (integer) {
      steps.add(codec.widen_bytes);
    } else if (weighs && f.sample == sample_type::u8 && f.channels() == 4 && !is_rare(f.transfer)) {
      steps.add(srgb ? codec.load_straight_srgba8 : codec.load_straight_rgba8);
    } else if (is_curved && f.sample == sample_type::u8) {
      steps.add(srgb ? codec.load_srgb8 : codec.load_curved8);
      steps.add(weighs ? codec.weigh : nullptr);
    } else {
      // Any step copies floats as it goes.
      if (stored.sample != sample_type::f32 || !(is_curved || weighs)) {
        steps.add(facts_of(f.sample).kind == storage::packed
                      ? codec.load_fields
                      : codec.load[static_cast<std::size_t>(stored.sample)]);
      }
      is_copy = stored.sample == sample_type::f32 && !is_curved && !weighs;
      steps.add(is_curved ? codec.to_light[static_cast<std::size_t>(f.transfer)] : nullptr);
      steps.add(weighs ? codec.weigh : nullptr);
    }
  }
};

} // namespace phaseblit::detail
