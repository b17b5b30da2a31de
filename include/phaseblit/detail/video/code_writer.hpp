// Rounds luma or chroma to a frame's codes, and stores them.
#pragma once

#include "../pixels/view_writer.hpp"
#include "../simd/video_dispatch.hpp"
#include "ycbcr.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

struct code_plan {
  code_plan() = default;
  /// `to_value` takes the floats that it is given to luma or chroma.
  PHASEBLIT_COLD code_plan(const frame_format& to, std::size_t channels, const line_map& to_value,
                           const blit_options& options)
      : loops(&video_loops_for(options.simd)),
        ranks(options.dither != dither_mode::none ? ranks_of(options.dither).data() : nullptr),
        encoder(plane_format(to, channels), plane_format(to, channels), {},
                to.bits > 8 ? sample_form::u16 : sample_form::u8, loops_for(options.simd)) {
    const line_map code = to_code(to, channels == 2).after(to_value);
    row = {.gain = static_cast<float>(code.gain),
           .offset = static_cast<float>(code.offset + 0.5),
           .largest = static_cast<float>(largest_code(to)),
           .shift = code_shift(to)};
  }

  const video_loops* loops = nullptr;
  /// The dither pattern, or null.
  const std::uint16_t* ranks = nullptr;
  /// It only moves codes to their places.
  pixel_encoder encoder;
  to_codes_job row;
};

class code_writer final : public tile_sink {
public:
  code_writer(const code_plan& plan, arena& scratch)
      : plan_(&plan), writer_(plan.encoder, scratch) {}

  void open(const image_view& plane) { writer_.open(plane); }

  /// Where the plane cannot take them directly, the codes are made in place and then moved.
  void write(const rect& area, tile pixels) override {
    const std::size_t channels = plan_->encoder.channels;
    to_codes_job row = plan_->row;
    row.samples = in_blocks(area.width, channels) * channels;
    row.noise = plan_->ranks != nullptr ? noise_.data() : nullptr;
    write_through(writer_, area, channels, pixels, [&](tile out) {
      for (std::size_t y = 0; y < area.height; ++y) {
        if (row.noise != nullptr) {
          find_noise(area.x, area.y + y);
        }
        row.in = pixels.row(y);
        row.out = out.row(y);
        plan_->loops->to_codes(row);
      }
    });
  }

private:
  /// It is less than half a step either way, so a value that a code holds is left alone.
  void find_noise(std::size_t x, std::size_t y) {
    static_assert(noise_period % (2 * dither_side) == 0);
    const std::uint16_t* ranks = plan_->ranks + y % dither_side * dither_side;
    const float step = (1 - plan_->row.largest * 4e-6F) / dither_cells;
    for (std::size_t i = 0; i < noise_.size(); ++i) {
      const std::size_t pixel = x + (plan_->encoder.channels == 2 ? i / 2 : i);
      noise_[i] =
          (static_cast<float>(ranks[pixel % dither_side]) - (dither_cells - 1) / 2.0F) * step;
    }
  }

  const code_plan* plan_;
  view_writer writer_;
  std::array<float, noise_period> noise_{};
};

} // namespace phaseblit::detail
