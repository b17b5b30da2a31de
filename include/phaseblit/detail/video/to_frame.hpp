// To a frame, by way of red, green and blue at its own size. They are made a tile at a time, with
// the rim that the tile's chroma is filtered from.
#pragma once

#include "../../kernel/nearest.hpp"
#include "../pipeline/blit_impl.hpp"
#include "frame_to_frame.hpp"
#include "frame_to_image.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <optional>
#include <span>

namespace phaseblit::detail {

/// Makes any part of the source as RGBA codes at a frame's size, on one thread.
class colour_maker {
public:
  /// `curves` are the source's and the frame's.
  PHASEBLIT_COLD status plan(const side_shape& source, std::array<transfer_curve, 2> curves,
                             const frame_shape& destination, const filter& with,
                             blit_options options) {
    options = execution{options}.alone().with(options);
    options.dither = dither_mode::none;
    made = {destination.size,
            {destination.format.bits > 14 ? sample_type::f32 : sample_type::u16,
             channel_order::rgba, curves[1]}};
    if (source.frame) {
      return plan_frame_to_image({source.image.size, *source.frame}, curves[0], made, with, options,
                                 from_frame_);
    }
    // Bytes that are only copied lose nothing as bytes.
    const image_shape bytes{made.size, made.format.with(sample_type::u8)};
    if (made.format.sample == sample_type::u16 && source.image.size == made.size &&
        moves_codes(source.image.format, bytes.format, options)) {
      blit_state& copy = from_image_.emplace(source.image, bytes);
      PHASEBLIT_TRY(copy.build(with, options));
      if (copy.steps.quickest().engine_name() == "picks") {
        made = bytes;
        return {};
      }
    }
    return from_image_.emplace(source.image, made).build(with, options);
  }

  [[nodiscard]] std::size_t scratch_size() const {
    return from_image_ ? from_image_->steps.scratch_size()
                       : from_frame_.scratch_size(frame_supply{});
  }

  void make(const source_side& source, const rect& area, tile out,
            std::span<std::byte> scratch) const {
    const held_destination held{
        {out.data, {area.width, area.height}, made.format, out.pitch}, made.size, area.x, area.y};
    team alone{from_image_ ? from_image_->steps.how() : from_frame_.how()};
    // With scratch given and nobody watching, it cannot fail.
    static_cast<void>(
        from_image_ ? from_image_->steps.run(alone, source.image, held, {area, scratch})
                    : from_frame_.run_supplied(alone, frame_supply{source}, held, {area, scratch}));
  }

  image_shape made;

private:
  std::optional<blit_state> from_image_;
  pipeline from_frame_;
};

struct splitting_plan {
  PHASEBLIT_COLD status build(const side_shape& source, std::array<transfer_curve, 2> curves,
                              const frame_shape& destination, const filter& with,
                              const blit_options& options) {
    to = destination;
    PHASEBLIT_TRY(colours.plan(source, curves, to, with, options));
    const bool is_float = colours.made.format.sample == sample_type::f32;
    full_chroma = {is_float ? sample_type::f32 : sample_type::u16, channel_order::rg};
    // Chroma is held with a half added, as a sample that has no sign.
    codes = {code_plan{to.format, 1, {}, options}, code_plan{to.format, 2, {1, -0.5}, options}};
    const double unit =
        is_float ? 1 : (colours.made.format.sample == sample_type::u8 ? 255 : 65535);
    for (std::size_t c = 0; c < 3; ++c) {
      const bool is_code = c != 0 && !is_float;
      for (std::size_t i = 0; i < 3; ++i) {
        matrix[c][i] =
            static_cast<float>(rgb_to_ycbcr(to.format.matrix)[c][i] * (is_code ? 65535 : 1) / unit);
      }
      matrix[c][3] = c == 0 ? 0 : (is_code ? 32768 : 0.5F);
    }
    return plan_chroma(with, execution{options}.with());
  }

  /// The pixels that a tile of chroma weighs, with those whose luma it stores.
  [[nodiscard]] rect pixels_of(const rect& area) const {
    const auto along = [&](std::size_t axis, std::size_t first, std::size_t count) {
      const position shared = to_position(pixels_sharing(to.format, axis));
      return joined(
          source_span{footprints[axis][first].first, footprints[axis][first + count - 1].end},
          {to_position(first) * shared, to_position(first + count) * shared});
    };
    return inside(along(0, area.x, area.width), along(1, area.y, area.height));
  }

  /// All that the engine may load for it, and the padding of `pixels_of`.
  [[nodiscard]] rect room_for(const rect& area) const {
    const source_area read = chroma.source_of(area);
    const rect pixels = pixels_of(area);
    return inside(
        joined(read.columns(), {to_position(pixels.x), to_position(pixels.x + pixels.width)}),
        joined(read.rows(), {to_position(pixels.y), to_position(pixels.y + pixels.height)}));
  }

  frame_shape to;
  colour_maker colours;
  affine_rows matrix{};
  /// The format of chroma before it is subsampled, and what does that.
  format full_chroma;
  pipeline chroma;
  /// For each sample of chroma along each axis.
  std::array<buffer<source_span>, 2> footprints;
  /// For luma, and for chroma.
  std::array<code_plan, 2> codes;
  /// In samples of chroma; and the most pixels of any tile's room.
  extent tile_size;
  extent most_room{0, 0};

private:
  [[nodiscard]] rect inside(source_span columns, source_span rows) const {
    columns = pixels_under(columns, to.size.width, edge_mode::clamp);
    rows = pixels_under(rows, to.size.height, edge_mode::clamp);
    return {to_size(columns.first), to_size(rows.first), columns.size(), rows.size()};
  }

  status plan_chroma(const filter& with, const blit_options& options) {
    const sample_grid grid = chroma_grid(to);
    const window all{0, 0, to_double(to.size.width), to_double(to.size.height)};
    const auto along = [&](std::size_t axis) {
      return pixels_sharing(to.format, axis) == 2 ? with.along(axis) : axis_filter{nearest{}};
    };
    const filter halving = per_axis(along(0), along(1));
    PHASEBLIT_TRY(
        plan_plane({full_chroma, {to.size}, grid, to.size, all}, halving, options, chroma));
    const filter_job job{to.size, grid.size, window_between({to.size}, grid, to.size, all)};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      PHASEBLIT_TRY(footprints[axis].allocate(grid.size[axis], options.memory));
      PHASEBLIT_TRY(find_footprint_spans(job.geometry(axis), halving.along(axis), options.memory,
                                         footprints[axis]));
    }
    tile_size = {2 * chroma_tile_size[0] / pixels_sharing(to.format, 0),
                 2 * chroma_tile_size[1] / pixels_sharing(to.format, 1)};
    // A region's tiles may start anywhere.
    for (std::size_t x = 0; x < grid.size.width; ++x) {
      most_room.width =
          (std::max)(most_room.width,
                     room_for({x, 0, (std::min)(tile_size.width, grid.size.width - x), 1}).width);
    }
    for (std::size_t y = 0; y < grid.size.height; ++y) {
      most_room.height = (std::max)(
          most_room.height,
          room_for({0, y, 1, (std::min)(tile_size.height, grid.size.height - y)}).height);
    }
    return {};
  }
};

class splitting_worker {
public:
  splitting_worker(const splitting_plan& plan, arena& scratch)
      : plan_(&plan), width_(plan.most_room.width + 2 * block_samples),
        colour_bytes_(plan.colours.scratch_size()),
        colour_scratch_(scratch.take<std::byte>(colour_bytes_)),
        colours_(take_tile(scratch, width_ * plan.colours.made.format.pixel_size(),
                           plan.most_room.height)),
        luma_(take_tile(scratch, width_ * sizeof(float), split_rows)),
        full_chroma_(
            take_tile(scratch, width_ * plan.full_chroma.pixel_size(), plan.most_room.height)),
        chroma_(plan.chroma, scratch), luma_codes_(plan.codes[0], scratch),
        chroma_codes_(plan.codes[1], scratch) {}

  /// `region` is in samples of chroma.
  void run(const source_side& source, const destination_side& destination, const rect& region) {
    // The filter loads floats that are never made. It weighs them by zero, so they must be finite.
    if (plan_->full_chroma.sample == sample_type::f32) {
      std::memset(full_chroma_.data, 0, plan_->most_room.height * to_size(full_chroma_.pitch));
    }
    luma_codes_.open(destination.image);
    chroma_codes_.open(destination.chroma);
    for_each_tile(
        region, plan_->tile_size.width, [&](const rect& area) { make(source, area); },
        plan_->tile_size.height);
  }

private:
  static constexpr std::size_t split_rows = 4;

  void make(const source_side& source, const rect& area) {
    const splitting_plan& plan = *plan_;
    const rect pixels = plan.pixels_of(area);
    const rect room = plan.room_for(area);
    PHASEBLIT_ASSERT(room.width <= plan.most_room.width && room.height <= plan.most_room.height);
    plan.colours.make(source, pixels, colours_, {colour_scratch_, colour_bytes_});
    const tile chroma =
        full_chroma_.from((pixels.x - room.x) * plan.full_chroma.pixel_size(), pixels.y - room.y);
    for (std::size_t y = 0; y < pixels.height; y += split_rows) {
      const std::size_t rows = (std::min)(split_rows, pixels.height - y);
      plan.codes[0].loops->to_ycbcr(
          {colours_.from(0, y), static_cast<sample_form>(plan.colours.made.format.sample),
           &plan.matrix, in_blocks(pixels.width, 4), rows, luma_, chroma.from(0, y)});
      store_luma({pixels.x, pixels.y + y, pixels.width, rows}, area);
    }
    chroma_.reader->open(
        {{full_chroma_.data, {room.width, room.height}, plan.full_chroma, full_chroma_.pitch},
         plan.to.size,
         room.x,
         room.y});
    chroma_.make(chroma_codes_, area);
  }

  /// That part of the luma which is `made`, and which lies under the chroma of `area`.
  void store_luma(const rect& made, const rect& area) {
    const std::size_t across = pixels_sharing(plan_->to.format, 0);
    const std::size_t down = pixels_sharing(plan_->to.format, 1);
    const std::size_t left = area.x * across;
    const std::size_t top = (std::max)(made.y, area.y * down);
    const std::size_t bottom = (std::min)(made.y + made.height, (area.y + area.height) * down);
    if (top < bottom) {
      luma_codes_.write(
          {left, top, (std::min)(area.width * across, made.x + made.width - left), bottom - top},
          luma_.from((left - made.x) * sizeof(float), top - made.y));
    }
  }

  const splitting_plan* plan_;
  /// Of each tile, with room for padding.
  std::size_t width_;
  std::size_t colour_bytes_;
  std::byte* colour_scratch_;
  tile colours_;
  tile luma_;
  tile full_chroma_;
  plane_worker chroma_;
  code_writer luma_codes_;
  code_writer chroma_codes_;
};

} // namespace phaseblit::detail
