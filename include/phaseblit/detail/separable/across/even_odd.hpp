// Halves rows of floats across. Each is split into even and odd pixels, so that a tap is a plain
// load, and the row engine's last pass can sum and encode it. For four channels, and for any under
// AVX-512, one loop does it all in registers.
#pragma once

#include "../down/slide_plan.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

struct even_odd_plan {
  PHASEBLIT_COLD status build(const separable_job& job, engine_facts& facts) {
    const row_loops& loops = job.rows;
    channels = job.channels;
    taps = job.across.taps;
    left = job.across.first[0];
    overhang = taps - 2;
    form = float_results(job);
    split = loops.split[channels - 1];
    sum = loops.down[index_of(job.float_kind)][taps];
    if (job.gives.has(sample_form::planes)) {
      // The first output's last two taps must start a block, and its taps are padded at the front.
      left += to_position(overhang) - to_position(block_pixels(channels));
      overhang = block_pixels(channels);
      taps = round_up(taps, 4);
      halve = loops.halve_planes_across[taps / 4 - 1];
      const std::size_t which = job.takes.has(sample_form::straight_srgba8)
                                    ? 2
                                    : (job.takes.meets(straight_forms) ? 1 : 0);
      form = std::array{sample_form::f32, sample_form::straight_rgba8,
                        sample_form::straight_srgba8}[which];
      from_planes = loops.from_planes[which];
    } else if (taps % 4 == 0) {
      const halve_across_loop by_cells = loops.halve_cells[index_of(job.float_kind)][taps / 4 - 1];
      halve =
          channels == 4 && by_cells != nullptr ? by_cells : loops.halve_pixels_across[taps / 4 - 1];
    }
    for (std::size_t tap = 0; tap < job.across.taps; ++tap) {
      weights[taps - job.across.taps + tap] =
          bits_as<std::uint32_t>(static_cast<float>(job.across.values[tap]));
    }
    scaling = form == sample_form::u16 ? scale_to_codes(weights) : sum_scaling{};
    tile_size = {(std::min)(in_blocks(job.to.width, channels), tile_store::width),
                 job.whole_bands ? band_rows : job.loops->tuned().pairs_tile_height};
    facts = {taps, from_planes != nullptr ? sample_form::planes : sample_form::f32, form};
    return {};
  }

  [[nodiscard]] source_area source_of(const rect& region) const {
    return {left + to_position(2 * region.x), to_position(region.y),
            2 * in_blocks(region.width, channels) + overhang, region.height};
  }

  std::size_t channels = 0;
  std::size_t taps = 0;
  /// The first source pixel that is read, and how many more than two for each output.
  position left = 0;
  std::size_t overhang = 0;
  sample_form form = sample_form::f32;
  extent tile_size;
  split_loop split = nullptr;
  down_loop sum = nullptr;
  /// Unless it is null, it stands in for `split` and `sum`.
  halve_across_loop halve = nullptr;
  /// Null unless rows are filtered as planes.
  codec_step from_planes = nullptr;
  std::array<std::uint32_t, most_halving_taps> weights{};
  sum_scaling scaling;
};

class even_odd_worker {
public:
  PHASEBLIT_COLD even_odd_worker(const even_odd_plan& plan, arena& scratch)
      : plan_(&plan), channels_(plan.channels),
        split_(take_tile(scratch, 4 * (plan.tile_size.width * channels_ + 2 * block_samples), 2)),
        finished_(take_tile(scratch, plan.tile_size.width * channels_ * size_of(plan.form),
                            plan.tile_size.height)) {
    for (std::size_t tap = 0; split_.data != nullptr && tap < plan.taps; ++tap) {
      taps_[tap] = split_.row(tap % 2) + tap / 2 * 4 * channels_;
    }
  }

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t /*z*/) {
    for_each_tile(
        region, plan_->tile_size.width,
        [&](const rect& area) {
          const const_tile in = source.whole_lines(plan_->source_of(area), {});
          const std::size_t padded = in_blocks(area.width, channels_);
          const bool is_whole = plan_->halve != nullptr ? padded == area.width
                                                        : area.width * channels_ >= block_samples;
          if (const tile target = is_whole ? sink.final_place(area.x, area.y) : tile{};
              target.data != nullptr) {
            filter(in, {area.width, area.height}, target,
                   to_position(area.width * channels_ * size_of(plan_->form)));
          } else {
            write_through(sink, area, channels_, finished_, [&](tile out) {
              filter(in, {padded, area.height}, out, 0);
            });
          }
        },
        plan_->tile_size.height);
  }

private:
  PHASEBLIT_NOINLINE void filter(const_tile in, extent size, tile out, position distance) const {
    const even_odd_plan& plan = *plan_;
    const std::size_t samples = size.width * channels_;
    if (plan.halve != nullptr && plan.from_planes == nullptr) {
      plan.halve({in, out, samples, size.height, channels_, plan.weights.data(), plan.form,
                  plan.scaling, distance});
      return;
    }
    for (std::size_t y = 0; y < size.height; ++y) {
      if (plan.from_planes != nullptr) {
        plan.halve({in.from(0, y), split_, samples, 1, channels_, plan.weights.data()});
        plan.from_planes({split_, out.from(0, y), samples, 1, &no_context, distance});
      } else {
        plan.split(in.row(y), split_.row(0), split_.row(1),
                   (size.width + (plan.taps - 1) / 2) * channels_);
        plan.sum({taps_.data(), plan.weights.data(), plan.taps, 0, samples, out.row(y), plan.form,
                  plan.scaling, distance});
      }
    }
  }

  const even_odd_plan* plan_;
  std::size_t channels_;
  /// One row as even and odd pixels.
  tile split_;
  tile finished_;
  /// Where each tap of the first output lies in `split_`.
  std::array<const std::byte*, most_halving_taps> taps_{};
};

/// It has been measured only after pairs, which ask for it by name.
inline constexpr candidate even_odd_engine{
    "even_odd",
    [](const separable_job& job) {
      return job.follows_way_down && is_halving(job.across) && job.across.taps > 1;
    },
    costs_too_much, plan_as<even_odd_worker, even_odd_plan>, pass_order::horizontal_only};

} // namespace phaseblit::detail
