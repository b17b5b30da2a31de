// Images at any strides, whose first or last byte is next to a page that cannot be touched.
#include "support/engine_jobs.hpp"

#include <cstring>
#include <functional>
#include <sys/mman.h>
#include <unistd.h>

namespace {

class fenced_image {
public:
  fenced_image(const pb::image_shape& shape, dice& random) {
    const pb::extent size = shape.size;
    const std::size_t pixel_size = shape.format.pixel_size();
    const bool transposed = random.one_in(6);
    const std::size_t inner = pixel_size + (random.one_in(4) ? random.between(1, 5) : 0);
    const std::size_t outer =
        inner * size[transposed ? 1 : 0] + (random.one_in(2) ? random.between(1, 9) : 0);
    const std::array steps{transposed ? outer : inner, transposed ? inner : outer};
    const std::size_t length =
        steps[0] * (size.width - 1) + steps[1] * (size.height - 1) + pixel_size;

    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    const std::size_t open = (length + page - 1) / page * page;
    pages_ = {static_cast<std::byte*>(
                  mmap(nullptr, open + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)),
              open + 2 * page};
    open_ = pages_.subspan(page, open);
    REQUIRE(mprotect(open_.data(), open, PROT_READ | PROT_WRITE) == 0);
    std::memset(open_.data(), filler, open);

    std::size_t start = random.one_in(3) ? 0 : open - length;
    std::array<std::ptrdiff_t, 2> strides{};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const bool backwards = random.one_in(axis == 0 ? 6 : 3);
      start += backwards ? steps[axis] * (size[axis] - 1) : 0;
      strides[axis] = static_cast<std::ptrdiff_t>(steps[axis]) * (backwards ? -1 : 1);
    }
    view = {&open_[start], size, shape.format, {strides[0], strides[1]}};
  }
  fenced_image(const test_image& pixels, dice& random)
      : fenced_image(pixels.view().shape(), random) {
    fill(pixels);
  }
  fenced_image(const fenced_image&) = delete;
  fenced_image& operator=(const fenced_image&) = delete;
  ~fenced_image() { munmap(pages_.data(), pages_.size()); }

  /// Also checks that no byte between or beside the pixels has changed.
  [[nodiscard]] test_image take() const {
    test_image pixels = copy_of(view);
    test_image blank = pixels;
    std::fill(blank.bytes.begin(), blank.bytes.end(), std::byte{filler});
    fill(blank);
    CHECK(std::all_of(open_.begin(), open_.end(),
                      [](std::byte b) { return b == std::byte{filler}; }));
    return pixels;
  }

  pb::image_view view;

private:
  static constexpr unsigned char filler = 0x5a;

  void fill(const test_image& pixels) const {
    const std::size_t size = view.format().pixel_size();
    for (std::size_t i = 0; i < view.width() * view.height(); ++i) {
      std::memcpy(view.at(i % view.width(), i / view.width()), &pixels.bytes[i * size], size);
    }
  }

  std::span<std::byte> pages_;
  std::span<std::byte> open_;
};

/// Half of them are whole blocks wide, which the vector loops read and write in place.
pb::extent random_size(dice& random) {
  return {random.one_in(2) ? 16 * random.between(1, 12) : random.between(1, 150),
          random.between(1, random.one_in(3) ? 40 : 8)};
}

/// Makes the result in three regions, between fences.
test_image check_in_tiles(const test_image& source, const pb::image_shape& shape,
                          const std::string& name, bool radial, const pb::blit_options& options,
                          dice& random) {
  const pb::any_kernel k = *pb::find_kernel(name);
  const pb::filter with = radial ? pb::radial(k) : pb::filter{k};
  INFO(describe(source.view().shape())
       << " to " << describe(shape) << ' ' << name << ' ' << pb::name_of(options.simd));

  const fenced_image from{source, random};
  const fenced_image to{shape, random};
  const pb::result<pb::blit_plan> plan = pb::make_plan(from.view.shape(), shape, with, options);
  require_ok(plan.status());
  const pb::extent cut{random.between(0, shape.size.width), random.between(0, shape.size.height)};
  for (const pb::rect tile : {pb::rect{cut.width, cut.height, shape.size.width - cut.width,
                                       shape.size.height - cut.height},
                              pb::rect{0, 0, cut.width, shape.size.height},
                              pb::rect{cut.width, 0, shape.size.width - cut.width, cut.height}}) {
    require_ok(plan->run(from.view, to.view, {.region = tile}));
  }
  test_image made = to.take();
  check_same_bytes(made, resized(source, shape, with, options));
  check_contract(made.view(),
                 reference::resample(reference::decode(source.view()), shape.size,
                                     {.resample = reference::kernel_named(name), .radial = radial},
                                     {options.edge, options.border, options.source}),
                 1, radial);
  return made;
}

} // namespace

TEST_CASE("any blit, in any tiles at any level, meets the contract and keeps to its pixels",
          "[fenced]") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    dice random{seed};
    const bool radial = seed % 5 == 0;
    const pb::format format = random.one_in(3) ? random_format(random)
                                                     .with(pb::transfer_curve::linear)
                                                     .with(pb::alpha_mode::independent)
                                               : random_format(random);
    const test_image source = make_noise(random_size(random), format, seed, noise::black_and_white);
    const pb::image_shape shape{random_size(random),
                                random.one_in(4) ? random_format(random) : format};
    const std::string name{radial ? random.pick(std::array{"jinc_lanczos", "robidoux"})
                                  : pb::named_kernels()[random.between(0, 9)].name};
    const pb::blit_options options{.edge = {random.pick(all_edges), random.pick(all_edges)},
                                   .border = {1, 0, 1, 1},
                                   .simd = random.pick(simd_levels())};
    INFO("seed " << seed);
    check_in_tiles(source, shape, name, radial, options, random);
  }
}

TEST_CASE("everyday ratios meet the contract in any tiles, with the same bytes at every level",
          "[fenced]") {
  // Source and destination pixels. The first two have loops of their own.
  constexpr std::array<std::array<std::size_t, 2>, 9> ratios{
      {{2, 1}, {1, 2}, {1, 1}, {2, 3}, {3, 2}, {4, 1}, {1, 5}, {3, 1}, {9, 10}}};
  for (unsigned seed = 0; seed < 400; ++seed) {
    dice random{seed};
    const auto across = ratios[random.between(0, seed % 2 == 0 ? 1 : 8)];
    const auto down = random.one_in(5) ? random.pick(ratios) : across;
    const std::size_t columns =
        (random.one_in(2) ? 64 * random.between(1, 4) : random.between(10, 300)) /
        std::min(across[0], across[1]);
    const std::size_t rows = random.between(2, 24 / std::max(down[0], down[1]));
    pb::format format{random.one_in(2) ? pb::sample_type::u8 : random.pick(plain_samples),
                      random.pick(all_orders)};
    format = random.one_in(5) ? random_format(random) : format;
    const test_image source =
        make_noise({across[0] * columns, down[0] * rows}, format, seed,
                   random.one_in(2) ? noise::uniform : noise::black_and_white);
    const pb::image_shape shape{{across[1] * columns, down[1] * rows},
                                random.one_in(6) ? format.with(random.pick(all_orders)) : format};
    const std::string name = random.pick(
        std::array{"box", "box", "tent", "tent", "tent", "nearest", "catmull_rom", "lanczos"});
    pb::blit_options options{.edge = {random.pick(all_edges), random.pick(all_edges)},
                             .border = {1, 0, 1, 1}};
    if (random.one_in(6) && options.edge.x != pb::edge_mode::renormalise) {
      options.source = {-3, 0, static_cast<double>(source.size.width),
                        static_cast<double>(source.size.height)};
    }
    INFO("seed " << seed);
    options.simd = pb::simd_level::scalar;
    const test_image plain = resized(source, shape, *pb::find_kernel(name), options);
    options.simd = random.one_in(2) ? pb::simd_level::best : random.pick(simd_levels());
    const test_image made = check_in_tiles(source, shape, name, false, options, random);
    if (format.sample == pb::sample_type::u8 && format.transfer == pb::transfer_curve::linear &&
        !engine_has_fast_math) {
      check_same_bytes(made, plain);
    }
  }
}

TEST_CASE("strides change nothing else either, and nothing reaches past its pixels", "[fenced]") {
  using call =
      std::function<pb::status(const pb::const_image_view&, const pb::image_view&, pb::simd_level)>;
  const std::vector<call> calls{
      [](auto from, auto to, auto simd) {
        return pb::blit(from, to, pb::maximum(), {.simd = simd});
      },
      [](auto from, auto to, auto simd) {
        return pb::blit(from, to,
                        {.anti_ringing = true,
                         .swizzle = {.r = pb::channel::a},
                         .dither = pb::dither_mode::ordered,
                         .simd = simd});
      },
      [](auto from, auto to, auto simd) {
        return pb::copy_padded(from, to, 3, -1, {.edge = pb::edge_mode::mirror, .simd = simd});
      },
      [](auto from, auto to, auto simd) {
        return pb::warp(from, to, pb::transform::rotation(20) * pb::transform::scaling(2, 0.07),
                        {.edge = pb::edge_mode::repeat, .simd = simd});
      },
      [](auto from, auto to, auto simd) {
        return pb::height_to_derivative_map(from, to, {.simd = simd});
      },
      [](auto from, auto to, auto simd) {
        const pb::result<pb::mip_chain> chain = pb::make_mipmaps(from, {.simd = simd});
        return chain ? pb::blit(chain->level(chain->size() / 2), to) : chain.status();
      },
      [](auto from, auto to, auto simd) {
        std::vector<pb::point> at(to.width() * to.height());
        require_ok(pb::make_pattern(pb::sample_pattern::halton, at));
        std::transform(at.begin(), at.end(), at.begin(),
                       pb::transform::scaling(static_cast<double>(from.width()),
                                              static_cast<double>(from.height())));
        return pb::make_sampler(from, pb::catmull_rom{}, {.simd = simd})->sample(at, to);
      }};
  for (unsigned seed = 0; seed < 140; ++seed) {
    INFO("seed " << seed);
    dice random{seed};
    const test_image source = make_noise(
        random_size(random), random_format(random).with(pb::transfer_curve::linear), seed);
    test_image expected{random_size(random),
                        seed % calls.size() == 4 ? pb::formats::rg16f : source.format};
    const pb::simd_level level = random.pick(simd_levels());
    const fenced_image from{source, random};
    const fenced_image to{expected.view().shape(), random};
    require_ok(calls[seed % calls.size()](source.view(), expected.view(), level));
    require_ok(calls[seed % calls.size()](from.view, to.view, level));
    check_same_bytes(to.take(), expected);
  }
}

TEST_CASE("halving with any short kernel meets the contract, in rows wide enough for strips",
          "[fenced]") {
  // They have 4, 6, 8 and 12 taps.
  constexpr std::array names{"tent", "blackman_harris", "mitchell", "lanczos"};
  for (unsigned seed = 0; seed < 60; ++seed) {
    dice random{seed};
    const pb::format format =
        random.one_in(3)
            ? random_format(random)
            : pb::format{random.pick(std::array{pb::sample_type::u16, pb::sample_type::f16,
                                                pb::sample_type::f32}),
                         random.pick(all_orders)};
    const bool is_wide = seed % 2 == 0;
    const pb::extent size{random.between(2, is_wide ? 6000 / format.channels() : 90),
                          random.between(2, is_wide ? 7 : 40)};
    INFO("seed " << seed);
    check_in_tiles(make_noise({2 * size.width, 2 * size.height}, format, seed), {size, format},
                   random.pick(names), false,
                   {.edge = {random.pick(all_edges), random.pick(all_edges)},
                    .border = {1, 0, 1, 1},
                    .simd = random.pick(simd_levels())},
                   random);
  }
}

TEST_CASE("enlargements meet the contract at a clamped edge, wherever the shown part lies",
          "[fenced]") {
  for (unsigned seed = 0; seed < 450; ++seed) {
    dice random{seed};
    pb::format format{seed % 2 == 0 ? pb::sample_type::u8 : random.pick(plain_samples),
                      random.pick(all_orders)};
    // The last third have any curve and any kind of alpha.
    format = seed < 300 ? format : random_format(random);
    // Rows are from a little narrower than one vector to several wide.
    const pb::extent from{random.between(12, 200) / format.channels(), random.between(2, 12)};
    const pb::extent to{random.between(from.width, 4 * from.width),
                        random.between(from.height, 3 * from.height)};
    pb::blit_options options{.simd =
                                 seed % 3 == 0 ? random.pick(simd_levels()) : pb::simd_level::best};
    if (random.one_in(2)) {
      const auto width = static_cast<double>(from.width);
      options.source = {width * (3 * random.unit() - 1.5), 0, width * (0.2 + random.unit()),
                        static_cast<double>(from.height)};
    } else if (random.one_in(3)) {
      options.edge.x = pb::edge_mode::renormalise;
    }
    INFO("seed " << seed);
    check_in_tiles(
        make_noise(from, format, seed), {to, format},
        random.pick(std::array{"box", "tent", "catmull_rom", "blackman_harris", "lanczos"}), false,
        options, random);
  }
}

TEST_CASE("a part is made from its source rows alone, on every engine", "[fenced]") {
  for (unsigned seed = 0; seed < engine_job_count; ++seed) {
    dice random{seed};
    engine_job job = random_engine_job(seed);
    job.from.size.height *= 4;
    job.to.size.height *= 4;
    job.region.y *= 4;
    job.options.anti_ringing = seed % 7 == 0;
    job.options.dither = seed % 3 == 0 ? pb::dither_mode::blue_noise : pb::dither_mode::none;
    const test_image source = make_noise(job.from.size, job.from.format, seed);
    for (const std::string_view name : engine_names) {
      const auto plan =
          pb::detail::make_forced_plan(name, job.from, job.to, job.filter(), job.options);
      if (!plan) {
        continue;
      }
      INFO(job.description() << " on " << name);
      test_image whole{job.to.size, job.to.format};
      require_ok(plan->run(source.view(), whole.view()));
      const pb::row_range rows = *plan->source_rows(job.region);
      const fenced_image from{
          copy_of(source.view().sub({0, rows.first, job.from.size.width, rows.count})), random};
      const fenced_image to{pb::image_shape{{job.region.width, job.region.height}, job.to.format},
                            random};
      require_ok(plan->run_part(from.view, rows.first, to.view, {.region = job.region}));
      check_same_bytes(to.take(), copy_of(whole.view().sub(job.region)));
    }
  }
}
