// Checks what a blit is asked to do, and derives what the engine needs from it.
#pragma once

#include "../../blit/options.hpp"
#include "../base/execution.hpp"
#include "../formats/validate.hpp"
#include "../pixels/channel_groups.hpp"
#include "../pixels/encoder.hpp"
#include "../simd/dispatch.hpp"
#include "../weights/geometry.hpp"
#include "planned_filter.hpp"

namespace phaseblit::detail {

inline constexpr status plan_moved_from{status_code::invalid_option,
                                        "the plan has been moved from"};

PHASEBLIT_COLD inline status check_options(const blit_options& options) {
  const window shown = options.source.value_or(window{0, 0, 1, 1});
  const value_range range = options.clamp.value_or(value_range{});
  PHASEBLIT_REQUIRE(is_valid(options.edge.x) && is_valid(options.edge.y) &&
                        is_valid(options.edge.z),
                    "edge is not an edge_mode");
  PHASEBLIT_REQUIRE(is_finite(options.border), "the border colour is not finite");

  PHASEBLIT_REQUIRE(is_valid(options.swizzle), "the swizzle names something that is not a channel");
  PHASEBLIT_REQUIRE(options.dither >= dither_mode::none &&
                        options.dither <= dither_mode::blue_noise,
                    "dither is not a dither_mode");
  PHASEBLIT_REQUIRE(range.low <= range.high, "the clamp range is reversed or NaN");
  PHASEBLIT_REQUIRE(is_finite(options.colour_map.value_or(colour_map{})),
                    "the colour map is not finite");
  PHASEBLIT_TRY(axis_geometry::check_window(shown.x, shown.width));
  PHASEBLIT_TRY(axis_geometry::check_window(shown.y, shown.height));
  return execution{options}.validate();
}

PHASEBLIT_COLD inline status check_request(const image_shape& source,
                                           const image_shape& destination,
                                           const blit_options& options) {
  const bool many =
      source.format.order == channel_order::many || destination.format.order == channel_order::many;
  PHASEBLIT_TRY(check_shape(source, source_role));
  PHASEBLIT_TRY(check_shape(destination, destination_role));
  PHASEBLIT_TRY(check_options(options));
  PHASEBLIT_REQUIRE(destination.format.block_side() == 1, status_code::invalid_format,
                    "the destination format is block-compressed, which only `compress` can write");
  PHASEBLIT_REQUIRE(
      !many || source.format.channels() == destination.format.channels(),
      status_code::invalid_format,
      "with more than four channels, the source and destination formats must have the same "
      "number");
  return fail_unless(
      !many || (options.swizzle == swizzle{} && !options.clamp && !options.colour_map),
      "swizzle, clamp and colour_map are for colour, not for more than four channels");
}

/// Whether outputs are a weighed colour over a filtered alpha, now or when they are shown.
constexpr bool divides_colour(const format& from, const format& to) {
  return alpha_of(from) == alpha_mode::straight || unweighs(from, to);
}

inline bool defringes(const filter& with, const format& from, const format& to) {
  // Neither a reduction nor a ringless filter makes new colours.
  return layout_of(with).is_defringed && !with.is_reduction() && !is_ringless(with) &&
         divides_colour(from, to);
}

/// How the source is read. A minimum or maximum does not weigh colour by alpha.
inline format filtered_format(const format& source, const format& destination, const filter& with) {
  const bool as_stored = with.is_reduction() && alpha_of(source) == alpha_mode::straight &&
                         unweighs(source, destination);
  return as_stored ? source.with(alpha_mode::independent) : source;
}

/// The light that is left of an sRGB byte's step, where the curve is steepest, after it has been
/// encoded and rounded.
inline constexpr double spare_srgb_light = 0.44 / (255 * 12.92);

/// The error that a radial filter's approximation may add, after allowing for the rounding of the
/// output. A curve magnifies errors, and so do a colour map and dividing by alpha. Where a float
/// would show that without bound, none is allowed.
inline double radial_tolerance(const format& from, const format& to, const blit_options& options) {
  const sample_facts input = facts_of(from.sample);
  const bool to_byte = to.sample == sample_type::u8 && !input.is_float;
  const bool divides = divides_colour(from, to);
  if (changes_colour(from, to, options) || is_rare(to.transfer) ||
      ((divides || to.transfer == transfer_curve::srgb) && !to_byte)) {
    return 0;
  }
  // Colour is covered down to an alpha of 1/16, and that alpha is itself a little wrong.
  const double range = (input.is_signed ? 2 : 1) * (divides ? 16.1 : 1);
  if (to.transfer == transfer_curve::srgb) {
    return spare_srgb_light / range;
  }
  return (to_byte ? 0.499 / 255 : 1.8e-4) / range;
}

/// Dither leaves a flat image alone only if its light is all but exact, and a map may magnify the
/// error.
inline double light_tolerance(const format& to, const blit_options& options) {
  const bool is_srgb8 = to.sample == sample_type::u8 && to.transfer == transfer_curve::srgb;
  return is_srgb8 && options.dither == dither_mode::none && !options.colour_map ? spare_srgb_light
                                                                                : 0;
}

/// Bytes have room for more error than the rest. Dividing by alpha magnifies it, and so does a
/// curve near black, which leaves 16 bits no room.
constexpr double most_comb_gain(const format& from, const format& to) {
  if (to.sample == sample_type::u8 && !facts_of(from.sample).is_float) {
    return 160;
  }
  const bool divides = divides_colour(from, to);
  return 60.0 / (divides ? 16 : 1) /
         (to.transfer != transfer_curve::linear && to.sample != sample_type::u8 ? 13 : 1);
}

/// The part of the source that the destination shows.
PHASEBLIT_COLD inline std::optional<window> shown_by(const blit_options& options, extent from,
                                                     extent to) {
  if (!options.align_corners) {
    return options.source;
  }
  window shown =
      options.source.value_or(window{0, 0, to_double(from.width), to_double(from.height)});
  align_ends(shown.x, shown.width, to.width);
  align_ends(shown.y, shown.height, to.height);
  return shown;
}

PHASEBLIT_COLD inline filter_job job_between(const image_shape& source,
                                             const image_shape& destination,
                                             const blit_options& options) {
  return {.from = source.size,
          .to = destination.size,
          .shown = shown_by(options, source.size, destination.size),
          .aligns_slices = options.align_corners,
          .edge = options.edge,
          .channels = source.format.channels(),
          // 8-bit linear output is promised to be the same at every level.
          .float_kind =
              is_linear_bytes(destination.format) ? arithmetic::reproducible : arithmetic::fused,
          .is_finite = !facts_of(source.format.sample).is_float,
          .most_comb_gain = most_comb_gain(source.format, destination.format),
          .radial_tolerance = radial_tolerance(source.format, destination.format, options),
          .loops = &loops_for(options.simd),
          .memory = options.memory};
}

} // namespace phaseblit::detail
