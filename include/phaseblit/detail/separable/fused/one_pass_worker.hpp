// What the halving, averaging and doubling engines share. With few small whole weights, nothing
// needs rounding between the axes, so one loop goes from the source to the result.
#pragma once

#include "../../pixels/tile_store.hpp"
#include "../separable_job.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace phaseblit::detail {

/// The fraction bits that an axis's weights need, if that is few, no weight is negative, and the
/// edges have none of their own.
PHASEBLIT_COLD inline std::optional<int> small_weight_bits(const axis_weights& axis) {
  if (axis.rows() != axis.phases || axis.phases > 2 || axis.outputs() <= axis.phases) {
    return std::nullopt;
  }
  for (int bits = 0; bits <= kept_fraction_bits; ++bits) {
    bool are_whole = true;
    for (const double weight : axis.values) {
      const double scaled = weight * (1 << bits);
      are_whole = are_whole && weight >= 0 && abs(scaled - std::round(scaled)) < 1e-12;
    }
    if (are_whole) {
      return bits;
    }
  }
  return std::nullopt;
}

/// The plans derive from this, and so share a worker.
class one_pass_plan {
public:
  /// All that the loop loads for `area`, padded to whole blocks.
  [[nodiscard]] virtual source_area source_of(const rect& area) const = 0;
  virtual void filter(const rect& area, const_tile in, tile out) const = 0;

  std::size_t channels = 0;
  std::size_t source_width = 0;
  engine_facts forms;
  /// In outputs.
  extent tile_size;

protected:
  one_pass_plan() = default;
  one_pass_plan(const one_pass_plan&) = default;
  one_pass_plan& operator=(const one_pass_plan&) = default;
  ~one_pass_plan() = default;

  engine_facts prepare(const separable_job& job) {
    channels = job.channels;
    source_width = job.from.width;
    return forms = job.allows_integers()
                       ? engine_facts{job.reach(), sample_form::u8, job.integer_results()}
                       : engine_facts{job.reach()};
  }
};

/// A plan whose loop takes a `halving_job`.
class one_pass_shrink : public one_pass_plan {
public:
  void filter(const rect& area, const_tile in, tile out) const final {
    halving_job job = job_;
    job.in = in;
    job.out = out;
    job.samples = in_blocks(area.width, channels) * channels;
    job.rows = area.height;
    loop_(job);
  }

protected:
  one_pass_shrink() = default;
  one_pass_shrink(const one_pass_shrink&) = default;
  one_pass_shrink& operator=(const one_pass_shrink&) = default;
  ~one_pass_shrink() = default;

  halving_job job_;
  halving_loop loop_ = nullptr;
  /// The first tap of the first output.
  position left_ = 0;
  position top_ = 0;
};

class one_pass_worker {
public:
  PHASEBLIT_COLD one_pass_worker(const one_pass_plan& plan, arena& scratch)
      : plan_(&plan), channels_(plan.channels) {
    const extent size = plan.tile_size;
    // A tile that starts at another phase may read a pixel more each way.
    const source_area most = plan.source_of({0, 0, size.width, size.height});
    staging_ = take_tile(
        scratch, in_blocks(most.width + 1, channels_) * channels_ * size_of(plan.forms.reads),
        most.height + 1);
    finished_ =
        take_tile(scratch, size.width * channels_ * size_of(plan.forms.writes), size.height);
  }

  void run(tile_source& source, tile_sink& sink, const rect& region, std::size_t z) {
    source.seek(to_position(z));
    for_each_tile(
        region, region.width,
        [&](const rect& rows) {
          for (rect area = rows; area.x < rows.x + rows.width; area.x += area.width) {
            area.width = tile_width_at(area.x, rows.x + rows.width);
            write_through(sink, area, channels_, finished_, [&](tile out) {
              plan_->filter(area, source.whole_lines(plan_->source_of(area), staging_), out);
            });
          }
        },
        plan_->tile_size.height);
  }

private:
  /// A block that reaches past an edge is a tile of its own, so that the rest is read in place.
  [[nodiscard]] std::size_t tile_width_at(std::size_t x, std::size_t end) const {
    const std::size_t block = block_pixels(channels_);
    const source_area first = plan_->source_of({x, 0, block, 1});
    const std::size_t step = plan_->source_of({x, 0, 2 * block, 1}).width - first.width;
    const position room = to_position(plan_->source_width) - first.x - to_position(first.width);
    const std::size_t inside =
        first.x < 0 || room < 0 ? block : block + to_size(room) / step * block;
    return end - x < block ? end - x
                           : (std::min)({inside, plan_->tile_size.width, (end - x) & ~(block - 1)});
  }

  const one_pass_plan* plan_;
  std::size_t channels_;
  tile staging_;
  tile finished_;
};

} // namespace phaseblit::detail
