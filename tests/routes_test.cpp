// Blits that are sent another way than the plain one, each against the reference.
#include "support/images.hpp"

namespace {

/// At each level, and again in two regions on three threads.
void check_route(const test_image& source, const pb::image_shape& to, const std::string& name,
                 pb::blit_options options) {
  INFO(describe({source.size, source.format}) << " to " << describe(to) << " by " << name);
  const reference::picture decoded = reference::decode(source.view());
  const reference::picture exact =
      reference::resample(decoded, to.size, {.resample = reference::kernel_named(name)},
                          {options.edge, options.border, options.source});
  const pb::any_kernel k = *pb::find_kernel(name);
  const bool is_linear_bytes =
      to.format.sample == pb::sample_type::u8 && to.format.transfer == pb::transfer_curve::linear;
  const test_image first = resized(source, to, k, options);
  for (const pb::simd_level level : simd_levels()) {
    INFO(pb::name_of(level));
    options.simd = level;
    options.threads = 1;
    const test_image whole = resized(source, to, k, options);
    check_contract(whole.view(), exact, std::max(reference::largest_value(decoded), 1.0));
    if (is_linear_bytes && !engine_has_fast_math) {
      check_same_bytes(whole, first);
    }
    options.threads = 3;
    const auto plan = pb::make_plan({source.size, source.format}, to, k, options);
    test_image parts{to.size, to.format};
    const std::size_t x = to.size.width / 3;
    const std::size_t y = to.size.height / 3;
    for (const pb::rect part : {pb::rect{0, 0, x, y}, pb::rect{x, 0, to.size.width - x, y},
                                pb::rect{0, y, to.size.width, to.size.height - y}}) {
      require_ok(plan->run(source.view(), parts.view(), {part}));
    }
    check_same_bytes(parts, whole);
  }
}

} // namespace

TEST_CASE("a border that bytes cannot hold is met only at the rim", "[routes]") {
  namespace f = pb::formats;
  for (unsigned seed = 0; seed < 12; ++seed) {
    dice random{seed};
    const pb::format format =
        std::array{f::r8, independent_rgba8, f::rgb8_srgb, f::rgba8}[seed % 4];
    pb::blit_options options{.edge = {pb::edge_mode::border, seed % 3 == 0 ? pb::edge_mode::repeat
                                                                           : pb::edge_mode::border},
                             .border = {0.3F, 0.2F, 0.1F, 0.7F}};
    if (seed >= 6) {
      options.source = pb::window{seed == 11 ? 400.0 : -20.5, 10, 300, 280};
    }
    check_route(make_noise({280, 240}, format, seed),
                {{random.between(60, 150), random.between(60, 150)}, format},
                random.pick(std::array{"box", "tent", "lanczos", "nearest"}), options);
  }
}

TEST_CASE("a thin strip is the same on its side", "[routes]") {
  for (unsigned seed = 0; seed < 24; ++seed) {
    dice random{seed};
    const test_image source =
        make_noise({random.between(1, 6), random.between(256, 400)}, random_format(random), seed);
    pb::blit_options options{.edge = {random.pick(all_edges), random.pick(all_edges)},
                             .border = {1, 0, 1, 1}};
    if (seed % 3 == 0) {
      options.source = pb::window{0.25, 20, 0.5, 200};
    }
    check_route(source, {{random.between(1, 6), random.between(256, 300)}, source.format},
                random.pick(std::array{"nearest", "tent", "lanczos"}), options);
  }
}

TEST_CASE("a window that goes round the source many times is folded onto it", "[routes]") {
  for (const pb::edge_mode edge : {pb::edge_mode::repeat, pb::edge_mode::mirror,
                                   pb::edge_mode::clamp, pb::edge_mode::border}) {
    const pb::blit_options options{
        .edge = edge, .border = {1, 0, 1, 1}, .source = pb::window{-301.5, -77, 707, 333}};
    check_route(make_noise({40, 30}, independent_rgba8, 1), {{90, 50}, independent_rgba8},
                "lanczos", options);
    check_route(make_noise({40, 30}, pb::formats::rgb8_srgb, 2), {{90, 50}, pb::formats::rgb8_srgb},
                "tent", options);
  }
}

TEST_CASE("slices that are not mixed are each filtered as an image is", "[routes]") {
  const test_image slices = make_noise({50, 40, 3}, pb::formats::rgba8_srgb, 1);
  const test_image made = resized(slices, {25, 20, 3}, pb::lanczos{});
  for (std::size_t z = 0; z < 3; ++z) {
    check_same_bytes(copy_of(made.view().slice(z)),
                     resized(copy_of(slices.view().slice(z)), {25, 20}, pb::lanczos{}));
  }
  // Mitchell blurs even at the same size.
  check_route(slices, {{25, 20, 3}, slices.format}, "mitchell", {});
}

TEST_CASE("a volume of several tiles is blended from a ring of slices", "[routes]") {
  namespace f = pb::formats;
  for (unsigned seed = 0; seed < 14; ++seed) {
    dice random{seed};
    const pb::format format = std::array{f::r8,  f::r8,     independent_rgba8, f::rgba8_srgb,
                                         f::r16, f::rgb32f, f::rgb8_srgb}[seed % 7];
    const pb::extent to = seed % 2 == 0 ? pb::extent{140, 3, random.between(3, 9)}
                                        : pb::extent{5, 100, random.between(3, 9)};
    const pb::blit_options options{
        .edge = {random.pick(all_edges), random.pick(all_edges), all_edges[seed % 6]},
        .border = {0.3F, 0.2F, 0.1F, 0.7F}};
    check_route(make_noise({2 * to.width + seed % 3, 2 * to.height, 8}, format, seed), {to, format},
                random.pick(std::array{"box", "mitchell", "lanczos"}), options);
  }
}

TEST_CASE("anti-ringing holds bytes within the ranges that it finds for floats", "[routes]") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    dice random{seed};
    const pb::format format =
        pb::formats::independent(pb::sample_type::u8, static_cast<std::uint16_t>(seed % 4 + 1));
    const std::size_t depth = seed % 3 == 0 ? 6 : 1;
    const test_image source = make_noise({150, 40, depth}, format, seed);
    const pb::extent to{random.between(20, 300), random.between(2, 50), (depth + 1) / 2};
    const pb::blit_options options{.edge = random.pick(all_edges), .anti_ringing = true};
    const test_image exact =
        resized(source, {to, format.with(pb::sample_type::f32)}, pb::lanczos{}, options);
    check_contract(resized(source, to, pb::lanczos{}, options).view(),
                   reference::decode(exact.view()), 1);
  }
}

TEST_CASE("picked codes move between channels unchanged", "[routes]") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    dice random{seed};
    pb::format from = random_format(random);
    from.sample = seed % 2 == 0 ? pb::sample_type::u8 : pb::sample_type::u16;
    pb::format to = from.with(random.pick(all_orders));
    to.alpha = random.pick(std::array{pb::alpha_mode::straight, pb::alpha_mode::independent,
                                      pb::alpha_mode::premultiplied});
    const test_image source = make_noise({seed % 10 == 0 ? 1100U : 37U, 4}, from, seed);
    check_route(source, {{seed % 3 == 0 ? source.size.width : 50, 7}, to}, "nearest", {});
  }
}

TEST_CASE("the box halves 16-bit codes to their rounded mean", "[routes]") {
  for (const pb::channel_order order : {pb::channel_order::r, pb::channel_order::rg,
                                        pb::channel_order::rgb, pb::channel_order::rgba}) {
    const pb::format format = pb::formats::rgb16.with(order).with(pb::alpha_mode::independent);
    for (const noise kind : {noise::uniform, noise::black_and_white}) {
      check_route(make_noise({300, 14}, format, 1, kind), {{150, 7}, format}, "box", {});
    }
  }
}
