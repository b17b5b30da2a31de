// What joins the stages of a blit: each pulls tiles from a source, and the last pushes to a sink.
//
// Working pixels are packed, in the source's channel order. On the float path they are linear
// light, weighed by alpha if that is straight. On the integer path they are 16-bit until the last
// pass.
#pragma once

#include "../core/arena.hpp"
#include "../core/extent.hpp"
#include "../image/tile.hpp"
#include "../simd/lookahead.hpp"

#include <cstddef>

namespace phaseblit::detail {

/// A rectangle that may reach outside its image, where the edge modes apply.
struct patch {
  position x = 0;
  position y = 0;
  std::size_t width = 0;
  std::size_t height = 0;
};

class tile_source {
public:
  /// Picks the slice that later calls are about.
  virtual void seek(position /*z*/) {}
  /// The width makes whole blocks.
  virtual void read(const patch& area, tile out) = 0;
  /// Each two rows interleaved into one line. Only the integer path asks for it.
  virtual void read_pairs(const patch& /*area*/, tile /*out*/) {}
  /// The memory that `area` will come from.
  [[nodiscard]] virtual lookahead locate(const patch& /*area*/) const { return {}; }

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

protected:
  tile_sink() = default;
  tile_sink(const tile_sink&) = default;
  tile_sink& operator=(const tile_sink&) = default;
  ~tile_sink() = default;
};

/// Rows are an odd number of cache lines apart, so that a column of them spreads over the cache's
/// sets. The last has a line to spare, which the widest loads may touch.
PHASEBLIT_NOINLINE inline tile take_tile(arena& scratch, std::size_t row_bytes, std::size_t rows) {
  const std::size_t pitch = (divide_up(row_bytes, cache_line) | 1) * cache_line;
  return {scratch.take<std::byte>(saturating_sum(saturating_product(rows, pitch), cache_line)),
          to_position(pitch)};
}

} // namespace phaseblit::detail
