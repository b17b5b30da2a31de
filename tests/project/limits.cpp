// The stated limits: what is past them is refused under a cap on memory and time, and what is very
// large but within them works.
#include "support/images.hpp"

#include <algorithm>
#include <cstring>
#include <functional>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

namespace {

constexpr pb::format r8 = pb::formats::r8;

/// Passing either ends the process, or fails an allocation.
class caps {
public:
  caps(rlim_t bytes, rlim_t seconds) {
    rusage used{};
    getrusage(RUSAGE_SELF, &used);
    set(RLIMIT_AS, bytes);
    set(RLIMIT_CPU, static_cast<rlim_t>(used.ru_utime.tv_sec + used.ru_stime.tv_sec) + 2 + seconds);
  }
  caps(const caps&) = delete;
  caps& operator=(const caps&) = delete;
  ~caps() {
    set(RLIMIT_AS, RLIM_INFINITY);
    set(RLIMIT_CPU, RLIM_INFINITY);
  }

private:
  static void set(decltype(RLIMIT_AS) what, rlim_t value) {
    rlimit limit{};
    getrlimit(what, &limit);
    limit.rlim_cur = std::min(value, limit.rlim_max);
    setrlimit(what, &limit);
  }
};

pb::status plan(pb::extent from, pb::extent to, const pb::filter& with,
                const pb::blit_options& options = {}) {
  return pb::make_plan({from, r8}, {to, r8}, with, options).status();
}

/// Zeros that take no memory until they are written.
struct vast_image {
  std::size_t bytes;
  pb::image_view view;

  vast_image(pb::extent size, pb::format format)
      : bytes(size.width * size.height * format.pixel_size()),
        view(mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0),
             size, format) {
    REQUIRE(view.data() != MAP_FAILED);
    madvise(view.data(), bytes, MADV_HUGEPAGE);
  }
  vast_image(const vast_image&) = delete;
  vast_image& operator=(const vast_image&) = delete;
  ~vast_image() { munmap(view.data(), bytes); }
};

/// Runs `look` on a painted stack, and finds how much of the paint has gone.
std::size_t stack_used(const std::function<pb::colour()>& look, bool is_first_call = false) {
  constexpr std::byte paint{0x5a};
  static const std::function<pb::colour()>* running = nullptr;
  running = &look;
  if (!is_first_call) {
    look(); // The dynamic linker takes stack too, the first time.
  }
  std::vector<std::byte> stack(std::size_t{1} << 18, paint);
  ucontext_t caller{};
  ucontext_t callee{};
  getcontext(&callee);
  callee.uc_stack = {stack.data(), 0, stack.size()};
  callee.uc_link = &caller;
  makecontext(
      &callee, [] { (*running)(); }, 0);
  swapcontext(&caller, &callee);
  running = nullptr;
  return static_cast<std::size_t>(
      stack.end() -
      std::find_if(stack.begin(), stack.end(), [](std::byte b) { return b != paint; }));
}

} // namespace

TEST_CASE("past a limit comes a quick refusal that names it") {
  const caps capped{128 << 20, 2};
  constexpr std::size_t most = pb::max_extent;
  check_refused(plan({most + 1, 1}, 1, pb::box{}), code::invalid_extent, "max_extent");
  check_refused(plan({4, 4}, {4, -4}, pb::box{}), code::invalid_extent, "max_extent");
  check_refused(pb::make_image({most, most, most}, r8).status(), code::invalid_extent, "too large");
  check_refused(pb::make_image({most, most}, r8).status(), code::out_of_memory, "memory");
  check_refused(plan(8, 4, pb::gaussian{1025}), code::invalid_kernel, "4096");
  check_refused(plan(most, 1, pb::lanczos{}), code::limit_exceeded, "max_lut_weights");
  check_refused(plan(most - 1, most, pb::lanczos{}), code::limit_exceeded, "max_lut_weights");
  check_refused(plan(most - 1, most, pb::composite(pb::kaiser{}, pb::lanczos{})),
                code::limit_exceeded, "max_lut_weights");
  check_refused(plan(100001, 100000, pb::composite(pb::gaussian{1000}, pb::gaussian{1000})),
                code::limit_exceeded, "max_lut_weights");
  check_refused(plan(100001, 100000, pb::composite(pb::kaiser{}, pb::gaussian{1000})),
                code::limit_exceeded, "max_lut_weights");
  check_refused(plan({9, 9}, {2, 2}, pb::tent{}, {.source = pb::window{0, 0, 1e9, 1}}),
                code::invalid_option, "max_extent");
  check_refused(plan({99, 99}, {9, 9}, pb::radial(pb::gaussian{1000})), code::limit_exceeded,
                "footprint");
  check_refused(
      plan({999, 99}, {9, 9}, pb::radial(pb::composite(pb::mitchell{}, pb::gaussian{1000}))),
      code::limit_exceeded, "footprint");
  check_refused(plan({64, 64}, {64, 64}, pb::radial(pb::scaled(pb::tent{}, 4095))),
                code::limit_exceeded, "footprint");
  check_refused(
      pb::make_mip_plan({{most, most}, r8}, pb::gaussian{1000}, {.from_base = true}).status(),
      code::out_of_memory, "memory");
  check_refused(pb::make_film({8, 8}, pb::lanczos{17}).status(), code::limit_exceeded, "16");
}

TEST_CASE("an image larger than 4 GB is read and written") {
  const vast_image image{{36000, 32000}, independent_rgba8};
  const pb::image_view corner = image.view.sub({35000, 31500, 1000, 500});
  REQUIRE(static_cast<std::size_t>(corner.at(0) - image.view.at(0)) > std::size_t{1} << 32);

  const test_image gray = make_flat({3, 3}, independent_rgba8, {7, 8, 9, 10});
  const pb::result<pb::blit_plan> enlarge = pb::make_plan(gray.view().shape(), image.view.shape());
  require_ok(enlarge->run(gray.view(), image.view, {.region = pb::rect{35000, 31500, 1000, 500}}));
  check_same_bytes(copy_of(corner.sub({990, 490, 10, 10})),
                   make_flat({10, 10}, gray.format, {7, 8, 9, 10}));

  test_image small{{500, 500}, independent_rgba8};
  require_ok(pb::blit(image.view, small.view(), pb::lanczos{}, {.threads = 2}));
  check_near(samples_of(small.view().sub({499, 499, 1, 1})), {7, 8, 9, 10}, 0);
  check_near(samples_of(small.view().sub({0, 0, 480, 490})),
             std::vector(std::size_t{480} * 490 * 4, 0.0), 0);

  require_ok(pb::warp(image.view, small.view(), pb::transform::translation(-35400, -31700),
                      {.edge = pb::edge_mode::clamp}));
  check_same_bytes(small, make_flat(small.size, gray.format, {7, 8, 9, 10}));
  check_near(pb::make_sampler(image.view, pb::tent{})->sample({35900, 31900}).b, 9 / 255.0, 1e-6);
}

TEST_CASE("the longest image converts with little memory besides its own") {
  const vast_image from{{pb::max_extent, 1}, r8};
  const vast_image to{{pb::max_extent, 1}, pb::formats::r8_srgb};
  counting_allocator counter;
  require_ok(pb::convert(from.view, to.view, {.memory = counter.get()}));
  CHECK(counter.peak < 1 << 20);
}

TEST_CASE("a kernel that goes many times round a cube is folded") {
  const caps capped{256 << 20, 4};
  const test_image faces = make_flat({256, 256, 6}, pb::formats::rgba8, {1, 2, 3, 4});
  const pb::mip_chain chain =
      mipmapped(faces, pb::least_squares(pb::tent{}), {.slices = pb::slice_kind::cube});
  check_same_bytes(copy_of(chain.level(8)), make_flat({1, 1, 6}, faces.format, {1, 2, 3, 4}));
}

TEST_CASE("wide convolutions are planned quickly, or refused at once") {
  const caps capped{256 << 20, 4};
  const auto wide = pb::convolve(pb::lanczos{30}, pb::kaiser{30});
  require_ok(plan({600, 400}, {333, 171}, pb::composite(wide, pb::lanczos{30})));
  require_ok(plan({600, 400}, {333, 171}, pb::scaled(pb::convolve(wide, pb::lanczos{30}), 0.9)));
  require_ok(plan({600, 400}, {333, 171},
                  pb::radial(pb::composite(pb::jinc_lanczos{12}, pb::jinc_lanczos{12}))));
  const auto nested =
      pb::convolve(pb::convolve(pb::jinc_lanczos{}, pb::mitchell{}), pb::jinc_lanczos{});
  require_ok(plan({600, 400}, {333, 171}, pb::radial(nested)));
  require_ok(pb::make_film({8, 8}, nested).status());
  check_refused(
      plan(600, 333, pb::composite(pb::windowed(pb::sinc{}, pb::sinc{}, 2000), pb::tent{})),
      code::limit_exceeded, "lobes");
  check_refused(plan({600, 400}, {333, 171},
                     pb::radial(pb::composite(pb::jinc_lanczos{64}, pb::jinc_lanczos{64}))),
                code::limit_exceeded, "lobes");
}

TEST_CASE("a single sample needs little stack") {
  const test_image source = make_noise({64, 64}, pb::formats::rgba8_srgb, 1);
  const pb::const_image_view blocks{source.bytes.data(), source.size, pb::formats::bc3_srgb};
  const pb::sampler cubic = *pb::make_sampler(source.view(), pb::catmull_rom{});
  const pb::sampler hardest =
      *pb::make_sampler(blocks, pb::lanczos{}, {.edge = pb::edge_mode::renormalise});
  const std::size_t idle = stack_used([] { return pb::colour{}; });
  CHECK(stack_used([&] { return cubic.sample({20.3, 9}); }) - idle <= 2048);
  CHECK(stack_used([&] { return cubic.trilinear({0.3, 0.4}, {0.1, 0}, {0, 0.1}); }) - idle <= 2048);
  CHECK(stack_used([&] { return hardest.ewa({0, 0}, {0.1, 0.1}, {0, 0.02}); }) - idle <= 4096);
}

TEST_CASE("calls fit a fiber's stack of 64 KB, even the first that needs blue noise") {
  const test_image source = make_noise({128, 64}, pb::formats::rgba8_srgb, 1);
  test_image made{{50, 25}, source.format};
  const auto check_fits = [](const std::function<pb::status()>& call) {
    pb::status outcome;
    const std::size_t used = stack_used([&] { return outcome = call(), pb::colour{}; }, true);
    require_ok(outcome);
    CHECK(used < 60 << 10);
  };
  const pb::dither_mode blue = pb::dither_mode::blue_noise;
  for (const char* spec :
       {"lanczos", "radial(jinc_lanczos)", "cardinal(omoms)", "least_squares(tent)",
        "composite(convolve(tent, mitchell), kaiser)", "radial(composite(tent, jinc_lanczos))"}) {
    INFO(spec);
    const auto with = [&] { return *pb::parse_filter(spec); };
    check_fits([&] {
      return pb::blit(source.view(), made.view(), with(), {.anti_ringing = true, .dither = blue});
    });
    check_fits([&] {
      return pb::make_mipmaps(source.view(), with(),
                              {.alpha_coverage = 0.5F, .anti_ringing = true, .dither = blue})
          .status();
    });
    check_fits([&] { return pb::make_pages(source.view(), with(), {512, 4}).status(); });
  }
  const std::array<pb::rect, 1> parts{{{0, 0, 64, 64}}};
  check_fits([&] { return pb::make_atlas_mipmaps(source.view(), parts).status(); });
  check_fits([&] {
    return pb::warp(source.view(), made.view(), pb::transform::scaling(0.05, 0.1),
                    {.dither = blue});
  });
  check_fits([&] { return pb::prefilter_environment({source.view()}, {16, 2}).status(); });
  check_fits([&] { return pb::make_harmonics({source.view()}).status(); });
  check_fits([&] {
    return pb::height_to_normal_map(source.view(),
                                    {made.view().data(), made.size, pb::formats::rgba8});
  });
}
