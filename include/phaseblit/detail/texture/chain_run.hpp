// Runs a chain plan: texture by texture, sweep by sweep, and then restores coverage.
#pragma once

#include "../base/partition.hpp"
#include "../pixels/channel_groups.hpp"
#include "alpha_channel.hpp"
#include "chain_plan.hpp"
#include "sweep.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

namespace phaseblit::detail {

class chain_run {
public:
  static std::size_t scratch_size(const chain_plan& plan) {
    arena counter;
    const chain_run measured{plan, counter};
    return counter.bytes_needed();
  }

  chain_run(const chain_plan& plan, arena& scratch)
      : plan_(&plan), alpha_(&alpha_loops_for(plan.blit.simd)) {
    std::array<std::size_t, 2> whole_bytes{};
    for (std::size_t first = 0, number = 0; first < plan.levels.size();
         first = sweep::last_of(plan, first) + 1, ++number) {
      arena counter;
      const sweep measured{plan, first, {}, counter};
      worker_bytes_ = (std::max)(worker_bytes_, counter.bytes_needed());
      const chain_level& last = plan.levels[sweep::last_of(plan, first)];
      whole_bytes[number % 2] =
          (std::max)(whole_bytes[number % 2],
                     saturating_product(packed_size({last.size, plan.working}), copies_kept(last)));
    }
    if (plan.summary_size.width != 0) {
      worker_bytes_ = (std::max)(worker_bytes_,
                                 round_up(plan.summary.scratch_size() / plan.threads, cache_line));
      summary_ = {
          scratch.take<std::byte>(packed_size({plan.summary_size, plan.working}) + cache_line),
          plan.summary_size, plan.working};
    }
    workers_ = scratch.take<std::byte>(saturating_product(worker_bytes_, plan.threads));
    // Vector loads may touch a line past a level.
    whole_ = {scratch.take<std::byte>(whole_bytes[0]),
              scratch.take<std::byte>(saturating_sum(whole_bytes[1], cache_line))};
    for (std::size_t i = 0; i < plan.levels.size(); ++i) {
      alphas_[i] = has_coverage(i) ? scratch.take<float>(texels_in(i)) : nullptr;
    }
  }

  /// `levels` has a view for each level of the plan. Unless it `converts`, a level that would only
  /// convert the source is left alone.
  void run(const const_image_view& source, std::span<const image_view> levels,
           bool converts = true) {
    levels_ = levels;
    converts_ = converts;
    const std::size_t depth = plan_->texture_size(source.size()).depth;
    for (texture_ = 0; !levels.empty() && texture_ < source.depth() / depth; ++texture_) {
      for (group_ = 0; group_ < group_count(source.format()); ++group_) {
        const const_image_view input = part_of(source, depth);
        if (plan_->summary_size.width != 0) {
          // It has its scratch, so it cannot fail.
          static_cast<void>(plan_->summary.run(
              input, summary_, {.scratch = {workers_, worker_bytes_ * plan_->threads}}));
        }
        run_sweeps(input, false);
        if (plan_->options.alpha_coverage) {
          restore_coverage(input, *plan_->options.alpha_coverage);
        }
      }
    }
  }

private:
  static constexpr std::size_t most_levels = 28;

  static std::size_t copies_kept(const chain_level& level) {
    return level.is_read ? (level.steps.limits_ringing() ? 2 : 1) : 0;
  }

  [[nodiscard]] whole_level<void> place_level(const chain_level& level, std::byte* memory) const {
    const auto copy = [&](std::size_t number) {
      return number < copies_kept(level)
                 ? image_view{memory + number * packed_size({level.size, plan_->working}),
                              level.size, plan_->working}
                 : image_view{};
    };
    return {copy(0), copy(1)};
  }

  [[nodiscard]] bool has_coverage(std::size_t level) const {
    return plan_->options.alpha_coverage && !plan_->levels[level].is_conversion;
  }

  [[nodiscard]] std::size_t texels_in(std::size_t level) const {
    const extent size = plan_->levels[level].size;
    return size.width * size.height * size.depth;
  }

  /// The current texture and channel group of a view.
  template <any_void Void>
  [[nodiscard]] basic_image_view<Void> part_of(const basic_image_view<Void>& all,
                                               std::size_t depth) const {
    return channel_group<Void>({all.at(0, 0, texture_ * depth),
                                {all.width(), all.height(), depth},
                                all.format(),
                                all.steps()},
                               group_);
  }

  [[nodiscard]] image_view stored(std::size_t level) const {
    return part_of(levels_[level], plan_->levels[level].size.depth);
  }

  void run_sweeps(const const_image_view& source, bool scales_alpha) {
    const auto output_of = [&](std::size_t level, std::size_t z) {
      level_output output{.stored = stored(level).slice(z), .alpha = alpha_};
      if (has_coverage(level)) {
        output.alphas = alphas_[level] + z * output.stored.width() * output.stored.height();
        output.scaling = scales_alpha ? &scalings_[level] : nullptr;
      }
      return output;
    };
    whole_level<const void> above;
    for (std::size_t first = 0, number = 0; first < levels_.size();
         first = sweep::last_of(*plan_, first) + 1, ++number) {
      const chain_level& last = plan_->levels[sweep::last_of(*plan_, first)];
      if (last.is_conversion && !converts_) {
        continue;
      }
      if (plan_->levels[first].reads_source) {
        above = {source};
      } else if (plan_->levels[first].reads_summary) {
        above = {summary_, source};
      }
      const whole_level<const void> input = above;
      const whole_level<void> kept = place_level(last, whole_[number % 2]);
      const extent read = input.filtered.size();
      // A ring is shared out by rows, and a small level is done sooner than a thread starts.
      const std::size_t useful =
          plan_->levels[first].ring_rows != 0
              ? last.size.height / band_rows
              : read.width * read.height * read.depth / 32768 + texels_in(first) / 32768;
      const std::size_t threads = std::clamp<std::size_t>(useful, 1, plan_->threads);
      run_regions({{0, 0, last.size.width, last.size.height}, last.size.depth, threads},
                  last.size.depth, threads, workers_, worker_bytes_,
                  [&](arena& space, const rect& region, std::size_t z) {
                    sweep{*plan_, first, input, space}.run(output_of, kept, region, z);
                  });
      above = {kept.filtered, kept.second};
    }
  }

  /// The source pixels whose centres are in the window, or the nearest if there is none.
  [[nodiscard]] rect shown_part(const extent& size) const {
    const auto [x, y, width, height] =
        plan_->blit.source.value_or(window{0, 0, to_double(size.width), to_double(size.height)});
    const auto pixel = [](double at, std::size_t low, std::size_t high) {
      return to_size(std::clamp(static_cast<position>(std::ceil(at - 0.5)), to_position(low),
                                to_position(high)));
    };
    const std::size_t left = pixel(x, 0, size.width - 1);
    const std::size_t top = pixel(y, 0, size.height - 1);
    return {left, top, pixel(x + width, left + 1, size.width) - left,
            pixel(y + height, top + 1, size.height) - top};
  }

  /// The first pass has collected every level's alpha. Where alpha is a byte of its own it is now
  /// rewritten; otherwise the chain is made again.
  void restore_coverage(const const_image_view& source, float reference) {
    const double share = share_passing(source, shown_part(source.size()), reference,
                                       {plan_->from_source.source, plan_->blit}, *alpha_);
    const coverage_search search{*alpha_, alpha_test(plan_->output, reference)};
    const bool in_place = alpha_stands_alone(plan_->output);
    for (std::size_t level = 0; level < levels_.size(); ++level) {
      if (has_coverage(level)) {
        scalings_[level] = search.scaling_for({alphas_[level], texels_in(level)}, share);
        if (in_place) {
          store_alpha(alphas_[level], scalings_[level], stored(level), *alpha_);
        }
      }
    }
    if (!in_place) {
      run_sweeps(source, true);
    }
  }

  const chain_plan* plan_;
  const alpha_loops* alpha_;
  std::size_t worker_bytes_ = 0;
  std::byte* workers_ = nullptr;
  /// Sweeps take turns to keep their last level in these.
  std::array<std::byte*, 2> whole_{};
  image_view summary_;
  std::array<float*, most_levels> alphas_{};
  std::array<alpha_scaling, most_levels> scalings_{};

  std::span<const image_view> levels_;
  bool converts_ = true;
  std::size_t texture_ = 0;
  std::size_t group_ = 0;
};

} // namespace phaseblit::detail
