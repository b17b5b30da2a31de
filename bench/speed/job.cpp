#include "job.hpp"

#include <benchmark/benchmark.h>

#include <cstring>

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
          {"half_straight", pb::formats::rgba8, {3840, 2160}, {1920, 1080}},
          {"double", rgba8, {1920, 1080}, {3840, 2160}, "catmull_rom"},
          {"odd", rgba8, {1023, 1023}, {1024, 1024}},
          {"texture", pb::formats::rgba8_srgb, {4096, 4096}, {2048, 2048}, "mitchell"},
          {"hdr", rgba8.with(pb::sample_type::f32), {2048, 2048}, {1024, 1024}, "mitchell"},
          {"height", pb::formats::r16, {4096, 4096}, {1500, 1500}}};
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
