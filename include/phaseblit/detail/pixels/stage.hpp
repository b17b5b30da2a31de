// What joins the stages of a blit: each pulls tiles from a source, and the last pushes to a sink.
//
// Working pixels are packed, in the source's channel order. On the float path they are linear
// light, weighed by alpha if that is straight. On the integer path they are 16-bit until the last
// pass.
#pragma once

#include "../../core/extent.hpp"
#include "../../image/view.hpp"
#include "../base/arena.hpp"
#include "../base/assertions.hpp"
#include "../formats/tile.hpp"
#include "../simd/loop_table.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>

namespace phaseblit::detail {

/// A rectangle of source pixels. It may reach outside its image, where the edge modes apply.
struct source_area {
  position x = 0;
  position y = 0;
  std::size_t width = 0;
  std::size_t height = 0;

  [[nodiscard]] position right() const { return x + to_position(width); }
  [[nodiscard]] position bottom() const { return y + to_position(height); }
  [[nodiscard]] source_span columns() const { return {x, right()}; }
  [[nodiscard]] source_span rows() const { return {y, bottom()}; }
};

constexpr source_area area_of(source_span columns, source_span rows) {
  return {columns.first, rows.first, columns.size(), rows.size()};
}

inline source_area joined(const source_area& a, const source_area& b) {
  return area_of(joined(a.columns(), b.columns()), joined(a.rows(), b.rows()));
}

inline constexpr source_area anywhere{PTRDIFF_MIN / 2, PTRDIFF_MIN / 2, PTRDIFF_MAX, PTRDIFF_MAX};

/// The memory of the part of `area` that is inside slice `z`, if its pixels lie side by side.
PHASEBLIT_NOINLINE inline lookahead locate_in(const const_image_view& view, const source_area& area,
                                              std::size_t z) {
  const position left = (std::max<position>)(area.x, 0);
  const position top = (std::max<position>)(area.y, 0);
  const position width = (std::min)(area.right(), to_position(view.width())) - left;
  const position height = (std::min)(area.bottom(), to_position(view.height())) - top;
  if (width <= 0 || height <= 0 || view.pixel_stride() <= 0 || view.pixel_stride() > 16 ||
      view.channel_stride() != 0) {
    return {};
  }
  return {{view.at(to_size(left), to_size(top), z), view.row_stride()},
          to_size(width * view.pixel_stride()),
          to_size(height)};
}

struct source_lines {
  const_tile pixels;
  /// Whole blocks, unless it is all that was asked for.
  std::size_t width;
};

class tile_source {
public:
  /// Picks the slice that later calls are about.
  virtual void seek(position /*z*/) {}
  /// `out` is padded to whole blocks, and the padding is left holding anything.
  virtual void read(const source_area& area, tile out) = 0;
  /// The left part of `area`, or all of it, as the first pass takes it: where it lies if it can
  /// be used there, and otherwise in `scratch`.
  virtual source_lines lines(const source_area& area, tile scratch) {
    read(area, scratch);
    return {scratch, area.width};
  }
  /// As `lines`, but always all of `area`.
  virtual const_tile whole_lines(const source_area& area, tile scratch) {
    return lines(area, scratch).pixels;
  }
  /// As `whole_lines`, with samples as the image stores them. Only a source that is an image, with
  /// no border, has them.
  virtual const_tile stored_lines(const source_area& /*area*/, tile scratch) {
    PHASEBLIT_ASSERT(false);
    return scratch;
  }

  /// The memory that `area` will come from.
  [[nodiscard]] virtual lookahead locate(const source_area& /*area*/) const { return {}; }

  /// The alpha that lines of `even_srgba8` stand for.
  float even_alpha = 1;

protected:
  tile_source() = default;
  tile_source(const tile_source&) = default;
  tile_source& operator=(const tile_source&) = default;
  ~tile_source() = default;
};

class tile_sink {
public:
  /// `area` is at most a band high. `pixels` is padded to whole blocks, and may be overwritten.
  virtual void write(const rect& area, tile pixels) = 0;
  /// Where working pixels for (x, y) on may be put as they are, in place of `write`; or null.
  [[nodiscard]] virtual tile direct(std::size_t /*x*/, std::size_t /*y*/) { return {}; }
  /// As `direct`, for any number of pixels, with no call to `placed`.
  [[nodiscard]] virtual tile final_place(std::size_t /*x*/, std::size_t /*y*/) { return {}; }

  /// Says that whole blocks have been put there.
  virtual void placed(const rect& /*area*/) {}
  /// The memory that `area` will go to.
  [[nodiscard]] virtual lookahead locate_output(const rect& /*area*/) const { return {}; }

protected:
  tile_sink() = default;
  tile_sink(const tile_sink&) = default;
  tile_sink& operator=(const tile_sink&) = default;
  ~tile_sink() = default;
};

/// `make(out)` makes the pixels of `area`: where the sink keeps them if it can, or else in `spare`.
template <std::invocable<tile> Make>
void write_through(tile_sink& sink, const rect& area, std::size_t channels, tile spare,
                   const Make& make) {
  const bool is_whole_blocks = in_blocks(area.width, channels) == area.width;
  const tile direct = is_whole_blocks ? sink.direct(area.x, area.y) : tile{};
  make(direct.data != nullptr ? direct : spare);
  if (direct.data != nullptr) {
    sink.placed(area);
  } else {
    sink.write(area, spare);
  }
}

/// Cuts `area` into bands, and each band into tiles `width` wide.
template <std::invocable<rect> Visit>
void for_each_tile(const rect& area, std::size_t width, const Visit& visit,
                   std::size_t rows = band_rows) {
  for (std::size_t y = 0; y < area.height; y += rows) {
    for (std::size_t x = 0; x < area.width; x += width) {
      visit(rect{area.x + x, area.y + y, (std::min)(width, area.width - x),
                 (std::min)(rows, area.height - y)});
    }
  }
}

/// Cuts `area` into strips `width` wide.
template <std::invocable<rect> Visit>
void for_each_strip(const rect& area, std::size_t width, const Visit& visit) {
  for (std::size_t x = 0; x < area.width; x += width) {
    visit(rect{area.x + x, area.y, (std::min)(width, area.width - x), area.height});
  }
}

/// Cuts `area` into parts of at most `most`, and calls `visit(part, x, y)` with each one's offset.
template <std::invocable<source_area, std::size_t, std::size_t> Visit>
void for_each_part(const source_area& area, extent most, const Visit& visit) {
  for_each_tile(
      {0, 0, area.width, area.height}, most.width,
      [&](const rect& part) {
        visit({area.x + to_position(part.x), area.y + to_position(part.y), part.width, part.height},
              part.x, part.y);
      },
      most.height);
}

/// Rows are an odd number of cache lines apart, so that a column of them spreads over the cache's
/// sets. The last has a line to spare, which the widest loads may touch.
PHASEBLIT_NOINLINE inline tile take_tile(arena& scratch, std::size_t row_bytes, std::size_t rows) {
  const std::size_t pitch = (divide_up(row_bytes, cache_line) | 1) * cache_line;
  return {scratch.take<std::byte>(saturating_sum(saturating_product(rows, pitch), cache_line)),
          to_position(pitch)};
}

} // namespace phaseblit::detail
