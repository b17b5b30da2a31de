// What the halving and doubling engines share. With few small whole weights, nothing needs rounding
// between the axes, so one loop goes from the source to the result.
#pragma once

#include "../../pixels/engine.hpp"
#include "../../pixels/widening_sink.hpp"
#include "../../simd/row_table.hpp"
#include "../../weights/axis_weights.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>

namespace phaseblit::detail {

/// The fraction bits that an axis's weights need, if that is few, no weight is negative, and the
/// edges have none of their own.
PHASEBLIT_COLD inline std::optional<int> small_weight_bits(const axis_weights& axis) {
  if (axis.rows() != axis.phases || axis.phases > 2 || axis.outputs() <= axis.phases) {
    return std::nullopt;
  }
  for (int bits = 0; bits <= kept_fraction_bits; ++bits) {
    if (std::all_of(axis.values.begin(), axis.values.end(), [&](double weight) {
          const double scaled = weight * (1 << bits);
          return weight >= 0 && abs(scaled - std::round(scaled)) < 1e-12;
        })) {
      return bits;
    }
  }
  return std::nullopt;
}

struct one_pass_layout {
  const loop_table* loops;
  std::size_t channels;
  std::size_t source_width;
  stored_form form;
  /// In outputs.
  extent tile_size = {};

  [[nodiscard]] std::size_t sample_size() const { return form == stored_form::f32 ? 4 : 1; }
};

template <class Plan>
concept one_pass_plan = requires(const Plan& plan, rect area, tile pixels) {
  { plan.layout } -> std::convertible_to<one_pass_layout>;
  /// All that the loop loads for `area`, padded to whole blocks.
  { plan.source_of(area) } -> std::same_as<source_area>;
  plan.filter(area, pixels, pixels);
};

template <one_pass_plan Plan>
class one_pass_worker final : public engine_worker {
public:
  PHASEBLIT_COLD one_pass_worker(const Plan& plan, arena& scratch)
      : plan_(&plan), channels_(plan.layout.channels) {
    const extent size = plan.layout.tile_size;
    // A tile that starts at another phase may read a pixel more each way.
    const source_area most = plan.source_of({0, 0, size.width, size.height});
    staging_ = take_tile(
        scratch, in_blocks(most.width + 1, channels_) * channels_ * plan.layout.sample_size(),
        most.height + 1);
    finished_ = take_tile(scratch, size.width * channels_ * size_of(plan.layout.form), size.height);
    if (plan.layout.form == stored_form::fixed) {
      widening_.emplace(*plan.layout.loops, channels_, scratch);
    }
  }

  void run(tile_source& source, tile_sink& results, const rect& region, std::size_t z) override {
    tile_sink& sink = widening_ ? widening_->open(results) : results;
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
        plan_->layout.tile_size.height);
  }

private:
  /// A block that reaches past an edge is a tile of its own, so that the rest is read in place.
  [[nodiscard]] std::size_t tile_width_at(std::size_t x, std::size_t end) const {
    const std::size_t block = block_pixels(channels_);
    const source_area first = plan_->source_of({x, 0, block, 1});
    const std::size_t step = plan_->source_of({x, 0, 2 * block, 1}).width - first.width;
    const position room =
        to_position(plan_->layout.source_width) - first.x - to_position(first.width);
    const std::size_t inside =
        first.x < 0 || room < 0 ? block : block + to_size(room) / step * block;
    return end - x < block
               ? end - x
               : (std::min)({inside, plan_->layout.tile_size.width, (end - x) & ~(block - 1)});
  }

  const Plan* plan_;
  std::size_t channels_;
  tile staging_;
  tile finished_;
  std::optional<widening_sink> widening_;
};

} // namespace phaseblit::detail
