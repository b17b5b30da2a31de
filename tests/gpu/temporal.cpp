// temporal.glsl, against accumulate_frame.
#include "device.hpp"
#include "own_shader.hpp"

#include <cmath>

TEST_CASE_METHOD(device, "the shader's temporal resolve is the CPU's") {
  struct constants {
    std::array<std::uint32_t, 4> sizes;
    std::array<float, 2> jitter;
    float blend;
    std::uint32_t clamps_history;
  };
  const int lobes = GENERATE(2, 3);
  own_shader shader{context, "temporal_" + std::to_string(lobes)};
  constexpr pb::format texels = formats::rgba32f.with(pb::alpha_mode::premultiplied);
  for (unsigned seed = 0; seed < 40; ++seed) {
    dice random{seed};
    const pb::extent from{random.between(1, seed == 5 ? 2000 : 30), random.between(1, 20)};
    const pb::extent to = seed % 4 == 0 ? from
                                        : pb::extent{random.between(from.width, 3 * from.width),
                                                     random.between(from.height, 3 * from.height)};
    std::vector<double> samples = make_noise(from, texels, seed).samples();
    std::vector<double> moves = make_noise(to, formats::rg32f, seed).samples();
    for (double& move : moves) {
      move = seed % 7 == 0 ? 0 : 6 * move - 3;
    }
    for (unsigned i = 0; seed % 3 == 0 && i < seed; ++i) {
      samples[random.between(0, samples.size() - 1)] = i % 2 == 0 ? std::nan("") : HUGE_VAL;
      moves[random.between(0, moves.size() - 1)] = std::nan("");
    }
    const test_image frame{from, texels, samples};
    const test_image motion{to, formats::rg32f, moves};
    const test_image history = make_noise(to, texels, seed + 100);
    const auto side = [](std::size_t n) { return static_cast<std::uint32_t>(n); };
    const auto jitter = [&] {
      return seed % 8 == 0 ? 0.5F : static_cast<float>(2 * random.unit() - 1);
    };
    const constants given{{side(from.width), side(from.height), side(to.width), side(to.height)},
                          {jitter(), jitter()},
                          random.pick(std::array{0.1F, 0.3F, 0.8F, 1.0F}),
                          seed / 2 % 2};
    test_image expected{to, texels};
    require_ok(
        pb::accumulate_frame({frame.view(), {given.jitter[0], given.jitter[1]}, motion.view()},
                             history.view(), expected.view(), pb::radial(pb::jinc_lanczos{lobes}),
                             {.blend = given.blend, .clamp_history = given.clamps_history != 0}));

    const std::array buffers{host_buffer{context, std::as_bytes(std::span{&given, 1})},
                             host_buffer{context, frame.bytes}, host_buffer{context, history.bytes},
                             host_buffer{context, motion.bytes},
                             host_buffer{context, history.bytes.size()}};
    shader.run({as_uniform(buffers[0]), as_storage(buffers[1]), as_storage(buffers[2]),
                as_storage(buffers[3]), as_storage(buffers[4])},
               {side(to.width + 7) / 8, side(to.height + 7) / 8, 1});
    CAPTURE(seed, lobes);
    check_near(samples_of({buffers[4].bytes, to, texels}), expected.samples(), 1e-4);
  }
}
