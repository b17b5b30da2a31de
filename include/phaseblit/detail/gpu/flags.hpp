// What the shader does besides weighing texels, as the bits of PbBlit's flags.
#pragma once

#include "../../kernel/filter.hpp"
#include "../pixels/encoder.hpp"

#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

enum gpu_flag : std::int32_t {
  decodes_srgb = 1,
  weighs_colour = 2,
  unweighs_colour = 4,
  encodes_srgb = 8,
  stores_half = 16,
  stores_premultiplied = 32,
  /// The source is working texels: in linear light, and already weighed.
  source_is_decoded = 64,
  /// It sums the shares of a split footprint, and reads no source.
  joins_shares = 128,
  /// Times the transfer_curve, if that is a rare one. Any other is 1 if white moves, and otherwise
  /// 0.
  decoded_curve = 1 << 8,
  /// Eight bits of sRGB go to eight bits, so a polynomial is near enough to the curve.
  decodes_roughly = 1 << 11,
  encoded_curve = 1 << 12,
  /// So a texel may be NaN or infinite.
  reads_floats = 1 << 15,
  stores_small_floats = 1 << 16,
  stores_shared_exponent = 1 << 17,
  takes_least = 1 << 18,
  takes_greatest = 1 << 19,
  /// Times the number of shares after the first.
  further_share = 1 << 20
};

/// The bits of PbBlit's mending.
enum gpu_mending : std::int32_t { mends_fringes = 1, mends_holes = 2, mends_in_passes = 4 };

inline constexpr std::size_t most_shares = 2048;

constexpr std::size_t shares_in(std::int32_t flags) {
  return static_cast<std::size_t>(flags / further_share) + 1;
}

/// How often the general path filters each tile.
constexpr std::size_t passes_of(std::int32_t mending) {
  const auto two_for = [&](gpu_mending kind) {
    return (mending & mends_in_passes) != 0 && (mending & kind) != 0 ? 2U : 0U;
  };
  return 1 + two_for(mends_fringes) + two_for(mends_holes);
}

inline std::int32_t gpu_flags(const format& from, const format& to, const filter& with) {
  const auto flag = [](bool is_set, gpu_flag bit) { return is_set ? std::int32_t{bit} : 0; };
  const auto rare = [&](transfer_curve curve) {
    return is_rare(curve) ? static_cast<std::int32_t>(curve) : (moves_white(from, to) ? 1 : 0);
  };
  return rare(from.transfer) * decoded_curve | rare(to.transfer) * encoded_curve |
         flag(from.transfer == transfer_curve::srgb, decodes_srgb) |
         flag(from.transfer == transfer_curve::srgb && from.sample == sample_type::u8 &&
                  to.sample == sample_type::u8 && !is_rare(to.transfer),
              decodes_roughly) |
         flag(facts_of(from.sample).is_float, reads_floats) |
         flag(alpha_of(from) == alpha_mode::straight, weighs_colour) |
         flag(unweighs(from, to), unweighs_colour) |
         flag(to.transfer == transfer_curve::srgb, encodes_srgb) |
         flag(to.sample == sample_type::f16, stores_half) |
         flag(to.sample == sample_type::f111110, stores_small_floats) |
         flag(to.sample == sample_type::f999e5, stores_shared_exponent) |
         flag(alpha_of(to) == alpha_mode::premultiplied, stores_premultiplied) |
         flag(layout_of(with).shape == filter_shape::minimum, takes_least) |
         flag(layout_of(with).shape == filter_shape::maximum, takes_greatest);
}

} // namespace phaseblit::detail
