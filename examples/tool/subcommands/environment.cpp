#include "support/pixel_formats.hpp"
#include "tool/baking.hpp"

#include <cmath>
#include <locale>
#include <sstream>

namespace {

using layout = pb::environment_layout;

/// By default a cube has a side of 256, and the others about as many texels as the source.
pb::extent output_size(const pb::extent& source, const environment_settings& asked) {
  const auto side_for = [&](double squares) {
    const auto texels = static_cast<double>(source.width * source.height * source.depth);
    return asked.size.value_or(static_cast<std::size_t>(std::ceil(std::sqrt(texels / squares))));
  };
  if (asked.to == layout::cube) {
    return {asked.size.value_or(256), asked.size.value_or(256), 6};
  }
  return asked.to == layout::octahedral ? pb::extent{side_for(1), side_for(1)}
                                        : pb::extent{2 * side_for(2), side_for(2)};
}

std::string as_json(const pb::spherical_harmonics& harmonics) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out.precision(9);
  const char* start = "[\n";
  for (const auto& [red, green, blue] : harmonics.coefficients) {
    out << std::exchange(start, ",\n") << "  [" << red << ", " << green << ", " << blue << ']';
  }
  out << "\n]\n";
  return out.str();
}

} // namespace

made_files bake_environment(const picture& input, const job& work, const recipe& plan,
                            const settings& asked) {
  const environment_settings& wanted = asked.environment;
  const bool is_cube = input.slices == pb::slice_kind::cube;
  const pb::environment_view source{
      input.upright(), wanted.from.value_or(is_cube ? layout::cube : layout::equirectangular)};
  const pb::environment_options options{.swizzle = swizzle_between(input.format(), plan.format),
                                        .dither = asked.dither,
                                        .threads = asked.threads};
  const pb::extent size = output_size(source.pixels.size(), wanted);
  check_pixel_limit(size, asked.max_pixels, "the output");
  made_files made;
  if (wanted.to == layout::cube) {
    made.images.push_back(
        {work.output, expect(pb::prefilter_environment(
                          source, {size.width, asked.mip.max_levels, plan.format}, options))});
  } else {
    pb::image map = expect(pb::make_image(size, plan.format));
    expect(pb::resample_environment(source, map.view(), wanted.to, options));
    made.images.push_back({work.output, std::move(map)});
  }
  if (wanted.irradiance) {
    pb::image cube =
        expect(pb::make_image({wanted.irradiance_size, wanted.irradiance_size, 6}, plan.format));
    expect(pb::make_irradiance(source, cube.view(), options));
    made.images.push_back({*wanted.irradiance, std::move(cube), pb::slice_kind::cube});
  }
  if (wanted.harmonics) {
    const pb::swizzle picks = swizzle_between(input.format(), pb::formats::rgb32f);
    made.others.emplace_back(*wanted.harmonics,
                             as_json(expect(pb::make_harmonics(source, {.swizzle = picks}))));
  }
  return made;
}
