// Working pixels from a view.
#pragma once

#include "../core/arena.hpp"
#include "../image/block_compression.hpp"
#include "../image/gather.hpp"
#include "../image/view.hpp"
#include "decoder.hpp"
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

  void open(const const_image_view& view) {
    view_ = view;
    compressed_ = view.format().block_side() != 1;
    packed_ = !compressed_ && view.pixel_stride() == to_position(pixel_size_);
  }

  void seek(position z) override {
    z_ = resolve_edge(z, to_position(view_.depth()), decoder_->edge.z);
  }

  void read(const patch& area, tile out) override {
    const step_list& steps = decoder_->steps;
    const std::size_t working_size = channels_ * (decoder_->integer ? 2 : 4);
    for (std::size_t y = 0; y < area.height;) {
      const row_run run = rows_from(area.y + to_position(y), area.height - y);
      for_each_piece(area, run.rows.length, run.pixels.width, [&](const piece& part) {
        steps.run(0, stored(run, area.x, part, 0), out.from(part.x * working_size, y + part.y),
                  part.width * channels_, part.height);
      });
      steps.run_in_place(1, steps.size(), out.from(0, y), area.width * channels_, run.rows.length);
      if (run.pixels.mode == edge_mode::border && !decoder_->integer) {
        paint_border(area, run, out.from(0, y));
      }
      y += run.rows.length;
    }
  }

  void read_pairs(const patch& area, tile out) override {
    for (std::size_t y = 0; y < area.height;) {
      row_run upper = rows_from(area.y + to_position(y), area.height - y);
      row_run lower = rows_from(area.y + to_position(y) + 1, area.height - y - 1);
      const std::size_t lines = (std::min)(upper.rows.length + 1, lower.rows.length + 1) / 2;
      upper.pixels.start.pitch *= 2;
      lower.pixels.start.pitch *= 2;
      for_each_piece(area, lines, (std::min)(upper.pixels.width, lower.pixels.width),
                     [&](const piece& part) {
                       decoder_->loops->codec.pair_bytes(
                           {stored(upper, area.x, part, 0), stored(lower, area.x, part, band_rows),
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
    if (width <= 0 || height <= 0 || z_ == on_border || !packed_) {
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
    edge_run rows;
  };

  /// Part of a patch.
  struct piece {
    std::size_t x;
    std::size_t y;
    std::size_t width;
    std::size_t height;
    bool in_place;
  };

  [[nodiscard]] row_run rows_from(position y, std::size_t most) const {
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
             border},
            run};
  }

  /// Cuts `rows` rows of `area` into the blocks inside `width` pixels and pieces that fit the
  /// staging.
  template <std::invocable<piece> Visit>
  void for_each_piece(const patch& area, std::size_t rows, std::size_t width,
                      const Visit& visit) const {
    for (std::size_t x = 0; x < area.width;) {
      const position at = area.x + to_position(x);
      const position inside = at >= 0 && packed_ ? to_position(width) - at : 0;
      const bool in_place = inside >= to_position(block_);
      const std::size_t most =
          in_place ? to_size(inside) & ~(block_ - 1) : (packed_ ? 1 : staged_blocks) * block_;
      const std::size_t pixels = (std::min)(most, area.width - x);
      const std::size_t step = in_place ? rows : band_rows;
      for (std::size_t y = 0; y < rows; y += step) {
        visit(piece{x, y, pixels, (std::min)(step, rows - y), in_place});
      }
      x += pixels;
    }
  }

  [[nodiscard]] const_tile stored(const row_run& run, position left, const piece& part,
                                  std::size_t staging_row) const {
    const position at = left + to_position(part.x);
    if (part.in_place) {
      return run.pixels.start.from(to_size(at) * pixel_size_);
    }
    const tile staged = staging_.from(0, staging_row);
    if (compressed_ && run.pixels.width != 0) {
      decompress(at, part.width,
                 {run.rows.pixel + run.rows.direction * to_position(part.y), run.rows.direction,
                  part.height},
                 staged);
    } else {
      endless_rows rows = run.pixels;
      rows.start = rows.start.from(0, part.y);
      rows.gather(at, part.width, part.height, staged);
    }
    return staged;
  }

  void decompress(position at, std::size_t count, const edge_run& rows, tile out) const {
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
  void paint_border(const patch& area, const row_run& run, tile out) const {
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
  bool compressed_ = false;
  bool packed_ = false;
  position z_ = 0;
};

} // namespace phaseblit::detail
