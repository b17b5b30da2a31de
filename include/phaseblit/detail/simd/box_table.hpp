// The loops of box chains. They have a table of their own, so that a file which only blits does not
// compile them.
#pragma once

#include "../formats/tile.hpp"

#include <cstddef>

namespace phaseblit::detail {

/// The mean of each two by two samples, as a byte with halves rounded up, and exactly.
struct box_job {
  const_tile in;
  tile bytes;
  /// They have 16 bits, with `kept_fraction_bits`.
  tile exact;
  /// Of the results, in whole blocks.
  std::size_t samples;
  std::size_t rows;
  /// One, two or four.
  std::size_t channels;
  /// Whether `exact` is centred on zero, as the form `i16` is.
  bool is_centred;
};

struct box_loops {
  void (*from_bytes)(const box_job&) = nullptr;
  /// It reads the `exact` of a job that was not centred.
  void (*from_exact)(const box_job&) = nullptr;
};

} // namespace phaseblit::detail
