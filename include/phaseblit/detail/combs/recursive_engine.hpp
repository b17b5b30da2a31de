// Runs a comb along both axes as a recursive filter, whose cost does not grow with its reach.
//
// The recursion starts afresh for each group of 16 outputs. The groups are fixed to the image, so
// tiles and threads do not change a result. Across, it runs over a transposed band.
#pragma once

#include "../pixels/engine.hpp"
#include "../pixels/filter_job.hpp"
#include "../pixels/row_ring.hpp"
#include "../simd/dispatch.hpp"
#include "../weights/comb_poles.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

struct recursive_axis {
  /// The outputs that one call of the loop makes along x.
  static constexpr std::size_t run = recursive_job::parts * band_rows;

  comb_poles poles;
  /// In groups, on each side.
  std::size_t lead = 0;
  /// The source pixel that output 0 is centred on.
  position origin = 0;
  /// What each output is multiplied by. It is padded to whole runs.
  buffer<float> scales;

  static std::size_t lead_of(const comb& teeth) {
    return divide_up(static_cast<std::size_t>(teeth.reach), band_rows);
  }
  static bool can_run(const comb& teeth) {
    return lead_of(teeth) <= recursive_job::most_lead && comb_poles{teeth}.count != 0;
  }

  /// The source of some outputs, which are made `step` at a time.
  [[nodiscard]] source_span span_of(std::size_t first, std::size_t count, std::size_t step) const {
    const position apron = to_position(lead * band_rows);
    return {origin + to_position(first / step * step) - apron,
            origin + to_position(round_up(first + count, step)) + apron};
  }

  status build(const comb& teeth, position first, std::size_t outputs, const allocator& memory) {
    PHASEBLIT_ASSERT(can_run(teeth));
    poles = comb_poles{teeth};
    lead = lead_of(teeth);
    origin = first;
    PHASEBLIT_TRY(scales.allocate(round_up(outputs, run), memory));
    std::fill(scales.begin(), scales.end(), 1.0F);
    return {};
  }
};

struct recursive_plan {
  /// It takes the axes over. A strip's ring stays in the second-level cache, unless it must last
  /// from one run to the next.
  PHASEBLIT_COLD status build(const filter_job& job, std::array<recursive_axis, 2>& both,
                              engine_facts& facts) {
    axes = std::move(both);
    moves = &job.loops->filter(arithmetic::fused);
    loops = &recursive_loops_for(job.loops->level);
    channels = job.channels;
    const std::size_t most =
        job.runs_in_bands ? SIZE_MAX : job.loops->tuned().comb_strip_samples / channels;
    strip = round_up((std::min)(job.to.width, most), recursive_axis::run);
    facts.reach = (2 * (std::max)(axes[0].lead, axes[1].lead) + 2) * band_rows;
    return {};
  }

  [[nodiscard]] source_area source_of(const rect& region) const {
    return area_of(axes[0].span_of(region.x, region.width, recursive_axis::run),
                   axes[1].span_of(region.y, region.height, band_rows));
  }

  std::array<recursive_axis, 2> axes;
  const filter_loops* moves = nullptr;
  const recursive_loops* loops = nullptr;
  std::size_t channels = 0;
  /// In outputs.
  std::size_t strip = 0;
};

class recursive_worker {
public:
  PHASEBLIT_COLD recursive_worker(const recursive_plan& plan, arena& scratch)
      : plan_(&plan), pixel_size_(plan.channels * sizeof(float)),
        unit_bytes_(plan.channels * column_bytes), apron_(plan.axes[0].lead * band_rows),
        staging_(take_tile(scratch, (tile_width + 2 * run_width) * pixel_size_, band_rows)),
        columns_(scratch.take<std::byte>((tile_width + 2 * apron_) * unit_bytes_)),
        results_(scratch.take<std::byte>(run_width * unit_bytes_)),
        ring_((plan.strip + 2 * run_width) * pixel_size_, (2 * plan.axes[1].lead + 1) * band_rows,
              scratch) {}

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) {
    source.seek(to_position(z));
    for_each_strip(region, plan_->strip, [&](const rect& strip) {
      if (!last_.is_carried_on(source, strip)) {
        ring_.clear();
        left_ = strip.x / run_width * run_width;
        width_ = round_up(strip.x + strip.width, run_width) - left_;
      }
      last_ = {&source, strip};
      const std::size_t lead = plan_->axes[1].lead * band_rows;
      for (position top = row_ring::band_of(to_position(strip.y));
           to_size(top) < strip.y + strip.height; top += to_position(band_rows)) {
        ring_.hold(top - to_position(lead), 2 * lead + band_rows,
                   [&](position row) { filter_across(source, row); });
        filter_down(to_size(top), strip, sink);
      }
    });
  }

private:
  static constexpr std::size_t run_width = recursive_axis::run;
  static constexpr std::size_t tile_width = 2 * run_width;

  /// Only the last pole scales the sum.
  void run_poles(const recursive_axis& axis, recursive_job& job) const {
    static constexpr std::array<float, band_rows> ones{1, 1, 1, 1, 1, 1, 1, 1,
                                                       1, 1, 1, 1, 1, 1, 1, 1};
    job.lead = axis.lead;
    for (std::size_t i = 0; i < axis.poles.count; ++i) {
      recursive_job each = job;
      each.ratio = static_cast<float>(axis.poles.each[i].ratio);
      each.weight = static_cast<float>(axis.poles.each[i].weight);
      each.adds = i != 0;
      if (i + 1 != axis.poles.count) {
        each.scales = ones.data();
        each.scale_step = 0;
      }
      plan_->loops->run_pole(each);
    }
  }

  /// Fills the ring's band from `top`.
  void filter_across(tile_source& source, position top) {
    const auto& [across, down] = plan_->axes;
    const std::size_t channels = plan_->channels;
    for (std::size_t x = 0; x < width_; x += tile_width) {
      const std::size_t width = (std::min)(tile_width, width_ - x);
      const source_area area{across.origin + to_position(left_ + x) - to_position(apron_),
                             down.origin + top, width + 2 * apron_, band_rows};
      plan_->moves->to_columns[channels - 1](
          {source.whole_lines(area, staging_), columns_, area.width * channels, channels,
           source.locate({area.x + to_position(tile_width), area.y, area.width, band_rows})});
      for (std::size_t done = 0; done < width; done += run_width) {
        recursive_job job{};
        for (std::size_t group = 0; group <= 2 * across.lead; ++group) {
          job.groups[group] = {columns_ + (done + group * band_rows) * unit_bytes_,
                               to_position(unit_bytes_)};
        }
        job.out = {results_, to_position(unit_bytes_)};
        job.bytes = unit_bytes_;
        job.part_step = band_rows * unit_bytes_;
        job.scales = &across.scales[left_ + x + done];
        job.scale_step = band_rows;
        run_poles(across, job);
        plan_->moves->to_rows(
            {results_, ring_.at(top).from((x + done) * pixel_size_), run_width * channels, {}});
      }
    }
  }

  /// Writes the part of `strip` that is in the band from `top`.
  void filter_down(std::size_t top, const rect& strip, tile_sink& sink) {
    const recursive_axis& down = plan_->axes[1];
    const std::size_t y = (std::max)(top, strip.y);
    const std::size_t height = (std::min)(top + band_rows, strip.y + strip.height) - y;
    for (std::size_t x = 0; x < width_; x += run_width) {
      recursive_job job{};
      for (std::size_t group = 0; group <= 2 * down.lead; ++group) {
        job.groups[group] =
            ring_.at(to_position(top + group * band_rows) - to_position(down.lead * band_rows))
                .from(x * pixel_size_);
      }
      job.bytes = job.part_step = run_width * pixel_size_ / recursive_job::parts;
      job.scales = &down.scales[top];
      const auto make = [&](tile out) {
        job.out = out;
        run_poles(down, job);
      };
      const std::size_t left = (std::max)(left_ + x, strip.x);
      const rect area{left, y, (std::min)(left_ + x + run_width, strip.x + strip.width) - left,
                      height};
      if (area.width == run_width && height == band_rows) {
        write_through(sink, area, plan_->channels, staging_, make);
      } else {
        make(staging_);
        sink.write(area, staging_.from((left - left_ - x) * pixel_size_, y - top));
      }
    }
  }

  const recursive_plan* plan_;
  std::size_t pixel_size_;
  std::size_t unit_bytes_;
  /// The source pixels on each side of a tile.
  std::size_t apron_;
  tile staging_;
  std::byte* columns_;
  std::byte* results_;
  /// Rows that have been filtered across: `width_` outputs from `left_`, which are whole runs.
  row_ring ring_;
  std::size_t left_ = 0;
  std::size_t width_ = 0;
  finished_strip last_;
};

} // namespace phaseblit::detail
