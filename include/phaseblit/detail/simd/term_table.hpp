// The passes of a sum of separable terms, which only a radial blit compiles. The scalar level has
// none.
#pragma once

#include "row_table.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

/// For each sample of one output row, the reciprocal of its total weight.
struct shares_job {
  /// `across` has a value for each sample, and only the first of `down` counts.
  term_totals across;
  term_totals down;
  std::size_t terms;
  /// Whole blocks.
  std::size_t samples;
  float* out;
};

/// Makes some rows of the same width, and multiplies each sum by its share. Floats give f32, and
/// integers u8.
using down_terms_loop = void (*)(const down_job* rows, std::size_t count, const_tile shares);

/// For going across first.
struct row_term_loops {
  /// For floats that are picked, for pixels of four floats, and for bytes.
  across_loop across = nullptr;
  across_loop across_pixels = nullptr;
  across_loop across_bytes = nullptr;
  void (*find_shares)(const shares_job&) = nullptr;
  down_terms_loop down = nullptr;
  down_terms_loop down_pairs = nullptr;
};

struct term_loops {
  /// For floats: three, four and five terms at a time, or null.
  std::array<vertical_terms_loop, 3> vertical{};
  /// By channel count, less one.
  std::array<terms_loop, 4> horizontal{};
  std::array<terms_loop, 4> horizontal_pairs{};
  /// AVX-512 has none of these.
  row_term_loops rows{};
};

} // namespace phaseblit::detail
