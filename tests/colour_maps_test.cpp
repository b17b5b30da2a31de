// What is done to light as it is stored: the caller's map, and the matching of white.
#include "support/images.hpp"

namespace {

/// With straight colour, and alpha where the format has it.
void map_texels(reference::picture& exact, const pb::colour_map& map, const pb::format& to) {
  const auto is = [](const pb::format& f, pb::alpha_mode mode) {
    return f.has_alpha() && f.alpha == mode;
  };
  const bool is_weighed =
      is(exact.format, pb::alpha_mode::straight) || is(to, pb::alpha_mode::premultiplied) ||
      (is(exact.format, pb::alpha_mode::premultiplied) && is(to, pb::alpha_mode::straight));
  for (reference::texel& each : exact.texels) {
    const reference::texel was = each;
    for (std::size_t c = 0; c < 3; ++c) {
      each[c] = double{map.offset[c]} * (is_weighed ? was[3] : 1);
      for (std::size_t other = 0; other < 3; ++other) {
        each[c] += double{map.matrix[c][other]} * was[other];
      }
    }
  }
}

pb::colour_map random_map(dice& random) {
  pb::colour_map map;
  const bool mixes = random.one_in(2);
  const bool offsets = random.one_in(2);
  for (std::size_t c = 0; c < 3; ++c) {
    for (std::size_t other = 0; other < 3; ++other) {
      map.matrix[c][other] = static_cast<float>(
          other == c ? 0.5 + random.unit() : (mixes ? 0.5 * random.unit() - 0.25 : 0));
    }
    map.offset[c] = offsets ? static_cast<float>(0.4 * random.unit() - 0.2) : 0;
  }
  return map;
}

} // namespace

TEST_CASE("a colour map applies to filtered light, between any formats", "[colour_maps]") {
  for (unsigned seed = 0; seed < 500; ++seed) {
    dice random{seed};
    const test_image source =
        make_noise({random.between(1, 70), random.between(1, 8)}, random_format(random), seed);
    const pb::image_shape shape{
        random.one_in(3) ? source.size : pb::extent{random.between(1, 70), random.between(1, 8)},
        random_format(random)};
    const std::string kernel = random.pick(std::array{"nearest", "box", "tent"});
    const pb::colour_map map = random_map(random);
    INFO("seed " << seed << ": " << describe(source.view().shape()) << " to " << describe(shape));
    reference::picture exact = reference::resample(reference::decode(source.view()), shape.size,
                                                   {reference::kernel_named(kernel)});
    map_texels(exact, map, shape.format);
    check_contract(resized(source, shape, *pb::find_kernel(kernel),
                           {.simd = random.pick(simd_levels()), .colour_map = map})
                       .view(),
                   exact, 2);
  }
}

TEST_CASE("a map comes after the swizzle and before the clamp", "[colour_maps]") {
  const test_image source{1, pb::formats::rgb32f, {0.25, 0.5, 1}};
  const pb::blit_options options{
      .clamp = pb::value_range{-1, 1.5F},
      .swizzle = {pb::channel::b, pb::channel::g, pb::channel::r},
      .colour_map = pb::colour_map::normalising({0.5F, 0.25F, 0.5F}, {0.25F, 0.5F, 2})};
  CHECK(resized(source, 1, pb::box{}, options).samples() == std::vector{1.5, 0.5, -0.125});
}

TEST_CASE("a chain maps each level once, and so do a warp and a resolve", "[colour_maps]") {
  const pb::colour_map twice = pb::colour_map::scaling(2);
  for (const pb::format& format : {pb::formats::rgba8, pb::formats::rgba16}) {
    const test_image source = make_flat({64, 64}, format, {10, 20, 30, 255});
    const auto check_mapped = [&](const pb::const_image_view& made) {
      check_same_bytes(copy_of(made), make_flat(made.size(), format, {20, 40, 60, 255}));
    };
    for (const pb::filter& with : {pb::filter{pb::box{}}, pb::filter{pb::tent{}}}) {
      const pb::mip_chain chain = mipmapped(source, with, {.colour_map = twice});
      for (std::size_t i = 0; i < chain.size(); ++i) {
        check_mapped(chain.level(i));
      }
    }
    test_image made{{32, 32}, format};
    require_ok(pb::warp(source.view(), made.view(), pb::transform::scaling(0.5, 0.5), pb::tent{},
                        {.edge = pb::edge_mode::clamp, .colour_map = twice}));
    check_mapped(made.view());
    require_ok(pb::resolve_multisampled(source.view().sub({0, 0, 32, 32}),
                                        std::array{pb::point{0.5, 0.5}}, made.view(),
                                        {.colour_map = twice}));
    check_mapped(made.view());
  }
}

TEST_CASE("a map that is not finite is refused", "[colour_maps]") {
  const test_image source{1, pb::formats::rgb8};
  test_image made = source;
  check_refused(
      pb::convert(source.view(), made.view(),
                  {.colour_map = pb::colour_map::scaling(std::numeric_limits<float>::infinity())}),
      code::invalid_option, "colour map");
}

TEST_CASE("reference white stays white between curves of high and of standard range",
          "[colour_maps]") {
  const auto coded = [](pb::transfer_curve curve) { return pb::formats::rgb16.with(curve); };
  // ITU-R BT.2408 puts it at 58% in PQ, and at 75% in HLG.
  const std::array<std::pair<pb::format, double>, 5> whites{
      {{coded(pb::transfer_curve::pq), 38055},
       {coded(pb::transfer_curve::hlg), 49151},
       {coded(pb::transfer_curve::bt709), 65535},
       {pb::formats::rgb16, 65535},
       {pb::formats::rgb8_srgb, 255}}};
  for (const auto& [from, given] : whites) {
    const test_image source = make_flat({8, 8}, from, {given, given, given});
    for (const auto& [to, expected] : whites) {
      const test_image wanted = make_flat(1, to, {expected, expected, expected});
      check_near(resized(source, wanted.view().shape(), pb::tent{}, {}).samples(), wanted.samples(),
                 expected * 2e-4);
      check_near(samples_of(mipmapped(source, pb::tent{}, {.output = to}).level(3)),
                 wanted.samples(), expected * 2e-4);
    }
  }
  const test_image floats = resized(make_flat(1, whites[0].first, {38055, 38055, 38055}),
                                    {1, pb::formats::r32f}, pb::box{}, {});
  check_near(floats.samples()[0], 0.0203, 1e-5);
}
