// Resamples the luma of a frame, or its chroma, as an image of one channel or of two.
#pragma once

#include "../../blit/convert.hpp"
#include "../pipeline/pipeline.hpp"
#include "ycbcr.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

struct plane_request {
  format stored;
  sample_grid from;
  sample_grid to;
  /// The pixels of the destination, and the part of the source's that they show.
  extent size;
  window shown;
  /// Beyond a border edge, as decoded samples.
  colour border = {};
  /// Unless it is 0, bytes may be summed as integers with so many steps of error.
  double integer_tolerance = 0;
  /// Its own writer stores the results, in the same format. Otherwise they are not rounded.
  bool is_stored_alike = false;
};

/// Of the options, it takes those about filtering and running.
PHASEBLIT_COLD inline status plan_plane(const plane_request& asked, const filter& with,
                                        const blit_options& options, pipeline& made) {
  const blit_options own = execution{options}.with(
      {.edge = options.edge,
       .source = window_between(asked.from, asked.to, asked.size, asked.shown),
       .anti_ringing = options.anti_ringing});
  const bool may_be_integers = asked.is_stored_alike || asked.integer_tolerance > 0;
  pixel_route route = route_between(
      asked.stored, may_be_integers ? asked.stored : asked.stored.with(sample_type::f32),
      asked.border);
  route.is_filtered_again = !asked.is_stored_alike;
  route.copies_bytes = asked.is_stored_alike;
  filter_job job =
      job_between({asked.from.size, route.source}, {asked.to.size, route.destination}, own);
  job.is_finite = true;
  if (!asked.is_stored_alike) {
    job.integer_tolerance = asked.integer_tolerance;
    // A matrix magnifies the error of separable terms, and of combs.
    job.radial_tolerance = 0;
    job.most_comb_gain /= 4;
  }
  return made.plan(route, own, job, with);
}

/// For the luma and the chroma of a source whose red, green and blue have `curve`. Both are made at
/// each pixel of `size`.
PHASEBLIT_COLD inline result<std::array<plane_request, 2>>
requests_for(const frame_shape& source, transfer_curve curve, extent size,
             const blit_options& options) {
  std::array<float, 3> rgb{};
  if (options.edge.x == edge_mode::border || options.edge.y == edge_mode::border) {
    PHASEBLIT_TRY(convert({&options.border, 1, {sample_type::f32}},
                          {rgb.data(), 1, {sample_type::f32, channel_order::rgb, curve}},
                          execution{options}.alone().with()));
  }
  const auto border = [&](std::size_t c) {
    const std::array<double, 3> shares = rgb_to_ycbcr(source.format.matrix)[c];
    const double value =
        shares[0] * double{rgb[0]} + shares[1] * double{rgb[1]} + shares[2] * double{rgb[2]};
    return static_cast<float>(from_sample(source.format, c != 0).inverse()(value));
  };
  const window shown = options.source.value_or(
      window{0, 0, to_double(source.size.width), to_double(source.size.height)});
  return std::array{
      plane_request{
          plane_format(source.format, 1), {source.size}, {size}, size, shown, {border(0)}},
      plane_request{plane_format(source.format, 2),
                    chroma_grid(source),
                    {size},
                    size,
                    shown,
                    {border(1), border(2)}}};
}

/// One thread's use of a plane's pipeline.
class plane_worker {
public:
  plane_worker(const pipeline& plan, arena& scratch)
      : reader(view_supply{}.start(plan.decoder(), 0, scratch)), stages_(plan, scratch) {}

  /// As floats.
  void make(tile_sink& sink, const rect& area) const {
    stages_.make(*reader,
                 stages_.limiter != nullptr ? stages_.limiter->open(*reader, 0, sink) : sink, area,
                 0);
  }

  /// In the engine's own form, for a pipeline that has no limiter.
  void make_unwidened(tile_sink& sink, const rect& area) const {
    stages_.maker.run(*reader, sink, area, 0);
  }

  /// It must be opened on the plane.
  view_reader* reader;

private:
  pipeline::worker stages_;
};

} // namespace phaseblit::detail
