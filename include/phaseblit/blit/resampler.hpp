// A filter planned between two extents, on working rows. Formats are its client's business.
#pragma once

#include "../core/arena.hpp"
#include "../kernel/filter.hpp"
#include "../lut/axis_weights.hpp"
#include "../lut/polyphase.hpp"
#include "options.hpp"
#include "radial_driver.hpp"
#include "separable_driver.hpp"
#include "separable_plan.hpp"
#include "stage.hpp"

#include <cstddef>
#include <optional>

namespace phaseblit::detail {

struct resampling {
  extent from;
  extent to;
  window shown;
  edge_modes edge;
  std::size_t channels = 1;
  arithmetic float_kind = arithmetic::fused;
  bool bytes_allowed = false;
  const loop_table* loops = nullptr;
  allocator memory;

  [[nodiscard]] lut_options along(std::size_t axis) const {
    if (axis == 2) {
      return {.memory = memory};
    }
    return {axis == 0 ? shown.x : shown.y, axis == 0 ? shown.width : shown.height, memory};
  }
};

inline result<axis_weights> weights_along(std::size_t axis, const resampling& job,
                                          const filter& with) {
  const result<polyphase_lut> lut =
      make_polyphase_lut(job.from[axis], job.to[axis], with.along(axis), job.along(axis));
  return lut ? apply_edge(*lut, job.from[axis], job.to[axis], job.edge[axis], job.memory)
             : lut.status();
}

class resampler {
public:
  status build(const resampling& job, const filter& with) {
    return with.is_radial() ? build_radial(job, with) : build_separable(job, with);
  }

  [[nodiscard]] bool is_integer() const { return !radial_ && separable_.x.is_integer(); }

  /// One thread's scratch, laid out.
  class driver {
  public:
    driver(const resampler& plan, arena& scratch) {
      if (plan.radial_) {
        radial_.emplace(*plan.radial_, scratch);
      } else {
        separable_.emplace(plan.separable_, scratch);
      }
    }

    void run(tile_source& source, tile_sink& sink, const rect& area) {
      if (radial_) {
        radial_->run(source, sink, area);
      } else {
        separable_->run(source, sink, area);
      }
    }

  private:
    std::optional<radial_driver> radial_;
    std::optional<separable_driver> separable_;
  };

private:
  status build_separable(const resampling& job, const filter& with) {
    const result<axis_weights> across = weights_along(0, job, with);
    if (!across) {
      return across.status();
    }
    const result<axis_weights> down = weights_along(1, job, with);
    if (!down) {
      return down.status();
    }
    return separable_.build(*across, *down, job.channels, job.float_kind, job.bytes_allowed,
                            *job.loops, job.memory);
  }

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
        require(!has_sinc || with.allows_sinc(), status_code::invalid_kernel,
                "the kernel is of the sinc family, which is wrong as a radial filter: use "
                "jinc_lanczos, or radial_allowing_sinc"),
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
    return radial_->table.build(with.along(0), {job.shown.x, job.shown.width, job.to.width},
                                {job.shown.y, job.shown.height, job.to.height}, job.memory);
  }

  separable_plan separable_;
  std::optional<radial_plan> radial_;
};

} // namespace phaseblit::detail
