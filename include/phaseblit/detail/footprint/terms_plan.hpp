// A radial blit as a sum of separable terms, which the separable engine runs.
#pragma once

#include "../pixels/filter_job.hpp"
#include "../separable/column_worker.hpp"
#include "../simd/dispatch.hpp"
#include "../weights/radial/radial_terms.hpp"
#include "radial_plan.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

namespace phaseblit::detail {

/// Compares rough cycles for each output, as measured with 512-bit vectors.
inline term_budget budget_for(const filter_job& job, const radial_table& table, double tolerance) {
  const auto number = [](std::size_t n) { return static_cast<double>(n); };
  const auto fits = [](const radial_axis& axis) {
    return axis.taps() <= longest_float_sum * longest_float_sum &&
           saturating_product(axis.outputs(), 2 * axis.taps() * most_radial_terms) <=
               max_lut_weights;
  };
  if (!(tolerance > 0) || job.loops->level == simd_level::scalar || !fits(table.x) ||
      !fits(table.y)) {
    return {};
  }
  const double per_vector =
      radial_footprints::stores(table) ? 1.3 : (table.field.curve().count != 0 ? 4 : 100);
  const double direct = per_vector * number(radial_footprints::size_of(table).weights()) / 16 + 12;
  const double term = 0.8 * number(job.channels) / 16 *
                      (table.x.scale() * (number(table.y.taps()) + 6) + number(table.x.taps()));
  const auto most = [&](double part) {
    return static_cast<std::size_t>(std::fmin(part * direct / term, 2 * most_radial_terms));
  };
  // Terms of floats were measured to cost more than that in enlargements, and with narrower
  // vectors.
  const bool is_stored = radial_footprints::stores(table);
  const double with_wide_vectors = is_stored && table.x.scale() < 1 ? 0.8 : 1;
  const double share =
      job.loops->level == simd_level::avx512 ? with_wide_vectors : (is_stored ? 0.6 : 0.75);
  return {tolerance, most(share), job.bytes_allowed ? most(2) : 0};
}

/// Each term's total weight for each output. The last is repeated, so that a band may start at
/// any output.
inline status add_up(const axis_weights& axis, std::size_t terms, double scale,
                     buffer<float>& totals, const allocator& memory) {
  const std::size_t count = axis.outputs() + band_rows;
  PHASEBLIT_TRY(totals.allocate(terms * count, memory));
  for (std::size_t term = 0; term < terms; ++term) {
    for (std::size_t o = 0; o < count; ++o) {
      double sum = 0;
      for (const double weight : axis.row(term * (axis.rows() / terms) +
                                          axis.row_of[(std::min)(o, axis.outputs() - 1)])) {
        sum += weight;
      }
      totals[term * count + o] = static_cast<float>(sum * scale);
    }
  }
  return {};
}

PHASEBLIT_COLD inline result<engine> plan_terms(const filter_job& job, const radial_terms& terms,
                                                std::size_t reach) {
  separable_plan passes;
  pass& x = passes.x = {job.loops, arithmetic::fused, job.channels};
  pass& y = passes.y = {job.loops, arithmetic::fused, job.channels};
  const int shift = terms.shift.value_or(0);
  PHASEBLIT_TRY(terms.shift
                    ? y.use_integers(terms.down, 0, shift, false, narrowing::halfwords, job.memory)
                    : y.use_floats(terms.down, job.memory));
  PHASEBLIT_TRY(terms.shift
                    ? x.use_integers(terms.across, 0, 0, false, narrowing::bytes, job.memory)
                    : x.use_floats(terms.across, job.memory));
  PHASEBLIT_TRY(add_up(terms.across, terms.count, 1, passes.term_totals[0], job.memory));
  PHASEBLIT_TRY(
      add_up(terms.down, terms.count, std::ldexp(1.0, -shift), passes.term_totals[1], job.memory));
  const term_loops& loops = term_loops_for(job.loops->level);
  x.terms = y.terms = terms.count;
  x.sum_terms = (terms.shift ? loops.horizontal_pairs : loops.horizontal)[job.channels - 1];
  x.across = {passes.term_totals[0].data(), passes.term_totals[0].size() / terms.count};
  x.down = {passes.term_totals[1].data(), passes.term_totals[1].size() / terms.count};
  const std::size_t at_a_time = divide_up(terms.count, divide_up(terms.count, 5));
  y.make_terms = !terms.shift && at_a_time >= 3 ? loops.vertical[at_a_time - 3] : nullptr;
  passes.lay_out(terms.shift ? job.stored : std::nullopt);
  return make_separable_engine(std::move(passes), reach, job.memory);
}

} // namespace phaseblit::detail
