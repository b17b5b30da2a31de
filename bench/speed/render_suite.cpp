// Sampling beside OpenCV, splatting beside a plain loop, and the rest on their own.
#include "suites.hpp"

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdio>
#include <random>

namespace {

constexpr pb::extent frame_size{960, 540};
constexpr std::size_t pixels = frame_size.width * frame_size.height;

/// `rival` may be empty.
void print_row(const std::string& work, std::size_t count, const std::function<void()>& ours,
               const char* rival_name = "", const std::function<void()>& rival = {}) {
  const std::vector<double> times = rival ? race({ours, rival}) : race({ours});
  const double to_ns = 1e6 / static_cast<double>(count);
  std::printf("| %s | %.0f |", work.c_str(), times[0] * to_ns);
  if (rival) {
    std::printf(" %s %.0f | %.1f |\n", rival_name, times[1] * to_ns, times[1] / times[0]);
  } else {
    std::printf(" | |\n");
  }
}

/// One at random in each pixel, in order.
std::vector<pb::point> jittered_centres() {
  std::mt19937 random{1}; // NOLINT(cert-msc32-c, cert-msc51-cpp): the same input on every run.
  std::uniform_real_distribution<double> within;
  std::vector<pb::point> all;
  for (std::size_t y = 0; y < frame_size.height; ++y) {
    for (std::size_t x = 0; x < frame_size.width; ++x) {
      all.push_back(
          {static_cast<double>(x) + within(random), static_cast<double>(y) + within(random)});
    }
  }
  return all;
}

void time_sampling() {
  const pb::image source =
      make_noise({1920, 1080}, pb::formats::rgba8.with(pb::alpha_mode::independent));
  pb::image out = expect(pb::make_image(frame_size, source.view().format()));
  const pb::sampler cubic = expect(pb::make_sampler(source.view(), pb::catmull_rom{}));
  std::vector<pb::point> at = jittered_centres();
  std::ranges::transform(at, at.begin(),
                         pb::transform::translation(600, 100) * pb::transform::rotation(20));
  const auto batch = [&](const char* work) {
    std::function<void()> remap;
#ifdef PHASEBLIT_WITH_OPENCV
    remap = opencv_remap_runner(source.view(), at, out.view());
#endif
    print_row(
        work, pixels, [&] { expect(cubic.sample(at, out.view())); }, "OpenCV", remap);
  };
  batch("Catmull-Rom samples of RGBA8 in a batch, along turned rows");

  const pb::mip_chain chain = expect(pb::make_mipmaps(source.view()));
  const pb::sampler texture = expect(pb::make_sampler(chain, pb::radial(pb::gaussian{})));
  const std::span few = std::span{at}.first(20000);
  const auto singly = [&](const char* work, const auto& look) {
    print_row(work, few.size(), [&] {
      std::ranges::for_each(few, [&](pb::point p) { benchmark::DoNotOptimize(look(p)); });
    });
  };
  singly("the same, singly", [&](pb::point p) { return cubic.sample(p); });
  singly("trilinear", [&](pb::point p) {
    return texture.trilinear({p.x / 1920, p.y / 1080}, {0.006, 0.008}, {-0.001, 0.002});
  });
  singly("Gaussian EWA, 5 times as long as wide", [&](pb::point p) {
    return texture.ewa({p.x / 1920, p.y / 1080}, {0.006, 0.008}, {-0.001, 0.002});
  });
  std::shuffle(at.begin(), at.end(), std::mt19937{1}); // NOLINT(cert-msc32-c, cert-msc51-cpp)
  batch("Catmull-Rom in a batch, in random order");
}

/// The plain way: the kernel's own formula, inlined, at every tap.
template <pb::kernel K>
void splat_plainly(const K& k, pb::point at, const pb::colour& value,
                   std::vector<std::array<float, 5>>& sums) {
  const auto first = [&](double x) {
    return static_cast<std::size_t>(std::max(std::ceil(x - 0.5 - k.radius()), 0.0));
  };
  const auto end = [&](double x, std::size_t most) {
    return std::min(static_cast<std::size_t>(x + 0.5 + k.radius()), most);
  };
  for (std::size_t y = first(at.y); y < end(at.y, frame_size.height); ++y) {
    for (std::size_t x = first(at.x); x < end(at.x, frame_size.width); ++x) {
      const auto weight = static_cast<float>(k(static_cast<double>(x) + 0.5 - at.x) *
                                             k(static_cast<double>(y) + 0.5 - at.y));
      auto& sum = sums[y * frame_size.width + x];
      sum = {sum[0] + weight * value.r, sum[1] + weight * value.g, sum[2] + weight * value.b,
             sum[3] + weight * value.a, sum[4] + weight};
    }
  }
}

template <pb::kernel K>
void time_splatting(const std::string& name) {
  std::vector<pb::point> at = jittered_centres();
  at.resize(40000);
  pb::film film = expect(pb::make_film(frame_size, K{}));
  std::vector<std::array<float, 5>> sums(pixels);
  const pb::colour value{0.2F, 0.4F, 0.6F, 1};
  print_row(
      "a sample into a film, with " + name, at.size(),
      [&] { std::ranges::for_each(at, [&](pb::point p) { film.add(p, value); }); }, "each tap",
      [&] {
        std::ranges::for_each(at, [&](pb::point p) { splat_plainly(K{}, p, value, sums); });
        benchmark::ClobberMemory();
      });
}

void time_frames() {
  const pb::image samples =
      make_noise({frame_size.width, frame_size.height, 4}, pb::formats::rgba16f);
  pb::image out = expect(pb::make_image(frame_size, pb::formats::rgba16f));
  std::array<pb::point, 4> positions;
  expect(pb::make_pattern(pb::sample_pattern::msaa, positions));
  print_row("a pixel of 4× RGBA16F resolved with Blackman-Harris", pixels, [&] {
    expect(pb::resolve_multisampled(samples.view(), positions, out.view(), pb::blackman_harris{}));
  });
  print_row("a pixel of RGBA16F accumulated", pixels, [&] {
    expect(pb::accumulate_frame({samples.view().slice(0), {0.2, -0.3}}, samples.view().slice(1),
                                out.view()));
  });
}

} // namespace

void run_render_suite(const std::string& only) {
  std::printf("| work | ns | rival, ns | lead |\n| --- | --- | --- | --- |\n");
  if (is_picked("sampling", only)) {
    time_sampling();
  }
  if (is_picked("film", only)) {
    time_splatting<pb::blackman_harris>("Blackman-Harris");
    time_splatting<pb::lanczos>("Lanczos");
    time_splatting<pb::gaussian>("the Gaussian");
    time_splatting<pb::mitchell>("Mitchell");
  }
  if (is_picked("frames", only)) {
    time_frames();
  }
}
