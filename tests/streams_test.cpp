// Parts and streams give the bytes of the whole-image call, from a few rows at a time.
#include "support/images.hpp"

#include <algorithm>

namespace {

namespace formats = pb::formats;

/// Noise, whose alpha is opaque, clear or mixed in bands of rows.
test_image banded_noise(pb::extent size, const pb::format& format, unsigned seed) {
  test_image made = make_noise(size, format, seed);
  for (std::size_t i = 0; format.pixel_size() == 4 && format.has_alpha() &&
                          format.sample == pb::sample_type::u8 && 4 * i < made.bytes.size();
       ++i) {
    const std::size_t band = i / size.width * 7 / size.height;
    made.bytes[4 * i + 3] = band == 3 ? made.bytes[4 * i + 3]
                                      : std::byte{band == 6 ? std::uint8_t{0} : std::uint8_t{255}};
  }
  return made;
}

/// Pushes the source in runs of random lengths, and checks that each level's rows come once, in
/// order.
std::vector<test_image> streamed(pb::row_stream& stream, const test_image& source,
                                 const std::vector<pb::image_shape>& shapes, dice& random,
                                 std::size_t first = 0) {
  std::vector<test_image> made;
  made.reserve(shapes.size());
  for (const pb::image_shape& each : shapes) {
    made.emplace_back(each.size, each.format);
  }
  std::vector<std::size_t> next(shapes.size());
  const auto take = [&](const pb::finished_rows& rows) {
    REQUIRE(rows.first == next.at(rows.level));
    next[rows.level] += rows.pixels.height();
    require_ok(pb::convert(
        rows.pixels,
        made[rows.level].view().sub({0, rows.first, rows.pixels.width(), rows.pixels.height()})));
  };
  const std::size_t most = random.pick(std::array<std::size_t, 3>{1, 20, 2000});
  for (std::size_t y = first, count = 0; y < source.size.height; y += count) {
    count = std::min(random.between(1, most), source.size.height - y);
    require_ok(
        stream.push(copy_of(source.view().sub({0, y, source.size.width, count})).view(), take));
  }
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    CHECK(next[i] == shapes[i].size.height);
  }
  return made;
}

pb::edge_modes streamable_edges(dice& random) {
  const pb::edge_mode down = random.pick(all_edges);
  return {random.pick(all_edges), down == pb::edge_mode::repeat ? pb::edge_mode::mirror : down};
}

pb::format usual_or_any_format(dice& random) {
  const std::array usual{formats::rgba8_srgb,
                         formats::rgba8,
                         formats::rgb8_srgb,
                         formats::r8,
                         formats::r16,
                         formats::rgba32f,
                         pb::format{.sample = pb::sample_type::u8,
                                    .order = pb::channel_order::many,
                                    .channel_count = 6}};
  return random.one_in(5) ? random_format(random) : random.pick(usual);
}

constexpr std::array specs{"lanczos",
                           "defringed(kaiser)",
                           "defringed(catmull_rom)",
                           "box",
                           "tent",
                           "nearest",
                           "maximum",
                           "smooth_area",
                           "ringless(lanczos)",
                           "radial(robidoux)",
                           "cardinal(b_spline)"};

void check_chain_stream(const test_image& source, const pb::filter& with, pb::mip_options options,
                        pb::executor workers, dice& random) {
  const pb::mip_chain expected = mipmapped(source, with, options);
  std::vector<pb::image_shape> shapes(expected.size());
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    shapes[i] = expected.level(i).shape();
  }
  options.executor = workers;
  pb::result<pb::row_stream> stream = pb::make_mip_stream(source.view().shape(), with, options);
  require_ok(stream.status());
  const std::vector<test_image> made = streamed(*stream, source, shapes, random);
  for (std::size_t i = 0; i < made.size(); ++i) {
    CAPTURE(i);
    check_same_bytes(made[i], copy_of(expected.level(i)));
  }
}

} // namespace

TEST_CASE("a stream gives the bytes of a blit, with every option", "[streams]") {
  pb::thread_pool pool{3};
  for (unsigned seed = 0; seed < 140; ++seed) {
    dice random{seed};
    // The wide ones are large enough to be tested for even alpha, and the thin ones are turned.
    const std::size_t widest = seed % 7 == 0 ? 400 : (seed % 7 == 1 ? 3 : 40);
    const pb::extent from{random.between(widest / 2, widest),
                          random.between(seed % 5 == 0 ? 1 : 260, 640)};
    const pb::format format = seed % 14 == 0 ? formats::rgba8_srgb : usual_or_any_format(random);
    const test_image source = banded_noise(from, format, seed);
    const pb::image_shape to{
        random.one_in(3)
            ? pb::extent{(from.width + 1) / 2, (from.height + 1) / 2}
            : pb::extent{random.between(1, widest), random.between(1, random.one_in(3) ? 20 : 700)},
        format.channels() <= 4 && random.one_in(5) ? random_format(random) : format};
    const char* spec = random.pick(specs);
    pb::blit_options options{.edge = streamable_edges(random),
                             .border = {0.3F, 0.6F, 0.1F, 1},
                             .anti_ringing = random.one_in(5),
                             .dither = random.one_in(4) ? pb::dither_mode::ordered
                                                        : pb::dither_mode::none};
    if (random.one_in(4) && options.edge.x != pb::edge_mode::renormalise &&
        options.edge.y != pb::edge_mode::renormalise) {
      const auto height = static_cast<double>(from.height);
      options.source = {0.25, height * (2 * random.unit() - 0.5), static_cast<double>(from.width),
                        height * (random.unit() + 0.01)};
    }
    INFO("seed " << seed << ": " << describe(source.view().shape()) << " to " << describe(to)
                 << " by " << spec);
    const pb::filter with = *pb::parse_filter(spec);
    const test_image expected = resized(source, to, with, options);
    options.executor = seed % 2 == 0 ? pool : pb::executor{};
    pb::result<pb::row_stream> stream =
        pb::make_blit_stream(source.view().shape(), to, with, options);
    require_ok(stream.status());
    const std::size_t skipped = random.between(0, stream->rows_read().first);
    require_ok(stream->skip(skipped));
    check_same_bytes(streamed(*stream, source, {to}, random, skipped)[0], expected);
  }
}

TEST_CASE("a stream gives the bytes of a chain, with every option", "[streams]") {
  pb::thread_pool pool{3};
  for (unsigned seed = 0; seed < 70; ++seed) {
    dice random{seed};
    const std::size_t widest = seed % 7 == 0 ? 600 : 40;
    const pb::extent from{random.between(widest / 2, widest),
                          random.between(seed % 5 == 1 ? 1 : 300, 640)};
    const pb::format format = seed % 14 == 0 ? formats::rgba8_srgb : usual_or_any_format(random);
    test_image source = banded_noise(seed % 28 == 0 ? pb::extent{640, 512} : from, format, seed);
    for (std::size_t i = 0; format.sample == pb::sample_type::f32 && !engine_has_fast_math && i < 9;
         ++i) {
      std::fill_n(&source.bytes[4 * random.between(0, source.bytes.size() / 4 - 1)], 4,
                  std::byte{0xff});
    }
    const char* spec = random.pick(specs);
    pb::mip_options options{.rounding = static_cast<pb::mip_rounding>(random.between(0, 2)),
                            .max_levels = random.one_in(5) ? random.between(1, 3) : 0,
                            .edge = streamable_edges(random),
                            .anti_ringing = random.one_in(4),
                            .dither = random.one_in(4) ? pb::dither_mode::blue_noise
                                                       : pb::dither_mode::none};
    if (format.channels() <= 4 && random.one_in(4)) {
      options.output = formats::rgba16f;
    }
    if (format == formats::rgba8 && seed % 2 == 1) {
      options.normal_map.emplace();
    }
    INFO("seed " << seed << ": " << describe(source.view().shape()) << " by " << spec);
    check_chain_stream(source, *pb::parse_filter(spec), options,
                       seed % 2 == 0 ? pool : pb::executor{}, random);
  }
}

TEST_CASE("a stream gives the bytes of a box chain whose first levels are made together",
          "[streams]") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    dice random{seed};
    const test_image source = make_noise(
        {random.between(1, 40) << (2 + seed % 2), random.between(1, 90) << (2 + seed % 2)},
        formats::independent(pb::sample_type::u8, seed % 3 == 0 ? 1 : 6), seed);
    check_chain_stream(source, pb::box{}, {.max_levels = seed % 6}, {}, random);
  }
}

TEST_CASE("a stream's pixels take no more memory for a taller image, and pushing allocates nothing",
          "[streams]") {
  const bool is_chain = GENERATE(false, true);
  const auto peak_for = [&](std::size_t height) {
    counting_allocator counted;
    const pb::image_shape from{{512, height}, formats::rgba8_srgb};
    pb::result<pb::row_stream> stream =
        is_chain ? pb::make_mip_stream(from, {.memory = counted.get()})
                 : pb::make_blit_stream(from, {{64, height / 8}, from.format},
                                        {.memory = counted.get()});
    require_ok(stream.status());
    const std::size_t calls = counted.calls;
    std::size_t rows_made = 0;
    require_ok(stream->push(
        make_noise({512, 400}, from.format, 1).view(), [&](const pb::finished_rows& rows) {
          rows_made += rows.level == (is_chain ? 1 : 0) ? rows.pixels.height() : 0;
        }));
    CHECK(rows_made >= 16);
    CHECK(counted.calls == calls);
    return counted.held;
  };
  // The tables have a few words for each row of 2 KB.
  CHECK(peak_for(65536) - peak_for(8192) < std::size_t{65536} * 100);
  CHECK(peak_for(8192) < std::size_t{4} << 20);
}

TEST_CASE("a stream refuses by name what needs the whole image", "[streams]") {
  const pb::image_shape from{{64, 64}, formats::rgba8};
  const pb::image_shape to{{32, 32}, formats::rgba8};
  check_refused(pb::make_blit_stream(from, to, {.edge = pb::edge_mode::repeat}).status(),
                code::invalid_option, "repeat");
  check_refused(pb::make_blit_stream(from, to, {.progress = [](double) { return true; }}).status(),
                code::invalid_option, "progress");
  check_refused(pb::make_blit_stream({{64, 64, 2}, from.format}, to).status(), code::invalid_extent,
                "depth");
  check_refused(pb::make_blit_stream({from.size, formats::bc1}, to).status(), code::invalid_format,
                "compressed");
  check_refused(pb::make_mip_stream(from, {.edge = pb::edge_mode::repeat}).status(),
                code::invalid_option, "repeat");
  check_refused(pb::make_mip_stream(from, {.alpha_coverage = 0.5F}).status(), code::invalid_option,
                "alpha_coverage");
  check_refused(pb::make_mip_stream(from, {.from_base = true}).status(), code::invalid_option,
                "from_base");
  check_refused(pb::make_mip_stream(from, pb::least_squares(pb::tent{})).status(),
                code::invalid_option, "least_squares");
}

TEST_CASE("a stream refuses rows that are not the source's, and goes on", "[streams]") {
  const test_image source = make_noise({20, 30}, formats::r8, 1);
  const pb::image_shape to{{10, 5}, formats::r8};
  const pb::blit_options crop{.source = pb::window{0, 20, 20, 10}};
  pb::row_stream stream = *pb::make_blit_stream(source.view().shape(), to, pb::box{}, crop);
  const auto none = [](const pb::finished_rows&) { FAIL("nothing is ready"); };
  check_refused(stream.push(make_noise({21, 3}, formats::r8, 1).view(), none), code::shape_mismatch,
                "source");
  check_refused(stream.push(make_noise({20, 3}, formats::r16, 1).view(), none),
                code::shape_mismatch, "source");
  check_refused(stream.push(make_noise({20, 31}, formats::r8, 1).view(), none),
                code::shape_mismatch, "more rows");
  check_refused(stream.skip(21), code::invalid_option, "rows_read");
  CHECK(stream.rows_read().first == 20);
  CHECK(stream.rows_read().count == 10);
  dice random{1};
  check_same_bytes(streamed(stream, source, {to}, random)[0], resized(source, to, pb::box{}, crop));
  check_refused(stream.push(source.view().sub({0, 0, 20, 1}), none), code::shape_mismatch,
                "more rows");
}

TEST_CASE("a plan gives the rows under a region", "[streams]") {
  const auto rows_for = [](pb::edge_mode edge, const pb::rect& region) {
    const pb::row_range rows =
        *pb::make_plan({{64, 1000}, formats::r32f}, {{32, 500}, formats::r32f}, pb::lanczos{},
                       {.edge = edge})
             ->source_rows(region);
    return std::array{rows.first, rows.first + rows.count};
  };
  // Output y has the twelve taps from 2y - 5. An engine may read a few more.
  const auto [first, end] = rows_for(pb::edge_mode::clamp, {0, 100, 32, 10});
  CHECK((first <= 195 && first >= 187 && end >= 225 && end <= 233));
  CHECK(rows_for(pb::edge_mode::mirror, {0, 0, 32, 1})[1] <= 15);
  CHECK(rows_for(pb::edge_mode::repeat, {0, 0, 32, 1}) == std::array<std::size_t, 2>{0, 1000});
}

TEST_CASE("a part may come from compressed rows, or from slices", "[streams]") {
  const test_image source = GENERATE(make_noise({40, 90, 3}, formats::rg8, 1), [] {
    test_image blocks{{40, 90}, formats::bc1};
    dice random{1};
    std::generate(blocks.bytes.begin(), blocks.bytes.end(),
                  [&] { return static_cast<std::byte>(random.between(0, 255)); });
    return blocks;
  }());
  const pb::image_shape to{{17, 41, (source.size.depth + 1) / 2}, formats::rgba8};
  const pb::blit_plan plan = *pb::make_plan(source.view().shape(), to, pb::mitchell{});
  const pb::rect region{3, 20, 11, 7};
  const pb::row_range rows = *plan.source_rows(region);
  CHECK(rows.count < 45);
  const pb::const_image_view held = source.view().sub({0, rows.first, 40, rows.count});
  test_image part{{region.width, region.height, to.size.depth}, to.format};
  require_ok(plan.run_part(held, rows.first, part.view(), {.region = region}));
  check_same_bytes(part, copy_of(resized(source, to, pb::mitchell{}, {}).view().sub(region)));

  check_refused(plan.run_part(held, rows.first, part.view(), {}), code::invalid_option, "region");
  check_refused(plan.run_part(held, rows.first + 4, part.view(), {.region = region}),
                code::shape_mismatch, "source_rows");
  check_refused(plan.run_part(held, rows.first, part.view(), {.region = pb::rect{3, 20, 11, 6}}),
                code::shape_mismatch, "destination");
  check_refused(plan.source_rows({0, 40, 17, 2}).status(), code::invalid_option, "region");
}
