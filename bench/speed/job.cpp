#include "job.hpp"

#include <benchmark/benchmark.h>

#include <cstring>

std::optional<entrant> enter_phaseblit(const job& work, const pb::const_image_view& source,
                                       const pb::image_view& destination) {
  const pb::any_kernel kernel = expect(pb::find_kernel(work.kernel));
  const pb::blit_options options{.edge = work.edge, .simd = work.simd};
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
#ifdef PHASEBLIT_WITH_LIBYUV
  found.push_back(enter_libyuv);
#endif
#ifdef PHASEBLIT_WITH_STB
  found.push_back(enter_stb);
#endif
  return found;
}

std::vector<job> standard_jobs() {
  using namespace pb::formats;
  using enum pb::sample_type;
  const pb::format four_bytes = independent(u8, 4);
  const pb::extent hd{1280, 720};
  const pb::extent full_hd{1920, 1080};
  const pb::extent uhd{3840, 2160};
  const pb::extent photo{4928, 3279};
  const auto square = [](int side) { return pb::extent{side, side}; };
  return {{"box_rgba", four_bytes, square(4096), square(2048), "box"},
          {"box_gray", r8, square(4096), square(2048), "box"},
          {"box_cached", four_bytes, square(1024), square(512), "box"},
          {"box_float", independent(f32, 4), square(2048), square(1024), "box"},
          {"nearest", four_bytes, full_hd, {768, 432}, "nearest"},
          {"tent_rgba", four_bytes, hd, full_hd, "tent"},
          {"tent_gray", r8, hd, full_hd, "tent"},
          {"tent_double", four_bytes, full_hd, uhd, "tent"},
          {"double", four_bytes, full_hd, uhd, "catmull_rom"},
          {"odd", four_bytes, square(1023), square(1024)},
          {"video", r8, hd, full_hd},
          {"rgb16_up", rgb16, hd, full_hd, "catmull_rom"},
          {"r16_up", r16, full_hd, uhd},
          {"f16_up", independent(f16, 4), hd, full_hd, "catmull_rom"},
          {"f32_up", rgb32f, hd, full_hd, "catmull_rom"},
          {"half", four_bytes, uhd, full_hd},
          {"small", four_bytes, square(512), square(256), "mitchell"},
          {"rgba16_half", independent(u16, 4), uhd, full_hd},
          {"f16_half", independent(f16, 4), uhd, full_hd, "mitchell"},
          {"hdr", independent(f32, 4), square(2048), square(1024), "mitchell"},
          {"f32_gray", r32f, full_hd, hd},
          {"height", r16, square(4096), square(1500)},
          {"icon", four_bytes, square(256), square(48)},
          {"photo", rgb8, photo, {852, 567}},
          {"gray", r8, photo, {852, 567}},
          {"half_straight", rgba8, uhd, full_hd},
          {"texture", rgba8_srgb, square(4096), square(2048), "mitchell"}};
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
