// Encodes BC7. Each block gets a quick trial of the modes and partitions that promise most, and the
// best few trials are then fitted again with care.
#pragma once

#include "../formats/bc7.hpp"
#include "bptc_writing.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace phaseblit::detail {

struct bc7_trial {
  std::size_t job = 0;
  unsigned mode = 0;
  /// The number of the partition, or the rotation.
  unsigned variant = 0;
  unsigned selection = 0;
  /// One for each subset. In modes 4 and 5, the second is for the channel that stands alone.
  std::array<block_line, 3> lines{};
  float error = no_error_yet;

  [[nodiscard]] const bc7_mode& facts() const { return bc7_modes[mode]; }
  [[nodiscard]] bool has_lone_channel() const { return facts().rotation_bits != 0; }
  [[nodiscard]] block_partition partition() const {
    return {facts().subsets, has_lone_channel() ? 0 : variant};
  }
  [[nodiscard]] unsigned index_bits(bool of_lone_channel) const {
    return of_lone_channel != (selection != 0) ? facts().second_index_bits : facts().index_bits;
  }

  /// The pixel's channels in the order that they are stored.
  [[nodiscard]] line_channels stored_channels() const {
    line_channels order = channels_in_order;
    std::swap(order[3], order[has_lone_channel() ? (variant + 3) % 4 : 3]);
    return order;
  }

  /// Whether every endpoint's alpha is 0. The mode must have alpha.
  [[nodiscard]] bool is_clear() const {
    const bool is_alone = has_lone_channel() && variant == 0;
    const std::size_t c = is_alone ? 0 : (has_lone_channel() ? variant - 1 : 3);
    const auto used = std::span{lines}.subspan(is_alone ? 1 : 0, facts().subsets);
    return std::all_of(used.begin(), used.end(), [c](const block_line& line) {
      return line.codes[0][c] == 0 && line.codes[1][c] == 0;
    });
  }
};

/// `trial` has its codes in the order of `stored_channels`, and with their parity bits.
inline void write_bc7(bc7_trial trial, std::byte* out) {
  const bc7_mode& mode = trial.facts();
  const block_partition partition = trial.partition();
  const std::span<block_line> lines{trial.lines};
  clear_anchor_bits(lines, partition, trial.index_bits(false));
  if (trial.has_lone_channel()) {
    clear_anchor_bits(lines.subspan(1), partition, trial.index_bits(true));
    lines[0].codes[0][3] = lines[1].codes[0][0];
    lines[0].codes[1][3] = lines[1].codes[1][0];
  }
  block_bits bits;
  bits.put(1U << trial.mode, trial.mode + 1);
  bits.put(trial.variant, mode.partition_bits + mode.rotation_bits);
  bits.put(trial.selection, mode.selection_bits);
  for (unsigned c = 0; c < (mode.alpha_bits != 0 ? 4 : 3); ++c) {
    for (unsigned end = 0; end < 2 * mode.subsets; ++end) {
      bits.put(unsigned{lines[end / 2].codes[end % 2][c]} >> (mode.parity_bits != 0 ? 1 : 0),
               c < 3 ? mode.colour_bits : mode.alpha_bits);
    }
  }
  for (unsigned i = 0; i < mode.subsets * mode.parity_bits; ++i) {
    bits.put(lines[i / mode.parity_bits].codes[i % mode.parity_bits][0] & 1U, 1);
  }
  put_indices(bits, lines.subspan(trial.selection), partition, mode.index_bits);
  if (trial.has_lone_channel()) {
    put_indices(bits, lines.subspan(1 - trial.selection), partition, mode.second_index_bits);
  }
  bits.store(out);
}

/// In mode 5, index 1 reaches every byte from some pair of endpoints near it.
inline void write_flat_bc7(const std::array<float, 4>& pixel, std::byte* out) {
  bc7_trial flat{.mode = 5};
  for (std::size_t c = 0; c < 3; ++c) {
    const auto value = static_cast<int>(pixel[c]);
    for (int i = 0; i < 9; ++i) {
      const auto first = static_cast<std::uint16_t>(std::clamp(value / 2 + i % 3 - 1, 0, 127));
      const auto second = static_cast<std::uint16_t>(std::clamp(value / 2 + i / 3 - 1, 0, 127));
      if (blend_ends(widen_to_byte(first, 7), widen_to_byte(second, 7), 1, 2) == value) {
        flat.lines[0].codes[0][c] = first;
        flat.lines[0].codes[1][c] = second;
      }
    }
  }
  flat.lines[0].indices.fill(1);
  flat.lines[1].codes[0][0] = flat.lines[1].codes[1][0] =
      static_cast<std::uint16_t>(std::clamp(pixel[3], 0.0F, 255.0F));
  write_bc7(flat, out);
}

struct bc7_search {
  static constexpr std::size_t most_finalists = 6;
  /// By mode: how many partitions are tried. For modes 4 and 5, 1 tries one rotation and 4 all.
  std::array<std::size_t, 8> variants;
  line_effort quick;
  /// A partition is tried only if it promises less than this many times the least error so far.
  float slack;
  /// For blocks with a large error, and for smooth ones, whose error comes mostly from rounding.
  std::array<std::size_t, 2> finalists;
  std::array<line_effort, 2> careful;
};

/// By effort.
inline constexpr std::array<bc7_search, 3> bc7_searches{{
    {{0, 1, 0, 1, 0, 1, 1, 1}, {1, 1, 0}, 0.9F, {1, 1}, {{{1, 2, 0}, {1, 2, 0}}}},
    {{1, 2, 0, 1, 1, 4, 1, 2}, {1, 1, 0}, 1, {1, 2}, {{{6, 1, 0}, {6, 1, 1}}}},
    {{4, 8, 4, 8, 4, 4, 1, 8}, {4, 1, 0}, 2, {4, 6}, {{{32, 2, 2}, {32, 2, 2}}}},
}};

/// Opaque gray needs only one channel to be fitted, and gains much more from a wide search.
inline constexpr std::array<bc7_search, 3> gray_bc7_searches{{
    {{1, 0, 0, 0, 0, 0, 1, 0}, {1, 1, 0}, 2, {2, 2}, {{{8, 1, 0}, {8, 1, 0}}}},
    {{3, 2, 0, 0, 0, 0, 1, 0}, {1, 1, 1}, 2, {3, 2}, {{{16, 1, 0}, {20, 1, 0}}}},
    {{8, 8, 8, 8, 0, 0, 1, 0}, {16, 1, 1}, 8, {6, 6}, {{{96, 2, 2}, {96, 2, 2}}}},
}};

/// Its pixels are bytes.
class bc7_encoder {
public:
  void encode(block_jobs jobs, line_fitter& fitter, std::size_t effort) {
    fitter_ = &fitter;
    std::array<job_list, 4> groups;
    for (block_job* job : jobs) {
      if (is_flat(job->pixels, all_pixels, 0, 4)) {
        write_flat_bc7(job->pixels[0], job->out);
      } else {
        groups[group_of(job->pixels)].add(job);
      }
    }
    for (const group each : {with_alpha, clear, opaque, gray}) {
      is_clear_ = each == clear;
      is_opaque_ = each >= opaque;
      is_gray_ = each == gray;
      search_ = (is_gray_ ? gray_bc7_searches : bc7_searches)[effort];
      jobs_ = groups[each].all();
      encode_alike();
    }
  }

private:
  enum group : std::size_t { with_alpha, clear, opaque, gray };

  static group group_of(const block_colours& pixels) {
    bool is_gray = true;
    for (const auto& [r, g, b, a] : pixels) {
      if (a != 255) {
        return a == 0 && is_flat(pixels, all_pixels, 3, 4) ? clear : with_alpha;
      }
      is_gray = is_gray && r == g && g == b;
    }
    return is_gray ? gray : opaque;
  }

  [[nodiscard]] std::size_t varied_channels() const { return is_gray_ ? 1 : (is_opaque_ ? 3 : 4); }

  using finalists = std::array<bc7_trial, bc7_search::most_finalists>;

  void encode_alike() {
    for (std::size_t job = 0; job < jobs_.size(); ++job) {
      for (std::size_t i = 0; i < kept_trials(); ++i) {
        best_[job][i].error = no_error_yet;
      }
      trials_.add({.job = job, .mode = 6});
    }
    run_trials(search_.quick, kept_trials());
    if (is_opaque_) {
      try_partitions({3, 1});
      try_partitions({2, 0});
    } else {
      try_partitions({7, 7});
    }
    try_lone_channels();

    refine_finalists();
    for (std::size_t job = 0; job < jobs_.size(); ++job) {
      write_bc7(completed(best_[job][0]), jobs_[job]->out);
    }
  }

  void refine_finalists() {
    constexpr float smooth_error = 40;
    // Refining may make a block smooth, so the smooth ones come first.
    for (const std::size_t is_smooth : {1U, 0U}) {
      for (std::size_t job = 0; job < jobs_.size(); ++job) {
        const float least = best_[job][0].error;
        const bool is_due = least > 0 && (least < smooth_error) == (is_smooth != 0);
        for (std::size_t i = 0; is_due && i < search_.finalists[is_smooth]; ++i) {
          if (best_[job][i].error < least * (search_.slack + 0.3F)) {
            trials_.add(best_[job][i]);
          }
        }
      }
      run_trials(search_.careful[is_smooth], 1);
    }
  }

  [[nodiscard]] std::size_t kept_trials() const {
    return (std::max)(search_.finalists[0], search_.finalists[1]);
  }

  /// `modes` have the same subsets. The first has indices of two bits, and the second of three.
  void try_partitions(const std::array<unsigned, 2>& modes) {
    partition_search search{bptc_members[bc7_modes[modes[0]].subsets - 1]};
    for (std::size_t width = 0; width < 2; ++width) {
      const bc7_mode& mode = bc7_modes[modes[width]];
      const bool is_tried = search_.variants[modes[width]] != 0 && mode.index_bits == width + 2;
      search.counts[width] = is_tried ? std::size_t{1} << mode.partition_bits : 0;
      search.wanted[width] = is_tried ? search_.variants[modes[width]] : 0;
    }
    if (search.counts[0] + search.counts[1] == 0) {
      return;
    }
    fitter_->rank(jobs_, varied_channels(), search,
                  [&](std::size_t job, std::size_t width, unsigned number, float promise) {
                    if (promise < best_[job][0].error * search_.slack) {
                      trials_.add({.job = job, .mode = modes[width], .variant = number});
                    }
                  });
    run_trials(search_.quick, kept_trials());
  }

  /// Rotation 0 gives alpha the lone channel, which an opaque block would waste.
  void try_lone_channels() {
    // The least error in mode 5, and its rotation.
    std::array<std::pair<float, unsigned>, most_blocks> likeliest;
    likeliest.fill({no_error_yet, 0});
    for (std::size_t job = 0; job < jobs_.size(); ++job) {
      for (unsigned rotation = is_opaque_ ? 1 : 0; rotation < search_.variants[5]; ++rotation) {
        if (best_[job][0].error > 0) {
          trials_.add({.job = job, .mode = 5, .variant = rotation});
        }
      }
    }
    fit_trials(search_.quick);
    for (const bc7_trial& trial : trials_.all()) {
      likeliest[trial.job] = (std::min)(likeliest[trial.job], {trial.error, trial.variant});
    }
    keep_trials(kept_trials());

    for (std::size_t job = 0; job < jobs_.size() && search_.variants[4] != 0; ++job) {
      const bool tries_all = search_.variants[4] == 4 && likeliest[job].first < no_error_yet;
      // Mode 4's third bit of index divides an error by 5 at most.
      const bool may_win = likeliest[job].first < 4 * best_[job][0].error;
      for (unsigned rotation = is_opaque_ ? 1 : 0; rotation < 4; ++rotation) {
        if (tries_all || (may_win && rotation == likeliest[job].second)) {
          trials_.add({.job = job, .mode = 4, .variant = rotation, .selection = 0});
          trials_.add({.job = job, .mode = 4, .variant = rotation, .selection = 1});
        }
      }
    }
    run_trials(search_.quick, kept_trials());
  }

  /// An opaque block's alpha is never fitted, so it stays exactly 255.
  [[nodiscard]] line_grid grid_of(const bc7_trial& trial, bool of_lone_channel) const {
    const bc7_mode& mode = trial.facts();
    const unsigned bits =
        (of_lone_channel ? mode.alpha_bits : mode.colour_bits) + (mode.parity_bits != 0 ? 1 : 0);
    constexpr std::array rules{parity_rule::none, parity_rule::both_ends, parity_rule::each_end};
    line_grid grid{.channels = varied_channels(),
                   .steps = static_cast<float>((1 << trial.index_bits(of_lone_channel)) - 1),
                   .parity = rules[mode.parity_bits]};
    grid.top.fill(static_cast<float>((1 << bits) - 1));
    grid.scale.fill(repeating_scale(bits));
    if (of_lone_channel) {
      grid.channels = 1;
    } else if (trial.has_lone_channel()) {
      grid.channels = is_opaque_ ? 2 : 3;
    } else if (mode.alpha_bits != 0 && is_opaque_) {
      grid.parity = parity_rule::odd;
    }
    return grid;
  }

  /// Trials of one kind have the same grids, and so can share batches.
  [[nodiscard]] static unsigned kind_of(const bc7_trial& trial) {
    return 2 * trial.mode + trial.selection;
  }

  void fit_kind(const bc7_trial& first, bool of_lone_channel, const line_effort& effort) {
    const line_grid grid = grid_of(first, of_lone_channel);
    const unsigned kind = kind_of(first);
    fitter_->begin(grid, effort);
    for (bc7_trial& trial : trials_.all()) {
      if (kind_of(trial) != kind) {
        continue;
      }
      line_channels channels = trial.stored_channels();
      if (of_lone_channel) {
        fitter_->add(jobs_[trial.job]->pixels, all_pixels, {channels[3]}, trial.lines[1]);
        continue;
      }
      if (grid.channels == 2) { // Alpha is moved to the end here, and `completed` moves it back.
        std::swap(channels[trial.variant - 1], channels[2]);
      }
      for (unsigned subset = 0; subset < trial.facts().subsets; ++subset) {
        fitter_->add(jobs_[trial.job]->pixels, members_of(trial.partition(), subset), channels,
                     trial.lines[subset]);
      }
    }
    fitter_->finish();
  }

  void fit_trials(const line_effort& effort) {
    std::uint32_t fitted = 0;
    for (bc7_trial& trial : trials_.all()) {
      if ((fitted >> kind_of(trial) & 1) == 0) {
        fitted |= 1U << kind_of(trial);
        fit_kind(trial, false, effort);
        if (trial.has_lone_channel()) {
          fit_kind(trial, true, effort);
        }
      }
      trial.error = 0;
      for (unsigned i = 0; i < (trial.has_lone_channel() ? 2 : trial.facts().subsets); ++i) {
        trial.error += trial.lines[i].error;
      }
    }
  }

  /// Fills in the channels that were not fitted.
  [[nodiscard]] bc7_trial completed(bc7_trial trial) const {
    for (block_line& line : std::span{trial.lines}.first(is_opaque_ ? trial.facts().subsets : 0)) {
      for (auto& end : line.codes) {
        end = {end[0], end[is_gray_ ? 0 : 1], end[is_gray_ ? 0 : 2], 255};
        if (trial.has_lone_channel()) {
          end[2] = static_cast<std::uint16_t>((1U << trial.facts().colour_bits) - 1);
          std::swap(end[trial.variant - 1], end[2]);
        }
      }
    }
    return trial;
  }

  /// Sorts the trials into the best `count` of each block. A clear block must stay clear, which
  /// mode 5 always allows.
  void keep_trials(std::size_t count) {
    for (const bc7_trial& trial : trials_.all()) {
      if (is_clear_ && !trial.is_clear()) {
        continue;
      }
      finalists& best = best_[trial.job];
      for (std::size_t i = count; i-- > 0 && trial.error < best[i].error;) {
        if (i + 1 < count) {
          best[i + 1] = best[i];
        }
        best[i] = trial;
      }
    }
    trials_.clear();
  }

  void run_trials(const line_effort& effort, std::size_t kept) {
    fit_trials(effort);
    keep_trials(kept);
  }

  line_fitter* fitter_ = nullptr;
  bc7_search search_{};
  block_jobs jobs_;
  bool is_clear_ = false;
  bool is_opaque_ = false;
  bool is_gray_ = false;
  bounded_list<bc7_trial, 2 * partition_ranks::kept * most_blocks> trials_;
  std::array<finalists, most_blocks> best_{};
};

} // namespace phaseblit::detail
