// Anti-ringing, and the light that HDR chains keep.
#include "support/images.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace {

const std::array ringing_filters{pb::filter{pb::lanczos{}}, pb::radial(pb::jinc_lanczos{}),
                                 pb::filter{pb::composite(pb::tent{}, pb::kaiser{})}};

/// A disc of two grays. What it hides is black, or the same grays.
test_image cut_out_disc(const pb::format& format, bool hides_black) {
  std::vector<double> samples;
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 64; ++x) {
      const bool inside = std::hypot(x - 31.3, y - 30.1) < 22;
      const double gray = hides_black && !inside ? 0 : ((x / 3 + y / 5) % 2 == 0 ? 100 : 140);
      samples.insert(samples.end(), {gray, gray, gray, inside ? 255.0 : 0.0});
    }
  }
  return {{64, 64}, format, samples};
}

test_image lamp_in_sky(pb::extent size, std::size_t x, std::size_t y) {
  std::vector<double> sky(size.width * size.height, 0.5);
  for (std::size_t i = 0; i < 9; ++i) {
    sky[(y + i / 3) * size.width + x + i % 3] = 5000;
  }
  return {size, pb::formats::r32f, sky};
}

double mean_of(const std::vector<double>& samples) {
  return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

} // namespace

TEST_CASE("anti-ringing leaves no halo", "[anti_ringing]") {
  for (const pb::filter& with : {pb::filter{pb::lanczos{}}, pb::radial(pb::jinc_lanczos{})}) {
    const std::size_t depth = with.is_radial() ? 1 : 9;
    std::vector<double> sky(depth * 600 * 20, 0.25);
    sky[(depth / 2 * 20 + 10) * 600 + 511] = 5000;
    const test_image source{{600, 20, depth}, pb::formats::r32f, sky};
    for (const pb::extent size : {pb::extent{250, 9, depth / 2 + 1}, pb::extent{700, 45, depth}}) {
      const std::vector<double> ringing = resized(source, size, with).samples();
      const std::vector<double> calm =
          resized(source, size, with, {.anti_ringing = true}).samples();
      CHECK(*std::min_element(ringing.begin(), ringing.end()) < 0);
      CHECK(*std::min_element(calm.begin(), calm.end()) == 0.25);
      CHECK(*std::max_element(calm.begin(), calm.end()) ==
            *std::max_element(ringing.begin(), ringing.end()));
    }
  }
}

TEST_CASE("anti-ringing invents no colour at the edge of a cut-out", "[anti_ringing]") {
  const bool hides_black = GENERATE(false, true);
  const auto check_grays = [&](const pb::const_image_view& view) {
    const std::vector<double> samples = samples_of(view);
    std::vector<double> grays;
    for (std::size_t i = 0; i < samples.size(); i += 4) {
      if (!hides_black || samples[i + 3] > 0) {
        grays.push_back(samples[i]);
      }
    }
    check_near(grays, std::vector(grays.size(), 120.0), 20);
  };
  for (const pb::format& format : {pb::formats::rgba8, pb::formats::rgba8_srgb}) {
    const test_image source = cut_out_disc(format, hides_black);
    for (const pb::filter& with : ringing_filters) {
      check_grays(resized(source, {27, 150}, with, {.anti_ringing = true}).view());
      const pb::mip_chain chain = mipmapped(source, with, {.anti_ringing = true});
      for (std::size_t i = 1; i < chain.size(); ++i) {
        check_grays(chain.level(i));
      }
    }
  }
}

TEST_CASE("anti-ringing leaves a kernel with no negative lobe alone", "[anti_ringing]") {
  dice random{5};
  for (const pb::filter& with :
       {pb::filter{pb::gaussian{1.5}}, pb::filter{pb::b_spline{}}, pb::radial(pb::gaussian{}),
        pb::filter{pb::composite(pb::tent{}, pb::blackman_harris{})}}) {
    const test_image source =
        make_noise({23, 17}, random_format(random), 1, noise::black_and_white);
    for (const pb::extent size : {source.size, pb::extent{9, 40}}) {
      check_same_bytes(resized(source, size, with, {.anti_ringing = true}),
                       resized(source, size, with));
    }
    check_same_bytes(copy_of(mipmapped(source, with, {.anti_ringing = true}).level(3)),
                     copy_of(mipmapped(source, with).level(3)));
  }
  // Ringing along x must not cost the blur along y.
  std::vector<double> line(81, 0);
  std::fill_n(line.begin() + 36, 9, 1);
  const test_image source{{9, 9}, pb::formats::r32f, line};
  const pb::filter mixed = pb::per_axis(pb::lanczos{}, pb::gaussian{1.5});
  check_near(resized(source, {20, 9}, mixed, {.anti_ringing = true}).samples(),
             resized(source, {20, 9}, mixed).samples(), 1e-6);
}

TEST_CASE("the light that anti-ringing adds does not compound down a chain", "[anti_ringing]") {
  const test_image source = lamp_in_sky({256, 128}, GENERATE(100U, 127U, 5U), 40);
  for (const pb::filter& with : ringing_filters) {
    const pb::mip_chain chain = mipmapped(
        source, with, {.edge = pb::edge_mode::repeat, .anti_ringing = true, .threads = 2});
    for (std::size_t i = 0; i < chain.size(); ++i) {
      const std::vector<double> level = samples_of(chain.level(i));
      CHECK(*std::min_element(level.begin(), level.end()) >= 0.5);
    }
    check_near(samples_of(chain.level(chain.size() - 1))[0] / mean_of(source.samples()), 1, 0.02);
  }
}

TEST_CASE("the area average keeps a lamp's light at any size and edge", "[anti_ringing]") {
  for (unsigned seed = 0; seed < 20; ++seed) {
    dice random{seed};
    const pb::extent size{random.between(3, 200), random.between(3, 100)};
    const test_image source =
        lamp_in_sky(size, random.between(0, size.width - 3), random.between(0, size.height - 3));
    const pb::mip_chain chain =
        mipmapped(source, pb::composite(pb::box{}, pb::box{}), {.edge = random.pick(all_edges)});
    for (std::size_t i = 0; i < chain.size(); ++i) {
      const std::vector<double> level = samples_of(chain.level(i));
      check_near(mean_of(level) / mean_of(source.samples()), 1, 1e-4);
      CHECK(*std::min_element(level.begin(), level.end()) > 0.4999);
    }
  }
}

TEST_CASE("a lobe of hundreds of pixels has every one of them in its range", "[anti_ringing]") {
  // The output's lobe is 800 pixels wide. The dark beyond it pushes the output over any value
  // in it, so the output is the one brightest pixel, wherever in the lobe that is.
  for (const pb::format format : {pb::formats::r32f, pb::formats::rgb32f}) {
    for (std::size_t bright = 1005; bright < 1800; bright += 61) {
      std::vector<double> samples;
      for (std::size_t x = 0; x < 2800; ++x) {
        const double value = x == bright ? 0.51 : (x >= 1000 && x < 1800 ? 0.5 : 0);
        samples.insert(samples.end(), format.channels(), value);
      }
      for (const pb::extent size : {pb::extent{2800, 1}, pb::extent{1, 2800}}) {
        const test_image made =
            resized({size, format, samples}, {size.width / 400 | 1, size.height / 400 | 1},
                    pb::lanczos{}, {.anti_ringing = true});
        check_near(made.samples()[3 * format.channels()], 0.51, 1e-7);
      }
    }
  }
}
