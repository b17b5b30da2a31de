// Each specialised path of the shader, against the CPU.
#include "device.hpp"
#include "random_job.hpp"
#include "spy.hpp"

#include <cfloat>
#include <cmath>

namespace {

using pb::detail::gpu_path;
using pb::detail::gpu_stage;

void check_chain(const device_texture& texture, const pb::mip_chain& expected, double tolerance) {
  for (std::size_t i = 1; i < expected.size(); ++i) {
    CAPTURE(i);
    check_near(samples_of(texture.download(i).view()), samples_of(expected.level(i)), tolerance);
  }
}

std::size_t dispatches_of(gpu_stage stage) {
  return static_cast<std::size_t>(
      std::ranges::count(vulkan_calls.dispatched, stage, &pb::detail::gpu_variant::stage));
}

} // namespace

TEST_CASE_METHOD(device, "each path agrees with the CPU, with each edge mode") {
  for (std::size_t turn = 0; turn < all_edges.size(); ++turn) {
    for (const path_case& each : path_cases()) {
      const random_job job{each, {all_edges[turn], all_edges[(turn + 1) % all_edges.size()]}};
      INFO(job.described);
      const device_texture from{context, job.source.view().shape()};
      const device_texture to{context, job.result};
      from.upload(job.source.view());
      vulkan_calls = {};
      run(blitter.plan_blit(from.image, to.image, job.with,
                            {.edge = job.options.edge, .border = job.options.border}));
      job.check(to.download().view());
      REQUIRE(vulkan_calls.dispatched.size() == 1);
      const pb::detail::gpu_choices& chosen = vulkan_calls.dispatched[0].choices;
      CHECK(chosen.path == each.expected.path);
      // A renormalised edge gives the outputs beside it weights of their own.
      if (job.options.edge.x != pb::edge_mode::renormalise &&
          job.options.edge.y != pb::edge_mode::renormalise) {
        CHECK(std::tie(chosen.laps, chosen.ratio, chosen.run, chosen.has_phases, chosen.terms) ==
              std::tie(each.expected.laps, each.expected.ratio, each.expected.run,
                       each.expected.has_phases, each.expected.terms));
      }
    }
  }
}

TEST_CASE_METHOD(device, "a tile spreads NaN no further than its filter does") {
  std::vector<double> values(std::size_t{70} * 60, 0.5);
  values[30 * 70 + 30] = std::nan("");
  values[10 * 70 + 50] = HUGE_VAL;
  const test_image source{{70, 60}, formats::r32f, values};
  const device_texture from{context, source.view().shape()};
  const device_texture to{context, {{50, 43}, formats::r32f}};
  from.upload(source.view());
  run(blitter.plan_blit(from.image, to.image, pb::tent{}));
  const std::vector<double> made = samples_of(to.download().view());
  // Each lies under two or three outputs along each axis, and a row of weights may end in a zero.
  const auto spoiled =
      std::ranges::count_if(made, [](double each) { return !(std::fabs(each - 0.5) < 1e-6); });
  CHECK(spoiled >= 8);
  CHECK(spoiled <= 18);
}

TEST_CASE_METHOD(device, "extremes keep infinities and the largest floats on every path") {
  const pb::filter with = GENERATE(pb::minimum(), pb::maximum());
  constexpr std::array kinds{HUGE_VAL,    -HUGE_VAL, double{FLT_MAX}, -double{FLT_MAX},
                             double{NAN}, 0.0,       -1e-30,          3.0};
  std::vector<double> values(std::size_t{168} * 88);
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = kinds[(i % 168 / 19 + i / 168 / 11) % kinds.size()];
  }
  const test_image source{{168, 88}, formats::r32f, values};
  const pb::mip_chain expected = mipmapped(source, with);
  const device_texture texture{context, source.view().shape(), {.levels = expected.size()}};
  texture.upload(source.view());
  run(blitter.plan_mipmaps(texture.image, with));
  for (std::size_t i = 1; i < expected.size(); ++i) {
    check_same_bytes(copy_of(texture.download(i).view()), copy_of(expected.level(i)));
  }
  const device_texture odd{context, {{61, 37}, formats::r32f}};
  run(blitter.plan_blit(texture.image, odd.image, with));
  check_same_bytes(copy_of(odd.download().view()), resized(source, {61, 37}, with));
}

TEST_CASE_METHOD(device, "a box makes five levels in a dispatch, rounded or not") {
  const test_image source = make_noise({352, 160, 2}, formats::rgba8_srgb, 1);
  const device_texture texture{context, source.view().shape(), {.levels = 9}};
  texture.upload(source.view());
  vulkan_calls = {};
  run(blitter.plan_mipmaps(texture.image, pb::box{}));
  REQUIRE(vulkan_calls.dispatched.size() == 2);
  CHECK(vulkan_calls.dispatched[0].choices.path == gpu_path::halves);
  check_chain(texture, mipmapped(source, pb::box{}, {.slices = pb::slice_kind::array}), 1);

  run(blitter.plan_mipmaps(texture.image, pb::box{}, {.unrounded = false}));
  for (std::size_t i = 1; i < 9; ++i) {
    check_level(texture.download(i).view(), texture.download(i - 1).view(),
                {{}, {}, "box", pb::edge_mode::mirror});
  }
}

TEST_CASE_METHOD(device, "a level is held only if the next would differ without that") {
  const auto bytes_held = [&](pb::format format, const pb::filter& with) {
    const device_texture texture{context, {{256, 256}, format}, {.levels = 9}};
    vulkan_calls = {};
    require_ok(blitter.plan_mipmaps(texture.image, with).status());
    return vulkan_calls.last_buffer_size - 256; // The counters come first.
  };
  CHECK(bytes_held(formats::rgba8, pb::tent{}) ==
        std::size_t{16} * (128 * 128 + 64 * 64 + 32 * 32));
  CHECK(bytes_held(formats::rgba8, pb::box{}) == std::size_t{16} * 8 * 8);
  CHECK(bytes_held(formats::rgba8, pb::maximum()) == 16);
  CHECK(bytes_held(formats::r32f, pb::tent{}) == 16);
}

TEST_CASE_METHOD(device, "levels and jobs share pipelines, and coverage filters each level once") {
  const device_texture large{context, {{1024, 1024}, formats::rgba8_srgb}, {.levels = 11}};
  const device_texture other{context, {{256, 512, 3}, formats::rgba8_srgb}, {.levels = 10}};
  vulkan_calls = {};
  run(blitter.plan_mipmaps(large.image));
  // Five levels are tiled, and the five of 16 by 16 and less take one dispatch.
  CHECK(vulkan_calls.dispatched.size() == 6);
  require_ok(blitter.plan_mipmaps(other.image).status());
  CHECK(vulkan_calls.pipelines == 3);

  vulkan_calls = {};
  run(blitter.plan_mipmaps(large.image, pb::box{}, {.alpha_coverage = 0.5F}));
  CHECK(dispatches_of(gpu_stage::hold) == 2);
  CHECK(dispatches_of(gpu_stage::store) + dispatches_of(gpu_stage::refilter) == 0);
}
