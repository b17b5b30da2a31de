// One filter planned between two extents, on working pixels. Formats are its client's business.
#pragma once

#include "../core/arena.hpp"
#include "../kernel/filter.hpp"
#include "../lut/axis_weights.hpp"
#include "../lut/polyphase.hpp"
#include "depth_pass.hpp"
#include "radial_driver.hpp"
#include "separable_driver.hpp"
#include "separable_plan.hpp"
#include "stage.hpp"

#include <cstddef>
#include <optional>

namespace phaseblit::detail {

struct resampling {
  /// With a depth of 1 in both, each slice is filtered on its own.
  extent from;
  extent to;
  std::optional<window> shown = std::nullopt;
  edge_modes edge = {};
  /// Off where the source itself knows what lies beyond its edges.
  bool may_fold = true;
  std::size_t channels = 1;
  arithmetic float_kind = arithmetic::fused;
  bool bytes_allowed = false;
  bool anti_ringing = false;
  const loop_table* loops = nullptr;
  allocator memory = {};

  [[nodiscard]] bool has_depth() const { return from.depth > 1 || to.depth > 1; }

  [[nodiscard]] lut_options along(std::size_t axis) const {
    if (axis == 2 || !shown) {
      return {0, static_cast<double>(from[axis]), memory};
    }
    return {axis == 0 ? shown->x : shown->y, axis == 0 ? shown->width : shown->height, memory};
  }

  [[nodiscard]] axis_geometry geometry(std::size_t axis) const {
    return {along(axis).start, *along(axis).length, to[axis]};
  }

  [[nodiscard]] result<axis_weights> weights(std::size_t axis, const axis_filter& with) const {
    const result<polyphase_lut> lut = make_polyphase_lut(from[axis], to[axis], with, along(axis));
    return lut ? with_edge(axis, *lut) : lut.status();
  }

  [[nodiscard]] result<axis_weights> with_edge(std::size_t axis, const polyphase_lut& lut) const {
    const auto join = may_fold && lut.taps() >= 2 * from[axis] ? fold_weights : apply_edge;
    return join(lut, from[axis], to[axis], edge[axis], memory);
  }
};

class filter_plan {
public:
  status build(resampling job, const filter& with) {
    if (with.is_radial()) {
      return build_radial(job, with);
    }
    if (with.is_reduction()) {
      job.float_kind =
          with.shape() == filter_shape::minimum ? arithmetic::minimum : arithmetic::maximum;
    }
    job.bytes_allowed = job.bytes_allowed && !with.is_reduction() && !job.has_depth();
    const result<axis_weights> across = job.weights(0, with.along(0));
    const result<axis_weights> down = across ? job.weights(1, with.along(1)) : across.status();
    const status built = down ? build(job, *across, *down) : down.status();
    if (!built || !job.has_depth()) {
      return built;
    }
    const result<axis_weights> through = job.weights(2, with.along(2));
    z_ = {job.loops, job.float_kind, job.channels};
    return through ? z_.use_floats(*through, job.memory) : through.status();
  }

  /// From weights that are no kernel's own.
  status build(const resampling& job, const axis_weights& across, const axis_weights& down) {
    reach_ = (std::max)(across.taps, down.taps);
    return separable_.build(across, down, job.channels, job.float_kind, job.bytes_allowed,
                            *job.loops, job.memory);
  }

  [[nodiscard]] bool is_integer() const { return separable_.x.is_integer(); }
  /// No output has more taps than this along x or y.
  [[nodiscard]] std::size_t reach() const { return reach_; }

  /// One thread's scratch, laid out.
  class driver {
  public:
    driver(const filter_plan& plan, arena& scratch) {
      if (plan.radial_) {
        radial_.emplace(*plan.radial_, scratch);
      } else {
        separable_.emplace(plan.separable_, scratch);
      }
      if (plan.z_.table.taps != 0) {
        depth_.emplace(plan.z_, scratch);
      }
    }

    /// Makes `area` of slice `z`.
    void run(tile_source& slices, tile_sink& sink, const rect& area, std::size_t z) {
      tile_source& source = depth_ ? depth_->over(slices) : slices;
      source.seek(to_position(z));
      if (radial_) {
        radial_->run(source, sink, area);
      } else {
        separable_->run(source, sink, area);
      }
    }

  private:
    std::optional<radial_driver> radial_;
    std::optional<separable_driver> separable_;
    std::optional<depth_pass> depth_;
  };

private:
  static status check_radial(const resampling& job, const filter& with) {
    const axis_filter& profile = with.along(0);
    const bool has_sinc = profile.resample.traits().sinc_family ||
                          (profile.reconstruct && profile.reconstruct->traits().sinc_family);
    const auto is_lost = [&](std::size_t axis) {
      const lut_options part = job.along(axis);
      const double half_output = *part.length / static_cast<double>(2 * job.to[axis]);
      return job.edge[axis] == edge_mode::renormalise &&
             (part.start + half_output < 0 ||
              part.start + *part.length - half_output > static_cast<double>(job.from[axis]));
    };
    return first_failure(
        check_filter(profile),
        require(!has_sinc || with.shape() == filter_shape::radial_with_sinc,
                status_code::invalid_kernel,
                "the kernel is of the sinc family, which is wrong as a radial filter: use "
                "jinc_lanczos, or radial_allowing_sinc"),
        require(!job.has_depth(), status_code::invalid_option,
                "the filter is radial, which does not filter along depth"),
        require(
            !is_lost(0) && !is_lost(1), status_code::invalid_option,
            "the source window puts outputs outside the image, where renormalise has no weight"));
  }

  status build_radial(const resampling& job, const filter& with) {
    if (const status valid = check_radial(job, with); !valid) {
      return valid;
    }
    radial_.emplace();
    radial_->channels = job.channels;
    radial_->source = job.from;
    radial_->edge = job.edge;
    const status built =
        radial_->table.build(with.along(0), job.geometry(0), job.geometry(1), job.memory);
    reach_ = (std::max)(radial_->table.x.taps(), radial_->table.y.taps());
    return built;
  }

  separable_plan separable_;
  std::optional<radial_plan> radial_;
  /// No taps without depth.
  pass z_;
  std::size_t reach_ = 0;
};

} // namespace phaseblit::detail
