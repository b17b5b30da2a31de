#include "every_call.hpp"

#include <phaseblit/texture/compress.hpp>
#include <phaseblit/video.hpp>

namespace {

namespace formats = pb::formats;
using made_bytes = pb::result<std::vector<std::byte>>;
using way = const way_of_running&;

template <class Levels>
made_bytes bytes_in(const pb::result<Levels>& made) {
  if (!made) {
    return made.status();
  }
  std::vector<std::byte> all;
  for (std::size_t i = 0; made->level(i).data() != nullptr; ++i) {
    const auto* first = made->level(i).at(0);
    all.insert(all.end(), first, first + pb::detail::packed_size(made->level(i).shape()));
  }
  return all;
}

/// `call(destination, way)` fills an image of that shape.
template <class Call>
library_call filling(const char* name, const pb::image_shape& shape, const Call& call) {
  return {name, [=](way how) -> made_bytes {
            test_image made{shape.size, shape.format};
            const pb::status outcome = call(made.view(), how);
            return outcome ? made_bytes{made.bytes} : outcome;
          }};
}

library_call chain(const char* name, const test_image& source,
                   const pb::mip_options& options = {}) {
  return {name,
          [=](way how) { return bytes_in(pb::make_mipmaps(source.view(), how.in(options))); }};
}

std::vector<library_call> blits(const test_image& colour) {
  using view = const pb::image_view&;
  const pb::image_shape to{{333, 217}, colour.format};
  const pb::image_shape same = colour.view().shape();
  const pb::const_image_view corner = colour.view().sub({0, 0, 128, 96});
  return {
      filling("blit", to,
              [&](view made, way how) {
                return pb::blit(colour.view(), made, how.in(pb::blit_options{}));
              }),
      filling(
          "blit with a border", {to.size, formats::rgba8},
          [&](view made, way how) {
            const pb::const_image_view plain{colour.view().data(), colour.size, independent_rgba8};
            return pb::blit(
                plain, made,
                how.in(pb::blit_options{.edge = pb::edge_mode::border, .border = {0.3F, 0, 0, 1}}));
          }),
      filling("convert", same,
              [&](view made, way how) {
                return pb::convert(colour.view(), made, how.in(pb::blit_options{}));
              }),
      filling("pack", {to.size, independent_rgba8},
              [&](view made, way how) {
                return pb::pack_channels(
                    {{{colour.view(), pb::channel::g}, {colour.view(), pb::channel::a}, {}, {}}},
                    made, how.in(pb::blit_options{}));
              }),
      filling("warp", {{120, 90}, colour.format},
              [&](view made, way how) {
                return pb::warp(colour.view(), made, pb::transform::scaling(0.02, 0.03), pb::tent{},
                                how.in(pb::warp_options{}));
              }),
      filling("normals", {corner.size(), formats::rgb8},
              [=](view made, way how) {
                return pb::height_to_normal_map(corner, made, pb::b_spline{},
                                                how.in(pb::slope_options{}));
              }),
      filling("temporal", {corner.size(), formats::rgba16f},
              [=](view made, way how) {
                return pb::accumulate_frame({.samples = corner}, corner, made, pb::tent{},
                                            how.in(pb::temporal_options{}));
              }),
      {"compress", [=](way how) {
         return bytes_in(pb::compress_texture(
             pb::texture_view{corner}, formats::bc1_srgb,
             how.in(pb::compress_options{.effort = pb::compression_effort::fast})));
       }}};
}

/// A frame's bytes are those of an image that is half as high again.
std::vector<library_call> frames_and_planes(const test_image& colour) {
  using view = const pb::image_view&;
  const pb::const_frame_view frame{colour.view().data(), {640, 360}, formats::nv12};
  const pb::image_shape bytes{{400, 450}, formats::r8};
  return {filling("from a frame", {{333, 217}, colour.format},
                  [=](view made, way how) {
                    return pb::blit(frame, made, how.in(pb::blit_options{}));
                  }),
          filling("to a frame", bytes,
                  [&](view made, way how) {
                    return pb::blit(colour.view(),
                                    pb::frame_view{made.data(), {400, 300}, formats::nv12},
                                    how.in(pb::blit_options{}));
                  }),
          filling("between frames", bytes,
                  [=](view made, way how) {
                    return pb::blit(frame, pb::frame_view{made.data(), {400, 300}, formats::i420},
                                    how.in(pb::blit_options{}));
                  }),
          filling("planes", bytes, [&](view made, way how) {
            return pb::blit({colour.view().data(), {640, 360}, formats::rgb8, {.channel = 230'400}},
                            {made.data(), {400, 150}, formats::rgb8, {.channel = 60'000}},
                            how.in(pb::blit_options{}));
          })};
}

std::vector<library_call> textures(const test_image& colour) {
  static constexpr std::array<pb::rect, 2> parts{{{0, 0, 300, 512}, {300, 0, 340, 200}}};
  return {
      chain("chain", colour),
      chain("chain with coverage", colour, {.alpha_coverage = 0.6F}),
      chain("chain that repeats", make_noise({640, 512}, formats::rgba16f, 2),
            {.edge = pb::edge_mode::repeat}),
      chain("array", make_noise({64, 48, 24}, colour.format, 3),
            {.alpha_coverage = 0.6F, .slices = pb::slice_kind::array}),
      chain("cube", make_noise({96, 96, 6}, colour.format, 4), {.slices = pb::slice_kind::cube}),
      chain("volume", make_noise({50, 40, 30}, formats::r16, 5)),
      {"atlas",
       [&](way how) {
         return bytes_in(pb::make_atlas_mipmaps(colour.view(), parts, pb::tent{},
                                                how.in(pb::mip_options{.max_levels = 3})));
       }},
      {"pages", [&](way how) -> made_bytes {
         const auto made = pb::make_pages(colour.view(), pb::tent{}, {}, how.in(pb::mip_options{}));
         return made ? made_bytes{copy_of(made->pages()).bytes} : made.status();
       }}};
}

/// Light is added to sums that threads share, in bands that must not touch.
std::vector<library_call> environments() {
  using enum pb::environment_layout;
  std::vector<library_call> calls;
  for (const auto& [layout, size] : {std::pair{equirectangular, pb::extent{256, 128}},
                                     {cube, {72, 72, 6}},
                                     {octahedral, {200, 200}}}) {
    const test_image sky = make_noise(size, formats::rgb32f, 6);
    calls.push_back(filling("environment", {{64, 64, 6}, sky.format},
                            [sky, from = layout](const pb::image_view& made, way how) {
                              return pb::resample_environment({sky.view(), from}, made, cube,
                                                              how.in(pb::environment_options{}));
                            }));
  }
  calls.push_back({"prefiltered", [sky = make_noise({256, 128}, formats::rgb32f, 7)](way how) {
                     return bytes_in(pb::prefilter_environment({sky.view(), equirectangular},
                                                               {16, 2},
                                                               how.in(pb::environment_options{})));
                   }});
  return calls;
}

} // namespace

std::vector<library_call> every_call() {
  // Its upper half is opaque.
  static const test_image colour = [] {
    test_image made = make_noise({1024, 520}, formats::rgba8_srgb, 1);
    for (std::size_t i = 3; i < made.bytes.size() / 2; i += 4) {
      made.bytes[i] = std::byte{255};
    }
    return made;
  }();
  std::vector<library_call> calls = blits(colour);
  for (const std::vector<library_call>& more :
       {frames_and_planes(colour), textures(colour), environments()}) {
    calls.insert(calls.end(), more.begin(), more.end());
  }
  return calls;
}
