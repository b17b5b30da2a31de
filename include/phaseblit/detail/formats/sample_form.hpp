// How samples lie in memory as they pass from one stage to the next.
#pragma once

#include "../base/arithmetic.hpp"
#include "../base/linkage.hpp"
#include "format_rules.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace phaseblit::detail {

enum class sample_form {
  // Linear samples that are not weighed by alpha, numbered as their sample types are. Working
  // pixels are f32.
  u8,
  u16,
  f16,
  f32,
  snorm8,
  snorm16,
  /// Bytes with the sRGB curve, and no alpha.
  srgb8,
  /// Four bytes, the last of which is straight alpha.
  straight_rgba8,
  straight_srgba8,
  /// Four sRGB bytes, whose alpha is last and is not read. The source says what it is.
  even_srgba8,
  /// The integer path's samples. Bytes come in widened, and results that will be filtered again
  /// go out centred on zero, with `kept_fraction_bits`.
  i16,
  /// Working pixels of four channels. Each block of 16 has all its reds first, then its greens, and
  /// so on.
  planes,
};

inline constexpr std::array<std::uint8_t, 12> sample_sizes{1, 2, 2, 4, 1, 2, 1, 1, 1, 1, 2, 4};
inline constexpr std::size_t sample_form_count = sample_sizes.size();

constexpr std::size_t size_of(sample_form form) { return sample_sizes[index_of(form)]; }

class form_set {
public:
  constexpr form_set() = default;
  constexpr form_set(std::initializer_list<sample_form> forms) {
    for (const sample_form each : forms) {
      add(each);
    }
  }

  constexpr void add(sample_form form) { bits_ |= 1U << index_of(form); }
  [[nodiscard]] constexpr bool has(sample_form form) const { return meets({form}); }
  [[nodiscard]] constexpr bool meets(form_set other) const { return (bits_ & other.bits_) != 0; }
  [[nodiscard]] constexpr form_set only(form_set other) const {
    other.bits_ &= bits_;
    return other;
  }

private:
  std::uint32_t bits_ = 0;
};

inline constexpr form_set plain_forms{sample_form::u8,  sample_form::u16,    sample_form::f16,
                                      sample_form::f32, sample_form::snorm8, sample_form::snorm16};
inline constexpr form_set straight_forms{sample_form::straight_rgba8, sample_form::straight_srgba8};

/// The form in which `f` is stored. The set is empty if that has no name.
PHASEBLIT_COLD constexpr form_set stored_form_of(const format& f) {
  const bool is_straight = alpha_of(f) == alpha_mode::straight;
  const bool is_srgb = f.transfer == transfer_curve::srgb;
  if (f.sample <= sample_type::snorm16 && f.transfer == transfer_curve::linear && !is_straight) {
    return {static_cast<sample_form>(f.sample)};
  }
  if (f.sample != sample_type::u8 || f.transfer > transfer_curve::srgb) {
    return {};
  }
  if (is_straight && (f.order == channel_order::rgba || f.order == channel_order::bgra)) {
    return {is_srgb ? sample_form::straight_srgba8 : sample_form::straight_rgba8};
  }
  return f.has_alpha() ? form_set{} : form_set{sample_form::srgb8};
}

} // namespace phaseblit::detail
