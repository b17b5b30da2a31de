// The filters that are used when the caller names none.
#pragma once

#include "../../blit/ringless.hpp"
#include "../../image/format.hpp"
#include "../../kernel/filter.hpp"
#include "../../kernel/kaiser.hpp"
#include "../../kernel/lanczos.hpp"
#include "../formats/sample_facts.hpp"

namespace phaseblit::detail {

/// Whether a pixel may be thousands of times as bright as its neighbours. A negative lobe would
/// then leave a black ring round it.
constexpr bool has_high_range(const format& f) {
  return facts_of(f.sample).is_float || f.transfer == transfer_curve::pq ||
         f.transfer == transfer_curve::hlg;
}

/// Aligned corners ask that samples be kept, which a ringless filter does not promise.
inline filter default_blit_filter(const format& source, bool aligns_corners) {
  return !has_high_range(source) ? defringed(catmull_rom{})
         : aligns_corners        ? filter{tent{}}
                                 : ringless(lanczos{});
}

/// Normals have unit length, whatever holds them.
inline filter default_chain_filter(const format& source, bool is_normal_map) {
  return has_high_range(source) && !is_normal_map ? ringless(lanczos{}) : defringed(kaiser{});
}

/// The shader has no ringless filters.
template <kernel K>
filter default_gpu_filter(const format& source, const K& sharp) {
  return has_high_range(source) ? smooth_area() : defringed(sharp);
}

} // namespace phaseblit::detail
