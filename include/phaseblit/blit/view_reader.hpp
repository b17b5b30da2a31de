// Working rows from a view.
#pragma once

#include "../core/arena.hpp"
#include "../image/gather.hpp"
#include "../image/view.hpp"
#include "codec.hpp"
#include "rows.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// Whole blocks inside the image are decoded where they lie. The rest is first gathered into
/// scratch, which is how edges, tails and pixel strides all stay out of the vector loops.
class view_reader final : public row_source {
public:
  view_reader(const row_decoder& decoder, std::size_t most_pixels, arena& scratch)
      : decoder_(&decoder), pixel_size_(decoder.stored.pixel_size()),
        working_size_(decoder.working_pixel_size()),
        staging_{scratch.take<std::byte>(most_pixels * pixel_size_),
                 scratch.take<std::byte>(decoder.integer ? most_pixels * pixel_size_ : 0)} {}

  void open(const const_image_view& view) { view_ = view; }
  /// Picks the slice. Positions outside the image follow the edge mode.
  void seek(position z) { z_ = resolve_edge(z, to_position(view_.depth()), decoder_->edge.z); }

  void select(position x, std::size_t pixels) override {
    const std::size_t channels = decoder_->stored.channels();
    const position unit = to_position(decoder_->loops->block_pixels(channels));
    const position count = to_position(pixels);
    position begin = 0;
    position end = 0;
    if (view_.pixel_stride() == to_position(pixel_size_)) {
      begin = (std::min)(count, ((std::max<position>)(-x, 0) + unit - 1) / unit * unit);
      end = std::clamp((to_position(view_.width()) - x) / unit * unit, begin, count);
    }
    const auto make_piece = [&](position from, position to, bool in_place) {
      return piece{to_size(from), to - from,
                   to_size(to - from) * channels / decoder_->loops->block(), in_place};
    };
    x_ = x;
    pixels_ = pixels;
    pieces_ = {make_piece(0, begin, false), make_piece(begin, end, true),
               make_piece(end, count, false)};
  }

  void read(position y, std::byte* out) override {
    const endless_row row = row_at(y);
    const step_list& steps = decoder_->steps;
    std::size_t blocks = 0;
    for (const piece& part : pieces_) {
      if (part.blocks != 0) {
        steps.steps[0](stored(row, part, 0), out + part.offset * working_size_, part.blocks,
                       steps.alpha);
        blocks += part.blocks;
      }
    }
    steps.run_in_place(1, steps.count, out, blocks);
    if (row.mode == edge_mode::border && !decoder_->integer) {
      paint_border(row.size, out);
    }
  }

  void read_pair(position y, std::byte* out) override {
    const endless_row upper = row_at(y);
    const endless_row lower = row_at(y + 1);
    for (const piece& part : pieces_) {
      if (part.blocks != 0) {
        decoder_->loops->codec.pair_bytes(stored(upper, part, 0), stored(lower, part, 1),
                                          out + part.offset * 2 * working_size_, part.blocks);
      }
    }
  }

  [[nodiscard]] lookahead ahead_from(position y) const override {
    const piece& inside = pieces_[1];
    if (inside.blocks == 0 || z_ == on_border) {
      return {};
    }
    const position first = (std::max<position>)(x_, 0);
    const position end = (std::min)(x_ + to_position(pixels_), to_position(view_.width()));
    return lookahead::over(view_.at(to_size(first), 0, to_size(z_)),
                           to_size(end - first) * pixel_size_, view_.row_stride(), y,
                           to_position(view_.height()));
  }

private:
  struct piece {
    /// In pixels from the start of the selection.
    std::size_t offset = 0;
    position pixels = 0;
    std::size_t blocks = 0;
    bool in_place = false;
  };

  /// A row that lies on the border has no pixels of its own.
  [[nodiscard]] endless_row row_at(position y) const {
    const position row = resolve_edge(y, to_position(view_.height()), decoder_->edge.y);
    const std::byte* border = decoder_->stored_border.data();
    if (row == on_border || z_ == on_border) {
      return {border, 0, 0, pixel_size_, edge_mode::border, border};
    }
    return {view_.at(0, to_size(row), to_size(z_)),
            view_.pixel_stride(),
            to_position(view_.width()),
            pixel_size_,
            decoder_->edge.x,
            border};
  }

  [[nodiscard]] const std::byte* stored(const endless_row& row, const piece& part,
                                        std::size_t slot) const {
    const position at = x_ + to_position(part.offset);
    if (part.in_place && row.size != 0) {
      return row.start + at * row.step;
    }
    row.gather(at, part.pixels, staging_[slot]);
    return staging_[slot];
  }

  /// The border need not be a colour that the format can hold, so it goes in after decoding.
  void paint_border(position width, std::byte* out) const {
    const auto paint = [&](position from, position to) {
      copy_strided(reinterpret_cast<const std::byte*>(decoder_->border.data()), 0,
                   out + to_size(from) * working_size_, to_position(working_size_), to - from,
                   working_size_);
    };
    const position count = to_position(pixels_);
    paint(0, std::clamp<position>(-x_, 0, count));
    paint(std::clamp<position>(width - x_, 0, count), count);
  }

  const row_decoder* decoder_;
  std::size_t pixel_size_;
  std::size_t working_size_;
  std::array<std::byte*, 2> staging_;
  const_image_view view_;
  position z_ = 0;
  position x_ = 0;
  std::size_t pixels_ = 0;
  std::array<piece, 3> pieces_{};
};

} // namespace phaseblit::detail
