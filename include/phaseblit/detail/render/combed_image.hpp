// An image with the comb of a cardinal kernel run over it. The rest of the kernel can then be read
// from it at any place, and has few taps.
#pragma once

#include "../pipeline/pipeline.hpp"

#include <cstddef>
#include <utility>

namespace phaseblit::detail {

/// The filter's kernel, if its comb is to run over the source first; or else null.
inline const combed_kernel* cardinal_kernel_of(const filter& with) {
  const auto* k = with.along(0).resample().target<combed_kernel>();
  return k != nullptr && k->interpolates && k->planner != nullptr && !with.is_radial() ? k
                                                                                       : nullptr;
}

/// It holds working pixels.
class combed_image {
public:
  /// Takes all the memory that `fill` will need. The source is one slice of up to four channels.
  PHASEBLIT_COLD status plan(const combed_kernel& k, extent size, pixel_route route,
                             const blit_options& options) {
    edges.reach = static_cast<std::size_t>(k.comb.reach);
    edges.padding = {edge_padding{options.edge.x, edges.reach}, {options.edge.y, edges.reach}};
    const auto [x, y] = edges.padding;
    route.made = keeping_trace(route.source);
    route.destination = {sample_type::f32, route.made.order, transfer_curve::linear,
                         alpha_of(route.made)};
    const image_shape padded{{x.before + size.width + x.after, y.before + size.height + y.after},
                             route.destination};
    PHASEBLIT_TRY(check_shape(padded, source_role));
    const blit_options each = execution{options}.with({.edge = options.edge});
    engine made;
    PHASEBLIT_TRY(
        k.planner->plan_comb(job_between({size, route.source}, padded, each), k.comb, edges, made));
    steps_ = {route, each, std::move(made)};
    PHASEBLIT_TRY(pixels_.allocate(packed_size(padded), options.memory));
    view_ = {pixels_.data(), padded.size, padded.format};
    inside_ = {x.before, y.before, size.width, size.height};
    return {};
  }

  [[nodiscard]] bool is_planned() const { return !pixels_.empty(); }
  [[nodiscard]] std::size_t scratch_size() const {
    return is_planned() ? steps_.scratch_size() : 0;
  }

  status fill(team& crew, const const_image_view& source, const run_options& options = {}) const {
    return steps_.run(crew, source, view_, options);
  }

  /// With its padding. The edge modes give what lies beyond that.
  [[nodiscard]] const_image_view padded() const { return view_; }
  /// The part that lies over the source.
  [[nodiscard]] const rect& inside() const { return inside_; }

  comb_edges edges;

private:
  pipeline steps_;
  buffer<std::byte> pixels_;
  image_view view_;
  rect inside_;
};

} // namespace phaseblit::detail
