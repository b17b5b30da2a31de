#include "report/text.hpp"
#include "report/trials.hpp"
#include "support/images.hpp"

#include <cmath>
#include <complex>
#include <numbers>

namespace {

constexpr double pi = std::numbers::pi;

double sinc(double x) { return x == 0 ? 1 : std::sin(pi * x) / (pi * x); }

/// By the midpoint rule.
double mean_over(double from, double to, const std::function<double(double)>& f) {
  double sum = 0;
  for (int i = 0; i < 2000; ++i) {
    sum += f(std::lerp(from, to, (i + 0.5) / 2000));
  }
  return sum / 2000;
}

} // namespace

TEST_CASE("the box's response is sinc, the tent's its square, and a composite's a product") {
  const filter_shape box{pb::box{}, 2};
  const filter_shape tent{pb::tent{}, 2};
  const filter_shape area{pb::composite(pb::box{}, pb::box{}), 2};
  const filter_shape nearest{pb::nearest{}, 2};
  const filter_shape mixed{pb::per_axis(pb::box{}, pb::tent{}), 2};
  for (const double u : {0.0, 0.21, 0.5, 1.37}) {
    check_near(box.response(u, 0.3), sinc(u) * sinc(0.3), 1e-4);
    check_near(tent.response(u, 0.3), std::pow(sinc(u) * sinc(0.3), 2), 1e-4);
    check_near(area.response(u, 0), sinc(u) * sinc(u / 2), 1e-4);
    check_near(nearest.response(u, 0), sinc(u / 2), 1e-4);
    check_near(mixed.response(u, 0.3), sinc(u) * std::pow(sinc(0.3), 2), 1e-4);
  }
}

TEST_CASE("every figure of a Gaussian has a closed form, however it is laid") {
  // In output pixels, each has sigma 1/2.
  const auto halves = pb::composite(pb::gaussian{0.6}, pb::gaussian{0.4});
  for (const pb::filter& with : {pb::filter{pb::gaussian{}}, pb::radial(pb::gaussian{}),
                                 pb::filter{halves}, pb::radial(halves)}) {
    const filter_shape shape{with, 2};
    constexpr double at_nyquist = pi * pi / 8;
    check_near(shape.weight(0.3, 0.4), 2 / pi * std::exp(-0.5), 1e-3);
    check_near(passband_loss(shape), 1 - (1 - std::exp(-at_nyquist)) / at_nyquist, 1e-3);
    check_near(stopband_energy(shape), 1 - std::pow(std::erf(pi / 2), 2), 1e-3);
    check_near({anisotropy(shape), step_overshoot(shape), peak_gain(shape)}, {0, 0, 1}, 1e-3);
  }
  // By Poisson's sum, the first harmonic on each axis has amplitude 2 H(1).
  check_near(flat_ripple({pb::gaussian{}, 1}), 8 * std::exp(-pi * pi / 2), 1e-3);
}

TEST_CASE("figures of the box, the tent, Catmull-Rom and radial sinc") {
  const filter_shape box{pb::box{}, 2};
  check_near(stopband_energy(box),
             1 - std::pow(mean_over(0, 0.5, [](double f) { return std::pow(sinc(f), 2); }), 2),
             1e-4);
  check_near(
      stopband_energy({pb::tent{}, 2}),
      1 - std::pow(1.5 * mean_over(0, 0.5, [](double f) { return std::pow(sinc(f), 4); }), 2),
      1e-4);
  check_near(anisotropy(box), std::pow(sinc(std::sqrt(0.5)), 2), 1e-4);
  // The area of its negative lobe.
  check_near(step_overshoot({pb::catmull_rom{}, 2}), 1.0 / 24, 1e-5);
  check_near({flat_ripple({pb::box{}, 1}), flat_ripple({pb::tent{}, 1}),
              flat_ripple({pb::catmull_rom{}, 1})},
             {0, 0, 0}, 1e-5);
  check_near(peak_gain({pb::radial_allowing_sinc(pb::lanczos{}), 2}), 1.644, 1e-3);
}

TEST_CASE("an ideal image is what ever longer sincs approach") {
  const trials scenes;
  const trial_results short_sinc = scenes.run(pb::lanczos{});
  const trial_results long_sinc = scenes.run(pb::lanczos{40});
  CHECK(long_sinc.shrink.psnr > short_sinc.shrink.psnr + 8);
  CHECK(long_sinc.mip.psnr > short_sinc.mip.psnr + 8);
  CHECK(long_sinc.enlarge.psnr > 80);
  CHECK(scenes.run(pb::lanczos{8}).rotate->psnr > short_sinc.rotate->psnr + 8);
}

TEST_CASE("text stays text") {
  CHECK(html_text("<a b='c'>&\"") == "&lt;a b=&#39;c&#39;&gt;&amp;&quot;");
  CHECK(csv_cell(" =1+\"a\",b") == "\"' =1+\"\"a\"\",b\"");
  CHECK(csv_cell("a-b") == "\"a-b\"");
  CHECK(json_string("\\\"\n\xe9t\xc3\xa9") == "\"\\\\\\\"\xef\xbf\xbd\xef\xbf\xbdt\xc3\xa9\"");
}

TEST_CASE("shimmer is what changes as a wave slides through bilinear sampling") {
  constexpr std::size_t side = 16;
  const double rate = 2 * std::numbers::pi * 5 / side;
  std::vector<float> wave;
  wave.reserve(side * side);
  for (std::size_t i = 0; i < side * side; ++i) {
    wave.push_back(static_cast<float>(0.5 + 0.25 * std::cos(rate * static_cast<double>(i % side))));
  }
  // Each frame is a wave too. Moved back, its amplitude and phase go round a loop.
  constexpr int frames = 1000;
  std::complex<double> mean;
  double square = 0;
  for (int i = 0; i < frames; ++i) {
    const double offset = (i + 0.5) / frames;
    const std::complex<double> frame =
        (1 - offset + std::polar(offset, rate)) * std::polar(0.25, -rate * offset);
    mean += frame / double{frames};
    square += std::norm(frame) / frames;
  }
  CHECK(shimmer({wave.data(), {side, side}, pb::formats::r32f}) ==
        Approx(std::sqrt((square - std::norm(mean)) / 2)).epsilon(1e-4));
}
