// Working pixels from a view.
#pragma once

#include "../../image/view.hpp"
#include "../base/arena.hpp"
#include "../base/assertions.hpp"
#include "../formats/block_compression.hpp"
#include "../formats/gather.hpp"
#include "decoder.hpp"
#include "held_view.hpp"
#include "stage.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

/// Whole blocks inside the image are decoded where they lie. The rest is first gathered into
/// scratch, which is how edges, tails and pixel strides all stay out of the vector loops.
class view_reader final : public tile_source {
public:
  PHASEBLIT_COLD view_reader(const pixel_decoder& decoder, arena& scratch)
      : decoder_(&decoder), channels_(decoder.channels), pixel_size_(decoder.pixel_size),
        block_(block_pixels(channels_)),
        staging_(take_tile(scratch, staged_blocks * block_ * pixel_size_, band_rows)) {}

  PHASEBLIT_NOINLINE void open(const held_source& image) {
    const const_image_view& view = view_ = image.addresses();
    PHASEBLIT_ASSERT(view.format().channels() == channels_);
    // Padding is decoded too, and stale bytes there could be slow denormals.
    std::memset(staging_.data, 0, band_rows * to_size(staging_.pitch));
    compressed_ = view.format().block_side() != 1;
    planes_ = planes_from(view, decoder_->loops->codec.move_planes);
    packed_ = !compressed_ && planes_.from == 0 && view.pixel_stride() == to_position(pixel_size_);
  }

  void seek(position z) override {
    z_ = resolve_edge(z, to_position(view_.depth()), decoder_->edge.z);
  }

  void read(const source_area& area, tile out) override {
    PHASEBLIT_ASSERT(view_.width() != 0);
    const step_list& steps = decoder_->steps;
    const std::size_t working_size = channels_ * (decoder_->is_integer() ? 2 : 4);
    for (std::size_t y = 0; y < area.height;) {
      const row_run run = rows_from(area.y + to_position(y), area.height - y);
      for_each_read_part(area, run.rows.length, run.pixels.width, [&](const read_part& part) {
        steps.run(0, stored(run, area.x, part), out.from(part.x * working_size, y + part.y),
                  in_blocks(part.width, channels_) * channels_, part.height,
                  to_position(area.height) * view_.row_stride());
      });
      steps.run_in_place(1, steps.size(), out.from(0, y),
                         in_blocks(area.width, channels_) * channels_, run.rows.length);
      if (run.pixels.mode == edge_mode::border && !decoder_->is_integer()) {
        paint_border(area, run, out.from(0, y));
      }
      y += run.rows.length;
    }
  }

  source_lines lines(const source_area& area, tile scratch) override {
    const bool in_place = may_read_in_place(area);
    if (const std::size_t inside = in_place ? whole_blocks_at(area.x, view_.width()) : 0;
        inside != 0) {
      return {place_of(area), (std::min)(inside, area.width)};
    }
    // Only what lies before the image is copied, if the rest can then be read in place.
    source_area part = area;
    if (in_place && area.x < 0) {
      part.width = (std::min)(in_blocks(to_size(-area.x), channels_), area.width);
    }
    return {copy_lines(part, scratch), part.width};
  }

  const_tile whole_lines(const source_area& area, tile scratch) override {
    return may_read_in_place(area) && has_columns(area) ? place_of(area)
                                                        : copy_lines(area, scratch);
  }

  const_tile stored_lines(const source_area& area, tile scratch) override {
    return has_rows(area) && has_columns(area) ? place_of(area) : gather_lines(area, scratch);
  }

  [[nodiscard]] lookahead locate(const source_area& area) const override {
    return z_ == on_border || compressed_ ? lookahead{} : locate_in(view_, area, to_size(z_));
  }

  static constexpr std::size_t staged_blocks = 2;

private:
  struct row_run {
    endless_rows pixels;
    edge_run rows;
  };

  /// A part of a source area that is decoded in one step.
  struct read_part {
    std::size_t x;
    std::size_t y;
    std::size_t width;
    std::size_t height;
    bool in_place;
  };

  /// Whether the rows of `area` are in the image, with their pixels side by side.
  [[nodiscard]] bool has_rows(const source_area& area) const {
    return packed_ && area.y >= 0 && to_size(area.y) + area.height <= view_.height() &&
           z_ != on_border;
  }

  [[nodiscard]] bool has_columns(const source_area& area) const {
    return area.x >= 0 && to_size(area.x) + area.width <= view_.width();
  }

  [[nodiscard]] bool may_read_in_place(const source_area& area) const {
    return (decoder_->has_stored_lines() || decoder_->is_copy) && has_rows(area);
  }

  [[nodiscard]] const_tile place_of(const source_area& area) const {
    return {view_.at(to_size(area.x), to_size(area.y), to_size(z_)), view_.row_stride()};
  }

  PHASEBLIT_NOINLINE const_tile copy_lines(const source_area& area, tile scratch) {
    if (decoder_->has_stored_lines()) {
      return gather_lines(area, scratch);
    }
    read(area, scratch);
    return scratch;
  }

  PHASEBLIT_NOINLINE const_tile gather_lines(const source_area& area, tile scratch) {
    for (std::size_t y = 0; y < area.height;) {
      const row_run run = rows_from(area.y + to_position(y), area.height - y);
      run.pixels.gather(area.x, area.width, run.rows.length, scratch.from(0, y));
      y += run.rows.length;
    }
    return scratch;
  }

  [[nodiscard]] PHASEBLIT_NOINLINE row_run rows_from(position y, std::size_t most) const {
    const edge_run run = run_from(y, most, view_.height(), decoder_->edge.y);
    const std::byte* border = decoder_->stored_border.data();
    if (run.pixel == on_border || z_ == on_border) {
      return {{{border, 0}, 0, 0, pixel_size_, edge_mode::border, border}, run};
    }
    return {{{view_.at(0, compressed_ ? 0 : to_size(run.pixel), to_size(z_)),
              run.direction * view_.row_stride()},
             view_.pixel_stride(),
             view_.width(),
             pixel_size_,
             decoder_->edge.x,
             border,
             planes_},
            run};
  }

  /// The pixels from `at` on that can be read where they lie in a row of `width`.
  [[nodiscard]] std::size_t whole_blocks_at(position at, std::size_t width) const {
    return packed_ && at >= 0 && to_size(at) < width ? (width - to_size(at)) & ~(block_ - 1) : 0;
  }

  /// Cuts `rows` rows of `area` into the blocks inside `width` pixels and parts that fit the
  /// staging.
  template <std::invocable<read_part> Visit>
  void for_each_read_part(const source_area& area, std::size_t rows, std::size_t width,
                          const Visit& visit) const {
    for (std::size_t x = 0; x < area.width;) {
      const std::size_t inside = whole_blocks_at(area.x + to_position(x), width);
      const bool in_place = inside != 0;
      const std::size_t most = in_place ? inside : (packed_ ? 1 : staged_blocks) * block_;
      const std::size_t pixels = (std::min)(most, area.width - x);
      const std::size_t step = in_place ? rows : band_rows;
      for (std::size_t y = 0; y < rows; y += step) {
        visit(read_part{x, y, pixels, (std::min)(step, rows - y), in_place});
      }
      x += pixels;
    }
  }

  [[nodiscard]] PHASEBLIT_NOINLINE const_tile stored(const row_run& run, position left,
                                                     const read_part& part) const {
    const position at = left + to_position(part.x);
    if (part.in_place) {
      return run.pixels.start.from(to_size(at) * pixel_size_);
    }

    if (compressed_ && run.pixels.width != 0) {
      decompress(at, part.width,
                 {run.rows.pixel + run.rows.direction * to_position(part.y), run.rows.direction,
                  part.height},
                 staging_);
    } else {
      endless_rows rows = run.pixels;
      rows.start = rows.start.from(0, part.y);
      rows.gather(at, part.width, part.height, staging_);
    }
    return staging_;
  }

  PHASEBLIT_NOINLINE void decompress(position at, std::size_t count, const edge_run& rows,
                                     tile out) const {
    for (std::size_t x = 0; x < count;) {
      const edge_run columns =
          run_from(at + to_position(x), count - x, view_.width(), decoder_->edge.x);
      if (columns.pixel != on_border) {
        decode_blocks(view_, to_size(z_), columns, rows, out.from(x * pixel_size_));
      }
      x += columns.length;
    }
  }

  /// The border need not be a colour that the format can hold, so it goes in after decoding.
  PHASEBLIT_COLD void paint_border(const source_area& area, const row_run& run, tile out) const {
    const std::size_t size = channels_ * sizeof(float);
    const auto offset_of = [&](position x) {
      return to_size(std::clamp<position>(x - area.x, 0, to_position(area.width)));
    };
    const std::size_t right = offset_of(to_position(run.pixels.width));
    fill_pixels(decoder_->border.data(), size, out, offset_of(0), run.rows.length);
    fill_pixels(decoder_->border.data(), size, out.from(right * size), area.width - right,
                run.rows.length);
  }

  const pixel_decoder* decoder_;
  std::size_t channels_;
  std::size_t pixel_size_;
  std::size_t block_;
  tile staging_;
  const_image_view view_;
  plane_steps planes_;
  bool compressed_ = false;
  bool packed_ = false;
  position z_ = 0;
};

} // namespace phaseblit::detail
