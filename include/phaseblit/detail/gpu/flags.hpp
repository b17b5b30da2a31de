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
  /// Times the transfer_curve, if that is a rare one.
  decoded_curve = 1 << 8,
  encoded_curve = 1 << 12,
  stores_small_floats = 1 << 16,
  stores_shared_exponent = 1 << 17,
  takes_least = 1 << 18,
  takes_greatest = 1 << 19,
  /// Times the number of shares after the first.
  further_share = 1 << 20
};

inline constexpr std::size_t most_shares = 2048;

inline std::int32_t gpu_flags(const format& from, const format& to, const filter& with) {
  const auto flag = [](bool is_set, gpu_flag bit) { return is_set ? std::int32_t{bit} : 0; };
  const auto rare = [](transfer_curve curve) {
    return is_rare(curve) ? static_cast<std::int32_t>(curve) : 0;
  };
  return rare(from.transfer) * decoded_curve | rare(to.transfer) * encoded_curve |
         flag(from.transfer == transfer_curve::srgb, decodes_srgb) |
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
