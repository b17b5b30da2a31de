// Keeps white paper white, between formats of high and of standard range.
#pragma once

#include "../../image/format.hpp"
#include "sample_facts.hpp"

namespace phaseblit::detail {

/// ITU-R BT.2408 puts it at 203 cd/m² in PQ, and at a signal of 75% in HLG.
constexpr float reference_white(transfer_curve curve) {
  return curve == transfer_curve::pq ? 0.0203F : (curve == transfer_curve::hlg ? 0.26496256F : 1);
}

/// Whether light is scaled on its way. Linear floats hold any light, so they have no white of their
/// own, and take light as the other curve gives it.
constexpr bool moves_white(const format& from, const format& to) {
  const auto has_white = [](const format& f) {
    return f.transfer != transfer_curve::linear || !facts_of(f.sample).is_float;
  };
  return from.transfer != to.transfer &&
         (from.transfer >= transfer_curve::pq || to.transfer >= transfer_curve::pq) &&
         has_white(from) && has_white(to);
}

constexpr float white_scale(const format& from, const format& to) {
  return moves_white(from, to) ? reference_white(to.transfer) / reference_white(from.transfer) : 1;
}

} // namespace phaseblit::detail
