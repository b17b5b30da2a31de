// How a last pass over floats encodes its sums as it stores them.
#pragma once

#include "../base/bits.hpp"
#include "../pixels/filter_job.hpp"
#include "../simd/row_table.hpp"
#include "../weights/fixed_point.hpp"

#include <span>

namespace phaseblit::detail {

/// It is f32 unless the destination can take encoded samples.
PHASEBLIT_COLD inline stored_form float_form(const filter_job& job, const axis_weights& across,
                                             const axis_weights& down) {
  if (job.encoded == sample_type::f16) {
    return stored_form::f16;
  }
  // Codes must fit 32 bits before they are saturated.
  return job.encoded && measure(across).gain * measure(down).gain < 16384 ? stored_form::u16
                                                                          : stored_form::f32;
}

/// Makes a pass scale and round to 16-bit codes as it sums.
inline sum_scaling scale_to_codes(std::span<std::uint32_t> weights) {
  for (std::uint32_t& word : weights) {
    word = bits_as<std::uint32_t>(bits_as<float>(word) * 65535);
  }
  return {bits_as<std::int32_t>(0.5F)};
}

} // namespace phaseblit::detail
