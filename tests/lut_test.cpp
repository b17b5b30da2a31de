// The public polyphase table.
#include "support/images.hpp"

#include <numbers>

#include <numeric>

namespace {

pb::polyphase_lut lut_of(std::size_t in, std::size_t out, const pb::axis_filter& along,
                         const pb::lut_options& options = {}) {
  pb::result<pb::polyphase_lut> lut = pb::make_polyphase_lut(in, out, along, options);
  require_ok(lut.status());
  return *std::move(lut);
}

std::vector<double> weights_of(const pb::polyphase_lut& lut, std::size_t output) {
  const std::span<const double> row = lut.weights(lut.phase(output));
  return {row.begin(), row.end()};
}

} // namespace

TEST_CASE("a table has out / gcd(in, out) phases", "[lut]") {
  CHECK(lut_of(4096, 2048, pb::lanczos{}).phases() == 1);
  CHECK(lut_of(1920, 1280, pb::lanczos{}).phases() == 2);
  CHECK(lut_of(1920, 1280, pb::lanczos{}).period() == 3);
  CHECK(lut_of(1023, 1024, pb::lanczos{}).phases() == 1024);
  CHECK(lut_of(100, 50, pb::tent{}, {.length = 99.5}).phases() == 50);
}

TEST_CASE("weights and positions are those worked out by hand", "[lut]") {
  const pb::polyphase_lut halving = lut_of(8, 4, pb::tent{});
  check_near(weights_of(halving, 3), {0.125, 0.375, 0.375, 0.125}, 1e-16);
  CHECK(halving.first(0) == -1);
  CHECK(halving.first(3) == 5);

  const pb::polyphase_lut area = lut_of(5, 2, pb::composite(pb::box{}, pb::box{}));
  check_near(weights_of(area, 0), {0.4, 0.4, 0.2}, 1e-15);
  check_near(weights_of(area, 1), {0.2, 0.4, 0.4}, 1e-15);
  CHECK(area.first(1) == 2);

  const pb::polyphase_lut same = lut_of(9, 9, pb::lanczos{});
  check_near(weights_of(same, 4), {1}, 0);
  CHECK(same.first(4) == 4);
}

TEST_CASE("positions do not drift along the longest axis", "[lut]") {
  const std::size_t in = pb::max_extent - 1;
  const std::size_t out = 99991;
  const pb::polyphase_lut lut = lut_of(in, out, pb::nearest{});
  std::size_t wrong = 0;
  for (std::uint64_t o = 0; o < out; ++o) {
    const auto first = static_cast<std::uint64_t>(lut.first(static_cast<std::size_t>(o)));
    wrong += first == (2 * o + 1) * in / (2 * out) ? 0U : 1U;
  }
  CHECK(wrong == 0);
}

TEST_CASE("a composite with many phases is as exact as one with few", "[lut]") {
  const pb::polyphase_lut lut = lut_of(4095, 2048, pb::composite(pb::mitchell{}, pb::kaiser{}));
  const double scale = 4095.0 / 2048;
  for (const std::size_t o : {0U, 1U, 700U, 1024U, 2047U}) {
    std::vector<double> exact;
    for (std::size_t tap = 0; tap < lut.taps(); ++tap) {
      const double distance = (static_cast<double>(o) + 0.5) * scale -
                              static_cast<double>(lut.first(o)) - static_cast<double>(tap) - 0.5;
      exact.push_back(reference::convolve(reference::kernel_named("mitchell"),
                                          reference::kernel_named("kaiser"), scale, distance));
    }
    const double sum = std::accumulate(exact.begin(), exact.end(), 0.0);
    std::for_each(exact.begin(), exact.end(), [sum](double& weight) { weight /= sum; });
    check_near(weights_of(lut, o), exact, 1e-9);
  }
}

TEST_CASE("dirac leaves the other half of a composite alone", "[lut]") {
  check_near(weights_of(lut_of(8, 2, pb::composite(pb::tent{}, pb::dirac{})), 0), {0.5, 0.5}, 0);
  check_near(weights_of(lut_of(8, 4, pb::composite(pb::dirac{}, pb::tent{})), 0),
             {0.125, 0.375, 0.375, 0.125}, 0);
}

TEST_CASE("a phase with no weight is an error", "[lut]") {
  check_refused(pb::make_polyphase_lut(2, 64, pb::composite(pb::dirac{}, pb::tent{})).status(),
                code::invalid_kernel, "no weight");
  check_refused(pb::make_polyphase_lut(4, 2, pb::dirac{}).status(), code::invalid_kernel,
                "no weight");
  check_refused(pb::make_polyphase_lut(4, 2, pb::derivative(pb::tent{})).status(),
                code::invalid_kernel, "no weight");
}

TEST_CASE("quantised weights sum to exactly one", "[lut]") {
  const pb::polyphase_lut lut = lut_of(1000, 173, pb::lanczos{});
  std::vector<std::int16_t> fixed(lut.weights().size());
  require_ok(pb::quantise(lut.weights(), 14, fixed));
  for (std::size_t at = 0; at < fixed.size(); at += lut.taps()) {
    REQUIRE(std::accumulate(&fixed[at], &fixed[at] + lut.taps(), 0) == 1 << 14);
  }
  std::vector<double> scaled(fixed.begin(), fixed.end());
  std::for_each(scaled.begin(), scaled.end(), [](double& weight) { weight /= 1 << 14; });
  check_near(scaled, {lut.weights().begin(), lut.weights().end()}, 0x1p-14);
  check_refused(pb::quantise(lut.weights(), 20, fixed), code::limit_exceeded, "fraction_bits");
  check_refused(pb::quantise(lut.weights(0), 14, fixed), code::invalid_option, "quantised");
}

TEST_CASE("a large table takes few values of a costly kernel", "[lut]") {
  struct counted {
    std::size_t* calls;
    [[nodiscard]] static double radius() { return 1; }
    [[nodiscard]] static pb::kernel_traits traits() { return {.costly = true}; }
    double operator()(double x) const {
      ++*calls;
      return 1 + std::cos(std::numbers::pi * x);
    }
  };
  std::size_t calls = 0;
  const pb::result<pb::polyphase_lut> lut = pb::make_polyphase_lut(4999, 5000, counted{&calls});
  require_ok(lut.status());
  CHECK(calls < 500);
  for (std::size_t o = 0; o < 5000; o += 7) {
    const double distance =
        (static_cast<double>(o) + 0.5) * 4999 / 5000 - 0.5 - static_cast<double>(lut->first(o));
    check_near(lut->weights(lut->phase(o))[0], (1 + std::cos(std::numbers::pi * distance)) / 2,
               1e-10);
  }
  CHECK(pb::scaled(pb::convolve(pb::tent{}, pb::kaiser{}), 2).traits().costly);
}

TEST_CASE("a table of nested convolutions is what quadrature gives", "[lut]") {
  const auto inner = pb::convolve(pb::lanczos{5}, pb::scaled(pb::kaiser{}, 0.7));
  const pb::polyphase_lut lut = *pb::make_polyphase_lut(97, 61, pb::composite(inner, pb::tent{}));
  const auto whole = pb::convolve(inner, pb::scaled(pb::tent{}, 97.0 / 61));
  std::vector<double> expected;
  double sum = 0;
  for (std::size_t tap = 0; tap < lut.taps(); ++tap) {
    sum += expected.emplace_back(
        whole(7.5 * 97 / 61 - 0.5 - static_cast<double>(lut.first(7)) - static_cast<double>(tap)));
  }
  std::for_each(expected.begin(), expected.end(), [&](double& weight) { weight /= sum; });
  check_near({lut.weights(7).begin(), lut.weights(7).end()}, expected, 1e-9);
}

TEST_CASE("a composite finds the corners and jumps that a kernel does not list", "[lut]") {
  struct stepped {
    std::size_t* calls;
    [[nodiscard]] static double radius() { return 3; }
    double operator()(double x) const {
      ++*calls;
      return std::abs(std::abs(x) - 1) * (std::abs(x) < 2.3 ? 1 : 0.2) + std::abs(x - 0.001);
    }
  };
  struct listed : stepped {
    [[nodiscard]] static std::array<double, 6> breakpoints() {
      return {-2.3, -1, 0, 0.001, 1, 2.3};
    }
  };
  std::size_t calls = 0;
  const auto found =
      pb::make_polyphase_lut(1001, 309, pb::composite(stepped{&calls}, pb::kaiser{}));
  CHECK(calls < 20000);
  const auto told =
      pb::make_polyphase_lut(1001, 309, pb::composite(listed{{&calls}}, pb::kaiser{}));
  check_near({found->weights().begin(), found->weights().end()},
             {told->weights().begin(), told->weights().end()}, 1e-9);
}
