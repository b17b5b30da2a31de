// Small rectangles from anywhere in an image, gathered one after another and decoded together.
#pragma once

#include "../base/assertions.hpp"
#include "../formats/block_compression.hpp"
#include "../pixels/decoder.hpp"
#include "../simd/footprint_table.hpp"
#include "../weights/comb_edges.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <utility>

namespace phaseblit::detail {

/// A view, with what every lookup would otherwise work out again.
struct sampled_image {
  const_image_view view;
  point size;
  /// Its pixels lie side by side.
  bool is_packed = false;
  /// If a comb has been run over it, `view` is a part of this. Otherwise they are the same.
  const_image_view padded;
  const comb_edges* combed = nullptr;

  sampled_image() = default;
  explicit sampled_image(const const_image_view& pixels)
      : view(pixels), size{to_double(view.width()), to_double(view.height())},
        is_packed(view.format().block_side() == 1 && plane_stride(view) == 0 &&
                  view.pixel_stride() == to_position(view.format().pixel_size())),
        padded(pixels) {}

  [[nodiscard]] bool holds(position x, position y, footprint_size area) const {
    return x >= 0 && y >= 0 && to_size(x) + area.columns <= view.width() &&
           to_size(y) + area.rows <= view.height();
  }

  /// Whether a renormalised edge leaves the weights of those pixels as they are.
  [[nodiscard]] bool is_clear_of_edges(position x, position y, footprint_size area) const {
    const std::size_t reach = combed != nullptr ? combed->reach : 0;
    return holds(x - to_position(reach), y - to_position(reach),
                 {area.columns + 2 * reach, area.rows + 2 * reach});
  }

  /// Whether a sample there is just the border colour.
  [[nodiscard]] bool loses(point at, edge_modes edge) const {
    const auto is_outside = [](double x, double length, edge_mode mode) {
      return mode == edge_mode::renormalise && !(x >= 0 && x < length);
    };
    return !is_finite(at) || is_outside(at.x, size.x, edge.x) || is_outside(at.y, size.y, edge.y);
  }
};

/// It holds `Capacity` pixels, and lives on the stack. They are gathered at the end of its one
/// buffer, so that decoding them to the start never overtakes what it reads.
template <std::size_t Capacity>
class footprint_list {
public:
  static_assert(Capacity % block_samples == 0);

  explicit footprint_list(const pixel_decoder& decoder) : decoder_(&decoder) {}

  void clear() {
    count_ = 0;
    has_border_ = false;
  }

  /// `is_inside` saves the test, where the caller has made it.
  PHASEBLIT_INLINE void add(const sampled_image& image, position x, position y, footprint_size size,
                            bool is_inside = false) {
    PHASEBLIT_ASSERT(count_ + size.rows * size.columns <= Capacity);
    if (image.is_packed && (is_inside || image.holds(x, y, size))) {
      copy_inside({image.view.at(to_size(x), to_size(y)), image.view.row_stride()}, size);
    } else {
      gather(image, x, y, size);
    }
    count_ += size.rows * size.columns;
  }

  /// Returns the pixels in the order that they were added, each as four floats.
  PHASEBLIT_INLINE const std::byte* decode() {
    const std::size_t channels = decoder_->channels;
    const std::size_t padded = in_blocks(count_, channels);
    if (padded != count_) {
      std::memset(stored_at(count_), 0, (padded - count_) * decoder_->pixel_size);
    }
    const tile working{pixels_.data(), 0};
    decoder_->steps.run(0, {stored_at(0), 0}, working, padded * channels, 1);
    decoder_->steps.run_in_place(1, decoder_->steps.size(), working, padded * channels, 1);
    for (std::size_t i = channels < 4 ? count_ : 0; i-- > 0;) {
      std::memmove(&pixels_[i * quad_pixel_size], &pixels_[i * channels * sizeof(float)],
                   quad_pixel_size);
    }
    for (std::size_t i = 0; has_border_ && i < count_; ++i) {
      if (is_border_[i]) {
        std::memcpy(&pixels_[i * quad_pixel_size], decoder_->border.data(), quad_pixel_size);
      }
    }
    return pixels_.data();
  }

private:
  [[nodiscard]] std::byte* stored_at(std::size_t pixel) {
    return pixels_.data() + (pixels_.size() - (Capacity - pixel) * decoder_->pixel_size);
  }

  /// Rows are too short to be worth a call to memcpy.
  template <std::size_t Step>
  PHASEBLIT_INLINE static void copy_in_steps(const_tile from, std::byte* to, std::size_t row_bytes,
                                             std::size_t rows) {
    PHASEBLIT_UNROLL
    for (std::size_t y = 0; y < rows; ++y, to += row_bytes) {
      std::size_t at = 0;
      do {
        std::memcpy(to + at, from.row(y) + at, Step);
        PHASEBLIT_OPAQUE_POINTER(at);
      } while ((at += Step) < row_bytes);
    }
  }

  PHASEBLIT_INLINE void copy_inside(const_tile from, footprint_size size) {
    const std::size_t row_bytes = size.columns * decoder_->pixel_size;
    if (row_bytes % 16 == 0) {
      copy_in_steps<16>(from, stored_at(count_), row_bytes, size.rows);
    } else if (row_bytes % 4 == 0) {
      copy_in_steps<4>(from, stored_at(count_), row_bytes, size.rows);
    } else {
      copy_rows(from, {stored_at(count_), to_position(row_bytes)}, row_bytes, size.rows);
    }
  }

  PHASEBLIT_NOINLINE void gather(const sampled_image& image, position left, position top,
                                 footprint_size size) {
    const const_image_view& view = image.padded;
    if (image.combed != nullptr) {
      left += to_position(image.combed->padding[0].before);
      top += to_position(image.combed->padding[1].before);
    }
    const edge_modes edge = decoder_->edge;
    const std::size_t pixel_size = decoder_->pixel_size;
    const tile out{stored_at(count_), to_position(size.columns * pixel_size)};
    const bool may_have_border = edge.x == edge_mode::border || edge.y == edge_mode::border;
    if (may_have_border) {
      if (!std::exchange(has_border_, true)) {
        is_border_.fill(false);
      }
      std::fill_n(&is_border_[count_], size.rows * size.columns, true);
      std::memset(out.data, 0, size.rows * size.columns * pixel_size);
    }
    for_each_run(left, top, {size.columns, size.rows}, view.size(), edge,
                 [&](const edge_run& columns, const edge_run& rows, std::size_t x, std::size_t y) {
                   if (view.format().block_side() != 1) {
                     decode_blocks(view, 0, columns, rows, out.from(x * pixel_size, y));
                   } else {
                     copy_run(view, 0, columns, rows, out.from(x * pixel_size, y),
                              to_position(pixel_size), planes_from(view));
                   }
                   for (std::size_t row = y; may_have_border && row < y + rows.length; ++row) {
                     std::fill_n(&is_border_[count_ + row * size.columns + x], columns.length,
                                 false);
                   }
                 });
  }

  alignas(cache_line) std::array<std::byte, Capacity * quad_pixel_size> pixels_;
  /// It is valid only if `has_border_`.
  std::array<bool, Capacity> is_border_;
  const pixel_decoder* decoder_;
  std::size_t count_ = 0;
  bool has_border_ = false;
};

} // namespace phaseblit::detail
