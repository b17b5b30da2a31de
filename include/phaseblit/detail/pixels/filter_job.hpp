// What a filter is asked to do to working pixels.
#pragma once

#include "../../kernel/filter.hpp"
#include "../../lut/polyphase.hpp"
#include "../kernels/combed_kernel.hpp"
#include "../simd/loop_table.hpp"
#include "../weights/axis_weights.hpp"
#include "../weights/central_lobe.hpp"
#include "../weights/comb_edges.hpp"
#include "../weights/geometry.hpp"
#include "engine.hpp"

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace phaseblit::detail {

struct filter_job {
  /// With a depth of 1 in both, each slice is filtered on its own.
  extent from;
  extent to;
  std::optional<window> shown = std::nullopt;
  /// The first and last output slices lie on those of the source.
  bool aligns_slices = false;
  edge_modes edge = {};
  /// Off where the source itself knows what lies beyond its edges.
  bool may_fold = true;
  /// Such a source repeats after so many pixels along x and y, unless this is 0.
  std::size_t period = 0;
  std::size_t channels = 1;
  /// The channel that colour is weighed by, if there is one.
  std::optional<std::size_t> alpha = std::nullopt;
  arithmetic float_kind = arithmetic::fused;
  /// The forms that the source can hand over as they lie. It can always decode to f32.
  form_set gives = {};
  /// The forms that the sink can take besides f32.
  form_set takes = {};
  /// The error that the integer path may have before its last rounding, in 8-bit steps.
  double integer_tolerance = 0.2499;
  /// The error that short light may add, as a share of white.
  double light_tolerance = 0;
  /// The source has no NaN or infinity, so a tap of weight zero does no harm.
  bool is_finite = false;
  /// How far combs that run as stages of their own may magnify the rounding of floats.
  double most_comb_gain = 60;
  /// The stage after the filter works a band at a time, so lower tiles would waste its time.
  bool whole_bands = false;
  /// Each run is one band, and most follow on from the last. An engine may keep its sums between.
  bool runs_in_bands = false;
  /// The caller will follow `engine_facts::depth_tile`.
  bool may_walk_depth = false;
  /// Weights outside the filter's central lobe are dropped.
  bool central_lobe_only = false;
  /// How far a radial filter may be approximated: the error allowed, as a share of the input's
  /// range.
  double radial_tolerance = 0;
  const loop_table* loops = nullptr;
  allocator memory = {};
  /// Unless it is empty, the name of the only engine that may be chosen.
  std::string_view forced = {};

  [[nodiscard]] bool is_sum() const { return float_kind <= arithmetic::reproducible; }
  /// The integer path is taken if it can also meet the contract.
  [[nodiscard]] bool allows_integers() const {
    return gives.has(sample_form::u8) && takes.meets({sample_form::u8, sample_form::i16});
  }
  [[nodiscard]] sample_form integer_results() const {
    return takes.has(sample_form::u8) ? sample_form::u8 : sample_form::i16;
  }

  [[nodiscard]] bool has_depth() const { return from.depth > 1 || to.depth > 1; }
  [[nodiscard]] bool edge_has_border() const {
    return edge.x == edge_mode::border || edge.y == edge_mode::border;
  }

  /// Whether x and y need the same weights.
  [[nodiscard]] bool is_square() const {
    return !shown && from.width == from.height && to.width == to.height && edge.x == edge.y;
  }

  /// The lobe may lie wholly outside a renormalised edge, and then the nearest pixels stand in.
  [[nodiscard]] filter_job of_central_lobe() const {
    filter_job job = *this;
    for (edge_mode* each : {&job.edge.x, &job.edge.y, &job.edge.z}) {
      *each = *each == edge_mode::renormalise ? edge_mode::clamp : *each;
    }
    job.central_lobe_only = true;
    return job;
  }

  [[nodiscard]] lut_options along(std::size_t axis) const {
    if (axis == 2 || !shown) {
      double start = 0;
      double length = to_double(from[axis]);
      if (aligns_slices) {
        align_ends(start, length, to[axis]);
      }
      return {start, length, memory};
    }
    return {axis == 0 ? shown->x : shown->y, axis == 0 ? shown->width : shown->height, memory};
  }

  [[nodiscard]] PHASEBLIT_COLD axis_geometry geometry(std::size_t axis) const {
    return {along(axis).start, *along(axis).length, to[axis]};
  }

  [[nodiscard]] PHASEBLIT_COLD result<axis_weights> weights(std::size_t axis,
                                                            const axis_filter& with) const {
    const result<polyphase_lut> lut =
        central_lobe_only ? make_central_lobe_lut(geometry(axis), with, memory)
                          : make_polyphase_lut(from[axis], to[axis], with, along(axis));
    return lut ? with_edge(axis, *lut) : lut.status();
  }

  /// Folded weights read each pixel once, but each output weighs them all, which would spread a
  /// NaN. It pays for a kernel that goes round the image, and for a window that does so many times.
  [[nodiscard]] PHASEBLIT_COLD bool is_better_folded(std::size_t axis, std::size_t taps) const {
    constexpr double most_weights = 1 << 22;
    const double size = to_double(from[axis]);
    const double outputs = to_double(to[axis]);
    const double window = *along(axis).length;
    return taps >= 2 * from[axis] ||
           (is_finite && window > 2 * size && size * outputs <= most_weights &&
            2 * size * (size + outputs) < to_double(taps) * (window + outputs));
  }

  [[nodiscard]] result<axis_weights> with_edge(std::size_t axis, const polyphase_lut& lut) const {
    if (period != 0 && lut.taps() >= period) {
      return fold_weights(lut, period, to[axis], edge_mode::repeat, memory);
    }
    const auto join = may_fold && is_better_folded(axis, lut.taps()) ? fold_weights : apply_edge;
    return join(lut, from[axis], to[axis], edge[axis], memory);
  }
};

struct filter_planner {
  status (*plan)(const filter_job& job, const filter& with, engine& made);
};

struct comb_planner {
  /// For a blit. The engine is not planned if the kernel's one table would do as well.
  status (*plan_stages)(const filter_job& job, const filter& with, engine& made);
  /// For the comb alone.
  status (*plan_comb)(const filter_job& job, const comb& teeth, comb_edges& edges, engine& made);
  /// For shrinks to each of `sizes` by a combed tent. There is an engine for each, and they read a
  /// summary of the source, which one more engine makes. Returns the summary's size.
  result<extent> (*plan_summary)(const filter_job& job, const filter& with,
                                 std::span<const extent> sizes, std::span<engine> engines);
};

} // namespace phaseblit::detail
