// Sends each part of a blit to the quickest pipeline that gives the right result there.
#pragma once

#include "even_alpha.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>

namespace phaseblit::detail {

/// Whether each output slice is one source slice, as in an array of textures.
PHASEBLIT_COLD inline result<bool> keeps_slices(const filter_job& job, const filter& with) {
  if (job.from.depth != job.to.depth || job.to.depth == 1 || with.is_radial()) {
    return false;
  }
  const result<axis_weights> through = job.weights(2, with.along(2));
  return through ? result<bool>{through->is_copy() && through->first[0] == 0} : through.status();
}

/// The outputs along an axis whose filter stays a pixel away from any border.
PHASEBLIT_COLD inline source_span outputs_inside(const filter_job& job, const filter& with,
                                                 std::size_t axis) {
  const axis_geometry geometry = job.geometry(axis);
  // The first output whose footprint has `end` at `pixel` or beyond.
  const auto first_with = [&](position source_span::*end, position pixel) {
    std::size_t low = 0;
    for (std::size_t high = job.to[axis]; low < high;) {
      const std::size_t middle = (low + high) / 2;
      if (footprint_of(geometry, with.along(axis), middle).*end < pixel) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return to_position(low);
  };
  return job.edge[axis] != edge_mode::border
             ? source_span{0, to_position(job.to[axis])}
             : source_span{first_with(&source_span::first, 1),
                           first_with(&source_span::end, to_position(job.from[axis]))};
}

/// A thin strip would leave most of each vector empty, so it is filtered with x and y swapped.
PHASEBLIT_COLD inline bool is_better_turned(const pixel_route& route, const blit_options& options,
                                            const filter_job& job, const filter& with) {
  return (std::max)(job.from.width, job.to.width) * job.channels <= widest_turned_samples &&
         (std::min)(job.from.height, job.to.height) >= 256 && job.forced.empty() &&
         !job.has_depth() && layout_of(with).same_on_every_axis && !with.is_radial() &&
         !is_ringless(with) && options.dither == dither_mode::none &&
         route.source.block_side() == 1;
}

constexpr rect turned(const rect& area) { return {area.y, area.x, area.height, area.width}; }

class routed_blit {
public:
  PHASEBLIT_COLD status plan(const pixel_route& route, blit_options options, filter_job job,
                             const filter& with) {
    options = execution{options}.settled().with(options);
    bool is_flat = false;
    PHASEBLIT_TRY(assign(is_flat, keeps_slices(job, with)));
    if (is_flat) {
      job.from.depth = job.to.depth = 1;
    }
    job.may_walk_depth = job.forced.empty();
    is_turned_ = is_better_turned(route, options, job, with);
    if (is_turned_) {
      std::swap(job.from.width, job.from.height);
      std::swap(job.to.width, job.to.height);
      std::swap(job.edge.x, job.edge.y);
      options.edge = job.edge;
      if (job.shown) {
        job.shown = {job.shown->y, job.shown->x, job.shown->height, job.shown->width};
      }
    }
    // A border that the source's bytes cannot hold needs floats, but only the rim reaches it.
    if (route.source.sample == sample_type::u8 && job.edge_has_border() &&
        is_worth_two_plans(job) && !is_ringless(with) &&
        !forms_given(route.source, job.edge, route.border).has(sample_form::u8)) {
      PHASEBLIT_TRY(rim_.plan(route, options, job, with));
      const source_span across = outputs_inside(job, with, 0);
      const source_span down = outputs_inside(job, with, 1);
      if (across.first < across.end && down.first < down.end) {
        inside_ = {to_size(across.first), to_size(down.first), across.size(), down.size()};
        for (edge_mode* each : {&job.edge.x, &job.edge.y}) {
          *each = *each == edge_mode::border ? edge_mode::clamp : *each;
        }
        options.edge = job.edge;
      }
    }
    return main_.plan(route, options, job, with);
  }

  [[nodiscard]] const pipeline& quickest() const { return main_.quickest(); }
  [[nodiscard]] bool is_turned() const { return is_turned_; }

  [[nodiscard]] PHASEBLIT_COLD std::size_t scratch_size() const {
    return (std::max)(main_.scratch_size(), inside_ ? rim_.scratch_size() : 0);
  }

  /// The source rows that making `region` may ask for, before the edge mode applies.
  [[nodiscard]] source_span rows_read(const rect& region) const {
    const rect area = is_turned_ ? turned(region) : region;
    const source_area read =
        inside_ ? joined(main_.source_of(area), rim_.source_of(area)) : main_.source_of(area);
    // Along a row, whole blocks are read.
    return is_turned_ ? source_span{read.x, read.right() + to_position(block_samples)}
                      : read.rows();
  }

  [[nodiscard]] const execution& how() const { return quickest().how(); }

  PHASEBLIT_COLD status run(team& crew, const held_source& source,
                            const held_destination& destination, run_options options = {}) const {
    if (!is_turned_) {
      return run_parts(crew, source, destination, options);
    }
    options.region = options.region ? std::optional{turned(*options.region)} : std::nullopt;
    return run_parts(crew, source.turned(), destination.turned(), options);
  }

private:
  PHASEBLIT_COLD status run_parts(team& crew, const held_source& source,
                                  const held_destination& destination,
                                  const run_options& options) const {
    const extent size = destination.whole.size();
    const rect area = options.region.value_or(rect{0, 0, size.width, size.height});
    if (!inside_ || !area.fits_in(size)) {
      return main_.run(crew, source, destination, options);
    }
    // With their scratch taken first, no part can fail after another has been written.
    const std::size_t bytes = scratch_size();
    run_scratch scratch;
    PHASEBLIT_TRY(scratch.acquire(options.scratch, bytes, rim_.how().memory));
    const auto [left, right] = cut(area.x, area.width, inside_->x, inside_->width);
    const auto [top, bottom] = cut(area.y, area.height, inside_->y, inside_->height);
    for (const rect part : {rect{area.x, area.y, area.width, top - area.y},
                            rect{area.x, bottom, area.width, area.y + area.height - bottom},
                            rect{area.x, top, left - area.x, bottom - top},
                            rect{right, top, area.x + area.width - right, bottom - top}}) {
      PHASEBLIT_TRY(rim_.run(crew.next(0), source, destination, {part, {scratch.data(), bytes}}));
    }
    return main_.run(crew.next(1), source, destination,
                     {rect{left, top, right - left, bottom - top}, {scratch.data(), bytes}});
  }

  /// Where the inside starts and ends, within `count` outputs from `first`.
  static std::array<std::size_t, 2> cut(std::size_t first, std::size_t count, std::size_t inside,
                                        std::size_t length) {
    return {std::clamp(inside, first, first + count),
            std::clamp(inside + length, first, first + count)};
  }

  alpha_pipelines main_;
  /// Unless `inside_` is empty, `main_` makes only that, and this makes the rest.
  pipeline rim_;
  std::optional<rect> inside_;
  bool is_turned_ = false;
};

} // namespace phaseblit::detail
