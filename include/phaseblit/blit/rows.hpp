// Where the drivers get rows from, and where they put them.
//
// A working row is packed, in the source's channel order, and padded to whole blocks. On the float
// path it is linear light, weighed by alpha if that is straight.
#pragma once

#include "../core/arithmetic.hpp"
#include "../simd/lookahead.hpp"

#include <cstddef>

namespace phaseblit::detail {

class row_source {
public:
  /// Picks the pixels of each row that later calls are about. `pixels` makes whole blocks.
  virtual void select(position x, std::size_t pixels) = 0;
  /// Positions outside the image follow the edge modes.
  virtual void read(position y, std::byte* out) = 0;
  /// Rows y and y + 1, interleaved. Only the integer path asks for it.
  virtual void read_pair(position /*y*/, std::byte* /*out*/) {}
  /// A cursor over the memory that row y, and those after it, will come from.
  [[nodiscard]] virtual lookahead ahead_from(position /*y*/) const { return {}; }

protected:
  row_source() = default;
  row_source(const row_source&) = default;
  row_source& operator=(const row_source&) = default;
  ~row_source() = default;
};

class row_sink {
public:
  /// Takes `pixels` outputs from (x, y). It may overwrite `row`.
  virtual void write(std::size_t x, std::size_t y, std::size_t pixels, std::byte* row) = 0;

protected:
  row_sink() = default;
  row_sink(const row_sink&) = default;
  row_sink& operator=(const row_sink&) = default;
  ~row_sink() = default;
};

} // namespace phaseblit::detail
