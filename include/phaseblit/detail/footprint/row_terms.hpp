// A sum of separable terms that goes across first, in the row engine. Each line of the ring has a
// part for each term, and nothing is transposed.
#pragma once

#include "../separable/across/row_worker.hpp"
#include "terms_plan.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace phaseblit::detail {

struct row_terms_plan : row_layout {
  PHASEBLIT_COLD status build(const filter_job& job, const radial_terms& terms,
                              engine_facts& facts) {
    loops = &term_loops_for(job.loops->level).rows;
    const int shift = terms.shift.value_or(0);
    down.prepare(job);
    down.kind = arithmetic::fused;
    down.terms = terms.count;
    if (terms.shift) {
      form = sample_form::u8;
      down.use_integers(0, 0, false, form);
      across_scaling = {1 << (shift - 1), shift};
    }
    PHASEBLIT_TRY(down.take_weights(terms.down, job.memory));
    PHASEBLIT_TRY(interleave_terms(job.memory));
    const row_loops& rows = row_loops_for(job.loops->level);
    PHASEBLIT_TRY(across.build(terms.across,
                               {.lanes = rows.lanes,
                                .window_bytes = rows.byte_window,
                                .channels = job.channels,
                                .samples = form,
                                .most_idle_steps = job.is_finite ? SIZE_MAX : 0,
                                .terms = terms.count},
                               0, job.memory));
    PHASEBLIT_TRY(fail_unless(!across.empty(), table_too_large));
    filter_across = terms.shift ? loops->across_bytes
                                : (across.walk.picks ? loops->across : loops->across_pixels);
    PHASEBLIT_TRY(add_up(terms.across, terms.count, 1, totals[0], job.memory, job.channels));
    PHASEBLIT_TRY(add_up(terms.down, terms.count, std::ldexp(1.0, -shift), totals[1], job.memory));
    // With whole periods in a tile, each of its rows has the same shares as in the last.
    const std::size_t phases = terms.down.phases;
    tile_height = job.whole_bands || phases > band_rows ? band_rows : band_rows / phases * phases;
    lay_out(job);
    // The loop cuts rows into columns itself.
    final_width = strip;
    facts = {0, form, form};
    return {};
  }

  [[nodiscard]] term_totals totals_along(std::size_t axis) const {
    return {totals[axis].data(), totals[axis].size() / down.terms};
  }

  const row_term_loops* loops = nullptr;
  /// Each term's total weight: for each sample along x, and for each output along y.
  std::array<buffer<float>, 2> totals;
  /// The words of the table down, with those of all the terms side by side.
  buffer<std::uint32_t> down_words;

private:
  status interleave_terms(const allocator& memory) {
    PHASEBLIT_TRY(down_words.allocate(down.table.words.size(), memory));
    for (std::size_t i = 0; i < down_words.size(); ++i) {
      down_words[i] = down.table.words[i % down.terms * down.term_words() + i / down.terms];
    }
    return {};
  }
};

/// Sums the terms down, and divides each output by its total weight.
class ring_terms {
public:
  using plan = row_terms_plan;

  ring_terms(const plan& of, arena& scratch)
      : plan_(&of), shares_(take_tile(scratch, of.term_bytes(), of.tile_height)),
        lines_(scratch.take<const std::byte*>(of.ring_lines * of.down.terms)) {}

  void start(const rect& strip) {
    strip_ = strip;
    shared_weights_.fill(nullptr);
  }

  void make(const ring_tile& part) {
    const pass& down = plan_->down;
    const table_entry* entries = &down.table.entries[part.area.y];
    const std::size_t lines =
        entries[part.area.height - 1].first + down.table.taps - entries[0].first;
    for (std::size_t line = 0; line < lines; ++line) {
      for (std::size_t term = 0; term < down.terms; ++term) {
        lines_[line * down.terms + term] = part.lines[line] + term * plan_->term_bytes();
      }
    }
    std::array<down_job, band_rows> rows;
    for (std::size_t y = 0; y < part.area.height; ++y) {
      const std::uint32_t* weights = &plan_->down_words[entries[y].words * down.terms];
      std::size_t taps = down.table.taps * down.terms;
      // Pairing often leaves the last two weights of each term zero.
      while (down.is_integer() && taps > 1 && weights[taps - 1] == 0) {
        --taps;
      }
      rows[y] = {lines_ + (entries[y].first - entries[0].first) * down.terms,
                 weights,
                 taps,
                 part.first_sample,
                 part.pixels * down.channels,
                 part.out.row(y),
                 plan_->form,
                 {},
                 part.distance};
      find_shares(y, part.area.y + y, weights);
    }
    (down.is_integer() ? plan_->loops->down_pairs : plan_->loops->down)(
        rows.data(), part.area.height,
        shares_.from((part.area.x - strip_.x) * down.channels * sizeof(float)));
  }

private:
  /// Across the strip, for output row `y`, which is row `slot` of its tile.
  void find_shares(std::size_t slot, std::size_t y, const std::uint32_t* weights) {
    auto* shares = reinterpret_cast<float*>(shares_.row(slot));
    if (std::exchange(shared_weights_[slot], weights) != weights) {
      const pass& down = plan_->down;
      plan_->loops->find_shares({plan_->totals_along(0).from(strip_.x * down.channels),
                                 plan_->totals_along(1).from(y), down.terms,
                                 down.padded(strip_.width) * down.channels, shares});
    }
  }

  const plan* plan_;
  rect strip_;
  tile shares_;
  /// By line of the ring, and then by term.
  const std::byte** lines_;
  /// The weights that each row of `shares_` was found for.
  std::array<const std::uint32_t*, band_rows> shared_weights_{};
};

/// A taller ring, or one that must be as wide as the image, would not fit the cache.
inline bool suits_row_terms(const filter_job& job, const radial_table& table) {
  constexpr std::size_t most_taps = 20;
  return term_loops_for(job.loops->level).rows.down != nullptr && !job.runs_in_bands &&
         (std::max)(table.x.taps(), table.y.taps()) <= most_taps &&
         (std::max)(table.x.scale(), table.y.scale()) <= 2;
}

/// The loop takes two terms or more. Outputs whose weights repeat share them in the table, and a
/// lane waits at most two steps for each lane before it.
inline bool can_run_in_rows(const filter_job& job, const radial_terms& terms) {
  const std::size_t lanes = row_loops_for(job.loops->level).lanes;
  const std::size_t outputs =
      (std::min)(job.to.width, terms.across.rows() / terms.count * lanes) + 2 * lanes;
  return terms.count > 1 && terms.across.span() <= window_table::most_words &&
         outputs * job.channels * (terms.across.taps + 2 * lanes) * (terms.count + 1) <=
             window_table::most_words;
}

/// Floats that shrink are quicker in the column engine, which goes down first.
inline bool gains_by_row_terms(const filter_job& job, const radial_table& table) {
  return job.allows_integers() || table.y.scale() < 1;
}

} // namespace phaseblit::detail
