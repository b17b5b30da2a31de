// A radial blit as a sum of separable terms, which the column engine runs.
#pragma once

#include "../pixels/filter_job.hpp"
#include "../separable/column_worker.hpp"
#include "../simd/dispatch.hpp"
#include "../weights/radial/radial_terms.hpp"
#include "radial_plan.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// Compares rough cycles for each output, as measured with 512-bit vectors.
inline term_budget budget_for(const filter_job& job, const radial_table& table, double tolerance) {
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
  const double direct =
      per_vector * to_double(radial_footprints::size_of(table).weights()) / 16 + 12;
  const double term =
      0.8 * to_double(job.channels) / 16 *
      (table.x.scale() * (to_double(table.y.taps()) + 6) + to_double(table.x.taps()));
  const auto most = [&](double part) {
    return static_cast<std::size_t>(std::fmin(part * direct / term, 2 * most_radial_terms));
  };
  const bool is_stored = radial_footprints::stores(table);
  const tuning& tuned = job.loops->tuned();
  const double share =
      !is_stored ? tuned.terms_share
                 : (table.x.scale() < 1 ? tuned.enlarging_terms_share : tuned.stored_terms_share);
  return {tolerance, most(share), job.allows_integers() ? most(2) : 0};
}

/// Each term's total weight for each output, in `copies` side by side. The last is repeated, so
/// that a band or a block may start at any output.
inline status add_up(const axis_weights& axis, std::size_t terms, double scale,
                     buffer<float>& totals, const allocator& memory, std::size_t copies = 1) {
  const std::size_t count = axis.outputs() + block_samples;
  PHASEBLIT_TRY(totals.allocate(terms * count * copies, memory));
  for (std::size_t term = 0; term < terms; ++term) {
    for (std::size_t o = 0; o < count; ++o) {
      const std::size_t row =
          term * (axis.rows() / terms) + axis.row_of[(std::min)(o, axis.outputs() - 1)];
      std::fill_n(&totals[(term * count + o) * copies], copies,
                  static_cast<float>(total_of(axis.row(row)).sum * scale));
    }
  }
  return {};
}

struct terms_plan : column_plan {
  PHASEBLIT_COLD status build(const filter_job& job, const radial_terms& terms,
                              engine_facts& facts) {
    const int shift = terms.shift.value_or(0);
    for (pass* each : {&x, &y}) {
      each->prepare(job);
      each->kind = arithmetic::fused;
      each->terms = terms.count;
    }
    if (terms.shift) {
      y.use_integers(0, shift, false, sample_form::i16);
      x.use_integers(0, 0, false, sample_form::u8);
    }
    PHASEBLIT_TRY(y.take_weights(terms.down, job.memory));
    PHASEBLIT_TRY(x.take_weights(terms.across, job.memory));
    PHASEBLIT_TRY(add_up(terms.across, terms.count, 1, totals[0], job.memory));
    PHASEBLIT_TRY(add_up(terms.down, terms.count, std::ldexp(1.0, -shift), totals[1], job.memory));
    const term_loops& loops = term_loops_for(job.loops->level);
    x.sum_terms = (terms.shift ? loops.horizontal_pairs : loops.horizontal)[job.channels - 1];
    x.across = {totals[0].data(), totals[0].size() / terms.count};
    x.down = {totals[1].data(), totals[1].size() / terms.count};
    const std::size_t groups = divide_up(terms.count, loops.vertical[2] != nullptr ? 5 : 3);
    const std::size_t at_a_time = divide_up(terms.count, groups);
    // The last group overlaps the one before, and too much of that would cost more than is saved.
    const bool gains = at_a_time >= 3 && 4 * groups * at_a_time <= 5 * terms.count;
    y.make_terms = !terms.shift && gains ? loops.vertical[at_a_time - 3] : nullptr;
    facts = lay_out(terms.shift ? job.gives : form_set{}, 0);
    return {};
  }

  /// Each term's total weight for each output, along x and along y.
  std::array<buffer<float>, 2> totals;
};

} // namespace phaseblit::detail
