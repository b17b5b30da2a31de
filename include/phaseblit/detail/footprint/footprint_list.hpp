// Small rectangles from anywhere in an image, gathered side by side and decoded together.
#pragma once

#include "../base/assertions.hpp"
#include "../formats/block_compression.hpp"
#include "../pixels/decoder.hpp"
#include "../pixels/stage.hpp"
#include "../simd/footprint_table.hpp"
#include "../weights/radial/radial_axis.hpp"

#include <array>
#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

/// It is small enough for the stack. The rectangles of one round have one size, whose width is a
/// multiple of 4.
class footprint_list {
public:
  static constexpr std::size_t capacity = 1024;
  static constexpr std::size_t most_footprints = 32;

  explicit footprint_list(const pixel_decoder& decoder)
      : decoder_(&decoder), channels_(decoder.stored.channels()),
        pixel_size_(decoder.stored.pixel_size()) {}

  void start(const const_image_view& view, footprint_size size) {
    PHASEBLIT_ASSERT(size.columns % 4 == 0);
    view_ = &view;
    size_ = size;
    count_ = 0;
    is_packed_ = view.format().block_side() == 1 && view.pixel_stride() == to_position(pixel_size_);
  }

  PHASEBLIT_INLINE void add(position x, position y) {
    PHASEBLIT_ASSERT(count_ < most_footprints &&
                     (count_ + 1) * size_.rows * size_.columns <= capacity);
    const std::size_t row_bytes = size_.columns * pixel_size_;
    const tile out{&stored_[count_ * size_.rows * row_bytes], to_position(row_bytes)};
    const bool inside = x >= 0 && y >= 0 && to_size(x) + size_.columns <= view_->width() &&
                        to_size(y) + size_.rows <= view_->height();
    footprints_[count_++] = {x, y, inside};
    if (!(inside && is_packed_)) {
      gather(x, y, out);
    } else if (row_bytes == 16) {
      copy_each<16>({{view_->at(to_size(x), to_size(y)), 0},
                     view_->row_stride(),
                     out,
                     16,
                     16,
                     size_.rows,
                     1});
    } else {
      copy_rows({view_->at(to_size(x), to_size(y)), view_->row_stride()}, out, row_bytes,
                size_.rows);
    }
  }

  /// Leaves each pixel as four floats.
  void decode() {
    const std::size_t pixels = count_ * size_.rows * size_.columns;
    const std::size_t padded = in_blocks(pixels, channels_);
    std::memset(stored_.data() + pixels * pixel_size_, 0, (padded - pixels) * pixel_size_);
    const tile working{decoded_.data(), 0};
    decoder_->steps.run(0, {stored_.data(), 0}, working, padded * channels_, 1);
    decoder_->steps.run_in_place(1, decoder_->steps.size(), working, padded * channels_, 1);
    if (channels_ < 4) {
      copy_each<quad_pixel_size>({working,
                                  to_position(channels_ * sizeof(float)),
                                  {stored_.data(), 0},
                                  quad_pixel_size,
                                  quad_pixel_size,
                                  pixels,
                                  1});
    }
    for (std::size_t i = 0; i < count_; ++i) {
      if (!footprints_[i].is_inside) {
        paint_border(i);
      }
    }
  }

  [[nodiscard]] bool is_inside(std::size_t index) const { return footprints_[index].is_inside; }
  [[nodiscard]] tile operator[](std::size_t index) {
    const std::size_t pitch = size_.columns * quad_pixel_size;
    return {(channels_ < 4 ? stored_ : decoded_).data() + index * size_.rows * pitch,
            to_position(pitch)};
  }

private:
  struct placed {
    position x;
    position y;
    bool is_inside;
  };

  /// The border is left as zeros.
  PHASEBLIT_NOINLINE void gather(position left, position top, tile out) const {
    const const_image_view& view = *view_;
    std::memset(out.data, 0, size_.rows * to_size(out.pitch));
    for_each_run(left, top, {size_.columns, size_.rows}, view.size(), decoder_->edge,
                 [&](const edge_run& columns, const edge_run& rows, std::size_t x, std::size_t y) {
                   if (view.format().block_side() != 1) {
                     decode_blocks(view, 0, columns, rows, out.from(x * pixel_size_, y));
                   } else {
                     copy_run(view, 0, columns, rows, out.from(x * pixel_size_, y),
                              to_position(pixel_size_));
                   }
                 });
  }

  void paint_border(std::size_t index) {
    const auto on_image = [](position first, std::size_t taps, std::size_t size, edge_mode edge) {
      return weighted_taps(first, taps, size,
                           edge == edge_mode::border ? edge_mode::renormalise : edge_mode::clamp);
    };
    const tap_range columns =
        on_image(footprints_[index].x, size_.columns, view_->width(), decoder_->edge.x);
    const tap_range rows =
        on_image(footprints_[index].y, size_.rows, view_->height(), decoder_->edge.y);
    for (std::size_t y = 0;
         (columns.size() != size_.columns || rows.size() != size_.rows) && y < size_.rows; ++y) {
      for (std::size_t x = 0; x < size_.columns; ++x) {
        if (!rows.holds(y) || !columns.holds(x)) {
          std::memcpy((*this)[index].row(y) + x * quad_pixel_size, decoder_->border.data(),
                      quad_pixel_size);
        }
      }
    }
  }

  const pixel_decoder* decoder_;
  std::size_t channels_;
  std::size_t pixel_size_;
  const const_image_view* view_ = nullptr;
  footprint_size size_;
  bool is_packed_ = false;
  std::size_t count_ = 0;
  std::array<placed, most_footprints> footprints_;
  alignas(cache_line) std::array<std::byte, capacity * quad_pixel_size> stored_;
  alignas(cache_line) std::array<std::byte, capacity * quad_pixel_size> decoded_;
};

} // namespace phaseblit::detail
