// Puts encoded samples in the destination's order and at its pixel stride.
#pragma once

#include "../../image/format.hpp"
#include "../../image/swizzle.hpp"
#include "../base/bits.hpp"
#include "../formats/format_rules.hpp"
#include "../formats/gather.hpp"
#include "../simd/loop_table.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace phaseblit::detail {

/// The little-endian bytes of the sample that stands for 1.
constexpr std::uint32_t bits_of_one(sample_type sample) {
  switch (sample) {
  case sample_type::u8: return 0xff;
  case sample_type::u16: return 0xffff;
  case sample_type::f16: return 0x3c00;
  case sample_type::snorm8: return 0x7f;
  case sample_type::snorm16: return 0x7fff;
  default: break;
  }
  return bits_as<std::uint32_t>(1.0F);
}

/// Where a pixel of order `from` has the channel `letter`. One that it lacks is 0, or 1 if it is
/// alpha. Gray with alpha fills every colour.
constexpr std::size_t channel_for(channel_order from, char letter) {
  const std::size_t found = letters_of(from).find(
      from == channel_order::ra && (letter == 'g' || letter == 'b') ? 'r' : letter);
  return found != std::string_view::npos
             ? found
             : (letter == 'a' || letter == '1' ? one_channel : zero_channel);
}

class channel_map {
public:
  channel_map() = default;
  PHASEBLIT_COLD channel_map(channel_order from, const format& to, const swizzle& picks,
                             const loop_table& loops)
      : shuffle_(loops.codec.shuffle), same_order_(from == to.order && picks == swizzle{}),
        in_size_(to.with(from).pixel_size()), out_size_(to.pixel_size()) {
    if (same_order_) {
      return;
    }
    const std::size_t sample = facts_of(to.sample).bytes;
    const std::size_t pixels = 16 / (std::max)(in_size_, out_size_);
    moves_.in_step = pixels * in_size_;
    moves_.out_step = pixels * out_size_;
    moves_.pattern.fill(none);
    for (std::size_t at = 0; at < moves_.out_step; ++at) {
      const char letter = pick(picks, letters_of(to.order)[at % out_size_ / sample]);
      const std::size_t channel = channel_for(from, letter);
      if (channel < zero_channel) {
        moves_.pattern[at] =
            static_cast<std::uint8_t>(at / out_size_ * in_size_ + channel * sample + at % sample);
      } else if (channel == one_channel) {
        moves_.constants[at] =
            static_cast<std::uint8_t>(bits_of_one(to.sample) >> (at % sample * 8));
      }
    }
  }

  [[nodiscard]] bool is_same_order() const { return same_order_; }

  /// Whether packed samples can go straight to pixels that are `step` apart.
  [[nodiscard]] bool is_plain(position step) const {
    return same_order_ && step == to_position(out_size_);
  }

  /// Each row of `in` is readable for 16 bytes past its last pixel.
  PHASEBLIT_NOINLINE void apply(const_tile in, tile out, position step, std::size_t pixels,
                                std::size_t rows, const plane_steps& planes = {}) const {
    if (same_order_) {
      copy_pixels({in, to_position(in_size_), out, step, out_size_, pixels, rows, planes});
      return;
    }
    for (std::size_t y = 0; y < rows; ++y) {
      shuffle_row(in.row(y), out.row(y), step, pixels, planes);
    }
  }

private:
  static constexpr std::uint8_t none = 0x80;

  void shuffle_row(const std::byte* in, std::byte* out, position step, std::size_t pixels,
                   const plane_steps& planes) const {
    // Each store is 16 bytes, so the last few pixels, and any with gaps between, go via the stack.
    const std::size_t per_step = moves_.out_step / out_size_;
    std::size_t done = 0;
    if (planes.to == 0 && step == to_position(out_size_) && pixels * out_size_ >= 16) {
      const std::size_t steps = (pixels * out_size_ - 16) / moves_.out_step + 1;
      shuffle_(in, out, steps, moves_);
      done = steps * per_step;
    }
    constexpr std::size_t batch = 64;
    std::array<std::byte, 16 * batch> moved;
    for (; done < pixels; done += batch * per_step) {
      const std::size_t count = (std::min)(batch * per_step, pixels - done);
      shuffle_(in + done * in_size_, moved.data(), divide_up(count, per_step), moves_);
      copy_pixels({{moved.data(), 0},
                   to_position(out_size_),
                   {out + to_position(done) * step, 0},
                   step,
                   out_size_,
                   count,
                   1,
                   planes});
    }
  }

  shuffle_step shuffle_ = nullptr;
  bool same_order_ = true;
  std::size_t in_size_ = 1;
  std::size_t out_size_ = 1;
  byte_shuffle moves_;
};

} // namespace phaseblit::detail
