#include "commands.hpp"

#include "support/pixel_formats.hpp"

#include <cmath>

namespace {

pb::point sides_of(const pb::const_image_view& view) {
  return {static_cast<double>(view.width()), static_cast<double>(view.height())};
}

/// For an input that has these `sides` once it is turned.
pb::image make_output(const picture& input, pb::point sides, const recipe& plan,
                      const settings& asked) {
  pb::extent size = asked.size.of(sides.x, sides.y, input.is_1d);
  size.depth = input.pixels.depth();
  check_pixel_limit(size, asked.max_pixels, "the output");
  return expect(pb::make_image(size, plan.format));
}

pb::image rotate(const picture& input, const recipe& plan, const settings& asked) {
  const pb::const_image_view source = input.upright();
  const pb::point size = sides_of(source);
  const pb::transform turn = pb::transform::rotation(asked.degrees);
  const double cosine = std::abs(turn.matrix[0]);
  const double sine = std::abs(turn.matrix[1]);
  const pb::point box{std::ceil(size.x * cosine + size.y * sine),
                      std::ceil(size.x * sine + size.y * cosine)};
  pb::image made = make_output(input, box, plan, asked);
  const pb::window shown =
      asked.size.shown_part(box.x, box.y).value_or(pb::window{0, 0, box.x, box.y});
  const pb::point sides = sides_of(made.view());
  const pb::transform whole =
      pb::transform::scaling(sides.x / shown.width, sides.y / shown.height) *
      pb::transform::translation(box.x / 2 - shown.x, box.y / 2 - shown.y) * turn *
      pb::transform::translation(-size.x / 2, -size.y / 2);
  const pb::filter usual = input.has_high_range ? pb::radial(pb::gaussian{0.6})
                                                : pb::defringed(pb::radial(pb::jinc_lanczos{}));
  expect(pb::warp(source, made.view(), whole, asked.filter.value_or(usual),
                  {.edge = asked.edge.value_or(pb::edge_mode::border),
                   .border = plan.border,
                   .clamp = plan.clamp,
                   .swizzle = swizzle_between(source.format(), plan.format),
                   .dither = asked.dither,
                   .threads = asked.threads}));
  return made;
}

} // namespace

pb::filter filter_for(const picture& input, const pb::filter& sharp, const settings& asked) {
  const bool may_ring = input.has_high_range && !asked.mip.normal_map;
  return asked.filter.value_or(may_ring ? pb::smooth_area() : pb::defringed(sharp));
}

pb::mip_options mip_options_for(const pb::format& source, pb::slice_kind slices, const recipe& plan,
                                const settings& asked) {
  pb::mip_options options = asked.mip;
  options.slices = slices;
  options.output = plan.format;
  options.edge = asked.edge.value_or(options.edge);
  options.border = plan.border;
  options.anti_ringing = asked.anti_ringing;
  options.swizzle = swizzle_between(source, plan.format);
  options.dither = asked.dither;
  options.threads = asked.threads;
  if (options.normal_map) {
    options.normal_map->encoding = plan.encoding;
  } else {
    options.clamp = plan.clamp;
  }
  return options;
}

pb::image resize(const picture& input, const recipe& plan, const settings& asked) {
  if (std::fmod(asked.degrees, 90) != 0) {
    return rotate(input, plan, asked);
  }
  pb::const_image_view from = input.upright();
  for (long turns = (std::lround(asked.degrees / 90) % 4 + 4) % 4; turns > 0; --turns) {
    from = oriented(from, {.from_bottom = true, .swaps_axes = true});
  }
  const pb::point sides = sides_of(from);
  pb::image made = make_output(input, sides, plan, asked);
  const pb::blit_options options{.edge = asked.edge.value_or(pb::edge_mode::clamp),
                                 .border = plan.border,
                                 .source = asked.size.shown_part(sides.x, sides.y),
                                 .anti_ringing = asked.anti_ringing,
                                 .clamp = plan.clamp,
                                 .swizzle = swizzle_between(from.format(), plan.format),
                                 .dither = asked.dither,
                                 .threads = asked.threads};
  for (std::size_t z = 0; z < from.depth(); ++z) {
    expect(from.size() == made.view().size() && !asked.filter
               ? pb::convert(from.slice(z), made.view().slice(z), options)
               : pb::blit(from.slice(z), made.view().slice(z),
                          filter_for(input, pb::lanczos{}, asked), options));
  }
  return made;
}

pb::mip_chain mipmap(const picture& input, const recipe& plan, const settings& asked) {
  return expect(pb::make_mipmaps(input.upright(), filter_for(input, pb::kaiser{}, asked),
                                 mip_options_for(input.format(), input.slices, plan, asked)));
}

pb::image make_normals(const picture& heights, const recipe& plan, const settings& asked) {
  pb::slope_options options{.height_scale = asked.height_scale,
                            .y = asked.green,
                            .border = plan.border,
                            .encoding = plan.encoding,
                            .dither = asked.dither,
                            .threads = asked.threads};
  options.edge = asked.edge.value_or(options.edge);
  pb::const_image_view from = heights.upright();
  const pb::point sides = sides_of(from);
  pb::image made = make_output(heights, sides, plan, asked);
  // Slopes take no window, so --cover crops to whole pixels.
  if (const std::optional<pb::window> shown = asked.size.shown_part(sides.x, sides.y)) {
    const auto whole = [](double length) { return static_cast<std::size_t>(length); };
    from = from.sub({whole(shown->x), whole(shown->y),
                     std::max<std::size_t>(whole(shown->width + 0.5), 1),
                     std::max<std::size_t>(whole(shown->height + 0.5), 1)});
  }
  expect(asked.filter ? pb::height_to_normal_map(from, made.view(), *asked.filter, options)
                      : pb::height_to_normal_map(from, made.view(), options));
  return made;
}

pb::mip_chain make_normal_chain(const picture& heights, const recipe& plan, const settings& asked) {
  recipe unrounded = plan;
  unrounded.format = pb::formats::rgb32f;
  const pb::image normals = make_normals(heights, unrounded, asked);
  settings chain = asked;
  chain.mip.normal_map.emplace();
  if (asked.edge &&
      (asked.edge->x == pb::edge_mode::border || asked.edge->y == pb::edge_mode::border)) {
    chain.edge.reset(); // The border is a height, not a normal.
  }
  return expect(pb::make_mipmaps(normals.view(),
                                 mip_options_for(unrounded.format, heights.slices, plan, chain)));
}
