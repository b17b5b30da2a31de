// Bad arguments get a status that names the cause, and nothing is written.
#include "support/images.hpp"

#include <cmath>
#include <functional>

namespace {

constexpr pb::format rgb = pb::formats::rgb8;

struct fixture {
  test_image in = make_noise({295, 445}, rgb, 1);
  test_image out{{40, 30}, rgb};

  void check(const pb::status& outcome, code expected, const std::string& cause) const {
    check_refused(outcome, expected, cause);
    check_same_bytes(out, {out.size, out.format});
  }
  void check_source(const pb::const_image_view& source, code expected, const std::string& cause) {
    check(pb::blit(source, out.view()), expected, cause);
  }
  void check_filter(const pb::filter& with, const std::string& cause) {
    check(pb::blit(in.view(), out.view(), with), code::invalid_kernel, cause);
  }
  void check_options(const pb::blit_options& options, const std::string& cause) {
    check(pb::blit(in.view(), out.view(), options), code::invalid_option, cause);
  }
};

struct misbehaving {
  double reach;
  double value;
  [[nodiscard]] double radius() const { return reach; }
  double operator()(double /*x*/) const { return value; }
};

} // namespace

TEST_CASE_METHOD(fixture, "bad views", "[errors]") {
  std::byte* data = in.bytes.data();
  check_source({nullptr, in.size, rgb}, code::null_data, "source");
  check(pb::blit(in.view(), {nullptr, out.size, rgb}), code::null_data, "destination");
  check_source({data, {0, 5}, rgb}, code::invalid_extent, "empty");
  check_source({data, {5, 5, 0}, rgb}, code::invalid_extent, "empty");
  check_source(in.view().sub({290, 0, 6, 1}), code::invalid_extent, "sub-view");
  check_source({data, {-4, 5}, rgb}, code::invalid_extent, "negative");
  check_source({data, {SIZE_MAX / 2, SIZE_MAX / 2}, rgb}, code::invalid_extent, "too large");
  check_source({data, {pb::max_extent, pb::max_extent, pb::max_extent}, rgb}, code::invalid_extent,
               "too large");
  for (const int stride : {1, 3, 295, 884, -884}) {
    check_source({data, in.size, rgb, stride}, code::invalid_stride, "source row stride");
  }
  check_source({data, in.size, rgb, {.pixel = 2}}, code::invalid_stride, "pixel stride");
  check_source({data, {4, 4, 4}, rgb, {.slice = 47}}, code::invalid_stride, "slice stride");
  check_source({data, in.size, rgb, PTRDIFF_MAX / 2}, code::invalid_stride, "overflow");
  check_source({data, in.size, rgb, PTRDIFF_MIN}, code::invalid_stride, "overflow");
  check(pb::blit(in.view(), {out.bytes.data(), out.size, rgb, 119}), code::invalid_stride,
        "destination row stride");
}

TEST_CASE_METHOD(fixture, "bad formats", "[errors]") {
  for (const pb::format format :
       {rgb.with(static_cast<pb::sample_type>(99)), rgb.with(static_cast<pb::channel_order>(-1)),
        rgb.with(static_cast<pb::transfer_curve>(6)), rgb.with(pb::sample_type::u4444),
        rgb.with(pb::channel_order::many), pb::formats::bc3.with(pb::channel_order::bgra),
        pb::formats::independent(pb::sample_type::u8, 0)}) {
    check_source({in.bytes.data(), {4, 4}, format}, code::invalid_format, "source format");
  }
  check_source({in.bytes.data(), {4, 4}, pb::formats::independent(pb::sample_type::u8, 6)},
               code::invalid_format, "same number");
  check(pb::blit(in.view(), {out.bytes.data(), {8, 8}, pb::formats::bc1}), code::invalid_format,
        "compressed");
}

TEST_CASE_METHOD(fixture, "overlap is found exactly", "[errors]") {
  const pb::image_view all = out.view();
  check_source(all, code::overlap, "overlap");
  check_source(all.upside_down(), code::overlap, "overlap");
  check(pb::blit(all.sub({0, 0, 20, 11}), all.sub({19, 10, 5, 5})), code::overlap, "overlap");
  const auto plane = [&](std::size_t c) {
    return pb::image_view{all.at(0) + c, all.size(), pb::formats::r8, all.steps()};
  };
  check(pb::blit(plane(1), plane(1).sub({39, 29, 1, 1})), code::overlap, "overlap");
  require_ok(pb::blit(all.sub({0, 0, 20, 11}), all.sub({20, 10, 5, 5})));
  require_ok(pb::blit(plane(0), plane(1)));
}

TEST_CASE_METHOD(fixture, "bad kernels", "[errors]") {
  for (const double bad : {std::nan(""), HUGE_VAL, -1.0, 0.0, 1e-300, 1e30}) {
    INFO(bad);
    check_filter(pb::lanczos{bad}, "lobes");
    check_filter(pb::gaussian{bad}, "sigma");
    check_filter(pb::box{bad}, "width");
    check_filter(pb::blackman_harris{bad}, "width");
    check_filter(pb::scaled(pb::tent{}, bad), "width");
    check_filter(pb::windowed(pb::sinc{}, pb::tent{}, bad), "window");
    check_filter(pb::composite(pb::kaiser{bad}, pb::tent{}), "lobes");
    check_filter(pb::convolve(pb::gaussian{}, pb::gaussian{bad}), "sigma");
    check_filter(pb::per_axis(pb::tent{}, pb::convolve(pb::tent{}, pb::lanczos{bad})), "lobes");
    check_filter(pb::radial(pb::filament_jinc_lanczos{bad}), "filament");
  }
  check_filter(pb::kaiser{3, 1e9}, "alpha");
  check_filter(pb::mitchell{std::nan(""), 0}, "b or c");
  check_filter(pb::jinc_lanczos{0}, "lobes");
  check_filter(pb::sinc{}, "windowed");
  check_filter(pb::gaussian{5000}, "radius");
  check(pb::blit(in.view(), out.view(), pb::radial(pb::gaussian{1000})), code::limit_exceeded,
        "footprint");
  check_filter(pb::derivative(pb::dirac{}), "impulse");
  check_filter(misbehaving{std::nan(""), 1}, "radius");
  check_filter(misbehaving{2, std::nan("")}, "not finite");
  check_filter(pb::radial(misbehaving{2, HUGE_VAL}), "not finite");
  check_filter(misbehaving{2, 0}, "no weight");
  check(pb::blit(in.view().sub({0, 0, 4, 3}), out.view(), pb::radial(pb::box{})),
        code::invalid_kernel, "no weight");
  check_refused(pb::make_plan({{pb::max_extent, 1}, rgb}, {{7, 1}, rgb}, pb::lanczos{}).status(),
                code::limit_exceeded, "weights");
}

TEST_CASE_METHOD(fixture, "radial refuses the sinc family unless told", "[errors]") {
  const pb::any_kernel lanczos = pb::lanczos{};
  check_filter(pb::radial(lanczos), "sinc");
  check_filter(pb::radial(pb::composite(lanczos, pb::tent{})), "sinc");
  check_filter(pb::radial(pb::scaled(lanczos, 2)), "sinc");
  const test_image small = make_noise({9, 9}, pb::formats::r32f, 1);
  check_contract(
      resized(small, {14, 5}, pb::radial_allowing_sinc(pb::lanczos{})).view(),
      reference::resample(reference::decode(small.view()), {14, 5},
                          {.resample = reference::kernel_named("lanczos"), .radial = true}),
      1, true);
}

TEST_CASE_METHOD(fixture, "bad options", "[errors]") {
  check_options({.edge = static_cast<pb::edge_mode>(17)}, "edge");
  check_options({.border = {std::nanf("")}}, "border");
  for (const double bad : {std::nan(""), 0.0, -3.0, 1e30}) {
    check_options({.source = pb::window{0, 0, 5, bad}}, "window");
  }
  check_options({.source = pb::window{HUGE_VAL, 0, 5, 5}}, "window");
  check_options({.clamp = pb::value_range{1, 0}}, "clamp");
  check_options({.swizzle = {static_cast<pb::channel>(9)}}, "swizzle");
  check_options({.dither = static_cast<pb::dither_mode>(9)}, "dither");
  check_options({.threads = -1}, "threads");
  check_options({.simd = static_cast<pb::simd_level>(9)}, "simd");
  check_options({.memory = {nullptr}}, "allocator");
  const pb::blit_options lost{.edge = pb::edge_mode::renormalise,
                              .source = pb::window{-900, 0, 50, 50}};
  check(pb::blit(in.view(), out.view(), lost), code::invalid_kernel, "no weight");
  check(pb::blit(in.view(), out.view(), pb::radial(pb::tent{}), lost), code::invalid_option,
        "window");
  check(pb::blit({in.bytes.data(), {4, 4, 4}, rgb}, out.view(), pb::radial(pb::tent{})),
        code::invalid_option, "depth");
}

TEST_CASE_METHOD(fixture, "views that do not match their plan", "[errors]") {
  const pb::result<pb::blit_plan> plan = pb::make_plan(in.view().shape(), out.view().shape());
  check(plan->run(in.view().sub({0, 0, 294, 445}), out.view()), code::shape_mismatch, "source");
  check(plan->run(in.view(), {out.bytes.data(), out.size, pb::formats::bgr8}), code::shape_mismatch,
        "destination");
  check(plan->run(in.view(), out.view(), {.region = pb::rect{30, 0, 11, 1}}), code::invalid_option,
        "region");
  check(plan->run(in.view(), out.view(), {.region = pb::rect{-1, 0, 2, 1}}), code::invalid_option,
        "region");
}
