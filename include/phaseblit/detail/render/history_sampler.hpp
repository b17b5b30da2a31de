// The last result of a temporal filter, read through Catmull-Rom from where each pixel was.
#pragma once

#include "../../blit/convert.hpp"
#include "../../image/formats.hpp"
#include "../../kernel/cubic.hpp"
#include "../../render/temporal.hpp"
#include "../footprint/ellipse.hpp"
#include "../footprint/quad_window.hpp"
#include "../pixels/view_source.hpp"
#include "../simd/dispatch.hpp"
#include "resolving.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace phaseblit::detail {

struct history_plan {
  const_image_view image;
  pixel_decoder decoder;
  channel_map to_rgba;
  const sample_loops* loops = nullptr;
  phase_polynomials weights;
  /// It is empty if nothing has moved.
  buffer<std::array<float, 2>> motion;
  extent motion_size;
  point motion_scale;

  status build(const const_image_view& history, const jittered_frame& frame,
               const temporal_options& options) {
    image = history;
    decoder = {history.format(), options};
    to_rgba = {history.format().order, formats::rgba32f, {}, *decoder.loops};
    loops = &sample_loops_for(options.simd);
    weights = phase_fitter{catmull_rom{}}.fit();
    PHASEBLIT_ASSERT(weights.count != 0);
    if (!frame.motion) {
      return {};
    }
    motion_size = frame.motion->size();
    motion_scale = frame.motion_scale;
    PHASEBLIT_TRY(motion.allocate(motion_size.width * motion_size.height, options.memory));
    return convert(*frame.motion, {motion.data(), motion_size, formats::rg32f},
                   execution{options}.with());
  }
};

class history_sampler {
public:
  history_sampler(const history_plan& plan, arena& scratch)
      : plan_(&plan), source_(view_supply{plan.image}.start(plan.decoder, 0, scratch)),
        window_(plan.decoder.channels, window_bytes, scratch, &plan.to_rgba),
        places_(scratch.take<place>(resolved_tile_width * band_rows)) {}

  /// Fills `out` with RGBA working pixels. Those that were off the image become NaN.
  void sample(const rect& area, tile out) {
    out_ = out;
    find_places(area);
    sample_part({0, 0, area.width, area.height});
  }

private:
  static constexpr std::size_t window_bytes = std::size_t{128} * 1024;
  static constexpr std::int32_t off_image = INT32_MIN;

  /// The first tap, and the phases.
  struct place {
    std::int32_t x;
    std::int32_t y;
    float phase_x;
    float phase_y;
  };

  [[nodiscard]] place* places_in(std::size_t y) const { return places_ + y * resolved_tile_width; }

  void find_places(const rect& area) const {
    const extent size = plan_->image.size();
    const point most{to_double(size.width), to_double(size.height)};
    // In integers, so that a centre on the line between two motion pixels always takes the second.
    const auto motion_index = [](std::uint64_t pixel, std::uint64_t length, std::uint64_t count) {
      return static_cast<std::size_t>((2 * pixel + 1) * count / (2 * length));
    };
    const bool moves = !plan_->motion.empty();
    const point scale = plan_->motion_scale;
    const double lead = plan_->weights.lead;
    std::array<std::size_t, resolved_tile_width> motion_columns{};
    for (std::size_t x = 0; moves && x < area.width; ++x) {
      motion_columns[x] = motion_index(area.x + x, size.width, plan_->motion_size.width);
    }
    static constexpr std::array<float, 2> still{};
    for (std::size_t y = 0; y < area.height; ++y) {
      const std::array<float, 2>* motion =
          moves ? &plan_->motion[motion_index(area.y + y, size.height, plan_->motion_size.height) *
                                 plan_->motion_size.width]
                : &still;
      point centre{centre_of(area.x), centre_of(area.y + y)};
      for (std::size_t x = 0; x < area.width; ++x, ++centre.x) {
        const auto [right, down] = motion[motion_columns[x]];
        places_in(y)[x] = place_at({centre.x - static_cast<double>(right) * scale.x,
                                    centre.y - static_cast<double>(down) * scale.y},
                                   most, lead);
      }
    }
  }

  PHASEBLIT_INLINE static place place_at(point at, point most, double lead) {
    if (!is_within(at.x, 0, most.x) || !is_within(at.y, 0, most.y)) {
      return {off_image, off_image, 0, 0};
    }
    const patch_taps columns{at.x, lead};
    const patch_taps rows{at.y, lead};
    return {static_cast<std::int32_t>(columns.first), static_cast<std::int32_t>(rows.first),
            columns.phase, rows.phase};
  }

  /// The source that a part of the tile reads. It is empty if there is none.
  [[nodiscard]] source_area source_of(const rect& part) const {
    place least{INT32_MAX, INT32_MAX, 0, 0};
    place most{off_image, off_image, 0, 0};
    for (std::size_t y = part.y; y < part.y + part.height; ++y) {
      for (const place& at : std::span{places_in(y) + part.x, part.width}) {
        if (at.x != off_image) {
          least = {(std::min)(least.x, at.x), (std::min)(least.y, at.y), 0, 0};
          most = {(std::max)(most.x, at.x), (std::max)(most.y, at.y), 0, 0};
        }
      }
    }
    return most.x == off_image ? source_area{}
                               : source_area{least.x, least.y, to_size(most.x - least.x) + 4,
                                             to_size(most.y - least.y) + 4};
  }

  /// Halves `part` until its source is worth decoding whole. No result depends on how it is cut.
  void sample_part(const rect& part) {
    const source_area needed = source_of(part);
    if (window_.can_hold(needed) && needed.width * needed.height <= 64 * part.width * part.height) {
      if (needed.width != 0) {
        window_.load(*source_, needed);
      }
      for (std::size_t y = part.y; y < part.y + part.height; ++y) {
        sample_row(y, part.x, part.width);
      }
    } else if (part.height > part.width) {
      sample_part({part.x, part.y, part.width, part.height / 2});
      sample_part({part.x, part.y + part.height / 2, part.width, part.height - part.height / 2});
    } else {
      sample_part({part.x, part.y, part.width / 2, part.height});
      sample_part({part.x + part.width / 2, part.y, part.width - part.width / 2, part.height});
    }
  }

  void sample_row(std::size_t y, std::size_t first, std::size_t width) const {
    std::array<patch_sample, resolved_tile_width> samples;
    std::size_t count = 0;
    std::byte* out = out_.row(y) + first * quad_pixel_size;
    for (const place& at : std::span{places_in(y) + first, width}) {
      if (at.x != off_image) {
        samples[count++] = {window_.at(at.x, at.y), at.phase_x, at.phase_y, out};
      } else {
        std::memset(out, 0xff, quad_pixel_size);
      }
      out += quad_pixel_size;
    }
    plan_->loops->sum_patches(plan_->weights, samples.data(), count, window_.pitch());
  }

  const history_plan* plan_;
  tile_source* source_;
  quad_window window_;
  place* places_;
  tile out_;
};

} // namespace phaseblit::detail
