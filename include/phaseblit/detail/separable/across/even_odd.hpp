// Runs a two-to-one plan over a region, a strip at a time.
#pragma once

#include "../../pixels/stage.hpp"
#include "../two_to_one_plan.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace phaseblit::detail {

class two_to_one_worker final : public engine_worker {
public:
  PHASEBLIT_COLD two_to_one_worker(const two_to_one_plan& plan, arena& scratch)
      : plan_(&plan), channels_(plan.channels), margin_(block_pixels(channels_)),
        lead_(plan.down_taps / 2 - 1),
        staging_(take_tile(scratch, source_samples(plan.tile_width) * size_of(plan.slide.form),
                           2 * plan.walk_rows)),
        kept_(scratch.take<float>(source_samples(plan.strip) * plan.slide.in_flight)),
        summed_(take_tile(scratch, lead_in + 4 * (source_samples(plan.tile_width) + block_samples),
                          plan.tile_height)),
        split_(take_tile(scratch, 2 * (source_samples(plan.tile_width) + block_samples), 2)),
        finished_(take_tile(scratch, plan.tile_width * channels_ * size_of(plan.form),
                            plan.tile_height)) {
    if (summed_.data == nullptr) {
      return;
    }
    // Stale bytes could be slow denormals.
    for (std::size_t y = 0; y < plan.tile_height; ++y) {
      std::memset(summed_.row(y), 0, lead_in);
    }
    summed_ = summed_.from(lead_in);
    for (std::size_t tap = 0; tap < plan.across_taps; ++tap) {
      taps_[tap] = split_.row(tap % 2) + tap / 2 * 4 * channels_;
    }
  }

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) override {
    source.seek(to_position(z));
    for (std::size_t x = 0; x < region.width; x += plan_->strip) {
      const rect strip{region.x + x, region.y, (std::min)(plan_->strip, region.width - x),
                       region.height};
      const bool carries_on = last_.is_carried_on(source, strip);
      last_ = {&source, strip};
      if (!carries_on) {
        start_sums(source);
      }
      for_each_tile(
          last_.area, plan_->tile_width,
          [&](const rect& area) {
            filter_down(source, area, lead_);
            write(sink, area);
          },
          plan_->tile_height);
    }
  }

private:
  static constexpr std::uint32_t every_second_line = 0xaaaaaaaa;
  static constexpr std::size_t lead_in = halve_across_job::lead_in;

  [[nodiscard]] std::size_t source_samples(std::size_t outputs) const {
    return (2 * in_blocks(outputs, channels_) + margin_) * channels_;
  }

  /// The first rows only start sums. What they finish lies above the strip, and is dropped.
  void start_sums(tile_source& source) const {
    std::fill_n(kept_, source_samples(last_.area.width) * plan_->slide.in_flight, 0.0F);
    for_each_tile(
        {last_.area.x, last_.area.y, last_.area.width, lead_}, plan_->tile_width,
        [&](const rect& area) { filter_down(source, area, 0); }, plan_->walk_rows);
  }

  /// Fills `summed_` for a tile. Output row y adds the pair of source rows number y + `ahead`.
  PHASEBLIT_NOINLINE void filter_down(tile_source& source, const rect& area,
                                      std::size_t ahead) const {
    const std::size_t pixel_size = 4 * channels_;
    const std::size_t done = 2 * (area.x - last_.area.x);
    const bool is_last = area.x + area.width == last_.area.x + last_.area.width;
    const std::size_t stop =
        2 * in_blocks(area.width, channels_) +
        (is_last && !plan_->slide.has_planes() ? plan_->across_taps - 2 : margin_);
    PHASEBLIT_ASSERT(area.height <= plan_->tile_height && plan_->across_taps - 2 <= margin_);
    if (done != 0) {
      // The last tile's margin is the start of this one.
      copy_rows(summed_.from(2 * plan_->tile_width * pixel_size), summed_, margin_ * pixel_size,
                area.height);
    }
    for (std::size_t y = 0; y < area.height; y += plan_->walk_rows) {
      const std::size_t rows = (std::min)(plan_->walk_rows, area.height - y);
      for (std::size_t x = done != 0 ? margin_ : 0; x < stop;) {
        const source_lines got =
            source.lines({plan_->left + to_position(2 * area.x + x),
                          plan_->top + to_position(2 * (area.y + y + ahead)), stop - x, 2 * rows},
                         staging_);
        plan_->slide.loop({got.pixels, plan_->down_weights.data(), 2 * rows, every_second_line,
                           in_blocks(got.width, channels_) * channels_,
                           kept_ + (done + x) * channels_ * plan_->slide.in_flight,
                           summed_.from(x * pixel_size, y),
                           distance_to_next(got, staging_, 2 * rows), plan_->slide.has_planes()});
        x += got.width;
      }
    }
  }

  void write(tile_sink& sink, const rect& area) const {
    const bool is_whole = plan_->halve_across != nullptr
                              ? in_blocks(area.width, channels_) == area.width
                              : area.width * channels_ >= block_samples;
    const tile target = is_whole ? sink.final_place(area.x, area.y) : tile{};
    if (target.data != nullptr) {
      filter_across(area.width, area.height, target,
                    to_position(area.width * channels_ * size_of(plan_->form)));
    } else {
      write_through(sink, area, channels_, finished_, [&](tile out) {
        filter_across(in_blocks(area.width, channels_), area.height, out, 0);
      });
    }
  }

  PHASEBLIT_NOINLINE void filter_across(std::size_t pixels, std::size_t rows, tile out,
                                        position distance) const {
    if (plan_->from_planes != nullptr) {
      static constexpr step_context none;
      for (std::size_t y = 0; y < rows; ++y) {
        plan_->halve_across({summed_.from(0, y),
                             split_,
                             pixels * channels_,
                             1,
                             channels_,
                             plan_->across_weights.data(),
                             stored_form::f32,
                             {},
                             0});
        plan_->from_planes({split_, out.from(0, y), pixels * channels_, 1, &none, distance});
      }
      return;
    }
    if (plan_->halve_across != nullptr) {
      plan_->halve_across({summed_, out, pixels * channels_, rows, channels_,
                           plan_->across_weights.data(), plan_->form, plan_->across_scaling,
                           distance});
      return;
    }
    for (std::size_t y = 0; y < rows; ++y) {
      plan_->split(summed_.row(y), split_.row(0), split_.row(1),
                   (pixels + (plan_->across_taps - 1) / 2) * channels_);
      plan_->sum_across({taps_.data(), plan_->across_weights.data(), plan_->across_taps, 0,
                         pixels * channels_, out.row(y), plan_->form, plan_->across_scaling,
                         distance});
    }
  }

  const two_to_one_plan* plan_;
  std::size_t channels_;
  /// The source pixels that a tile shares with the next. It is a block, which holds all the taps.
  std::size_t margin_;
  /// The pairs of source rows that an output row takes before its last.
  std::size_t lead_;
  tile staging_;
  float* kept_;
  /// A tile that has been filtered down, and then one of its rows as even and odd pixels.
  tile summed_;
  tile split_;
  tile finished_;
  /// Where each tap of the first output lies in `split_`.
  std::array<const std::byte*, most_halving_taps> taps_{};
  /// While a strip is being made, it is that one.
  finished_strip last_;
};

} // namespace phaseblit::detail
