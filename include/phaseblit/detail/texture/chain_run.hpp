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

/// Makes the chains of textures one after another.
class texture_run {
public:
  texture_run(const chain_plan& plan, arena& scratch)
      : plan_(&plan), alpha_(&alpha_loops_for(plan.blit.simd)) {
    std::array<std::size_t, 2> whole_bytes{};
    for (std::size_t first = plan.first_swept(), number = 0; first < plan.levels.size();
         first = sweep::last_of(plan, first) + 1, ++number) {
      arena counter;
      const sweep measured{plan, first, {}, counter};
      workers_.bytes_each = (std::max)(workers_.bytes_each, counter.bytes_needed());
      const chain_level& last = plan.levels[sweep::last_of(plan, first)];
      pixels_in_sweeps_ += pixels_in_sweep(first);
      whole_bytes[number % 2] = (std::max)(
          whole_bytes[number % 2],
          saturating_product(packed_size({last.size, plan.working}), last.copies_kept()));
    }
    if (plan.summary_size.width != 0) {
      workers_.bytes_each = (std::max)(
          workers_.bytes_each, round_up(plan.summary.scratch_size() / plan.threads, cache_line));
      summary_ = {
          scratch.take<std::byte>(packed_size({plan.summary_size, plan.working}) + cache_line),
          plan.summary_size, plan.working};
    }
    workers_.all = scratch.take<std::byte>(saturating_product(workers_.bytes_each, plan.threads));
    // Vector loads may touch a line past a level.
    whole_ = {scratch.take<std::byte>(whole_bytes[0]),
              scratch.take<std::byte>(saturating_sum(whole_bytes[1], cache_line))};
    for (std::size_t i = 0; i < plan.levels.size(); ++i) {
      alphas_[i] = has_coverage(i) ? scratch.take<float>(texels_in(i)) : nullptr;
    }
  }

  /// Makes texture `number` of `source`, as the next `share` of the call.
  status run(team& crew, double share, const const_image_view& source,
             std::span<const image_view> levels, std::size_t number, bool converts) {
    crew_ = &crew;
    levels_ = levels;
    converts_ = converts;
    texture_ = number;
    const bool sweeps_twice = plan_->options.alpha_coverage && !alpha_stands_alone(plan_->output);
    share_of_sweeps_ = share / to_double(group_count(source.format()) * (sweeps_twice ? 2 : 1));
    for (group_ = 0; group_ < group_count(source.format()); ++group_) {
      const const_image_view input = part_of(source, plan_->texture_size(source.size()).depth);
      if (plan_->summary_size.width != 0) {
        PHASEBLIT_TRY(
            plan_->summary.run(crew.next(0), input, summary_,
                               {.scratch = {workers_.all, workers_.bytes_each * plan_->threads}}));
      }
      PHASEBLIT_TRY(run_sweeps(input, false));
      if (plan_->options.alpha_coverage) {
        PHASEBLIT_TRY(restore_coverage(input, *plan_->options.alpha_coverage));
      }
    }
    return {};
  }

private:
  static constexpr std::size_t most_levels = 28;

  [[nodiscard]] whole_level<void> place_level(const chain_level& level, std::byte* memory) const {
    const auto copy = [&](std::size_t number) {
      return number < level.copies_kept()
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

  /// About how many its first level reads and writes.
  [[nodiscard]] std::size_t pixels_in_sweep(std::size_t first) const {
    const extent source = plan_->texture_size(plan_->source.size);
    return texels_in(first) + (plan_->levels[first].reads_source
                                   ? source.width * source.height * source.depth
                                   : 4 * texels_in(first));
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

  status run_sweeps(const const_image_view& source, bool scales_alpha) {
    const auto output_of = [&](std::size_t level, std::size_t z) {
      level_output output{.stored = stored(level).slice(z), .alpha = alpha_};
      if (has_coverage(level)) {
        output.alphas = alphas_[level] + z * levels_[level].width() * levels_[level].height();
        output.scaling = scales_alpha ? &scalings_[level] : nullptr;
      }
      return output;
    };
    whole_level<const void> above;
    for (std::size_t first = plan_->first_swept(), number = 0; first < levels_.size();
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
      const std::size_t pixels = pixels_in_sweep(first);
      // A ring holds whole rows, so it is shared out by rows.
      const std::size_t most = plan_->levels[first].ring_rows != 0
                                   ? (std::max<std::size_t>)(last.size.height / band_rows, 1)
                                   : SIZE_MAX;
      const partition regions{{0, 0, last.size.width, last.size.height},
                              last.size.depth,
                              (std::min)(most, crew_->regions_for(pixels))};
      crew_->next(share_of_sweeps_ * to_double(pixels) / to_double(pixels_in_sweeps_));
      PHASEBLIT_TRY(
          run_regions(*crew_, crew_->workers_for(pixels), regions, last.size.depth, workers_,
                      [&](arena& space, const rect& region, std::size_t z) {
                        sweep{*plan_, first, input, space}.run(output_of, kept, region, z);
                      }));
      above = {kept.filtered, kept.second};
    }
    return {};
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
  status restore_coverage(const const_image_view& source, float reference) {
    double share = 0;
    PHASEBLIT_TRY(
        assign(share, share_passing(crew_->next(0), source, shown_part(source.size()), reference,
                                    {plan_->from_source.source, plan_->blit}, *alpha_)));
    const coverage_search search{*crew_, *alpha_, alpha_test(plan_->output, reference)};
    const bool in_place = alpha_stands_alone(plan_->output);
    for (std::size_t level = 0; level < levels_.size(); ++level) {
      if (has_coverage(level)) {
        scalings_[level] = search.scaling_for({alphas_[level], texels_in(level)}, share);
        PHASEBLIT_TRY(
            in_place ? store_alpha(*crew_, alphas_[level], scalings_[level], stored(level), *alpha_)
                     : status{});
      }
    }
    return in_place ? status{} : run_sweeps(source, true);
  }

  const chain_plan* plan_;
  const alpha_loops* alpha_;
  worker_scratch workers_;
  std::size_t pixels_in_sweeps_ = 0;
  /// Sweeps take turns to keep their last level in these.
  std::array<std::byte*, 2> whole_{};
  image_view summary_;
  std::array<float*, most_levels> alphas_{};
  std::array<alpha_scaling, most_levels> scalings_{};

  team* crew_ = nullptr;
  double share_of_sweeps_ = 0;
  std::span<const image_view> levels_;
  bool converts_ = true;
  std::size_t texture_ = 0;
  std::size_t group_ = 0;
};

inline std::size_t chain_scratch_size(const chain_plan& plan) {
  arena counter;
  const texture_run measured{plan, counter};
  return saturating_product(counter.bytes_needed(), plan.textures_at_once);
}

/// As the next `share` of the call. `levels` has a view for each level of the plan. Unless it
/// `converts`, a level that would only convert the source is left alone.
inline status run_chain(team& crew, double share, const chain_plan& plan, std::byte* scratch,
                        const const_image_view& source, std::span<const image_view> levels,
                        bool converts = true) {
  const std::size_t textures =
      levels.empty() ? 0 : source.depth() / plan.texture_size(source.size()).depth;
  if (plan.textures_at_once > 1) {
    const worker_scratch each{scratch, chain_scratch_size(plan) / plan.textures_at_once};
    const std::size_t workers = crew.workers_for(source.width() * source.height() * source.depth());
    return crew.next(share).share((std::min)(workers, plan.textures_at_once), textures,
                                  [&](std::size_t worker, std::size_t number) {
                                    arena space = each[worker];
                                    team alone{plan.blit};
                                    // With nobody watching, it cannot fail.
                                    static_cast<void>(texture_run{plan, space}.run(
                                        alone, 1, source, levels, number, converts));
                                  });
  }
  arena space{scratch};
  texture_run each{plan, space};
  for (std::size_t number = 0; number < textures; ++number) {
    PHASEBLIT_TRY(each.run(crew, share / to_double(textures), source, levels, number, converts));
  }
  return {};
}

} // namespace phaseblit::detail
