// Volumes by way of the engines for images. A tile of each source slice is filtered along x and y
// once, and kept in a ring. Each output slice is a blend of the ring.
#pragma once

#include "choose.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

inline constexpr std::size_t most_ring_slices = 16;

/// The other way blends the source's slices first, which leaves less to do if there are many more.
PHASEBLIT_COLD inline bool suits_slice_ring(const filter_job& job, const axis_weights& through) {
  const auto work = [](const extent& flat, const extent& deep) {
    return to_double(flat.width) * to_double(flat.height) * to_double(deep.depth);
  };
  return job.may_walk_depth && job.is_sum() && through.taps <= most_ring_slices &&
         work(job.to, job.from) <= 2 * work(job.from, job.to);
}

struct slice_ring_plan {
  PHASEBLIT_COLD status build(const separable_job& job, engine_facts& facts) {
    z.prepare(job);
    PHASEBLIT_TRY(z.take_weights(*job.through, job.memory));
    filter_job each = job;
    each.from.depth = each.to.depth = 1;
    // What is given was chosen for a border along x or y only.
    each.gives = job.edge.z == edge_mode::border ? form_set{} : job.gives;
    each.takes = job.takes.only({sample_form::i16});
    each.integer_tolerance /= measure(*job.through).gain;
    each.light_tolerance = 0;
    each.whole_bands = false;
    PHASEBLIT_TRY(plan_passes(each, job.across, job.down, flat));
    const std::size_t width =
        z.padded((std::min<std::size_t>)(job.to.width, job.channels == 1 ? 128 : 64));
    const std::size_t rows =
        job.loops->tuned().slice_ring_bytes / (z.table.taps * width * z.input_pixel_size());
    tile_size = {width, (std::min)(job.to.height, rows / band_rows * band_rows)};
    facts = {.reach = flat.facts.reach,
             .reads = flat.facts.reads,
             .depth_tile = {tile_size.width, tile_size.height},
             .name = flat.facts.name};
    facts.add_name("slices");
    return {};
  }

  [[nodiscard]] source_area source_of(const rect& region) const { return flat.source_of(region); }

  engine flat;
  pass z;
  extent tile_size;
};

/// It makes one tile, for slices in order.
class slice_ring_worker final : tile_sink {
public:
  PHASEBLIT_COLD slice_ring_worker(const slice_ring_plan& plan, arena& scratch)
      : plan_(&plan), flat_(plan.flat.start(scratch)),
        row_bytes_(plan.tile_size.width * plan.z.input_pixel_size()),
        ring_(take_tile(scratch, row_bytes_ * plan.tile_size.height, plan.z.table.taps)),
        blended_(scratch.take<std::byte>(row_bytes_ * band_rows + cache_line)) {
    // Padding is blended too, and stale bytes there could be slow denormals.
    std::fill_n(ring_.data, ring_.data != nullptr ? plan.z.table.taps * to_size(ring_.pitch) : 0,
                std::byte{0});
  }

  PHASEBLIT_COLD void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) {
    const pass& blend = plan_->z;
    const table_entry entry = blend.table.entries[z];
    PHASEBLIT_ASSERT(region.width <= plan_->tile_size.width &&
                     region.height <= plan_->tile_size.height);
    PHASEBLIT_ASSERT(made_ <= entry.first + blend.table.taps);
    region_ = region;
    // The weights go round with the ring, so the order of a sum depends only on its slice.
    std::array<std::uint32_t, most_ring_slices> weights{};
    for (std::size_t tap = 0; tap < blend.table.taps; ++tap) {
      const std::size_t slice = entry.first + tap;
      weights[slice % blend.table.taps] = blend.table.words[entry.words + tap];
      if (slice >= made_) {
        filling_ = {ring_.row(slice % blend.table.taps), to_position(row_bytes_)};
        // A slice before the first wraps round here, and back in the engine.
        flat_.run(source, *this, region, to_size(blend.table.position_of(slice)));
        made_ = slice + 1;
      }
    }
    const row_task task{weights.data(), 0, static_cast<std::uint32_t>(blend.table.taps)};
    for (std::size_t y = 0; y < region.height; y += band_rows) {
      const std::size_t rows = (std::min)(band_rows, region.height - y);
      const tile out{blended_, to_position(row_bytes_)};
      blend.filter().vertical({ring_.from(y * row_bytes_), &task, 1,
                               rows * row_bytes_ / sizeof(float), out, sample_form::f32,
                               blend.scaling});
      sink.write({region.x, region.y + y, region.width, rows}, out);
    }
  }

private:
  [[nodiscard]] tile place_of(std::size_t x, std::size_t y) const {
    return filling_.from((x - region_.x) * plan_->z.input_pixel_size(), y - region_.y);
  }

  void write(const rect& area, tile pixels) override {
    const pass& blend = plan_->z;
    if (plan_->flat.facts.writes == sample_form::i16) {
      PHASEBLIT_ASSERT(blend.padded(area.x - region_.x) == area.x - region_.x);
      blend.loops->codec.load_fixed({pixels, place_of(area.x, area.y),
                                     blend.padded(area.width) * blend.channels, area.height,
                                     &no_context});
    } else {
      copy_floats(*blend.loops, pixels, place_of(area.x, area.y),
                  area.width * blend.input_pixel_size(), area.height);
    }
  }

  const slice_ring_plan* plan_;
  engine_worker flat_;
  std::size_t row_bytes_;
  /// Each of its rows is a whole tile.
  tile ring_;
  std::byte* blended_;
  rect region_;
  tile filling_;
  /// One past the last slice in the ring.
  std::size_t made_ = 0;
};

} // namespace phaseblit::detail
