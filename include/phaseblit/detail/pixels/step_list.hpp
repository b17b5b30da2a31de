// Codec steps that run one after another.
#pragma once

#include "../../image/format.hpp"
#include "../base/assertions.hpp"
#include "../formats/gather.hpp"
#include "../simd/loop_table.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// Copies rows of floats, with the vector loop where they are whole blocks.
inline void copy_floats(const loop_table& loops, const_tile from, tile to, std::size_t bytes,
                        std::size_t rows) {
  if (bytes % (block_samples * sizeof(float)) == 0) {
    loops.codec.load[index_of(sample_type::f32)](
        {from, to, bytes / sizeof(float), rows, &no_context});
  } else {
    copy_rows(from, to, bytes, rows);
  }
}

class step_list {
public:
  PHASEBLIT_COLD step_list() = default;
  /// For pixels with the channels of `f`.
  PHASEBLIT_COLD explicit step_list(const format& f, value_range clamp = {}) {
    context_.clamp = clamp;
    context_.curve = power_curve_of(f.transfer);
    if (is_rare(f.transfer) && f.sample == sample_type::u8) {
      context_.lights = &byte_table_of(f.transfer);
    }
    if (f.transfer != transfer_curve::linear && f.sample == sample_type::u1010102) {
      context_.ten_bit_lights = ten_bit_table_of(f.transfer);
    }
    if (facts_of(f.sample).kind == storage::packed) {
      context_.packed = pixel_fields{f};
    }
    const std::size_t channels = f.channels();
    const std::size_t alpha = letters_of(f.order).find('a');
    for (std::size_t lane = 0; f.has_alpha() && lane < 4; ++lane) {
      context_.is_alpha[lane] = lane % channels == alpha ? 1 : 0;
      for (std::size_t byte = 0; byte < 4; ++byte) {
        context_.spread[4 * lane + byte] =
            static_cast<std::uint8_t>(4 * (lane - lane % channels + alpha) + byte);
      }
    }
  }

  /// Null is no step.
  void add(codec_step step) {
    if (step != nullptr) {
      PHASEBLIT_ASSERT(count_ < steps_.size());
      steps_[count_++] = step;
    }
  }

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] const step_context& context() const { return context_; }
  [[nodiscard]] step_context& context() { return context_; }

  void run(std::size_t step, const_tile in, tile out, std::size_t samples, std::size_t rows,
           position distance = 0) const {
    PHASEBLIT_ASSERT(step < count_ && samples % block_samples == 0);
    steps_[step]({in, out, samples, rows, &context_, distance});
  }

  /// Runs steps [first, end).
  void run_in_place(std::size_t first, std::size_t end, tile pixels, std::size_t samples,
                    std::size_t rows) const {
    for (std::size_t step = first; step < end; ++step) {
      run(step, pixels, pixels, samples, rows);
    }
  }

private:
  std::array<codec_step, 4> steps_{};
  std::size_t count_ = 0;
  step_context context_;
};

} // namespace phaseblit::detail
