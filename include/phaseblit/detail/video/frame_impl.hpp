// The entry points of frame_blit.hpp.
#pragma once

#include "../../video/frame_blit.hpp"
#include "frame_checks.hpp"
#include "to_frame.hpp"

#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit {
namespace detail {

class frame_state {
public:
  frame_state(const side_shape& source, const side_shape& destination)
      : source_(source), destination_(destination) {}

  PHASEBLIT_COLD status build(const filter& with, blit_options options) {
    PHASEBLIT_TRY(check_side(source_, source_role));
    PHASEBLIT_TRY(check_side(destination_, destination_role));
    PHASEBLIT_TRY(check_request(source_.image, destination_.image, options));
    PHASEBLIT_REQUIRE(
        !with.is_reduction(), status_code::invalid_kernel,
        "the least or greatest luma and chroma make no colour: convert the frame first");
    how_ = execution{options}.settled();
    options = how_.with(options);
    options.source = shown_by(options, source_.image.size, destination_.image.size);
    options.align_corners = false;
    const auto own_curve = [](const side_shape& side) -> std::optional<transfer_curve> {
      return side.frame ? side.frame->transfer : side.image.format.transfer;
    };
    const transfer_curve from =
        own_curve(source_).value_or(own_curve(destination_).value_or(transfer_curve::bt709));
    const transfer_curve to = own_curve(destination_).value_or(from);
    const frame_shape source{source_.image.size, source_.frame.value_or(frame_format{})};
    if (!destination_.frame) {
      way_ = way::to_image;
      return plan_frame_to_image(source, from, destination_.image, with, options, to_image_);
    }
    const frame_shape destination{destination_.image.size, *destination_.frame};
    if (source_.frame && source.format.matrix == destination.format.matrix && from == to &&
        options.swizzle == swizzle{} && !options.clamp && !options.colour_map) {
      way_ = way::by_planes;
      return by_planes_.plan(source, from, destination, with, options);
    }
    return by_colours_.build(source_, {from, to}, destination, with, options);
  }

  [[nodiscard]] PHASEBLIT_COLD std::size_t scratch_size() const {
    if (way_ != way::by_colours) {
      return way_ == way::to_image ? to_image_.scratch_size(frame_supply{})
                                   : by_planes_.scratch_size();
    }
    arena counter;
    const splitting_worker counted{by_colours_, counter};
    return saturating_product(counter.bytes_needed(), how_.thread_count());
  }

  PHASEBLIT_COLD status run(const source_side& source, const destination_side& destination,
                            const run_options& options) const {
    PHASEBLIT_TRY(check_side(source, source_, source_role));
    PHASEBLIT_TRY(check_side(destination, destination_, destination_role));
    PHASEBLIT_TRY(check_apart(source, destination));
    team crew{how_, options.progress};
    if (!destination_.frame) {
      return to_image_.run_supplied(crew, frame_supply{source}, destination.image, options);
    }
    const extent size = destination_.image.size;
    const rect region = options.region.value_or(rect{0, 0, size.width, size.height});
    PHASEBLIT_TRY(check_region(region, {size, *destination_.frame}));
    // With its scratch taken first, chroma cannot fail after luma has been written.
    const std::size_t bytes = scratch_size();
    run_scratch scratch;
    PHASEBLIT_TRY(scratch.acquire(options.scratch, bytes, how_.memory));
    if (way_ == way::by_planes) {
      return by_planes_.run(crew, source, destination, region, {scratch.data(), bytes});
    }
    return by_colours_.chroma.share_out(
        crew, destination.chroma.size(), 1,
        {chroma_of(region, *destination_.frame), {scratch.data(), bytes}}, bytes,
        [&](arena& space, const rect& part, std::size_t /*z*/) {
          splitting_worker{by_colours_, space}.run(source, destination, part);
        });
  }

private:
  enum class way { to_image, by_planes, by_colours };

  static status check_region(const rect& region, const frame_shape& frame) {
    PHASEBLIT_REQUIRE(region.fits_in(frame.size), "the region reaches outside the destination");
    const auto is_whole = [&](std::size_t axis, std::size_t first, std::size_t count) {
      const std::size_t shared = pixels_sharing(frame.format, axis);
      return first % shared == 0 && (count % shared == 0 || first + count == frame.size[axis]);
    };
    return fail_unless(is_whole(0, region.x, region.width) && is_whole(1, region.y, region.height),
                       "the region parts two pixels that share a sample of chroma");
  }

  side_shape source_;
  side_shape destination_;
  execution how_;
  way way_ = way::by_colours;
  pipeline to_image_;
  frame_resizer by_planes_;
  splitting_plan by_colours_;
};

PHASEBLIT_API result<frame_plan> make_frame_plan(const side_shape& source,
                                                 const side_shape& destination, const filter& with,
                                                 const blit_options& options) {
  // It is built where it will stay, since it is too large for a small stack.
  shared kept;
  auto* state = kept.emplace<frame_state>(options.memory, source, destination);
  PHASEBLIT_TRY(check_allocator(options.memory));
  PHASEBLIT_REQUIRE(state != nullptr, no_memory);
  PHASEBLIT_TRY(state->build(with, options));
  return frame_plan{std::move(kept)};
}

} // namespace detail

PHASEBLIT_API std::size_t frame_plan::scratch_size() const {
  const auto* state = state_.get<detail::frame_state>();
  return state != nullptr ? state->scratch_size() : 0;
}

PHASEBLIT_API status frame_plan::run_sides(const detail::source_side& source,
                                           const detail::destination_side& destination,
                                           const run_options& options) const {
  const auto* state = state_.get<detail::frame_state>();
  PHASEBLIT_REQUIRE(state != nullptr, detail::plan_moved_from);
  return state->run(source, destination, options);
}

} // namespace phaseblit
