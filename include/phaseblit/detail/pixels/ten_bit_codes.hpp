// Decodes the curve of packed 10-bit colour by a table, which is far quicker than working it out.
#pragma once

#include "../formats/curves.hpp"
#include "../simd/loop_table.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace phaseblit::detail {

/// For pixels whose alpha is last. It is all loads and stores, so one loop serves every level.
inline void load_curved10(const step_job& shared_job) {
  static constexpr std::array<float, 4> alphas{0, 1.0F / 3, 2.0F / 3, 1};
  const step_job job = shared_job;
  const float* lights = job.context->ten_bit_lights;
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* in = job.in.row(y);
    std::byte* out = job.out.row(y);
    for (const std::byte* end = in + job.samples; in != end; in += 4, out += 16) {
      std::uint32_t word = 0;
      std::memcpy(&word, in, sizeof word);
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < 3; ++c) {
        std::memcpy(out + 4 * c, lights + (word >> (10 * c) & 1023), sizeof(float));
      }
      std::memcpy(out + 12, &alphas[word >> 30], sizeof(float));
    }
  }
}

} // namespace phaseblit::detail
