// Makes a warp's tiles: decodes the rectangle of source that each looks at, and weighs it.
#pragma once

#include "../footprint/quad_window.hpp"
#include "../pixels/view_source.hpp"
#include "combed_image.hpp"
#include "warp_fringes.hpp"
#include "warp_geometry.hpp"

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>

namespace phaseblit::detail {

struct warp_plan {
  footprint_filter filter;
  warp_geometry geometry;
  pyramid levels;
  /// If it is planned, it stands in for the source, and `filter` is the kernel without its comb.
  combed_image combed;
  /// Reads the pyramid and the combed image. Its edges and border are the source's too.
  pixel_decoder level_decoder;
  /// Set if the filter is defringed. It says where alpha is.
  std::optional<step_context> fringed;
};

class warp_worker final : public quad_worker {
public:
  warp_worker(const warp_plan& plan, arena& scratch)
      : quad_worker(plan.level_decoder.stored.channels(), {tile_width, band_rows}, scratch),
        plan_(&plan), level_(view_supply{}.start(plan.level_decoder, 0, scratch)),
        window_(plan.level_decoder.stored.channels(), window_bytes, scratch),
        quads_(scratch.take<warp_quad>(tile_quads * band_rows)),
        weights_(scratch.take_zeros<float>(2 * most_weights)) {
    if (plan.fringed) {
      fringes_.emplace(*plan.level_decoder.loops, *plan.fringed, window_bytes, scratch);
    }
  }

private:
  void fill(tile_source& source, const rect& tile_area, std::size_t /*z*/, tile results) override {
    source_ = &source;
    results_ = results;
    const rect quads{0, 0, divide_up(tile_area.width, quad_outputs), tile_area.height};
    for_each_quad(quads, [&](std::size_t x, std::size_t y, warp_quad& quad) {
      plan_->geometry.place(tile_area.x + x * quad_outputs, tile_area.y + y,
                            plan_->levels.last_level(), quad);
    });
    sum_part(quads);
    for_each_quad(quads, [&](std::size_t x, std::size_t y, const warp_quad& quad) {
      for (std::size_t o = 0; quad.hidden != 0 && o < quad_outputs; ++o) {
        if (quad.is_hidden(o)) {
          std::memcpy(result_at(x, y) + o * quad_pixel_size, plan_->level_decoder.border.data(),
                      quad_pixel_size);
        }
      }
    });
  }

  /// Turned by any angle, a tile's source is no wider than a block of three channels.
  static constexpr std::size_t tile_width = 48;
  static constexpr std::size_t tile_quads = tile_width / quad_outputs;
  static constexpr std::size_t most_weights = most_footprint_taps * quad_outputs;
  /// Any one footprint fits.
  static constexpr std::size_t window_bytes = std::size_t{256} * 1024;

  /// Source pixels of one level.
  struct bounds {
    std::size_t level = 0;
    position left = PTRDIFF_MAX;
    position top = PTRDIFF_MAX;
    position right = PTRDIFF_MIN;
    position bottom = PTRDIFF_MIN;
    bool is_mixed = false;

    [[nodiscard]] bool is_empty() const { return left > right; }
    [[nodiscard]] source_area area() const {
      return {left, top, to_size(right - left), to_size(bottom - top)};
    }
    /// Outputs [first, end) of the quad.
    PHASEBLIT_INLINE void add(const warp_quad& quad, std::size_t first, std::size_t end) {
      is_mixed = is_mixed || (!is_empty() && quad.level != level);
      level = quad.level;
      PHASEBLIT_UNROLL
      for (std::size_t o = first; o < end; ++o) {
        left = (std::min)(left, quad.taps.x[o]);
        top = (std::min)(top, quad.taps.y[o]);
        right = (std::max)(right, quad.taps.x[o] + to_position(quad.taps.size.columns));
        bottom = (std::max)(bottom, quad.taps.y[o] + to_position(quad.taps.size.rows));
      }
    }
  };

  template <std::invocable<std::size_t, std::size_t, warp_quad&> Visit>
  void for_each_quad(const rect& part, const Visit& visit) {
    for (std::size_t y = part.y; y < part.y + part.height; ++y) {
      for (std::size_t x = part.x; x < part.x + part.width; ++x) {
        visit(x, y, quads_[y * tile_quads + x]);
      }
    }
  }

  [[nodiscard]] std::byte* result_at(std::size_t x, std::size_t y) const {
    return results_.row(y) + x * quad_outputs * quad_pixel_size;
  }

  /// Halves `part` until its source fits the window. No result depends on how it is cut.
  void sum_part(const rect& part) {
    bounds needed;
    for_each_quad(part, [&](std::size_t, std::size_t, const warp_quad& quad) {
      if (!quad.is_empty()) {
        needed.add(quad, 0, quad_outputs);
      }
    });
    if (needed.is_empty()) {
      return;
    }
    if (!needed.is_mixed && window_.can_hold(needed.area())) {
      load(needed);
      for_each_quad(part, [&](std::size_t x, std::size_t y, const warp_quad& quad) {
        if (!quad.is_empty()) {
          sum_together(quad, result_at(x, y));
        }
      });
    } else if (part.height > 1 && (part.height > 2 * part.width || part.width == 1)) {
      sum_part({part.x, part.y, part.width, part.height / 2});
      sum_part({part.x, part.y + part.height / 2, part.width, part.height - part.height / 2});
    } else if (part.width > 1) {
      sum_part({part.x, part.y, part.width / 2, part.height});
      sum_part({part.x + part.width / 2, part.y, part.width - part.width / 2, part.height});
    } else {
      sum_apart(quads_[part.y * tile_quads + part.x], result_at(part.x, part.y));
    }
  }

  void sum_together(const warp_quad& quad, std::byte* out) {
    const footprint_filter& filter = plan_->filter;
    const edge_modes edge = plan_->level_decoder.edge;
    const quad_job job = job_for(quad, {0, 1, 2, 3}, out);
    if (filter.is_radial() && filter.loops->can_sum_smooth(filter.curve(), job.size) &&
        edge.x != edge_mode::renormalise && edge.y != edge_mode::renormalise) {
      filter.loops->sum_smooth(job, {filter.curve().pieces.data(), &quad.taps.u, &quad.taps.v});
    } else {
      weigh(quad);
      filter.loops->sum(job);
    }
    if (fringes_) {
      fringes_->limit(*filter.loops, window_, job);
    }
  }

  /// For outputs that look at places far from each other.
  void sum_apart(const warp_quad& quad, std::byte* out) {
    weigh(quad);
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      bounds needed;
      needed.add(quad, o, o + 1);
      load(needed);
      std::array<std::byte, quad_outputs * quad_pixel_size> all;
      const quad_job job = job_for(quad, {o, o, o, o}, all.data());
      plan_->filter.loops->sum(job);
      if (fringes_) {
        fringes_->limit(*plan_->filter.loops, window_, job);
      }
      std::memcpy(out + o * quad_pixel_size, &all[o * quad_pixel_size], quad_pixel_size);
    }
  }

  void load(const bounds& needed) {
    if (fringes_) {
      fringes_->forget_window();
    }
    const combed_image& combed = plan_->combed;
    if (needed.level == 0 && !combed.is_planned()) {
      window_.load(*source_, needed.area());
      return;
    }
    if (needed.level != open_level_) {
      level_->open(needed.level == 0 ? combed.padded() : plan_->levels[needed.level]);
      open_level_ = needed.level;
    }
    window_.load(*level_, needed.area(), needed.level == 0 ? combed.inside() : rect{});
  }

  void weigh(const warp_quad& quad) {
    plan_->filter.weigh(quad.taps, weights_, weights_ + most_weights);
    const bool is_combed = quad.level == 0 && plan_->combed.is_planned();
    renormalise(quad.taps, plan_->geometry.size_of(quad.level), plan_->level_decoder.edge,
                is_combed ? &plan_->combed.edges : nullptr, weights_);
  }

  /// Output o reads the pixels of output `from[o]`.
  quad_job job_for(const warp_quad& quad, const std::array<std::size_t, quad_outputs>& from,
                   std::byte* out) const {
    quad_job job{{}, window_.pitch(), quad.taps.size, weights_, out};
    PHASEBLIT_UNROLL
    for (std::size_t o = 0; o < quad_outputs; ++o) {
      job.corners[o] = window_.at(quad.taps.x[from[o]], quad.taps.y[from[o]]);
    }
    return job;
  }

  const warp_plan* plan_;
  tile_source* source_ = nullptr;
  view_reader* level_;
  std::size_t open_level_ = SIZE_MAX;

  quad_window window_;
  warp_quad* quads_;
  float* weights_;
  tile results_;
  std::optional<warp_fringes> fringes_;
};

} // namespace phaseblit::detail
