// The filters that are used when the caller names none.
#pragma once

#include "../../image/format.hpp"
#include "../../kernel/filter.hpp"
#include "../../kernel/kaiser.hpp"
#include "../formats/sample_facts.hpp"

namespace phaseblit::detail {

/// Whether a pixel may be thousands of times as bright as its neighbours. A negative lobe would
/// then leave a black ring round it.
constexpr bool has_high_range(const format& f) {
  return facts_of(f.sample).is_float || f.transfer == transfer_curve::pq ||
         f.transfer == transfer_curve::hlg;
}

inline filter default_blit_filter(const format& source) {
  return has_high_range(source) ? smooth_area() : defringed(catmull_rom{});
}

/// Normals have unit length, whatever holds them.
inline filter default_chain_filter(const format& source, bool is_normal_map) {
  return has_high_range(source) && !is_normal_map ? smooth_area() : defringed(kaiser{});
}

} // namespace phaseblit::detail
