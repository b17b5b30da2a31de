// A run of source pixels along one axis.
#pragma once

#include "../base/arithmetic.hpp"
#include "../base/linkage.hpp"
#include "../base/numbers.hpp"

#include <algorithm>
#include <cstddef>
#include <span>

namespace phaseblit::detail {

/// Source positions [first, end). It is never empty.
struct source_span {
  position first;
  position end;

  [[nodiscard]] constexpr std::size_t size() const { return to_size(end - first); }
  friend constexpr bool operator==(const source_span&, const source_span&) = default;
};

constexpr source_span joined(source_span a, source_span b) {
  return {(std::min)(a.first, b.first), (std::max)(a.end, b.end)};
}

/// The weights from the first that is not zero to the last, counted from the start of `row`.
PHASEBLIT_NOINLINE inline source_span weighted_part(std::span<const double> row) {
  source_span part{0, to_position(row.size())};
  while (part.end > 0 && !(abs(row[to_size(part.end - 1)]) > 0)) {
    --part.end;
  }
  while (part.first < to_position(row.size()) && !(abs(row[to_size(part.first)]) > 0)) {
    ++part.first;
  }
  return part;
}

} // namespace phaseblit::detail
