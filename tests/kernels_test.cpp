// Kernels and their combinators, against mathematics and the reference's formulas.
#include "support/images.hpp"

#include <cmath>
#include <functional>
#include <numbers>

namespace {

constexpr double pi = std::numbers::pi;

/// Compares on a grid that is in step with no breakpoint.
void check_same(const std::function<double(double)>& actual,
                const std::function<double(double)>& expected, double reach, double tolerance) {
  for (int i = -40; i <= 40; ++i) {
    const double x = reach * (i + 0.137) / 37;
    INFO("at " << x);
    check_near(actual(x), expected(x), tolerance);
  }
}

double sinc(double x) { return x == 0 ? 1 : std::sin(pi * x) / (pi * x); }

double peak_radial_gain(const pb::any_kernel& k) {
  double peak = 0;
  for (int i = 0; i <= 250; ++i) {
    peak = std::max(peak, pb::radial_frequency_response(k, i / 500.0));
  }
  return peak;
}

/// A user's kernel, which neither cuts itself off nor declares its corner at 0.3.
struct crooked {
  [[nodiscard]] static double radius() { return 1; }
  double operator()(double x) const { return std::min(0.7, 1 - std::abs(x)); }
};

template <class F>
concept accepted_as_radial = requires(F f) {
  pb::radial(f);
};

static_assert(pb::kernel<crooked> && pb::kernel<pb::any_kernel> && !pb::kernel<double>);
static_assert(accepted_as_radial<pb::jinc_lanczos> && accepted_as_radial<pb::any_kernel>);
static_assert(!accepted_as_radial<pb::lanczos> && !accepted_as_radial<pb::kaiser>);
static_assert(!accepted_as_radial<pb::detail::composite_filter<pb::tent, pb::kaiser>>);
static_assert(!accepted_as_radial<decltype(pb::scaled(pb::windowed(pb::sinc{}, pb::tent{}), 2))>);

} // namespace

TEST_CASE("each kernel follows its formula", "[kernels]") {
  for (const auto& [name, kernel] : pb::named_kernels()) {
    if (name == "dirac") {
      continue;
    }
    INFO(name);
    const reference::kernel formula = reference::kernel_named(std::string{name});
    check_near(kernel.radius(), formula.radius, 1e-15);
    check_same(kernel, formula, formula.radius, 1e-12);
    CHECK(kernel(kernel.radius()) == (name == "box" ? 0.5 : 0));
  }
}

TEST_CASE("jinc is right far from the origin", "[kernels]") {
  check_same(
      pb::jinc{}, [](double r) { return 2 * reference::bessel_j1(pi * r) / (pi * r); }, 60, 1e-12);
  for (const int lobes : {1, 2, 3, 4, 9, 64}) {
    const double end = pb::jinc_lanczos{lobes}.radius();
    check_near(reference::bessel_j1(pi * end), 0, 1e-12);
    check_near(end, lobes + 0.24, 0.03);
  }
}

TEST_CASE("kernels are found by name", "[kernels]") {
  CHECK(pb::find_kernel("Catmull-Rom")->target<pb::catmull_rom>() != nullptr);
  CHECK(pb::find_kernel("mitchell")->target<pb::catmull_rom>() == nullptr);
  check_refused(pb::find_kernel("lanczo").status(), code::invalid_kernel, "name");
  check_refused(pb::find_kernel("").status(), code::invalid_kernel, "name");
}

TEST_CASE("closed forms agree with quadrature", "[kernels]") {
  const pb::box wide = pb::scaled(pb::box{}, 2.5);
  const pb::detail::trapezium trapezium = pb::convolve(pb::box{}, wide);
  check_same(trapezium, pb::detail::convolution<pb::box, pb::box>{{}, wide}, 2, 1e-12);
  check_same(pb::convolve(pb::box{}, pb::box{}), pb::tent{}, 1, 1e-15);
  check_same(pb::detail::convolution<pb::dirac, pb::kaiser>{},
             pb::convolve(pb::dirac{}, pb::kaiser{}), 3, 1e-15);

  // The quadrature is of Gaussians cut at four sigma, each of which lacks 6e-5 of its area.
  const pb::gaussian both = pb::convolve(pb::gaussian{0.3}, pb::gaussian{0.4});
  check_near(both.sigma, 0.5, 1e-15);
  check_same(both, pb::detail::convolution<pb::gaussian, pb::gaussian>{{0.3}, {0.4}}, 2, 3e-4);

  // Under a wide window, sincs come near their endless selves.
  const pb::sinc wider = pb::convolve(pb::sinc{1}, pb::sinc{2});
  CHECK(wider.width == 2);
  check_same(wider, pb::convolve(pb::windowed(pb::sinc{1}, pb::blackman_harris{}, 40), pb::sinc{2}),
             3, 1e-5);
}

TEST_CASE("closed forms are found at run time too", "[kernels]") {
  const auto convolved = [](const pb::any_kernel& a, const pb::any_kernel& b) {
    return pb::convolve(a, b);
  };
  CHECK(convolved(pb::box{}, pb::box{3}).target<pb::detail::trapezium>() != nullptr);
  CHECK(convolved(pb::tent{}, pb::dirac{}).target<pb::tent>() != nullptr);
  check_near(convolved(pb::gaussian{3}, pb::gaussian{4}).radius(), 20, 1e-14);
  check_same(convolved(pb::tent{}, pb::tent{}), pb::b_spline{}, 2, 1e-12);
}

TEST_CASE("convolution nests", "[kernels]") {
  const auto four_boxes = pb::convolve(pb::convolve(pb::tent{}, pb::box{}), pb::box{});
  CHECK(four_boxes.radius() == 2);
  check_same(four_boxes, pb::b_spline{}, 2, 1e-12);
}

TEST_CASE("quadrature is good to 1e-9", "[kernels]") {
  for (const char* name : {"kaiser", "lanczos", "gaussian", "blackman_harris"}) {
    for (const double width : {0.21, 1.0, 5.3}) {
      const auto both = pb::convolve(pb::mitchell{}, pb::scaled(*pb::find_kernel(name), width));
      check_same(
          both,
          [&](double x) {
            return reference::convolve(reference::kernel_named("mitchell"),
                                       reference::kernel_named(name), width, x);
          },
          both.radius(), 1e-9);
    }
  }
  // The area of a trapezium with parallel sides 2 and 0.6, under a box wider than it.
  check_near(pb::convolve(crooked{}, pb::box{4})(0.1), 0.7 * 1.3 / 4, 1e-9);
}

TEST_CASE("windowing sinc gives Lanczos, and jinc its radial twin", "[kernels]") {
  check_same(pb::windowed(pb::sinc{}, pb::sinc{}, 3), pb::lanczos{}, 3, 1e-15);
  check_same(pb::windowed(pb::jinc{}, pb::jinc{}, pb::jinc_lanczos{}.radius()), pb::jinc_lanczos{},
             3.3, 1e-13);
  check_same(
      pb::windowed(pb::sinc{}, pb::scaled(pb::tent{}, 2)),
      [](double x) { return sinc(x) * std::max(0.0, 1 - std::abs(x) / 2); }, 2, 1e-15);
}

TEST_CASE("derivatives are analytic", "[kernels]") {
  check_same(
      pb::derivative(pb::gaussian{1}),
      [](double x) { return -x * std::exp(-x * x / 2) / std::sqrt(2 * pi); }, 3, 1e-15);
  const std::vector<pb::any_kernel> kernels{pb::tent{},
                                            pb::mitchell{},
                                            pb::lanczos{},
                                            pb::kaiser{},
                                            pb::blackman_harris{},
                                            pb::jinc_lanczos{5},
                                            pb::scaled(pb::catmull_rom{}, 1.7),
                                            pb::windowed(pb::sinc{}, pb::gaussian{}, 3),
                                            pb::convolve(pb::tent{}, pb::kaiser{}),
                                            crooked{}};
  for (const pb::any_kernel& k : kernels) {
    check_same(
        pb::derivative(k), [&](double x) { return (k(x + 1e-5) - k(x - 1e-5)) / 2e-5; }, k.radius(),
        1e-7);
  }
}

TEST_CASE("the derivative of a convolution takes in jumps", "[kernels]") {
  const pb::mitchell cubic;
  const auto difference = [&](double x) { return cubic(x + 0.5) - cubic(x - 0.5); };
  check_same(pb::derivative(pb::convolve(pb::box{}, cubic)), difference, 2.5, 1e-9);
  check_same(pb::derivative(pb::convolve(cubic, pb::box{})), difference, 2.5, 1e-9);
  check_same(pb::convolve(cubic, pb::derivative(pb::box{})), difference, 2.5, 1e-9);
  check_same(
      pb::derivative(pb::convolve(pb::derivative(pb::box{}), cubic)),
      [&](double x) { return pb::derivative(cubic)(x + 0.5) - pb::derivative(cubic)(x - 0.5); },
      2.5, 1e-9);
}

TEST_CASE("frequency responses match known transforms", "[kernels]") {
  const auto response = [](const pb::any_kernel& k) {
    return [k](double f) { return pb::frequency_response(k, f); };
  };
  check_same(response(pb::box{}), sinc, 3, 1e-10);
  check_same(
      response(pb::scaled(pb::tent{}, 2)), [](double f) { return std::pow(sinc(2 * f), 2); }, 3,
      1e-10);
  check_same(
      response(pb::derivative(pb::tent{})),
      [](double f) { return 2 * pi * f * std::pow(sinc(f), 2); }, 2, 1e-9);
  check_same(
      response(pb::dirac{}), [](double) { return 1; }, 3, 0);
  // A disc's transform is jinc.
  check_same([](double f) { return pb::radial_frequency_response(pb::box{}, f); },
             [](double f) { return 2 * reference::bessel_j1(pi * f) / (pi * f); }, 9, 1e-10);
}

TEST_CASE("radial sinc amplifies detail, and radial jinc hardly does", "[kernels]") {
  check_near(peak_radial_gain(pb::lanczos{2}), 1.233, 6e-4);
  check_near(peak_radial_gain(pb::lanczos{3}), 1.644, 6e-4);
  check_near(peak_radial_gain(pb::jinc_lanczos{}), 1.021, 6e-4);
}

TEST_CASE("a user's kernel blits like a built-in one", "[kernels]") {
  const test_image source = make_noise({31, 17}, pb::formats::r32f, 5);
  const reference::picture exact =
      reference::resample(reference::decode(source.view()), {13, 40}, {{1, crooked{}}});
  check_contract(resized(source, {13, 40}, crooked{}).view(), exact, 1);
}

TEST_CASE("a large kernel is kept with the caller's allocator", "[kernels]") {
  const auto large = pb::convolve(pb::any_kernel{pb::tent{}}, pb::box{});
  counting_allocator memory;
  {
    std::optional<pb::any_kernel> first{std::in_place, large, memory.get()};
    const pb::any_kernel copy = *first;
    first.reset();
    check_near(copy(0), 0.75, 1e-12);
    CHECK(memory.calls == 1);
  }
  CHECK(memory.held == 0);
  memory.fails_at = 1;
  check_refused(pb::make_polyphase_lut(4, 2, pb::any_kernel{large, memory.get()}).status(),
                code::out_of_memory, "memory");
}
