#include "commands.hpp"

#include "../files/pixel_formats.hpp"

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
  expect(pb::warp(source, made.view(), whole, asked.filter.value_or(pb::radial(pb::jinc_lanczos{})),
                  {.edge = asked.edge.value_or(pb::edge_mode::border),
                   .border = plan.border,
                   .clamp = plan.clamp,
                   .swizzle = swizzle_between(source.format(), plan.format),
                   .dither = asked.dither,
                   .threads = asked.threads}));
  return made;
}

pb::mip_chain mipmap_view(const pb::const_image_view& source, pb::slice_kind slices,
                          const recipe& plan, const settings& asked) {
  return expect(pb::make_mipmaps(source, mip_filter(source.format(), asked),
                                 mip_options_for(source.format(), slices, plan, asked)));
}

} // namespace

// Float colour can be thousands of times as bright as its neighbours. The area average keeps all
// of that light at any size, where a negative lobe would leave a black ring.
pb::filter mip_filter(const pb::format& source, const settings& asked) {
  const bool is_radiance = is_float(source.sample) && !asked.is_data;
  return asked.filter.value_or(is_radiance ? pb::filter{pb::composite(pb::box{}, pb::box{})}
                                           : pb::filter{pb::kaiser{}});
}

pb::mip_options mip_options_for(const pb::format& source, pb::slice_kind slices, const recipe& plan,
                                const settings& asked) {
  pb::mip_options options = asked.mip;
  options.slices = slices;
  options.output = plan.format;
  options.edge = asked.edge.value_or(pb::edge_mode::clamp);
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
               : pb::blit(from.slice(z), made.view().slice(z), asked.filter.value_or(pb::lanczos{}),
                          options));
  }
  return made;
}

pb::mip_chain mipmap(const picture& input, const recipe& plan, const settings& asked) {
  return mipmap_view(input.upright(), input.slices, plan, asked);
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
  chain.filter.reset();
  chain.mip.normal_map.emplace();
  if (asked.edge &&
      (asked.edge->x == pb::edge_mode::border || asked.edge->y == pb::edge_mode::border)) {
    chain.edge.reset(); // The border is a height, not a normal.
  }
  return mipmap_view(normals.view(), heights.slices, plan, chain);
}
