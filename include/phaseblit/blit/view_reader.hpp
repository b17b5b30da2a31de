// Working pixels from a view.
#pragma once

#include "../core/arena.hpp"
#include "../image/gather.hpp"
#include "../image/view.hpp"
#include "codec.hpp"
#include "stage.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// Whole blocks inside the image are decoded where they lie. The rest is first gathered into
/// scratch, which is how edges, tails and pixel strides all stay out of the vector loops.
class view_reader final : public tile_source {
public:
  view_reader(const pixel_decoder& decoder, arena& scratch)
      : decoder_(&decoder), channels_(decoder.stored.channels()),
        pixel_size_(decoder.stored.pixel_size()), block_(block_pixels(channels_)),
        staging_(take_tile(scratch, staged_blocks * block_ * pixel_size_, 2 * band_rows)) {}

  void open(const const_image_view& view) { view_ = view; }
  /// Picks the slice. Positions outside the image follow the edge mode.
  void seek(position z) { z_ = resolve_edge(z, to_position(view_.depth()), decoder_->edge.z); }

  void read(const patch& area, tile out) override {
    const step_list& steps = decoder_->steps;
    const std::size_t working_size = channels_ * (decoder_->integer ? 2 : 4);
    for (std::size_t y = 0; y < area.height;) {
      const row_run run = rows_from(area.y + to_position(y), area.height - y);
      for_each_piece(area, run.count, run.pixels.width, [&](const piece& part) {
        steps.run_first({stored(run.pixels, area.x, part, 0),
                         out.from(part.x * working_size, y + part.y), part.width * channels_,
                         part.height, &steps.alpha});
      });
      steps.run_in_place(1, steps.count, out.from(0, y), area.width * channels_, run.count);
      if (run.pixels.mode == edge_mode::border && !decoder_->integer) {
        paint_border(area, run, out.from(0, y));
      }
      y += run.count;
    }
  }

  void read_pairs(const patch& area, tile out) override {
    for (std::size_t y = 0; y < area.height;) {
      row_run upper = rows_from(area.y + to_position(y), area.height - y);
      row_run lower = rows_from(area.y + to_position(y) + 1, area.height - y - 1);
      const std::size_t lines = (std::min)(upper.count + 1, lower.count + 1) / 2;
      upper.pixels.start.pitch *= 2;
      lower.pixels.start.pitch *= 2;
      for_each_piece(
          area, lines, (std::min)(upper.pixels.width, lower.pixels.width), [&](const piece& part) {
            decoder_->loops->codec.pair_bytes({stored(upper.pixels, area.x, part, 0),
                                               stored(lower.pixels, area.x, part, band_rows),
                                               out.from(part.x * channels_ * 4, y / 2 + part.y),
                                               part.width * channels_, part.height});
          });
      y += 2 * lines;
    }
  }

  [[nodiscard]] lookahead locate(const patch& area) const override {
    const position left = (std::max<position>)(area.x, 0);
    const position top = (std::max<position>)(area.y, 0);
    const position width =
        (std::min)(area.x + to_position(area.width), to_position(view_.width())) - left;
    const position height =
        (std::min)(area.y + to_position(area.height), to_position(view_.height())) - top;
    if (width <= 0 || height <= 0 || z_ == on_border || !is_packed()) {
      return {};
    }
    return {{view_.at(to_size(left), to_size(top), to_size(z_)), view_.row_stride()},
            to_size(width) * pixel_size_,
            to_size(height)};
  }

private:
  static constexpr std::size_t staged_blocks = 2;

  struct row_run {
    endless_rows pixels;
    std::size_t count;
  };

  /// Part of a patch.
  struct piece {
    std::size_t x;
    std::size_t y;
    std::size_t width;
    std::size_t height;
    bool in_place;
  };

  [[nodiscard]] bool is_packed() const { return view_.pixel_stride() == to_position(pixel_size_); }

  [[nodiscard]] row_run rows_from(position y, std::size_t most) const {
    const edge_run run = run_from(y, most, view_.height(), decoder_->edge.y);
    const std::byte* border = decoder_->stored_border.data();
    if (run.pixel == on_border || z_ == on_border) {
      return {{{border, 0}, 0, 0, pixel_size_, edge_mode::border, border}, run.length};
    }
    return {{{view_.at(0, to_size(run.pixel), to_size(z_)), run.direction * view_.row_stride()},
             view_.pixel_stride(),
             view_.width(),
             pixel_size_,
             decoder_->edge.x,
             border},
            run.length};
  }

  /// Cuts `rows` rows of `area` into the blocks inside `width` pixels and pieces that fit the
  /// staging.
  template <std::invocable<piece> Visit>
  void for_each_piece(const patch& area, std::size_t rows, std::size_t width,
                      const Visit& visit) const {
    for (std::size_t x = 0; x < area.width;) {
      const position at = area.x + to_position(x);
      const position inside = at >= 0 && is_packed() ? to_position(width) - at : 0;
      const bool in_place = inside >= to_position(block_);
      const std::size_t most =
          in_place ? to_size(inside) & ~(block_ - 1) : (is_packed() ? 1 : staged_blocks) * block_;
      const std::size_t pixels = (std::min)(most, area.width - x);
      const std::size_t step = in_place ? rows : band_rows;
      for (std::size_t y = 0; y < rows; y += step) {
        visit(piece{x, y, pixels, (std::min)(step, rows - y), in_place});
      }
      x += pixels;
    }
  }

  [[nodiscard]] const_tile stored(endless_rows rows, position left, const piece& part,
                                  std::size_t staging_row) const {
    const position at = left + to_position(part.x);
    if (part.in_place) {
      return rows.start.from(to_size(at) * pixel_size_);
    }
    rows.start = rows.start.from(0, part.y);
    rows.gather(at, part.width, part.height, staging_.from(0, staging_row));
    return staging_.from(0, staging_row);
  }

  /// The border need not be a colour that the format can hold, so it goes in after decoding.
  void paint_border(const patch& area, const row_run& run, tile out) const {
    const std::size_t size = channels_ * sizeof(float);
    const auto offset_of = [&](position x) {
      return to_size(std::clamp<position>(x - area.x, 0, to_position(area.width)));
    };
    const std::size_t right = offset_of(to_position(run.pixels.width));
    fill_pixels(decoder_->border.data(), size, out, offset_of(0), run.count);
    fill_pixels(decoder_->border.data(), size, out.from(right * size), area.width - right,
                run.count);
  }

  const pixel_decoder* decoder_;
  std::size_t channels_;
  std::size_t pixel_size_;
  std::size_t block_;
  tile staging_;
  const_image_view view_;
  position z_ = 0;
};

} // namespace phaseblit::detail
