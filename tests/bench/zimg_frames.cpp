// Frames beside zimg, which has its own reading of the matrices, ranges and sitings.
#include "reference/frames.hpp"
#include "speed/peers/zimg_graph.hpp"
#include "support/images.hpp"

namespace {

/// Aligned as zimg needs, with room for any of the planes here.
pb::image make_room() { return expect(pb::make_image({384, 3 * 48}, pb::formats::r32f)); }

pb::image_view as_planes(pb::image& room, pb::extent size) {
  return {room.view().data(),
          size,
          pb::formats::rgb32f,
          {.channel = static_cast<std::ptrdiff_t>(4 * size.width * size.height)}};
}

pb::frame_format random_planar_format(dice& random) {
  return {random.pick(std::array{pb::frame_layout::planar420, pb::frame_layout::planar420,
                                 pb::frame_layout::planar422, pb::frame_layout::planar444}),
          random.pick(std::array{8, 10, 12}), static_cast<pb::ycbcr_matrix>(random.between(0, 2)),
          static_cast<pb::ycbcr_range>(random.between(0, 1)),
          static_cast<pb::chroma_siting>(random.between(0, 2))};
}

zimg_planes planes_of(pb::image& room, const pb::frame_shape& shape) {
  return {room.view().data(), shape.size,
          shape.format.bits > 8 ? pb::sample_type::u16 : pb::sample_type::u8, shape.format};
}

} // namespace

TEST_CASE("frames agree with zimg's, coming, going and resized") {
  // That is zimg's edge.
  const pb::blit_options mirrored{.edge = pb::edge_mode::mirror};
  for (unsigned seed = 0; seed < 60; ++seed) {
    INFO("seed " << seed);
    dice random{seed};
    const pb::frame_shape shape{{384, 48}, random_planar_format(random)};
    const pb::extent size = random.one_in(2) ? shape.size : pb::extent{256, 36};
    pb::image colours = make_room();
    pb::image frame = make_room();
    pb::image ours = make_room();
    pb::image theirs = make_room();
    const auto view_of = [](pb::image& room, const pb::frame_shape& made) {
      return pb::frame_view{room.view().data(), made.size, made.format};
    };
    const auto codes_of = [](pb::image& room, const pb::frame_shape& made) {
      return reference::unpack(made, room.view().data());
    };

    // Chroma is subsampled with a clamped edge. The two edges agree where the rim is flat.
    require_ok(pb::blit(make_flat(1, pb::formats::rgb32f, {0.5, 0.25, 0.75}).view(),
                        as_planes(colours, shape.size)));
    require_ok(
        pb::convert(make_noise({368, 32}, pb::formats::rgb32f, seed).view(),
                    as_planes(colours, shape.size).sub({8, 8, 368, 32}),
                    {.colour_map = pb::colour_map::normalising({-0.5F, -0.5F, -0.5F}, {2, 2, 2})}));
    require_ok(pb::blit(as_planes(colours, shape.size), view_of(ours, shape), pb::catmull_rom{}));
    zimg_conversion({colours.view().data(), shape.size, pb::sample_type::f32},
                    planes_of(frame, shape))();
    CHECK(reference::worst_difference(codes_of(ours, shape), codes_of(frame, shape)) <= 1);

    require_ok(pb::blit(view_of(frame, shape), as_planes(ours, size), mirrored));
    zimg_conversion(planes_of(frame, shape), {theirs.view().data(), size, pb::sample_type::f32})();
    const auto floats_of = [&](pb::image& room) {
      return samples_of({room.view().data(), {size.width, 3 * size.height}, pb::formats::r32f});
    };
    // zimg rounds a frame of words to its own codes as it resizes it.
    const bool is_rounded = size != shape.size && shape.format.bits > 8;
    check_near(floats_of(ours), floats_of(theirs),
               is_rounded ? 4.0 / (1 << shape.format.bits) : 2e-4);

    const pb::frame_shape smaller{{256, 36}, shape.format};
    require_ok(pb::blit(view_of(frame, shape), view_of(ours, smaller), mirrored));
    zimg_conversion(planes_of(frame, shape), planes_of(theirs, smaller))();
    CHECK(reference::worst_difference(codes_of(ours, smaller), codes_of(theirs, smaller)) <= 1);
  }
}
