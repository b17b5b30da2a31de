// The film, multisample resolves, and adaptive supersampling.
#include "support/images.hpp"

#include <cmath>
#include <numeric>
#include <thread>

namespace {

constexpr pb::format premultiplied = pb::formats::rgba32f.with(pb::alpha_mode::premultiplied);

pb::film film_of(pb::extent size, const pb::filter& with, const pb::film_options& options = {}) {
  pb::result<pb::film> made = pb::make_film(size, with, options);
  require_ok(made.status());
  return *std::move(made);
}

std::vector<double> resolved(const pb::film& film, pb::format format = premultiplied) {
  test_image made{{film.area().width, film.area().height}, format};
  require_ok(film.resolve(made.view()));
  return made.samples();
}

const pb::colour& colour_at(const pb::const_image_view& view, std::size_t x, std::size_t y,
                            std::size_t z = 0) {
  return *reinterpret_cast<const pb::colour*>(view.at(x, y, z));
}

/// `fine` has `side` by `side` samples for each pixel.
void add_grid(pb::film& film, const pb::const_image_view& fine, std::size_t side) {
  const pb::rect area = film.area();
  const auto place = [&](std::size_t i) {
    return (static_cast<double>(i) + 0.5) / static_cast<double>(side);
  };
  for (std::size_t y = area.y * side; y < (area.y + area.height) * side; ++y) {
    for (std::size_t x = area.x * side; x < (area.x + area.width) * side; ++x) {
      film.add({place(x), place(y)}, colour_at(fine, x, y));
    }
  }
}

std::vector<pb::filter> linear_filters() {
  return {pb::box{},
          pb::blackman_harris{},
          pb::lanczos{},
          pb::composite(pb::tent{}, pb::mitchell{}),
          pb::per_axis(pb::tent{}, pb::kaiser{}),
          pb::radial(pb::jinc_lanczos{}),
          pb::radial(pb::composite(pb::tent{}, pb::robidoux{}))};
}

} // namespace

TEST_CASE("a film fed a regular grid is the blit", "[film]") {
  const test_image fine = make_noise({39, 24}, pb::formats::rgba32f, 1);
  for (const pb::filter& with : linear_filters()) {
    const test_image expected =
        resized(fine, {{13, 8}, premultiplied}, with, {.edge = pb::edge_mode::renormalise});
    for (const pb::simd_level level : simd_levels()) {
      pb::film film = film_of({13, 8}, with, {.samples_per_side = 3, .simd = level});
      add_grid(film, fine.view(), 3);
      check_near(resolved(film), expected.samples(), 2e-5);
    }
  }
}

#ifndef __wasm__
TEST_CASE("tiles merged from several threads make the whole", "[film]") {
  const test_image fine = make_noise({60, 40}, pb::formats::rgba32f, 2);
  pb::film whole = film_of({30, 20}, pb::lanczos{});
  add_grid(whole, fine.view(), 2);
  pb::film merged = film_of({30, 20}, pb::lanczos{});
  std::vector<std::thread> threads;
  for (const pb::rect part : {pb::rect{0, 0, 11, 20}, pb::rect{11, 0, 19, 7},
                              pb::rect{11, 7, 1, 13}, pb::rect{12, 7, 18, 13}}) {
    threads.emplace_back([&, part] {
      pb::film tile = *merged.tile(part);
      add_grid(tile, fine.view(), 2);
      tile.add({NAN, 0}, {});
      static_cast<void>(merged.merge(tile));
    });
  }
  for (std::thread& thread : threads) {
    thread.join();
  }
  check_near(resolved(merged), resolved(whole), 1e-6);
  CHECK(merged.rejected() == 4);
  check_refused(merged.merge(whole), code::shape_mismatch, "tiles");
  check_refused(merged.tile({20, 0, 11, 1}).status(), code::invalid_extent, "outside");
  merged.clear();
  check_near(resolved(merged), std::vector(2400, 0.0), 0);
}
#endif

TEST_CASE("a film passes over bad samples, and survives weights that cancel", "[film]") {
  counting_allocator memory;
  pb::film film = film_of({5, 1}, pb::catmull_rom{}, {.memory = memory.get()});
  const std::size_t calls = memory.calls;
  // At the middle pixel, these weigh 9/16 and -1/16.
  film.add({3, 0.5}, {0.2F, 0, 0, 1});
  film.add({1, 0.5}, {0.8F, 0, 0, 1}, 9);
  film.add({1e30, -1e30}, {1, 1, 1, 1});
  for (const float bad : {NAN, HUGE_VALF, 3e38F}) {
    film.add({2.5, 0.5}, {0, bad, 0, 1});
    film.add({2.5, 0.5}, {}, -bad);
  }
  CHECK(film.rejected() == 6);
  CHECK(memory.calls == calls);
  check_near(resolved(film, pb::formats::r32f), std::vector(5, 0.5), 0.5);
  test_image wrong{{4, 1}, pb::formats::r8};
  check_refused(film.resolve(wrong.view()), code::shape_mismatch, "size");
  check_refused(pb::make_film({4, 4}, pb::maximum()).status(), code::invalid_kernel, "maximum");
  check_refused(pb::make_film({4, 4}, pb::dirac{}).status(), code::invalid_kernel, "no weight");
}

TEST_CASE("resolving a multisampled buffer is a film with the same samples", "[film]") {
  const std::size_t count = GENERATE(1U, 4U, 16U, 40U);
  std::vector<pb::point> positions(count);
  require_ok(pb::make_pattern(count == 40 ? pb::sample_pattern::halton : pb::sample_pattern::msaa,
                              positions));
  // A pixel's samples lie side by side.
  const test_image stored = make_noise({count, 70, count == 4 ? 19 : 7}, pb::formats::rgba32f, 3);
  const pb::strides steps = stored.view().steps();
  const pb::const_image_view samples{stored.bytes.data(),
                                     {70, stored.size.depth, count},
                                     stored.format,
                                     {steps.row, steps.slice, steps.pixel}};
  for (const pb::filter& with : linear_filters()) {
    pb::film film = film_of({70, samples.height()}, with, {.samples_per_side = std::sqrt(count)});
    for (std::size_t i = 0; i < 70 * samples.height() * count; ++i) {
      const std::size_t y = i / count / 70;
      const std::size_t x = i / count % 70;
      film.add({static_cast<double>(x) + positions[i % count].x,
                static_cast<double>(y) + positions[i % count].y},
               colour_at(samples, x, y, i % count));
    }
    test_image made{{70, samples.height()}, premultiplied};
    require_ok(pb::resolve_multisampled(samples, positions, made.view(), with, {.threads = 2}));
    check_near(made.samples(), resolved(film), 1e-5);
  }
  test_image out{{70, samples.height()}, pb::formats::r8};
  check_refused(pb::resolve_multisampled(samples, {}, out.view(), pb::tent{}), code::shape_mismatch,
                "one position");
  positions[0].x = -0.25;
  check_refused(pb::resolve_multisampled(samples, positions, out.view(), pb::tent{}),
                code::invalid_option, "between 0 and 1");
}

TEST_CASE("adaptive supersampling spends its samples on edges, and finds their coverage",
          "[film]") {
  const auto disc = [](pb::point p) {
    return pb::colour{std::hypot(p.x - 40.3, p.y - 20.6) < 17 ? 1.0F : 0.0F, 0, 0, 1};
  };
  for (const pb::filter& with : {pb::filter{pb::box{}}, pb::filter{pb::tent{}}}) {
    pb::film adaptive = film_of({80, 40}, with);
    pb::film full = film_of({80, 40}, with);
    const std::size_t calls = *pb::supersample(adaptive, disc);
    CHECK(*pb::supersample(full, disc, {.least_depth = 3}) > std::size_t{64} * 3200);
    CHECK(calls < std::size_t{4} * 3200);
    const std::vector<double> coverage = resolved(adaptive, pb::formats::r32f);
    check_near(coverage, resolved(full, pb::formats::r32f), 0.02);
    check_near(std::accumulate(coverage.begin(), coverage.end(), 0.0), 17 * 17 * std::acos(-1),
               1.5);
  }
  pb::film film = film_of({4, 4}, pb::box{});
  check_refused(pb::supersample(film, disc, {.most_depth = 9}).status(), code::invalid_option,
                "depths");
}
