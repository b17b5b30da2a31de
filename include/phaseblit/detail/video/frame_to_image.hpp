// From a frame to an image: an engine that resamples each plane to the image's pixels, a tile at a
// time, and then joins them.
#pragma once

#include "../simd/video_dispatch.hpp"
#include "plane_filter.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <optional>
#include <utility>

namespace phaseblit::detail {

/// The engine reads two planes, so its source only carries their views.
class frame_source final : public tile_source {
public:
  frame_source(const source_side& frame, arena& /*scratch*/)
      : luma(frame.image), chroma(frame.chroma) {}

  void read(const source_area& /*area*/, tile /*out*/) override { PHASEBLIT_ASSERT(false); }

  const_image_view luma;
  const_image_view chroma;
};

class frame_supply final : public tile_supply {
public:
  explicit frame_supply(const source_side& frame = {image_shape{}, {}}) : frame_(frame) {}

  tile_source* start(const pixel_decoder& /*decoder*/, std::size_t /*group*/,
                     arena& scratch) const override {
    return scratch.make<frame_source>(frame_);
  }

private:
  source_side frame_;
};

struct joining_plan {
  /// It makes pixels of `made`: bytes, or else floats in light.
  PHASEBLIT_COLD status build(const frame_shape& source, transfer_curve curve,
                              const image_shape& made, const filter& with,
                              const blit_options& options, engine_facts& facts) {
    loops = &video_loops_for(options.simd);
    const codec_loops& codec = loops_for(options.simd).codec;
    channels = made.format.channels();
    makes_bytes = made.format.sample == sample_type::u8;
    tile_size = {(std::min)(in_blocks(made.size.width, 1), frame_tile_size[0]),
                 (std::min)(made.size.height, frame_tile_size[1])};
    std::array<plane_request, 2> asked;
    PHASEBLIT_TRY(assign(asked, requests_for(source, curve, made.size, options)));
    for (std::size_t i = 0; i < 2; ++i) {
      // Red, green and blue take at most 1.17 of luma's error and 2.15 of chroma's.
      asked[i].integer_tolerance = makes_bytes ? 0.14 : 0;
      PHASEBLIT_TRY(plan_plane(asked[i], with, options, planes[i]));
      forms[i] = planes[i].has_limiter() ? sample_form::f32 : planes[i].facts().writes;
    }
    copies_luma = planes[0].facts().reach == 1 && !options.source && made.size == source.size;
    if (copies_luma) {
      forms[0] = source.format.bits > 8 ? sample_form::u16 : sample_form::u8;
      stored_luma = {asked[0].stored, execution{options}, {}, {}, forms[0]};
    }
    set_matrix(source.format, made.format.order);
    to_light = step_list{format{sample_type::f32, channel_order::r, made.format.transfer}};
    to_light.add(codec.to_light[index_of(made.format.transfer)]);
    move_planes = codec.move_planes;
    facts.writes = makes_bytes ? sample_form::u8 : sample_form::f32;
    return {};
  }

  const video_loops* loops = nullptr;
  /// For luma, and for chroma.
  std::array<pipeline, 2> planes;
  std::array<sample_form, 2> forms{};
  /// Then it is read as it is stored, with no filter.
  bool copies_luma = false;
  pixel_decoder stored_luma;
  affine_rows matrix{};
  std::size_t channels = 0;
  bool makes_bytes = false;
  step_list to_light;
  plane_mover move_planes = nullptr;
  extent tile_size;

private:
  /// From what the loop reads to a decoded sample.
  static constexpr line_map normalising(sample_form form) {
    constexpr double step = 1 << kept_fraction_bits;
    switch (form) {
    case sample_form::u8: return {1.0 / 255};
    case sample_form::u16: return {1.0 / 65535};
    case sample_form::i16: return {1 / (255 * step), (128 - 32768 / step) / 255};
    default: return {};
    }
  }

  void set_matrix(const frame_format& f, channel_order order) {
    const line_map result = makes_bytes ? line_map{255, 0.5} : line_map{};
    for (std::size_t c = 0; c < 3; ++c) {
      const std::array<double, 3> shares =
          ycbcr_to_rgb(f.matrix)[channel_for(channel_order::rgb, letters_of(order)[c])];
      double offset = 0;
      for (std::size_t i = 0; i < 3; ++i) {
        const line_map value = from_sample(f, i != 0).after(normalising(forms[i != 0 ? 1 : 0]));
        matrix[c][i] = static_cast<float>(result.gain * shares[i] * value.gain);
        offset += shares[i] * value.offset;
      }
      matrix[c][3] = static_cast<float>(result(offset));
    }
  }
};

/// A tile of chroma, at the image's pixels.
class held_chroma final : public tile_sink {
public:
  held_chroma(const joining_plan& plan, arena& scratch)
      : pixel_size_(2 * size_of(plan.forms[1])),
        pixels_(take_tile(scratch, (plan.tile_size.width + block_samples) * pixel_size_,
                          plan.tile_size.height)) {
    // Padding is converted too, and stale bytes there could be slow denormals.
    for (std::size_t y = 0; pixels_.data != nullptr && y < plan.tile_size.height; ++y) {
      std::memset(pixels_.row(y) + (plan.tile_size.width - block_samples) * pixel_size_, 0,
                  2 * block_samples * pixel_size_);
    }
  }

  tile_sink& holding(const rect& area) {
    area_ = area;
    return *this;
  }

  [[nodiscard]] tile direct(std::size_t x, std::size_t y) override {
    return pixels_.from((x - area_.x) * pixel_size_, y - area_.y);
  }
  [[nodiscard]] tile final_place(std::size_t x, std::size_t y) override { return direct(x, y); }

  void write(const rect& area, tile pixels) override {
    copy_rows(pixels, direct(area.x, area.y), area.width * pixel_size_, area.height);
  }

private:
  std::size_t pixel_size_;
  tile pixels_;
  rect area_;
};

/// It is the sink of the luma, which it joins to the chroma that it holds.
class joining_worker final : tile_sink {
public:
  joining_worker(const joining_plan& plan, arena& scratch)
      : plan_(&plan), chroma_(plan.planes[1], scratch), held_(plan, scratch),
        colours_(take_tile(scratch, joined.width * sizeof(float),
                           plan.makes_bytes ? 0 : 4 * joined.height)),
        results_(take_tile(scratch, joined.width * plan.channels * sizeof(float), joined.height)) {
    if (plan.copies_luma) {
      stored_luma_ = view_supply{}.start(plan.stored_luma, 0, scratch);
      staging_ = take_tile(scratch, plan.tile_size.width * size_of(plan.forms[0]), joined.height);
    } else {
      luma_.emplace(plan.planes[0], scratch);
    }
    for (std::size_t y = 0; colours_.data != nullptr && !plan.makes_bytes && y < joined.height;
         ++y) {
      std::fill_n(floats_in(colours_, 3 * joined.height + y), joined.width, 1.0F);
    }
  }

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t /*z*/) {
    const auto& frame = static_cast<const frame_source&>(source);
    sink_ = &sink;
    chroma_.reader->open(frame.chroma);
    (luma_ ? luma_->reader : stored_luma_)->open(frame.luma);
    for_each_tile(
        region, plan_->tile_size.width,
        [&](const rect& area) {
          make(chroma_, plan_->forms[1], held_.holding(area), area);
          if (luma_) {
            make(*luma_, plan_->forms[0], *this, area);
          } else {
            for_each_tile(
                area, area.width, [&](const rect& rows) { join_stored(rows); }, joined.height);
          }
        },
        plan_->tile_size.height);
  }

private:
  /// The most pixels that are joined at once, which then stay in the first-level cache.
  static constexpr extent joined{256, 4};

  static void make(const plane_worker& plane, sample_form form, tile_sink& sink, const rect& area) {
    if (form == sample_form::f32) {
      plane.make(sink, area);
    } else {
      plane.make_unwidened(sink, area);
    }
  }

  void write(const rect& area, tile luma) override { join(area, luma); }

  void join_stored(rect area) {
    while (area.width != 0) {
      const source_lines luma = stored_luma_->lines(
          {to_position(area.x), to_position(area.y), area.width, area.height}, staging_);
      join({area.x, area.y, luma.width, area.height}, luma.pixels);
      area.x += luma.width;
      area.width -= luma.width;
    }
  }

  void join(const rect& area, const_tile luma) {
    const joining_plan& plan = *plan_;
    for_each_tile(
        area, joined.width,
        [&](const rect& part) {
          to_rgb_job job{luma.from((part.x - area.x) * size_of(plan.forms[0]), part.y - area.y),
                         plan.forms[0],
                         held_.direct(part.x, part.y),
                         plan.forms[1],
                         &plan.matrix,
                         in_blocks(part.width, plan.channels),
                         part.height,
                         colours_,
                         0,
                         to_position(joined.height) * colours_.pitch,
                         0};
          write_through(*sink_, part, plan.channels, results_, [&](tile out) {
            if (plan.makes_bytes) {
              job.out = out;
              job.channels = plan.channels;
              job.distance = to_position(part.height) * out.pitch;
            }
            plan.loops->to_rgb(job);
            if (!plan.makes_bytes) {
              interleave(job, out);
            }
          });
        },
        joined.height);
  }

  /// The planes of floats are made light first, so that alpha costs nothing.
  void interleave(const to_rgb_job& made, tile out) const {
    for (std::size_t c = 0; c < 3; ++c) {
      plan_->to_light.run_in_place(0, plan_->to_light.size(), colours_.from(0, c * joined.height),
                                   in_blocks(made.pixels, 1), made.rows);
    }
    const std::size_t size = plan_->channels * sizeof(float);
    copy_pixels({colours_,
                 sizeof(float),
                 out,
                 to_position(size),
                 size,
                 made.pixels,
                 made.rows,
                 {made.plane, 0, sizeof(float), plan_->move_planes}});
  }

  const joining_plan* plan_;
  plane_worker chroma_;
  held_chroma held_;
  /// Unless there is one, luma is read as it is stored.
  std::optional<plane_worker> luma_;
  view_reader* stored_luma_ = nullptr;
  tile staging_;
  /// Planes of red, green, blue and alpha, one below the other.
  tile colours_;
  tile results_;
  tile_sink* sink_ = nullptr;
};

/// It runs with a `frame_supply`. `curve` is that of the frame's red, green and blue.
PHASEBLIT_COLD inline status plan_frame_to_image(const frame_shape& source, transfer_curve curve,
                                                 const image_shape& destination, const filter& with,
                                                 const blit_options& options, pipeline& made) {
  format to = destination.format;
  // With no need of light, codes pass as if both curves were linear.
  const bool needs_light = curve != to.transfer || options.colour_map || options.clamp;
  to.transfer = needs_light ? to.transfer : transfer_curve::linear;
  const bool has_colour_first = to.channels() >= 3 && letters_of(to.order)[0] != 'a';
  const bool is_bytes = to.sample == sample_type::u8 && !needs_light && only_encodes(options);
  const image_shape joined{destination.size,
                           {is_bytes ? sample_type::u8 : sample_type::f32,
                            has_colour_first ? to.order : channel_order::rgba,
                            needs_light ? curve : transfer_curve::linear}};
  engine joiner;
  PHASEBLIT_TRY(joiner.build<joining_worker, joining_plan>(options.memory, source, curve, joined,
                                                           with, options));
  made = {route_between(joined.format, to), options, std::move(joiner)};
  return {};
}

} // namespace phaseblit::detail
