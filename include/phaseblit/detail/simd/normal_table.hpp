// The loops of normal maps. They have a table of their own, so that a file which only blits does
// not compile them.
#pragma once

#include "../formats/tile.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// Pixels become unit vectors with alpha, four floats each.
struct unit_vector_job {
  const_tile in;
  tile out;
  /// A multiple of 16.
  std::size_t pixels;
  std::size_t rows;
  /// With two, z is worked out from x and y.
  std::size_t channels;
  /// Where x, y, z and alpha are, as `channel_for` gives them.
  std::array<std::size_t, 4> places;
  bool is_biased;
};

/// Means of unit vectors become unit vectors, in place.
struct renormalise_job {
  tile vectors;
  /// A multiple of 16.
  std::size_t pixels;
  std::size_t rows;
  bool is_biased;
  /// Alpha is roughness, which the spread of the normals widens.
  bool widens;
};

struct normal_loops {
  void (*to_unit_vectors)(const unit_vector_job&) = nullptr;
  void (*renormalise)(const renormalise_job&) = nullptr;
};

} // namespace phaseblit::detail
