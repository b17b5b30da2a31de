// Gamma 2.2, BT.709, PQ and HLG, alone and with each option.
#include "support/images.hpp"

#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>

#include <cmath>
#include <numeric>

namespace {

constexpr std::array rare_curves{pb::transfer_curve::gamma22, pb::transfer_curve::bt709,
                                 pb::transfer_curve::pq, pb::transfer_curve::hlg};

test_image recoded(const test_image& source, const pb::format& to,
                   const pb::blit_options& options = {}) {
  return resized(source, {source.size, to}, pb::nearest{}, options);
}

} // namespace

TEST_CASE("the curves pass through the points that their standards give", "[curves]") {
  const auto code_of = [](pb::transfer_curve curve, double light) {
    return recoded({{1, 1}, pb::formats::r32f, {light}}, pb::formats::r32f.with(curve))
        .samples()[0];
  };
  check_near(code_of(pb::transfer_curve::gamma22, 0.5), 0.72974, 1e-5);
  check_near(code_of(pb::transfer_curve::bt709, 0.18), 0.409, 3e-4);
  check_near(code_of(pb::transfer_curve::bt709, 0.01), 0.045, 1e-7);
  check_near(code_of(pb::transfer_curve::pq, 0.01), 0.508078, 1e-6);
  check_near(code_of(pb::transfer_curve::pq, 0.1), 0.751827, 1e-6);
  check_near(code_of(pb::transfer_curve::hlg, 1.0 / 12), 0.5, 1e-6);
  check_near(code_of(pb::transfer_curve::hlg, 0.2650), 0.75, 1e-4);
  for (const pb::transfer_curve curve : rare_curves) {
    CHECK(code_of(curve, 0) == 0);
    check_near(code_of(curve, 1), 1, 2e-7);
    CHECK((engine_has_fast_math || std::isnan(code_of(curve, NAN))));
  }
}

TEST_CASE("each curve is within its bound, and gives every code back", "[curves]") {
  for (const pb::transfer_curve curve : rare_curves) {
    for (const pb::format& plain : {pb::formats::r8, pb::formats::r16}) {
      std::vector<double> codes(plain == pb::formats::r8 ? 256 : 65536);
      std::iota(codes.begin(), codes.end(), 0);
      const test_image ramp{{codes.size(), 1}, plain.with(curve), codes};
      std::vector<double> exact;
      exact.reserve(codes.size());
      for (const double each : codes) {
        exact.push_back(reference::to_light(curve, each / codes.back()));
      }
      for (const pb::simd_level level : simd_levels()) {
        INFO("curve " << static_cast<int>(curve) << ' ' << pb::name_of(level));
        const test_image light = recoded(ramp, pb::formats::r32f, {.simd = level});
        const std::vector<double> lights = light.samples();
        const std::vector<double> again =
            recoded(light, pb::formats::r32f.with(curve), {.simd = level}).samples();
        double decoding = 0;
        double encoding = 0;
        for (std::size_t i = 0; i < codes.size(); ++i) {
          decoding = std::max(decoding, std::abs(lights[i] - exact[i]) / (exact[i] + 1e-12));
          encoding = std::max(encoding, std::abs(again[i] - reference::to_curve(curve, lights[i])));
        }
        CHECK(decoding < 5e-6);
        CHECK(encoding < 1e-6);
        check_same_bytes(recoded(light, ramp.format, {.simd = level}), ramp);
      }
    }
  }
}

TEST_CASE("blits between any curves meet the contract", "[curves]") {
  for (unsigned seed = 0; seed < 160; ++seed) {
    dice random{seed};
    pb::format from = random_format(random);
    pb::format to = random.one_in(2) ? from : random_format(random);
    from.transfer = seed % 5 < 4 ? rare_curves[seed % 5] : from.transfer;
    to.transfer = seed / 5 % 5 < 4 ? rare_curves[seed / 5 % 5] : to.transfer;
    to.sample = seed % 11 == 0 ? pb::sample_type::snorm16 : to.sample;
    const test_image source =
        make_noise({random.between(2, 80), random.between(2, 24)}, from, seed);
    const pb::extent size = random.one_in(2)
                                ? pb::extent{source.size.width / 2, source.size.height / 2}
                                : pb::extent{random.between(1, 80), random.between(1, 24)};
    const bool radial = seed % 8 == 0;
    const std::string name =
        radial ? "robidoux" : random.pick(std::array{"box", "tent", "lanczos"});
    const reference::filter plain{.resample = reference::kernel_named(name), .radial = radial};
    const reference::setting how{random.pick(all_edges), {0.3F, 0.6F, 0.1F, 0.7F}};
    const bool limits = !radial && random.one_in(3);
    INFO("seed " << seed << ' ' << describe(source.view().shape()) << " to "
                 << describe({size, to}));
    const reference::picture decoded = reference::decode(source.view());
    reference::picture exact = reference::resample(decoded, size, plain, how);
    if (limits && name == "lanczos") {
      exact = reference::limit_ringing(exact, decoded, plain, how, to);
    }
    const pb::any_kernel k = *pb::find_kernel(name);
    for (const pb::simd_level level : simd_levels()) {
      const test_image made =
          resized(source, {size, to}, radial ? pb::radial(k) : pb::filter{k},
                  {.edge = how.edge, .border = how.border, .anti_ringing = limits, .simd = level});
      check_contract(made.view(), exact, 1, radial);
    }
  }
}

TEST_CASE("chains, samplers and compressed blocks decode each curve", "[curves]") {
  for (const pb::transfer_curve curve : rare_curves) {
    const test_image source = make_noise({32, 32}, pb::formats::rgba8.with(curve), 1);
    const reference::picture decoded = reference::decode(source.view());
    const pb::mip_chain chain = mipmapped(source, pb::box{});
    check_contract(chain.level(2),
                   reference::resample(decoded, {8, 8}, {reference::kernel_named("box")}), 1);
    const pb::colour sampled = pb::make_sampler(source.view(), pb::tent{})->sample({3.5, 2.5});
    check_near(static_cast<double>(sampled.g), decoded.at(3, 2)[5], 1e-5);
    for (const pb::format& blocks : {pb::formats::bc1, pb::formats::bc7}) {
      const auto decoded_as = [&](pb::transfer_curve held) {
        const pb::format stored = blocks.with(held).with(pb::alpha_mode::independent);
        test_image made{{8, 8}, pb::formats::rgb32f};
        require_ok(pb::convert({source.bytes.data(), made.size, stored}, made.view()));
        return made.samples();
      };
      std::vector<double> expected = decoded_as(pb::transfer_curve::linear);
      for (double& each : expected) {
        each = reference::to_light(curve, each);
      }
      check_near(decoded_as(curve), expected, 5e-6);
    }
  }
}

TEST_CASE("each curve takes dither, a swizzle, a clamp and packed bits", "[curves]") {
  const test_image flat = make_flat({64, 64}, pb::formats::rgba32f, {0.07, 0.3, 0.9, 0.5});
  for (const pb::transfer_curve curve : rare_curves) {
    for (const pb::format& to : {pb::formats::rgba8, pb::formats::rgb10a2, pb::formats::rgba4444}) {
      const pb::blit_options options{.clamp = pb::value_range{0, 0.8F},
                                     .swizzle = {pb::channel::b, pb::channel::r, pb::channel::g},
                                     .dither = pb::dither_mode::blue_noise};
      test_image made = recoded(flat, to.with(curve), options);
      made.format = to.with(pb::alpha_mode::independent);
      const std::vector<double> codes =
          recoded(made, pb::formats::rgba32f.with(made.format.alpha)).samples();
      std::vector<double> means(4);
      for (std::size_t i = 0; i < codes.size(); ++i) {
        means[i % 4] += codes[i] / (64 * 64);
      }
      check_near(means,
                 {reference::to_curve(curve, 0.8), reference::to_curve(curve, 0.07),
                  reference::to_curve(curve, 0.3), 0.5},
                 3e-4);
    }
  }
}

TEST_CASE("KTX2 states each curve, and DDS leaves it unstated", "[curves]") {
  // The numbers of the Khronos Data Format Specification.
  constexpr std::array numbers{4, 3, 10, 8};
  for (std::size_t i = 0; i < rare_curves.size(); ++i) {
    const test_image image = make_noise({4, 4}, pb::formats::rgba16.with(rare_curves[i]), 1);
    const auto written = pb::write_ktx2(pb::texture_view{image.view()});
    require_ok(written.status());
    const std::span<const std::byte> bytes = written->bytes();
    CHECK(std::to_integer<int>(bytes[12]) == 91);
    CHECK(std::to_integer<int>(bytes[std::to_integer<std::size_t>(bytes[48]) + 14]) == numbers[i]);
    const auto read = pb::read_ktx2(bytes);
    CHECK(read->level(0).format() == image.format);
    CHECK(read->metadata().curve == pb::curve_statement::stated);
    const auto as_dds = pb::write_dds(*read);
    CHECK(pb::read_dds(as_dds->bytes())->metadata().curve == pb::curve_statement::unstated);
  }
}
