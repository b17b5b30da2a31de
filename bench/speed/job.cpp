#include "job.hpp"

#include <benchmark/benchmark.h>

#include <cstring>
#include <random>

std::optional<entrant> enter_phaseblit(const job& work, const pb::const_image_view& source,
                                       const pb::image_view& destination) {
  const pb::any_kernel kernel = expect(pb::find_kernel(work.kernel));
  const pb::blit_options options{.edge = work.edge, .threads = work.threads, .simd = work.simd};
  if (work.with_planning) {
    return entrant{"phaseblit", [=] { expect(pb::blit(source, destination, kernel, options)); }};
  }
  const pb::blit_plan plan =
      expect(pb::make_plan(source.shape(), destination.shape(), kernel, options));
  auto scratch = std::make_shared<std::vector<std::byte>>(plan.scratch_size());
  return entrant{"phaseblit",
                 [=] { expect(plan.run(source, destination, {.scratch = *scratch})); }};
}

std::optional<entrant> enter_floor(const job& /*work*/, const pb::const_image_view& source,
                                   const pb::image_view& destination) {
  return entrant{
      "floor", [=] {
        const std::size_t bytes = source.height() * static_cast<std::size_t>(source.row_stride());
        const auto* data = static_cast<const unsigned char*>(source.data());
        unsigned sum = 0;
        for (std::size_t at = 0; at < bytes; at += 64) {
          sum += data[at];
        }
        std::memset(destination.data(), static_cast<int>(sum | 1),
                    destination.height() * static_cast<std::size_t>(destination.row_stride()));
        benchmark::ClobberMemory();
      }};
}

entrant_maker zimg_peer() {
#ifdef PHASEBLIT_WITH_ZIMG
  return enter_zimg;
#else
  return nullptr;
#endif
}

std::vector<entrant_maker> peers() {
  std::vector<entrant_maker> found;
#ifdef PHASEBLIT_WITH_ZIMG
  found.push_back(enter_zimg);
#endif
#ifdef PHASEBLIT_WITH_SWSCALE
  found.push_back(enter_swscale);
#endif
#ifdef PHASEBLIT_WITH_OPENCV
  found.push_back(enter_opencv);
#endif
#ifdef PHASEBLIT_WITH_STB
  found.push_back(enter_stb);
#endif
  return found;
}

std::vector<job> standard_jobs() {
  constexpr pb::format rgba8 = pb::formats::rgba8.with(pb::alpha_mode::independent);
  return {{"photo", pb::formats::rgb8, {4928, 3279}, {852, 567}},
          {"gray", pb::formats::r8, {4928, 3279}, {852, 567}},
          {"half", rgba8, {3840, 2160}, {1920, 1080}},
          {"double", rgba8, {1920, 1080}, {3840, 2160}, "catmull_rom"},
          {"odd", rgba8, {1023, 1023}, {1024, 1024}},
          {"texture", pb::formats::rgba8_srgb, {4096, 4096}, {2048, 2048}, "mitchell"},
          {"hdr", rgba8.with(pb::sample_type::f32), {2048, 2048}, {1024, 1024}, "mitchell"},
          {"height", pb::formats::r16, {4096, 4096}, {1500, 1500}}};
}

pb::image make_noise(pb::extent size, pb::format format) {
  pb::image made = expect(pb::make_image(size, format));
  const std::span<std::byte> bytes = made.bytes();
  std::mt19937_64 random{1}; // NOLINT(cert-msc32-c, cert-msc51-cpp): the same input on every run.
  for (std::size_t at = 0; at < bytes.size(); at += 8) {
    // Floats get random mantissas in [1/2, 1).
    std::uint64_t bits = random();
    if (format.sample == pb::sample_type::f32) {
      bits = (bits & 0x007fffff007fffff) | 0x3f0000003f000000;
    } else if (format.sample == pb::sample_type::f16) {
      bits = (bits & 0x03ff03ff03ff03ff) | 0x3800380038003800;
    }
    std::memcpy(&bytes[at], &bits, std::min<std::size_t>(8, bytes.size() - at));
  }
  return made;
}

std::vector<double> time_job(const job& work, const std::vector<entrant_maker>& makers,
                             effort how_long) {
  const pb::image source = make_noise(work.from, work.format);
  pb::image destination = expect(pb::make_image(work.to, work.format));
  std::vector<std::function<void()>> runners;
  runners.reserve(makers.size());
  for (const entrant_maker make : makers) {
    runners.push_back(make(work, source.view(), destination.view()).value().run);
  }
  return race(runners, how_long);
}
