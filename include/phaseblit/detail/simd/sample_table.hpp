// The loops of single samples. They have a table of their own, so that only a file which samples
// compiles them.
#pragma once

#include "../weights/phase_polynomials.hpp"
#include "footprint_table.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// Four rows of one footprint. Each tap's place under the kernel is `first + i * across + j *
/// down`, where i counts columns from the start of row 0.
struct slab_job {
  std::array<float, 2> first;
  std::array<float, 2> across;
  std::array<float, 2> down;
  /// The column at which each row starts.
  std::array<std::int32_t, 4> starts;
  /// A multiple of 4.
  std::size_t columns;
  /// The rows lie one after another.
  const std::byte* pixels;
  const polynomial_curve* curve;
};

struct slab_sums {
  std::array<float, 4> colour;
  /// Of each row.
  std::array<float, 4> weights;
};

/// Four by four pixels, of four floats each.
struct patch_sample {
  const std::byte* corner;
  /// As `phase_polynomials` has them.
  float phase_x;
  float phase_y;
  std::byte* out;
};

struct sample_loops {
  /// For a separable kernel, and a radial one. The scalar level has neither.
  std::array<slab_sums (*)(const slab_job&), 2> sum_slab{};
  void (*sum_patches)(const phase_polynomials& weights, const patch_sample* samples,
                      std::size_t count, position pitch) = nullptr;
};

} // namespace phaseblit::detail
