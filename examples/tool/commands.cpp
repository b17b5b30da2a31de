#include "commands.hpp"

#include <cmath>

namespace {

bool is_float(const pb::format& f) {
  return f.sample == pb::sample_type::f16 || f.sample == pb::sample_type::f32;
}

/// Ringing would leave negative light, which Radiance files cannot even hold.
std::optional<pb::value_range> clamp_for(const pb::format& to, const settings& asked) {
  return is_float(to) && !asked.is_data ? std::optional{pb::value_range{}} : std::nullopt;
}

/// Float colour can be thousands of times as bright as its neighbours. The area average keeps all
/// of that light at any size, where a negative lobe would leave a black ring.
pb::filter default_mip_filter(const pb::format& source, const settings& asked) {
  const bool is_hdr = is_float(source) || source.sample == pb::sample_type::f111110 ||
                      source.sample == pb::sample_type::f999e5;
  return is_hdr && !asked.is_data ? pb::filter{pb::composite(pb::box{}, pb::box{})}
                                  : pb::filter{pb::kaiser{}};
}

pb::const_image_view turned_a_quarter(const pb::const_image_view& view) {
  return {view.at(0, view.height() - 1),
          {view.height(), view.width(), view.depth()},
          view.format(),
          {-view.row_stride(), view.pixel_stride(), view.slice_stride()}};
}

pb::image make_output(pb::extent size, std::size_t depth, const pb::format& to,
                      const settings& asked) {
  size.depth = depth;
  check_pixel_limit(size, asked.max_pixels, "the output");
  return expect(pb::make_image(size, to));
}

pb::image rotate(const pb::const_image_view& source, const pb::format& to, const settings& asked) {
  const pb::point size{static_cast<double>(source.width()), static_cast<double>(source.height())};
  const pb::transform turn = pb::transform::rotation(asked.degrees);
  const double cosine = std::abs(turn.matrix[0]);
  const double sine = std::abs(turn.matrix[1]);
  const pb::point box{std::ceil(size.x * cosine + size.y * sine),
                      std::ceil(size.x * sine + size.y * cosine)};
  pb::image made = make_output(asked.size.of(box.x, box.y), source.depth(), to, asked);
  const pb::transform whole =
      pb::transform::scaling(static_cast<double>(made.view().width()) / box.x,
                             static_cast<double>(made.view().height()) / box.y) *
      pb::transform::translation(box.x / 2, box.y / 2) * turn *
      pb::transform::translation(-size.x / 2, -size.y / 2);
  // The border can be transparent only if the source has alpha.
  const bool gains_alpha = to.has_alpha() && !source.format().has_alpha();
  const pb::image with_alpha =
      gains_alpha
          ? converted(source,
                      source.format().with(pb::channel_order::rgba).with(pb::alpha_mode::straight))
          : pb::image{};
  const pb::const_image_view from = gains_alpha ? with_alpha.view() : source;
  expect(pb::warp(from, made.view(), whole, asked.filter.value_or(pb::radial(pb::jinc_lanczos{})),
                  {.edge = asked.edge.value_or(pb::edge_mode::border),
                   .border = asked.border,
                   .clamp = clamp_for(to, asked),
                   .swizzle = swizzle_between(from.format(), to),
                   .dither = asked.dither,
                   .threads = asked.threads}));
  return made;
}

} // namespace

bool has_bare_corners(const settings& asked) {
  const pb::edge_modes edge = asked.edge.value_or(pb::edge_mode::border);
  const auto is_bare = [](pb::edge_mode mode) {
    return mode == pb::edge_mode::border || mode == pb::edge_mode::renormalise;
  };
  return std::fmod(asked.degrees, 90) != 0 && (is_bare(edge.x) || is_bare(edge.y));
}

pb::image resize(const pb::const_image_view& source, const pb::format& to, const settings& asked) {
  if (std::fmod(asked.degrees, 90) != 0) {
    return rotate(source, to, asked);
  }
  pb::const_image_view from = source;
  for (long turns = (std::lround(asked.degrees / 90) % 4 + 4) % 4; turns > 0; --turns) {
    from = turned_a_quarter(from);
  }
  pb::image made = make_output(
      asked.size.of(static_cast<double>(from.width()), static_cast<double>(from.height())),
      from.depth(), to, asked);
  for (std::size_t z = 0; z < from.depth(); ++z) {
    const pb::blit_options options{.edge = asked.edge.value_or(pb::edge_mode::clamp),
                                   .border = asked.border,
                                   .anti_ringing = asked.anti_ringing,
                                   .clamp = clamp_for(to, asked),
                                   .swizzle = swizzle_between(from.format(), to),
                                   .dither = asked.dither,
                                   .threads = asked.threads};
    expect(from.size() == made.view().size() && !asked.filter
               ? pb::convert(from.slice(z), made.view().slice(z), options)
               : pb::blit(from.slice(z), made.view().slice(z), asked.filter.value_or(pb::lanczos{}),
                          options));
  }
  return made;
}

pb::mip_chain mipmap(const pb::const_image_view& source, pb::slice_kind slices,
                     const pb::format& to, const settings& asked) {
  pb::mip_options options = asked.mip;
  options.slices = slices;
  options.output = to;
  options.edge = asked.edge.value_or(pb::edge_mode::clamp);
  options.border = asked.border;
  options.anti_ringing = asked.anti_ringing;
  options.clamp = clamp_for(to, asked);
  options.swizzle = swizzle_between(source.format(), to);
  options.dither = asked.dither;
  options.threads = asked.threads;
  return expect(pb::make_mipmaps(
      source, asked.filter.value_or(default_mip_filter(source.format(), asked)), options));
}

pb::image make_normals(const pb::const_image_view& heights, const pb::format& to,
                       const settings& asked) {
  pb::slope_options options{.height_scale = asked.height_scale,
                            .y = asked.green,
                            .border = asked.border,
                            .dither = asked.dither,
                            .threads = asked.threads};

  options.edge = asked.edge.value_or(options.edge);
  pb::image made = make_output(
      asked.size.of(static_cast<double>(heights.width()), static_cast<double>(heights.height())),
      heights.depth(), to, asked);
  expect(asked.filter ? pb::height_to_normal_map(heights, made.view(), *asked.filter, options)
                      : pb::height_to_normal_map(heights, made.view(), options));
  return made;
}

pb::mip_chain mipmap_normals(const pb::const_image_view& normals, pb::slice_kind slices,
                             const pb::format& to, const settings& asked) {
  settings chain = asked;
  chain.filter.reset();
  chain.mip.normal_map.emplace();
  if (asked.edge &&
      (asked.edge->x == pb::edge_mode::border || asked.edge->y == pb::edge_mode::border)) {
    chain.edge.reset(); // The border is a height, not a normal.
  }
  return mipmap(normals, slices, to, chain);
}
