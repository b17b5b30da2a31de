// Packing channels, widening roughness, and assembling chains.
#pragma once

#include "../../blit/blit.hpp"
#include "../../blit/convert.hpp"
#include "../../image/image.hpp"
#include "../../texture/materials.hpp"
#include "mipmaps_impl.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit {
namespace detail {

inline constexpr format four_floats_of_data{sample_type::f32, channel_order::rgba};

/// The same bytes, with no curve, and with alpha as a channel like any other.
template <any_void Void>
basic_image_view<Void> as_plain_data(const basic_image_view<Void>& view) {
  return {view.data(), view.size(),
          view.format().with(transfer_curve::linear).with(alpha_mode::independent), view.steps()};
}

/// Of a packed image of `four_floats_of_data`.
inline std::span<colour> colours_in(image& floats) {
  const extent size = floats.view().size();
  return {static_cast<colour*>(floats.view().data()), size.width * size.height * size.depth};
}

/// Replaces `means` by its own means at `size`, unless that is no smaller. Returns whether it did.
inline result<bool> shrink_means(image& means, extent size, const filter& with,
                                 const mip_options& options) {
  const extent from = means.view().size();
  if (size.width >= from.width && size.height >= from.height && size.depth >= from.depth) {
    return false;
  }
  result<image> smaller = make_uninitialised_image({size, four_floats_of_data}, options.memory);
  PHASEBLIT_TRY(smaller.status());
  const blit_options each = execution{options}.with({.edge = options.edge, .border = {0, 0, 1, 1}});
  PHASEBLIT_TRY(
      resample_once(means.view(), smaller->view(), with, {.slices = options.slices}, each));
  means = *std::move(smaller);
  return true;
}

inline result<image> unit_normals_of(const const_image_view& normals, const mip_options& options) {
  const vector_encoding encoding = options.normal_map.value_or(normal_map_options{}).encoding;
  result<image> made =
      make_uninitialised_image({normals.size(), four_floats_of_data}, options.memory);
  PHASEBLIT_TRY(made.status());
  PHASEBLIT_TRY(resample_once(normals, made->view(), nearest{},
                              {.normal_map = {{encoding}}, .skip_non_finite = false},
                              execution{options}.with()));
  for (colour& each :
       encoding == vector_encoding::biased ? colours_in(*made) : std::span<colour>{}) {
    each = {2 * each.r - 1, 2 * each.g - 1, 2 * each.b - 1, 1};
  }
  return made;
}

inline status widen_level(const image_view& level, const image_view& widened, channel roughness,
                          image& means, const execution& how) {
  result<image> values = make_uninitialised_image({level.size(), four_floats_of_data}, how.memory);
  PHASEBLIT_TRY(values.status());
  PHASEBLIT_TRY(convert(as_plain_data(level), values->view(), how.with()));
  const colour* mean = colours_in(means).data();
  for (colour& each : colours_in(*values)) {
    float& value = each.*colour_channels[index_of(roughness)];
    value = scalar::widened({value}, scalar::length_of({mean->r}, {mean->g}, {mean->b})).v;
    ++mean;
  }
  return convert(values->view(), as_plain_data(widened), how.with());
}

/// If `with` is null, each source has its default filter.
inline status pack_with(const std::array<packed_channel, 4>& sources, const image_view& destination,
                        const filter* with, const blit_options& options) {
  PHASEBLIT_TRY(check_view(destination, destination_role));
  result<image> packed =
      make_uninitialised_image({destination.size(), four_floats_of_data}, options.memory);
  PHASEBLIT_TRY(packed.status());
  PHASEBLIT_TRY(execution{options}.validate());
  team crew{options};
  for (std::size_t c = 0; c < sources.size(); ++c) {
    const packed_channel& from = sources[c];
    if (from.image.data() == nullptr) {
      PHASEBLIT_REQUIRE(is_finite(from.constant), "a channel's constant is not finite");
      for (colour& each : colours_in(*packed)) {
        each.*colour_channels[c] = from.constant;
      }
      continue;
    }
    PHASEBLIT_REQUIRE(
        from.which >= channel::r && from.which <= channel::a &&
            channel_for(from.image.format().order, "rgba"[index_of(from.which)]) < zero_channel,
        status_code::invalid_format, "a source lacks the channel that is to be packed");
    blit_options each = crew.next(0.2).lend().with(options);
    each.source.reset();
    each.colour_map.reset();
    each.swizzle = {.r = from.which};
    const image_view plane{packed->view().at(0) + c * sizeof(float),
                           destination.size(),
                           {sample_type::f32, channel_order::r},
                           packed->view().steps()};
    const filter resizing =
        with != nullptr ? *with : default_blit_filter(from.image.format(), false);
    PHASEBLIT_TRY(blit(as_plain_data(from.image), plane,
                       from.image.size() == plane.size() ? filter{nearest{}} : resizing, each));
  }
  return convert(
      packed->view(), as_plain_data(destination),
      crew.rest().lend().with({.dither = options.dither, .colour_map = options.colour_map}));
}

} // namespace detail

PHASEBLIT_API status pack_channels(const std::array<packed_channel, 4>& sources,
                                   const image_view& destination, const filter& with,
                                   const blit_options& options) {
  return detail::pack_with(sources, destination, &with, options);
}

PHASEBLIT_API status pack_channels(const std::array<packed_channel, 4>& sources,
                                   const image_view& destination, const blit_options& options) {
  return detail::pack_with(sources, destination, nullptr, options);
}

PHASEBLIT_API status widen_roughness(mip_chain& chain, channel roughness,
                                     const const_image_view& normals, const filter& with,
                                     const mip_options& options) {
  using namespace detail;
  PHASEBLIT_TRY(check_view(chain.level(0), destination_role));
  PHASEBLIT_TRY(check_view(normals, source_role));
  const format f = chain.level(0).format();
  PHASEBLIT_REQUIRE(roughness >= channel::r && roughness <= channel::a &&
                        channel_for(f.order, "rgba"[index_of(roughness)]) < zero_channel,
                    status_code::invalid_format,
                    "the chain lacks the channel that is to hold roughness");
  PHASEBLIT_REQUIRE(roughness == channel::a ? f.alpha != alpha_mode::premultiplied
                                            : f.transfer == transfer_curve::linear,
                    status_code::invalid_format,
                    "roughness is data, so its channel must be linear, and may weigh no other");
  PHASEBLIT_REQUIRE(normals.depth() == chain.level(0).depth(), status_code::shape_mismatch,
                    "the normals and the chain differ in depth");
  PHASEBLIT_TRY(execution{options}.validate());
  team crew{options};
  mip_options each = crew.next(0.5).lend().with(options);
  each.slices = chain.slices();
  result<image> means = unit_normals_of(normals, each);
  // The chain is changed only once nothing can fail.
  result<owned_texture> made = means ? make_texture(chain, f, options.memory) : means.status();
  PHASEBLIT_TRY(made.status());
  std::array<bool, texture_view::max_levels> is_widened{};
  for (std::size_t i = 0; i < chain.size(); ++i) {
    crew.next(std::ldexp(0.375, -2 * static_cast<int>(i)));
    PHASEBLIT_TRY(assign(is_widened[i], shrink_means(*means, chain.level(i).size(), with, each)));
    PHASEBLIT_TRY(is_widened[i]
                      ? widen_level(chain.level(i), made->level(i), roughness, *means, each)
                      : status{});
  }
  for (std::size_t i = 0; i < chain.size(); ++i) {
    if (is_widened[i]) {
      copy_runs(made->level(i), chain.level(i), 0, 0, {});
    }
  }
  return {};
}

PHASEBLIT_API result<owned_texture> assemble_mipmaps(std::span<const const_image_view> levels,
                                                     const filter& with,
                                                     const mip_options& options) {
  using namespace detail;
  PHASEBLIT_REQUIRE(!levels.empty(), "no level was given");
  PHASEBLIT_TRY(check_view(levels[0], source_role));
  const std::size_t count = mip_count(levels[0].size(), options);
  PHASEBLIT_REQUIRE(levels.size() <= count, status_code::shape_mismatch,
                    "more levels were given than the chain has");
  PHASEBLIT_TRY(execution{options}.validate());
  team crew{options};
  mip_options each = crew.lend().with(options);
  each.output = options.output.value_or(uncompressed(levels[0].format()));
  texture_view sizes{options.slices};
  for (std::size_t i = 0; i < count; ++i) {
    sizes.add({nullptr, mip_extent(levels[0].size(), i, options), *each.output});
    PHASEBLIT_REQUIRE(i >= levels.size() || levels[i].size() == sizes.level(i).size(),
                      status_code::shape_mismatch,
                      "a level's size is not half that of the one before it");
  }
  result<owned_texture> made = make_texture(sizes, *each.output, options.memory);
  PHASEBLIT_TRY(made.status());
  std::array<image_view, texture_view::max_levels> views;
  for (std::size_t i = 0; i < count; ++i) {
    views[i] = made->level(i);
  }
  for (std::size_t i = 0; i < levels.size(); ++i) {
    crew.next(std::ldexp(i + 1 < levels.size() ? 0.75 : 1, -2 * static_cast<int>(i)));
    each.max_levels = i + 1 < levels.size() ? 1 : count - i;
    const result<mip_plan> plan = make_mip_plan(levels[i].shape(), with, each);
    PHASEBLIT_TRY(plan ? plan->run(levels[i], {&views[i], each.max_levels}) : plan.status());
  }
  return made;
}

} // namespace phaseblit
