// Opaque and wholly clear parts of an image, which a pipeline of their own filters.
#include "support/images.hpp"

#include <algorithm>

namespace {

enum class cover { opaque, clear, half, hole, speck };

/// Noise, with alpha that is even nearly everywhere.
test_image make_covered(pb::extent size, pb::format format, cover kind, dice& random) {
  test_image image = make_noise(size, format, static_cast<unsigned>(random.between(0, 9999)),
                                random.one_in(2) ? noise::uniform : noise::black_and_white);
  const std::size_t x0 = random.between(0, size.width - 1);
  const std::size_t y0 = random.between(size.height / 2, size.height - 1);
  for (std::size_t y = 0; y < size.height; ++y) {
    for (std::size_t x = 0; x < size.width; ++x) {
      const bool is_spot = x == x0 && y == y0;
      const std::array is_opaque{true, false, x + y < x0 + y0, !is_spot, is_spot};
      image.bytes[4 * (y * size.width + x) + 3] =
          is_opaque[static_cast<std::size_t>(kind)] ? std::byte{255} : std::byte{0};
    }
  }
  return image;
}

/// The same pixels, five bytes apart.
test_image resized_from_strides(const test_image& source, const pb::blit_plan& plan,
                                test_image made) {
  std::vector<std::byte> spaced(source.bytes.size() / 4 * 5);
  for (std::size_t i = 0; i < source.bytes.size(); ++i) {
    spaced[i / 4 * 5 + i % 4] = source.bytes[i];
  }
  require_ok(plan.run({spaced.data(), source.size, source.format, {.pixel = 5}}, made.view()));
  return made;
}

} // namespace

TEST_CASE("even alpha meets the contract, and regions and threads change no byte", "[even_alpha]") {
  namespace f = pb::formats;
  using mode = pb::alpha_mode;
  const std::array formats{f::rgba8_srgb,
                           f::rgba8_srgb,
                           f::rgba8,
                           f::bgra8_srgb,
                           f::rgba8_srgb.with(mode::premultiplied),
                           f::rgba8_srgb.with(mode::independent)};
  const std::array<std::array<pb::extent, 2>, 5> sizes{{{{{560, 140}, {280, 70}}},
                                                        {{{120, 600}, {60, 300}}},
                                                        {{{390, 180}, {163, 75}}},
                                                        {{{200, 100}, {400, 170}}},
                                                        {{{900, 90}, {150, 17}}}}};
  for (unsigned seed = 0; seed < 60; ++seed) {
    dice random{seed};
    const auto [from, to] = sizes[seed % sizes.size()];
    const pb::format format = random.pick(formats);
    const pb::image_shape shape{to, random.one_in(3) ? random_format(random) : format};
    const test_image source = make_covered(from, format, static_cast<cover>(seed / 5 % 5), random);
    const bool is_radial = seed % 12 == 11;
    const std::string name =
        is_radial ? "mitchell" : random.pick(std::array{"box", "tent", "mitchell", "lanczos"});
    const pb::any_kernel k = *pb::find_kernel(name);
    const pb::filter with = is_radial ? pb::radial(k) : pb::filter{k};
    pb::blit_options options{.edge = {random.pick(all_edges), random.pick(all_edges)}};
    INFO(describe({from, format}) << " to " << describe(shape) << " by " << name << ", seed "
                                  << seed);
    const reference::picture exact =
        reference::resample(reference::decode(source.view()), to,
                            {.resample = reference::kernel_named(name), .radial = is_radial},
                            {options.edge, options.border});
    const bool is_same_at_each_level = !is_radial && !engine_has_fast_math &&
                                       shape.format.sample == pb::sample_type::u8 &&
                                       shape.format.transfer == pb::transfer_curve::linear;
    test_image first{to, shape.format};
    for (const pb::simd_level level : simd_levels()) {
      INFO(pb::name_of(level));
      options.simd = level;
      options.threads = 1;
      const auto plan = pb::make_plan({from, format}, shape, with, options);
      test_image made{to, shape.format};
      require_ok(plan->run(source.view(), made.view()));
      check_contract(made.view(), exact, 1, is_radial);
      first = level == simd_levels().front() || !is_same_at_each_level ? made : first;
      check_same_bytes(made, first);

      test_image in_parts{to, shape.format};
      const std::size_t x = random.between(1, to.width - 1);
      const std::size_t y = random.between(1, to.height - 1);
      for (const pb::rect part : {pb::rect{0, 0, x, y}, pb::rect{x, 0, to.width - x, y},
                                  pb::rect{0, y, to.width, to.height - y}}) {
        require_ok(plan->run(source.view(), in_parts.view(), {part}));
      }
      check_same_bytes(in_parts, made);
      options.threads = 3;
      check_same_bytes(resized_from_strides(source,
                                            *pb::make_plan({from, format}, shape, with, options),
                                            {to, shape.format}),
                       made);
    }
  }
}

TEST_CASE("one clear pixel is seen from each cell whose filter reaches it", "[even_alpha]") {
  // Halving by the tent weighs 1 3 3 1. The cells meet at output (128, 64), and edges wrap round.
  for (const std::size_t x : {0U, 254U, 255U, 256U, 257U, 511U}) {
    for (const std::size_t y : {0U, 127U, 128U, 383U, 384U, 639U}) {
      INFO(x << ", " << y);
      test_image source = make_flat({512, 640}, pb::formats::rgba8_srgb, {10, 100, 200, 255});
      source.bytes[4 * (y * 512 + x) + 3] = std::byte{0};
      const test_image made =
          resized(source, {256, 320}, pb::tent{}, {.edge = pb::edge_mode::repeat});
      int lost = 0;
      for (std::size_t at = 3; at < made.bytes.size(); at += 4) {
        lost += 255 - std::to_integer<int>(made.bytes[at]);
      }
      // 255 times 9, 3, 3 and 1 sixty-fourths, each rounded.
      CHECK(lost == 36 + 12 + 12 + 4);
    }
  }
}

TEST_CASE("a large image with alpha has loops for its opaque parts", "[even_alpha]") {
  const pb::simd_level level = light_level();
  const auto engine_of = [&](pb::format format, pb::extent to) {
    return std::string{
        pb::make_plan({{600, 400}, format}, {to, format}, pb::lanczos{}, {.simd = level})
            ->engine()};
  };
  CHECK(engine_of(pb::formats::rgba8, {300, 200}) == engine_of(independent_rgba8, {300, 200}));
  if (level != pb::simd_level::scalar) {
    CHECK(engine_of(pb::formats::rgba8_srgb, {300, 200}) == "light_halving");
    CHECK(engine_of(pb::formats::rgba8_srgb, {250, 170}) == "light+dots");
  }
}
