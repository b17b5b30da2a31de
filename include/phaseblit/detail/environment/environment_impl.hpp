// The entry points of environment.hpp.
#pragma once

#include "../../blit/convert.hpp"
#include "../../texture/environment.hpp"
#include "ggx_filter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>

namespace phaseblit {
namespace detail {

/// `result` is the shape that will be made.
inline status open_environment(team& crew, const environment_view& source,
                               const image_shape& result, const environment_options& options,
                               patch_reader& reader) {
  PHASEBLIT_TRY(check_view(source.pixels, source_role));
  PHASEBLIT_TRY(environment_grid{source.layout, source.pixels.size()}.validate(true));
  PHASEBLIT_REQUIRE(source.pixels.format().channels() <= 4, status_code::invalid_format,
                    "the environment has more than four channels");
  PHASEBLIT_TRY(check_request(source.pixels.shape(), result, blit_options_of(options)));
  return reader.open(crew.next(0), source, options);
}

inline status resample_patches(patch_reader& source, double share, const image_view& destination,
                               environment_layout layout, const environment_options& options) {
  if (layout == source.grid().layout && destination.size() == source.grid().size) {
    return convert(source.pixels(), destination,
                   source.crew().next(share).lend().with(blit_options_of(options)));
  }
  const environment_grid result{layout, destination.size()};
  // In a coarse map, solid angle changes too much from one texel to the next for a tent. And a
  // float can sum only so many patches.
  const double step = (std::min)(0.02, 12 * source.grid().shortest_step());
  light_sums sums;
  PHASEBLIT_TRY(sums.allocate(
      result, static_cast<std::size_t>(std::ceil(result.shortest_step() / step)), options.memory));
  PHASEBLIT_TRY(sums.scatter(source, share));
  return sums.store(source.crew(), source.working(), destination, options);
}

inline status filter_cube(team& crew, const lamp_tree& tree, const ggx_filter& lobe,
                          const format& working, const image_view& cube,
                          const environment_options& options) {
  light_sums sums;
  PHASEBLIT_TRY(sums.allocate({environment_layout::cube, cube.size()},
                              lobe.fineness_for(cube.width()), options.memory));
  PHASEBLIT_TRY(lobe.run(crew, tree, sums, options));
  return sums.store(crew, working, cube, options);
}

inline std::array<double, 9> harmonics_at(double x, double y, double z) {
  return {0.28209479177,
          0.48860251190 * y,
          0.48860251190 * z,
          0.48860251190 * x,
          1.09254843059 * x * y,
          1.09254843059 * y * z,
          0.31539156525 * (3 * z * z - 1),
          1.09254843059 * x * z,
          0.54627421530 * (x * x - y * y)};
}

/// For each harmonic, the integral of its product with each channel.
using harmonic_sums = std::array<std::array<double, 4>, 9>;

inline result<harmonic_sums> project_onto_harmonics(patch_reader& reader, double share) {
  harmonic_sums sums{};
  // Every patch adds to the same sums.
  PHASEBLIT_TRY(reader.for_each_patch(
      share, 0.02, pi, texel_shape::flat,
      [&](const sphere_patch& patch, const working_pixel& light) {
        const auto wide = [](float value) { return static_cast<double>(value); };
        const std::array<double, 9> basis =
            harmonics_at(wide(patch.centre.x), wide(patch.centre.y), wide(patch.centre.z));
        for (std::size_t i = 0; i < basis.size(); ++i) {
          for (std::size_t c = 0; c < 4; ++c) {
            sums[i][c] += basis[i] * wide(light[c] * patch.solid_angle);
          }
        }
      }));
  return sums;
}

/// Straight alpha weighs the light, which each direction then divides by its own total alpha. That
/// is not linear, so the irradiance itself is made and projected.
inline result<harmonic_sums> project_irradiance(team& crew, const environment_view& source,
                                                const environment_options& options) {
  const auto plain = crew.rest().lend().with<environment_options>();
  result<image> cube = make_uninitialised_image(
      {{32, 32, 6}, {sample_type::f32, source.pixels.format().order}}, options.memory);
  PHASEBLIT_TRY(cube.status());
  const image_view view = cube->view();
  PHASEBLIT_TRY(make_irradiance(
      source, {view.data(), view.size(), view.format().with(alpha_mode::straight)}, plain));
  patch_reader reader;
  PHASEBLIT_TRY(reader.open(crew.next(0), {view, environment_layout::cube}, plain));
  return project_onto_harmonics(reader, 0);
}

} // namespace detail

PHASEBLIT_API status resample_environment(const environment_view& source,
                                          const image_view& destination, environment_layout layout,
                                          const environment_options& options) {
  using namespace detail;
  team crew{options};
  patch_reader reader;
  PHASEBLIT_TRY(check_source_and_destination(source.pixels, destination));
  PHASEBLIT_TRY(open_environment(crew, source, destination.shape(), options, reader));
  PHASEBLIT_TRY(environment_grid{layout, destination.size()}.validate(false));
  return resample_patches(reader, 1, destination, layout, options);
}

PHASEBLIT_API result<owned_texture> prefilter_environment(const environment_view& source,
                                                          const prefiltered_shape& shape,
                                                          const environment_options& options) {
  using namespace detail;
  const extent base{shape.size, shape.size, 6};
  team crew{options};
  patch_reader reader;
  PHASEBLIT_TRY(open_environment(crew, source, {base, shape.format}, options, reader));
  const mip_options cubes{.slices = slice_kind::cube};
  const std::size_t most = mip_count(base, cubes);
  const std::size_t levels =
      shape.levels != 0 ? shape.levels : (std::max<std::size_t>)(most, 4) - 3;
  PHASEBLIT_REQUIRE(levels <= most, "there are more levels than a cube of that size has");
  texture_view sizes{slice_kind::cube};
  for (std::size_t i = 0; i < levels; ++i) {
    sizes.add({nullptr, mip_extent(base, i, cubes), shape.format});
  }
  result<owned_texture> made = make_texture(sizes, shape.format, options.memory);
  PHASEBLIT_TRY(made.status());
  PHASEBLIT_TRY(resample_patches(reader, 0.2, made->level(0), environment_layout::cube, options));
  const auto lobe_of = [&](std::size_t level) {
    return ggx_filter{to_double(level) / to_double(levels - 1)};
  };
  lamp_tree tree;
  PHASEBLIT_TRY(levels > 1 ? tree.build(reader, 0.2, lobe_of(1).width(), options.memory)
                           : status{});
  for (std::size_t i = 1; i < levels; ++i) {
    // Each level takes about a quarter as long as the one before.
    crew.next(std::ldexp(1.8, -2 * static_cast<int>(i)));
    PHASEBLIT_TRY(filter_cube(crew, tree, lobe_of(i), reader.working(), made->level(i), options));
  }
  return made;
}

PHASEBLIT_API status make_irradiance(const environment_view& source, const image_view& cube,
                                     const environment_options& options) {
  using namespace detail;
  team crew{options};
  patch_reader reader;
  PHASEBLIT_TRY(check_source_and_destination(source.pixels, cube));
  PHASEBLIT_TRY(open_environment(crew, source, cube.shape(), options, reader));
  PHASEBLIT_TRY(environment_grid{environment_layout::cube, cube.size()}.validate(false));
  // At a roughness of 1, GGX weighs by the cosine alone.
  const ggx_filter cosine{1};
  lamp_tree tree;
  PHASEBLIT_TRY(tree.build(reader, 0.7, cosine.width(), options.memory));
  return filter_cube(crew.rest(), tree, cosine, reader.working(), cube, options);
}

PHASEBLIT_API colour spherical_harmonics::at(double x, double y, double z) const {
  const std::array<double, 9> basis = detail::harmonics_at(x, y, z);
  colour sum{0, 0, 0, 1};
  for (std::size_t i = 0; i < basis.size(); ++i) {
    for (std::size_t c = 0; c < 3; ++c) {
      sum.*detail::colour_channels[c] += static_cast<float>(basis[i]) * coefficients[i][c];
    }
  }
  return sum;
}

PHASEBLIT_API result<spherical_harmonics> make_harmonics(const environment_view& source,
                                                         const environment_options& options) {
  using namespace detail;
  const format rgb{sample_type::f32, channel_order::rgb};
  team crew{options};
  patch_reader reader;
  PHASEBLIT_TRY(open_environment(crew, source, {{9, 1}, rgb}, options, reader));
  harmonic_sums sums{};
  PHASEBLIT_TRY(assign(sums, project_onto_harmonics(reader, 0.7)));
  // What the clamped cosine does to each degree (Ramamoorthi and Hanrahan, 2001).
  std::array<double, 9> gains{1, 2.0 / 3, 2.0 / 3, 2.0 / 3, 0.25, 0.25, 0.25, 0.25, 0.25};
  const double opaque = 1 / harmonics_at(0, 0, 1)[0];
  if (alpha_of(source.pixels.format()) == alpha_mode::straight &&
      sums[0][channel_for(reader.working().order, 'a')] < 0.9995 * opaque) {
    PHASEBLIT_TRY(
        assign(sums, project_irradiance(crew, {reader.pixels(), source.layout}, options)));
    gains.fill(1);
  }
  spherical_harmonics made;
  for (std::size_t c = 0; c < 3; ++c) {
    const std::size_t from = channel_for(reader.working().order, pick(options.swizzle, "rgb"[c]));
    made.coefficients[0][c] = from == one_channel ? static_cast<float>(opaque) : 0;
    for (std::size_t i = 0; i < gains.size() && from < zero_channel; ++i) {
      made.coefficients[i][c] = static_cast<float>(sums[i][from] * gains[i]);
    }
  }
  return made;
}

PHASEBLIT_API result<image> cube_from_cross(const const_image_view& cross,
                                            const allocator& memory) {
  using namespace detail;
  PHASEBLIT_TRY(check_view(cross, source_role));
  const bool is_wide = cross.width() > cross.height();
  const std::size_t side = (std::min)(cross.width(), cross.height()) / 3;
  PHASEBLIT_REQUIRE(
      cross.size() == (is_wide ? extent{4 * side, 3 * side} : extent{3 * side, 4 * side}),
      status_code::invalid_extent, "the cross is not four square faces by three, or three by four");
  PHASEBLIT_REQUIRE(side % cross.format().block_side() == 0, status_code::invalid_extent,
                    "the faces of the cross are not whole compressed blocks");
  result<image> cube =
      make_uninitialised_image({{side, side, 6}, uncompressed(cross.format())}, memory);
  PHASEBLIT_TRY(cube.status());
  using cell = std::array<std::size_t, 2>;
  const std::array<cell, 6> cells{
      {{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, is_wide ? cell{3, 1} : cell{1, 3}}};
  for (std::size_t face = 0; face < 6; ++face) {
    image_view to = cube->view().slice(face);
    if (face == 5 && !is_wide) {
      to = {to.at(side - 1, side - 1),
            to.size(),
            to.format(),
            {-to.pixel_stride(), -to.row_stride()}};
    }
    PHASEBLIT_TRY(convert(cross.sub({cells[face][0] * side, cells[face][1] * side, side, side}), to,
                          {.memory = memory}));
  }
  return cube;
}

} // namespace phaseblit
