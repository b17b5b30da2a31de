// With no filter named, a Vulkan device makes what the CPU does.
#include "device.hpp"
#include "spy.hpp"

#include <cmath>

namespace {

constexpr std::array<double, 3> dark_green{40, 90, 20};
constexpr std::array<double, 3> light_green{150, 170, 90};

/// Blocks of two greens on hidden magenta.
test_image leaves(pb::extent size, std::size_t block) {
  dice random{1};
  std::vector<std::size_t> kinds(97);
  std::ranges::generate(kinds, [&] { return random.between(0, 4); });
  std::vector<double> values;
  for (std::size_t i = 0; i < size.width * size.height * size.depth; ++i) {
    const std::size_t kind =
        kinds[(i % size.width / block + i / size.width / block * 13) % kinds.size()];
    const std::array colour =
        kind == 0 ? dark_green : (kind == 1 ? light_green : std::array{255.0, 0.0, 255.0});
    values.insert(values.end(), {colour[0], colour[1], colour[2], kind < 2 ? 200.0 : 0});
  }
  return {size, formats::rgba8_srgb, values};
}

/// The colour of a texel that is stored as clear does not count.
std::vector<double> visible_samples(const pb::const_image_view& view,
                                    const pb::const_image_view& other) {
  std::vector<double> samples = samples_of(view);
  const std::vector<double> others = samples_of(other);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i] = i % 4 != 3 && (samples[i | 3] == 0 || others[i | 3] == 0) ? 0 : samples[i];
  }
  return samples;
}

void check_visible(const pb::const_image_view& made, const pb::const_image_view& expected) {
  check_near(visible_samples(made, expected), visible_samples(expected, made), 1);
}

/// NaN counts as -1.
std::vector<double> marked_samples(const pb::const_image_view& view) {
  std::vector<double> samples = samples_of(view);
  std::ranges::replace_if(
      samples, [](double each) { return std::isnan(each); }, -1);
  return samples;
}

} // namespace

TEST_CASE_METHOD(device, "a cut-out is defringed as on the CPU, on every path") {
  struct job {
    pb::extent from;
    pb::extent to;
    std::size_t block;
    std::optional<pb::filter> with = {};
  };
  const pb::filter radial = pb::defringed(pb::radial(pb::jinc_lanczos{}));
  std::size_t turn = 0;
  // The last two have footprints that are too large for one invocation to read again.
  for (const auto& [from, to, block, with] :
       {job{{90, 70, 2}, {41, 33, 2}, 5}, job{{30, 20}, {77, 45}, 2}, job{{24, 20}, {11, 9}, 5},
        job{{60, 50}, {43, 37}, 4, radial}, job{{20, 18, 12}, {9, 8, 5}, 4},
        job{{420, 400}, {12, 11}, 70}, job{{200, 180}, {12, 9}, 40, radial}}) {
    CAPTURE(turn);
    const test_image source = leaves(from, block);
    const VkImageType type = from.depth == to.depth ? VK_IMAGE_TYPE_2D : VK_IMAGE_TYPE_3D;
    const device_texture in{context, source.view().shape(), {type}};
    const device_texture out{context, {to, source.format}, {type}};
    in.upload(source.view());
    const pb::edge_mode edge = all_edges[turn++ % all_edges.size()];
    run(with ? blitter.plan_blit(in.image, out.image, *with, {.edge = edge})
             : blitter.plan_blit(in.image, out.image, {.edge = edge}));
    const pb::image made = out.download();
    const auto on_cpu = [&](const pb::filter& each) {
      test_image expected{made.view().size(), source.format};
      for (std::size_t z = 0; z < (type == VK_IMAGE_TYPE_3D ? 1 : made.view().depth()); ++z) {
        require_ok(
            type == VK_IMAGE_TYPE_3D
                ? pb::blit(source.view(), expected.view(), each, {.edge = edge})
                : pb::blit(source.view().slice(z), expected.view().slice(z), each, {.edge = edge}));
      }
      return expected;
    };
    check_visible(made.view(), on_cpu(with.value_or(pb::defringed(pb::catmull_rom{}))).view());
    const test_image plain =
        on_cpu(with ? pb::radial(pb::jinc_lanczos{}) : pb::filter{pb::catmull_rom{}});
    const std::vector<double> ours = visible_samples(made.view(), plain.view());
    const std::vector<double> fringed = visible_samples(plain.view(), made.view());
    CHECK_FALSE(std::ranges::equal(ours, fringed,
                                   [](double a, double b) { return std::fabs(a - b) <= 3; }));
  }
}

TEST_CASE_METHOD(device,
                 "a tile holds each colour within the range of that output's own footprint") {
  // Sparse specks, each of its own colour, so that the rim of a footprint often sets the range.
  const pb::extent from{270, 54};
  dice random{2};
  std::vector<double> values;
  for (std::size_t i = 0; i < from.width * from.height; ++i) {
    const bool is_speck = random.one_in(40) && i % from.width < 200;
    values.insert(values.end(), {std::floor(255 * random.unit()), std::floor(255 * random.unit()),
                                 std::floor(255 * random.unit()), is_speck ? 255.0 : 0});
  }
  const test_image source{from, formats::rgba8_srgb, values};
  const device_texture in{context, source.view().shape()};
  in.upload(source.view());
  const pb::filter with = pb::defringed(pb::lanczos{});
  for (const pb::edge_mode edge : {pb::edge_mode::mirror, pb::edge_mode::border}) {
    for (const pb::extent to : {pb::extent{135, 27}, {90, 18}, {157, 23}, {401, 75}}) {
      INFO(to.width << " wide, with edge " << static_cast<int>(edge));
      const device_texture out{context, {to, source.format}};
      run(blitter.plan_blit(in.image, out.image, with, {.edge = edge, .border = border}));
      const pb::image made = out.download();
      check_visible(made.view(),
                    resized(source, to, with, {.edge = edge, .border = border}).view());
    }
  }
}

TEST_CASE_METHOD(device, "the default chain of a cut-out is the CPU's") {
  const test_image source = leaves({200, 120}, 9);
  const pb::mip_chain expected = expect(pb::make_mipmaps(source.view()));
  const device_texture texture{context, source.view().shape(), {.levels = expected.size()}};
  texture.upload(source.view());
  run(blitter.plan_mipmaps(texture.image));
  for (std::size_t i = 1; i < expected.size(); ++i) {
    CAPTURE(i);
    check_visible(texture.download(i).view(), expected.level(i));
  }
}

TEST_CASE_METHOD(device, "the default chain of floats has no rings, and filters round NaN") {
  for (const auto& [size, from_base] :
       {std::pair{pb::extent{128, 96}, false}, {{150, 91}, false}, {{150, 128}, true}}) {
    std::vector<double> values = make_noise(size, formats::rg32f, 1).samples();
    values[2 * (40 * size.width + 70)] = 300;
    values[2 * (20 * size.width + 11)] = HUGE_VAL;
    for (std::size_t i = 0; i < std::size_t{13} * 13; ++i) {
      values[2 * ((50 + i / 13) * size.width + 30 + i % 13) + 1] = std::nan("");
    }
    const test_image source{size, formats::rg32f, values};
    const pb::mip_chain expected =
        expect(pb::make_mipmaps(source.view(), pb::smooth_area(), {.from_base = from_base}));
    const device_texture texture{context, source.view().shape(), {.levels = expected.size()}};
    texture.upload(source.view());
    run(blitter.plan_mipmaps(texture.image, {.from_base = from_base}));
    for (std::size_t i = 1; i < expected.size(); ++i) {
      CAPTURE(size.width, from_base, i);
      check_near(marked_samples(texture.download(i).view()), marked_samples(expected.level(i)),
                 1e-4);
    }
    if (size.width == 128) {
      run(blitter.plan_mipmaps(texture.image, {.skip_non_finite = false}));
      CHECK(std::isnan(samples_of(texture.download(expected.size() - 1).view())[1]));
    }
  }
}

TEST_CASE("a plan that could trip a watchdog is refused, unless it may split") {
  const pb::image_shape source{{8192, 8192}, formats::r8};
  const pb::image_shape texel{{1, 1}, formats::r8};
  check_refused(pb::make_gpu_plan(source, texel).status(), code::limit_exceeded, "may_split");
  CHECK(expect(pb::make_gpu_plan(source, texel, {.may_split = true})).partial_texels() > 100);
  CHECK(expect(pb::make_gpu_plan(source, {{64, 64}, formats::r8})).partial_texels() == 0);
}
