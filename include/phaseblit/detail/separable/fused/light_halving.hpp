// Halves sRGB colour in short light from end to end: down into three planes, then across, and
// straight to bytes.
#pragma once

#include "../down/light_lines.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

struct light_halving_plan {
  PHASEBLIT_COLD status build(const separable_job& job, engine_facts& facts) {
    const light_units units = units_in_integers(job.down, job.across, job.light_tolerance);
    PHASEBLIT_TRY(down.prepare(job, units.down, true));
    PHASEBLIT_TRY(across.take_pairs(job.across, units.across, job.memory));
    down.sum = job.rows.light.planes_to_planes;

    halve = job.rows.light.halve;
    scale = static_cast<float>(0x10000 / (units.down * units.across * short_white));
    strip = in_blocks(
        divide_up(job.to.width, divide_up(job.to.width, job.loops->tuned().light_halving_pixels)),
        job.channels);
    facts = {.reach = job.reach() + 1,
             .reads = down.reads,
             .writes = sample_form::srgb8,
             .carried_width = strip};
    return {};
  }

  [[nodiscard]] source_area source_of(const rect& region) const {
    return area_of(across.span_of(region.x, region.width), down.rows_of(region));
  }

  /// All that the loop loads for a strip.
  [[nodiscard]] std::size_t columns() const {
    return in_blocks(2 * (strip + across.taps), down.channels);
  }

  light_plan down;
  axis_table across;
  void (*halve)(const halve_light_job&) = nullptr;
  float scale = 0;
  /// In outputs.
  std::size_t strip = 0;
};

class light_halving_worker {
public:
  PHASEBLIT_COLD light_halving_worker(const light_halving_plan& plan, arena& scratch)
      : plan_(&plan), down_(plan.down, {plan.columns(), plan.columns()}, scratch),
        planes_(take_tile(scratch, plan.columns() * size_of(sample_form::i16), 3)),
        finished_(take_tile(scratch, plan.strip * plan.down.channels, 1)) {}

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) {
    source.seek(to_position(z));
    const std::size_t channels = plan_->down.channels;
    for_each_strip(region, plan_->strip, [&](const rect& strip) {
      if (!last_.is_carried_on(source, strip)) {
        down_.start(strip.width);
      }
      last_ = {&source, strip};
      const source_area read = plan_->source_of(strip);
      const lookahead memory = sink.locate_output(strip);
      for (std::size_t y = strip.y; y < strip.y + strip.height; ++y) {
        down_.make(source, {read.x, to_position(y), read.width, 1}, 0, planes_);
        write_through(sink, {strip.x, y, strip.width, 1}, channels, finished_, [&](tile out) {
          plan_->halve({planes_, plan_->across.words.data(), plan_->across.taps,
                        in_blocks(strip.width, channels), channels, out.data, plan_->scale,
                        source.even_alpha, 2 * memory.memory.pitch});
        });
      }
    });
  }

private:
  const light_halving_plan* plan_;
  light_lines down_;
  tile planes_;
  tile finished_;
  finished_strip last_;
};

PHASEBLIT_COLD inline bool suits_light_halving(const separable_job& job) {
  return allows_light(job) && job.channels >= 3 && job.takes.has(sample_form::srgb8) &&
         is_halving(job.across) && is_halving(job.down) &&
         units_in_integers(job.down, job.across, job.light_tolerance).down != 0;
}

inline constexpr candidate light_halving_engine{"light_halving", suits_light_halving, costs_nothing,
                                                plan_as<light_halving_worker, light_halving_plan>,
                                                pass_order::vertical_first};

} // namespace phaseblit::detail
