// Encodes BC6H. It blends the bits of halves, so the error that is minimised is close to a relative
// one.
//
// Each trial is first fitted with exact endpoints. It then takes the most precise mode whose
// differences can reach them.
#pragma once

#include "../formats/bc6h.hpp"
#include "bptc_writing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace phaseblit::detail {

/// A half as the decoder blends it, moved up by 32768 if it is signed. NaN becomes 0.
inline float bc6h_value(std::uint16_t half, bool is_signed) {
  const bool is_negative = half >= 0x8000;
  const int bits = half & 0x7fff;
  const int size = bits > 0x7c00 || (is_negative && !is_signed) ? 0 : (std::min)(bits, 0x7bff);
  const int blended = (size * (is_signed ? 32 : 64) + 30) / 31;
  return static_cast<float>(is_signed ? 32768 + (is_negative ? -blended : blended) : blended);
}

/// A relative error would count noise in a channel that is a thousandth of its pixel's brightest as
/// much as noise in that one. So such a channel is raised to a thousandth, or to its own greatest
/// value in the block if that is less. A channel that is flat does not change.
inline void raise_invisible_channels(block_colours& pixels, bool is_signed) {
  const float zero = bc6h_value(0, is_signed);
  const float ten_stops = bc6h_value(10 << 10, is_signed) - zero;
  const auto size_of = [zero](float value) { return std::fabs(value - zero); };
  std::array greatest{zero, zero, zero};
  for (const auto& pixel : pixels) {
    for (std::size_t c = 0; c < 3; ++c) {
      greatest[c] = size_of(pixel[c]) > size_of(greatest[c]) ? pixel[c] : greatest[c];
    }
  }
  for (auto& pixel : pixels) {
    const float visible =
        (std::max)({size_of(pixel[0]), size_of(pixel[1]), size_of(pixel[2])}) - ten_stops;
    for (std::size_t c = 0; c < 3; ++c) {
      if (size_of(pixel[c]) < visible) {
        pixel[c] = std::clamp(greatest[c], zero - visible, zero + visible);
      }
    }
  }
}

struct bc6h_search {
  std::size_t partitions;
  line_effort effort;
};

inline constexpr std::array<bc6h_search, 3> bc6h_searches{
    {{1, {1, 1, 0}}, {3, {3, 2, 0}}, {8, {12, 2, 2}}}};

using line_pair = std::array<block_line, 2>;

struct bc6h_trial {
  std::size_t job = 0;
  block_partition partition;
  line_pair exact{};
  line_pair lines{};
  bool is_fitted = false;
  bool is_done = false;
};

/// Its pixels come from `bc6h_value`.
class bc6h_encoder {
public:
  void encode(block_jobs jobs, line_fitter& fitter, std::size_t effort, bool is_signed) {
    fitter_ = &fitter;
    is_signed_ = is_signed;
    job_list varied;
    for (block_job* job : jobs) {
      if (is_flat(job->pixels, all_pixels, 0, 3)) {
        write_flat(*job);
      } else {
        varied.add(job);
      }
    }
    jobs_ = varied.all();
    trials_.clear();
    for (std::size_t job = 0; job < jobs_.size(); ++job) {
      trials_.add({job, {}});
    }
    const bc6h_search& search = bc6h_searches[effort];
    fitter.rank(jobs_, 3, {bptc_members[1], {0, 32}, {0, search.partitions}},
                [&](std::size_t job, std::size_t, unsigned number, float) {
                  trials_.add({job, {2, number}});
                });
    least_.fill(no_error_yet);
    for (const unsigned subsets : {1U, 2U}) {
      fit(
          16, subsets, {},
          [&](const bc6h_trial& each) { return each.partition.subsets == subsets; },
          &bc6h_trial::exact);
    }
    for (const bc6h_mode& mode : bc6h_modes) {
      try_mode(mode, search.effort);
    }
  }

private:
  /// The grid leaves out that the lowest and highest codes stand for the very ends of the range.
  template <std::predicate<const bc6h_trial&> Wanted>
  void fit(unsigned bits, unsigned subsets, const line_effort& effort, const Wanted& wanted,
           line_pair bc6h_trial::*into) {
    const auto step = static_cast<float>(1 << (16 - bits));
    line_grid grid{
        .channels = 3, .steps = subsets == 2 ? 7.0F : 15.0F, .offset = bits == 16 ? 0 : step / 2};
    grid.top.fill(static_cast<float>((1 << bits) - 1));
    grid.scale.fill(step);
    fitter_->begin(grid, effort);
    for (bc6h_trial& each : trials_.all()) {
      each.is_fitted = wanted(each);
      for (unsigned subset = 0; subset < subsets && each.is_fitted; ++subset) {
        fitter_->add(jobs_[each.job]->pixels, members_of(each.partition, subset), channels_in_order,
                     (each.*into)[subset]);
      }
    }
    fitter_->finish();
    for (bc6h_trial& each : trials_.all()) {
      if (each.is_fitted) {
        clear_anchor_bits(each.*into, each.partition, subsets == 2 ? 3 : 4);
      }
    }
  }

  static float error_of(const line_pair& lines, unsigned subsets) {
    return lines[0].error + (subsets == 2 ? lines[1].error : 0);
  }

  void try_mode(const bc6h_mode& mode, const line_effort& effort) {
    const auto may_win = [&](const bc6h_trial& each) {
      return !each.is_done && each.partition.subsets == mode.subsets &&
             error_of(each.exact, mode.subsets) < 1.5F * least_[each.job] &&
             stored_ends(mode, each.exact, 16 - mode.bits).has_value();
    };
    fit(mode.bits, mode.subsets, effort, may_win, &bc6h_trial::lines);
    for (bc6h_trial& each : trials_.all()) {
      const std::optional<bc6h_ends> ends =
          each.is_fitted ? stored_ends(mode, each.lines, 0) : std::nullopt;
      each.is_done = each.is_done || ends.has_value();
      if (ends && error_of(each.lines, mode.subsets) < least_[each.job]) {
        least_[each.job] = error_of(each.lines, mode.subsets);
        write(mode, *ends, each.lines, each.partition, jobs_[each.job]->out);
      }
    }
  }

  /// From codes that have `extra` bits more than the mode's. Empty if a difference does not fit.
  [[nodiscard]] std::optional<bc6h_ends> stored_ends(const bc6h_mode& mode, const line_pair& lines,
                                                     unsigned extra) const {
    bc6h_ends ends{};
    for (unsigned end = 0; end < 2 * mode.subsets; ++end) {
      for (unsigned c = 0; c < 3; ++c) {
        int code = lines[end / 2].codes[end % 2][c] >> extra;
        if (is_signed_) { // A signed code stands for half a step further from 0, unless it has 16
                          // bits.
          code -= 1 << (mode.bits - 1);
          code = mode.bits == 16 ? (std::max)(code, -32767) : code + (code < 0 ? 1 : 0);
        }
        const bool is_difference = end != 0 && mode.has_differences();
        ends[end][c] = code - (is_difference ? ends[0][c] : 0);
        if (is_difference && sign_extended(ends[end][c], mode.other_bits[c]) != ends[end][c]) {
          return std::nullopt;
        }
      }
    }
    return ends;
  }

  static void write(const bc6h_mode& mode, const bc6h_ends& ends, const line_pair& lines,
                    const block_partition& partition, std::byte* out) {
    block_bits bits;
    bits.put(mode.code, mode.code_bits());
    for (const bc6h_mode::run& run : mode.runs) {
      bits.put(static_cast<unsigned>(ends[run.end][run.channel] >> run.first), run.count);
    }
    bits.put(partition.number, mode.subsets == 2 ? 5 : 0);
    put_indices(bits, lines, partition, mode.index_bits());
    bits.store(out);
  }

  /// The first mode's endpoints have all 16 bits.
  void write_flat(const block_job& job) const {
    bc6h_ends ends{};
    for (std::size_t c = 0; c < 3; ++c) {
      ends[0][c] = static_cast<int>(job.pixels[0][c]) - (is_signed_ ? 32768 : 0);
    }
    write(bc6h_modes[0], ends, {}, {}, job.out);
  }

  line_fitter* fitter_ = nullptr;
  block_jobs jobs_;
  bool is_signed_ = false;
  bounded_list<bc6h_trial, (1 + partition_ranks::kept) * most_blocks> trials_;
  std::array<float, most_blocks> least_{};
};

} // namespace phaseblit::detail
