// Joins any way down to any engine across. The way down fills a tile with rows that are as wide as
// the source, and the engine takes that tile as its own source.
#pragma once

#include "../pixels/step_list.hpp"
#include "../pixels/tile_store.hpp"
#include "pass.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <string_view>

namespace phaseblit::detail {

/// What the plan of every way down says.
struct down_facts {
  sample_form reads = sample_form::f32;
  /// What it can make.
  form_set gives = {sample_form::f32};
  /// The engine that should follow it. If it is empty, the cheapest does.
  std::string_view follower = {};
  /// The rows above a strip that must be made first, and dropped.
  std::size_t lead = 0;
  /// A tile is a band of a whole strip, unless these are less.
  std::size_t tile_samples = SIZE_MAX;
  std::size_t tile_height = band_rows;
  /// The most source samples across a strip.
  std::size_t strip_samples = usual_tuning.slide_strip_samples;
};

/// The most source columns in a strip, and in a tile. Both are whole blocks.
struct down_widths {
  std::size_t strip = 0;
  std::size_t tile = 0;
};

/// `start` begins a strip of so many columns. `make` fills `out` with `part`, which has the
/// source's columns and the outputs' rows, and starts `done` columns into the strip.
template <class Way>
concept way_down = requires(Way& way, tile_source& source, source_area part, std::size_t done,
                            tile out) {
  requires std::derived_from<typename Way::plan, down_facts>;
  way.start(done);
  way.make(source, part, done, out);
};

/// The part of a plan that does not depend on the way down.
struct across_layout {
  PHASEBLIT_COLD status build(const separable_job& job, const down_facts& way,
                              engine_facts& facts) {
    axis_weights same_rows;
    PHASEBLIT_TRY(same_rows.make_copy(job.to.height, job.memory));
    separable_job rest{job, job.across, same_rows, nullptr, job.rows, job.choose, true};
    rest.from.height = job.to.height;
    rest.gives = way.gives;
    rest.runs_in_bands = rest.may_fold = false;
    rest.forced = job.forced.empty() ? way.follower : job.forced.substr(job.forced.find('+') + 1);
    PHASEBLIT_TRY(job.choose(rest, across));
    facts = across.facts;
    facts.reach = (std::max)(facts.reach, job.down.taps + 2);
    facts.reads = way.reads;
    loops = job.loops;
    channels = job.channels;
    choose_widths(job, way);
    facts.carried_width = strip;
    return {};
  }

  engine across;
  const loop_table* loops = nullptr;
  std::size_t channels = 0;
  /// In outputs. A strip is whole tiles.
  std::size_t strip = 0;
  extent tile_size;
  down_widths columns;

private:
  /// A strip's sums stay in the second-level cache, unless they must last from one run to the next.
  void choose_widths(const separable_job& job, const down_facts& way) {

    const std::size_t width = job.to.width;
    const bool has_tiles = way.tile_samples != SIZE_MAX;
    const std::size_t strips =
        divide_up((job.across.span() - job.across.taps + 1) * channels, way.strip_samples);
    strip = job.runs_in_bands ? width : divide_up(width, strips);
    strip = has_tiles || strip > 2 * block_pixels(channels) ? in_blocks(strip, channels) : strip;
    tile_size = {has_tiles ? (std::min)({in_blocks(way.tile_samples / channels, channels), strip,
                                         tile_store::width})
                           : strip,
                 job.whole_bands ? band_rows : way.tile_height};
    strip = round_up(strip, tile_size.width);
    columns = {widest(strip, width), widest(tile_size.width, width) + block_pixels(channels)};
  }

  /// The most columns that `count` of `all` outputs read.
  [[nodiscard]] PHASEBLIT_COLD std::size_t widest(std::size_t count, std::size_t all) const {
    count = (std::min)(count, all);
    std::size_t most = 0;
    for (std::size_t x = 0; x + count <= all; ++x) {
      most = (std::max)(most, across.source_of({x, 0, count, 1}).width);
    }
    return in_blocks(most, channels);
  }
};

template <way_down Way>
struct down_first_plan : across_layout {
  PHASEBLIT_COLD status build(const separable_job& job, bool is_pairs, engine_facts& facts) {
    PHASEBLIT_TRY(down.build(job, is_pairs));
    PHASEBLIT_TRY(across_layout::build(job, down, facts));
    down.give(across.facts.reads);
    return {};
  }

  [[nodiscard]] source_area source_of(const rect& region) const {
    const source_area read = across.source_of(region);
    return area_of({read.x, read.right() + to_position(block_pixels(channels))},
                   down.rows_of(region));
  }

  typename Way::plan down;
};

/// The tile that has been filtered down.
class held_rows final : public tile_source {
public:
  PHASEBLIT_COLD held_rows(const across_layout& plan, arena& scratch)
      : plan_(&plan), pixel_size_(plan.channels * sizeof(float)) {
    // Loops load a little before and after a row. Stale bytes there could be slow denormals.
    const std::size_t bytes =
        halve_across_job::lead_in + (plan.columns.tile + block_samples) * pixel_size_;
    rows_ = take_tile(scratch, bytes, plan.tile_size.height);
    for (std::size_t y = 0; rows_.data != nullptr && y < plan.tile_size.height; ++y) {
      std::memset(rows_.row(y), 0, halve_across_job::lead_in);
    }
    rows_ = rows_.data != nullptr ? rows_.from(halve_across_job::lead_in) : rows_;
  }

  /// Starts a row of tiles with none.
  void clear(const source_area& band) { held_ = {band.x, band.y, 0, band.height}; }

  /// Moves on to hold `columns`, and returns the part of them that is still to be made.
  PHASEBLIT_NOINLINE source_area move_to(source_span columns) {
    const std::size_t dropped = (std::min)(held_.width, to_size(columns.first - held_.x) &
                                                            ~(block_pixels(plan_->channels) - 1));
    PHASEBLIT_ASSERT(held_.width == 0 || 2 * dropped >= held_.width);
    if (held_.width != dropped) {
      copy_rows(rows_.from(dropped * pixel_size_), rows_, (held_.width - dropped) * pixel_size_,
                held_.height);
    }
    const source_area fresh{held_.right(), held_.y,
                            to_size((std::max<position>)(columns.end - held_.right(), 0)),
                            held_.height};
    held_.x += to_position(dropped);
    held_.width += fresh.width - dropped;
    PHASEBLIT_ASSERT(held_.width <= plan_->columns.tile);
    return fresh;
  }

  [[nodiscard]] tile at(const source_area& area) const {
    PHASEBLIT_ASSERT(area.x >= held_.x && area.right() <= held_.right());
    PHASEBLIT_ASSERT(area.y >= held_.y && area.bottom() <= held_.bottom());
    return rows_.from(to_size(area.x - held_.x) * pixel_size_, to_size(area.y - held_.y));
  }

  void read(const source_area& area, tile out) override {
    copy_floats(*plan_->loops, at(area), out, in_blocks(area.width, plan_->channels) * pixel_size_,
                area.height);
  }
  source_lines lines(const source_area& area, tile /*scratch*/) override {
    return {at(area), area.width};
  }

private:
  const across_layout* plan_;
  std::size_t pixel_size_;
  tile rows_;
  source_area held_;
};

template <way_down Way>
class down_first_worker {
public:
  PHASEBLIT_COLD down_first_worker(const down_first_plan<Way>& plan, arena& scratch)
      : plan_(&plan), down_(plan.down, plan.columns, scratch), held_(plan, scratch),
        across_(plan.across.start(scratch)) {}

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) {
    source.seek(to_position(z));
    for_each_strip(region, plan_->strip, [&](const rect& strip) {
      const source_area columns = plan_->across.source_of(strip);
      const position top = to_position(strip.y);
      position y = top;
      if (!last_.is_carried_on(source, strip)) {
        down_.start(columns.width);
        y -= to_position(plan_->down.lead);
      }
      last_ = {&source, strip};
      for (std::size_t rows = 0; y < columns.bottom(); y += to_position(rows)) {
        rows = (std::min)(plan_->tile_size.height, to_size((y < top ? top : columns.bottom()) - y));
        run_band(source, sink, {columns.x, y, columns.width, rows}, z);
      }
    });
  }

private:
  /// `band` has all the source columns of the strip. If it lies above the strip, it is dropped.
  void run_band(tile_source& source, tile_sink& sink, const source_area& band, std::size_t z) {
    held_.clear(band);
    for_each_strip(last_.area, plan_->tile_size.width, [&](const rect& part) {
      const source_area wanted = plan_->across.source_of(part);
      // The next tile will carry on from a whole block.
      const bool is_last = part.x + part.width == last_.area.x + last_.area.width;
      const std::size_t width = to_size(wanted.right() - band.x);
      const source_area fresh = held_.move_to(
          {wanted.x, band.x + to_position(is_last ? width : in_blocks(width, plan_->channels))});
      if (fresh.width != 0) {
        down_.make(source, fresh, to_size(fresh.x - band.x), held_.at(fresh));
      }
      if (band.y >= to_position(part.y)) {
        across_.run(held_, sink, {part.x, to_size(band.y), part.width, band.height}, z);
      }
    });
  }

  const down_first_plan<Way>* plan_;
  Way down_;
  held_rows held_;
  engine_worker across_;
  /// While a strip is being made, it is that one.
  finished_strip last_;
};

/// Ways down work in floats.
inline bool suits_way_down(const separable_job& job) {
  return job.is_flat_sum() && !job.allows_integers() && !job.down.is_copy();
}

template <way_down Way, bool IsPairs = false>
status plan_down_first(const separable_job& job, engine& made) {
  constexpr bool is_pairs = IsPairs;
  return made.build<down_first_worker<Way>, down_first_plan<Way>>(job.memory, job, is_pairs);
}

} // namespace phaseblit::detail
