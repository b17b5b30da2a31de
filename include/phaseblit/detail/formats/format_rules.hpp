// Which formats, colours and swizzles are valid, and what they come to.
#pragma once

#include "../../image/colour.hpp"
#include "../../image/format.hpp"
#include "../../image/swizzle.hpp"
#include "../base/numbers.hpp"

#include <array>

namespace phaseblit::detail {

constexpr bool is_valid(const format& f) {
  const sample_facts facts = facts_of(f.sample);
  if (facts.bytes == 0 || f.channels() == 0 || f.transfer < transfer_curve::linear ||
      f.transfer > transfer_curve::hlg || f.alpha < alpha_mode::independent ||
      f.alpha > alpha_mode::premultiplied) {
    return false;
  }
  if (f.order == channel_order::many) {
    return f.channel_count > 4 && facts.kind == storage::plain &&
           f.transfer == transfer_curve::linear;
  }
  if (facts.kind == storage::blocks &&
      (f.order > channel_order::rgba || (f.sample == sample_type::bc1 && f.channels() < 3))) {
    return false;
  }
  return f.channel_count == 0 && (facts.channels == 0 || facts.channels == f.channels());
}

/// The narrowest format that is not compressed, and is as deep as `f`'s endpoints.
constexpr format uncompressed(const format& f) {
  const sample_facts facts = facts_of(f.sample);
  if (facts.kind != storage::blocks) {
    return f;
  }
  if (facts.is_float) {
    return f.with(sample_type::f16);
  }
  if (f.sample >= sample_type::eac_r11 && f.sample <= sample_type::eac_rg11_snorm) {
    return f.with(facts.is_signed ? sample_type::snorm16 : sample_type::u16);
  }
  return f.with(facts.is_signed ? sample_type::snorm8 : sample_type::u8);
}

constexpr bool is_linear_bytes(const format& f) {
  return f.sample == sample_type::u8 && f.transfer == transfer_curve::linear;
}

/// The alpha mode that takes effect.
constexpr alpha_mode alpha_of(const format& f) {
  return f.has_alpha() ? f.alpha : alpha_mode::independent;
}

constexpr std::size_t alpha_index(const format& f) { return letters_of(f.order).find('a'); }

inline constexpr std::array colour_channels{&colour::r, &colour::g, &colour::b, &colour::a};

constexpr bool is_finite(const colour& c) {
  return is_finite(c.r) && is_finite(c.g) && is_finite(c.b) && is_finite(c.a);
}

constexpr bool is_finite(const colour_map& map) {
  bool is_all = true;
  for (std::size_t c = 0; c < 3; ++c) {
    is_all = is_all &&
             is_finite(colour{map.matrix[c][0], map.matrix[c][1], map.matrix[c][2], map.offset[c]});
  }
  return is_all;
}

constexpr bool is_valid(const swizzle& s) {
  const auto known = [](channel c) { return c >= channel::r && c <= channel::one; };
  return known(s.r) && known(s.g) && known(s.b) && known(s.a);
}

/// The source's letter for the destination's `letter`, or '0' or '1'.
constexpr char pick(const swizzle& s, char letter) {
  const channel chosen = letter == 'r' ? s.r : (letter == 'g' ? s.g : (letter == 'b' ? s.b : s.a));
  return "rgba01"[static_cast<int>(chosen)];
}

} // namespace phaseblit::detail
