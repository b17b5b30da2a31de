// Chooses the steps that turn stored pixels into working ones.
#pragma once

#include "../../image/edge.hpp"
#include "../../image/format.hpp"
#include "../../image/half.hpp"
#include "../base/execution.hpp"
#include "../formats/block_compression.hpp"
#include "../formats/format_rules.hpp"
#include "../simd/dispatch.hpp"
#include "step_list.hpp"
#include "ten_bit_codes.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>

namespace phaseblit::detail {

/// `c` as a working pixel of an image of format `f`.
PHASEBLIT_COLD inline std::array<float, 4> working_colour(const colour& c, const format& f) {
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
PHASEBLIT_COLD inline std::optional<std::array<std::byte, 16>>
as_stored(const std::array<float, 4>& pixel, const format& f) {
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

/// The forms in which a reader can hand over `f` as it lies. It must be able to gather a border in
/// the same form.
inline form_set forms_given(const format& f, edge_modes edge, const std::array<float, 4>& border) {
  const form_set stored = stored_form_of(f);
  const bool has_border = edge.x == edge_mode::border || edge.y == edge_mode::border;
  return !has_border || (stored.meets(plain_forms) && as_stored(border, f)) ? stored : form_set{};
}

struct pixel_decoder {
  const loop_table* loops = nullptr;
  /// What the first step reads. Compressed blocks have become floats by then.
  format stored;
  std::size_t channels = 0;
  std::size_t pixel_size = 0;
  edge_modes edge;
  /// The form of the reader's lines. Pixels that it decodes are i16 if this is u8 or i16, and else
  /// f32.
  sample_form form = sample_form::f32;
  /// Stored pixels are already working ones.
  bool is_copy = false;
  step_list steps;
  std::array<float, 4> border{};
  std::array<std::byte, 16> stored_border{};

  [[nodiscard]] bool is_integer() const {
    return form == sample_form::u8 || form == sample_form::i16;
  }
  [[nodiscard]] bool has_stored_lines() const {
    return form != sample_form::f32 && form != sample_form::i16;
  }

  pixel_decoder() = default;
  PHASEBLIT_COLD pixel_decoder(const format& f, const execution& how, edge_modes edges = {},
                               const std::array<float, 4>& working_border = {},
                               sample_form lines = sample_form::f32)
      : loops(&loops_for(how.simd)), stored(f.block_side() == 1 ? f : f.with(sample_type::f32)),
        channels(stored.channels()), pixel_size(stored.pixel_size()), edge(edges), form(lines),
        steps(stored), border(working_border),
        stored_border(as_stored(border, f).value_or(decltype(stored_border){})) {
    const codec_loops& codec = loops->codec;
    const bool weighs = alpha_of(f) == alpha_mode::straight;
    const bool srgb = f.transfer == transfer_curve::srgb;
    const bool is_curved =
        f.transfer != transfer_curve::linear && (f.block_side() == 1 || !decodes_to_light(f));
    if (is_integer()) {
      steps.add(codec.widen_bytes);
    } else if (weighs && f.sample == sample_type::u8 && f.channels() == 4 && !is_rare(f.transfer)) {
      steps.add(srgb ? codec.load_straight_srgba8 : codec.load_straight_rgba8);
    } else if (is_curved && f.sample == sample_type::u8) {
      steps.add(srgb ? codec.load_srgb8 : codec.load_curved8);
      steps.add(weighs ? codec.weigh : nullptr);
    } else if (is_curved && f.sample == sample_type::u1010102 &&
               letters_of(f.order).back() == 'a') {
      steps.add(load_curved10);
      steps.add(weighs ? codec.weigh : nullptr);
    } else {
      // Any step copies floats as it goes.
      if (stored.sample != sample_type::f32 || !(is_curved || weighs)) {
        steps.add(facts_of(f.sample).kind == storage::packed ? codec.load_fields
                                                             : codec.load[index_of(stored.sample)]);
      }
      is_copy = stored.sample == sample_type::f32 && !is_curved && !weighs;
      steps.add(is_curved ? codec.to_light[index_of(f.transfer)] : nullptr);
      steps.add(weighs ? codec.weigh : nullptr);
    }
  }
};

} // namespace phaseblit::detail
