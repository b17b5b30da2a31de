#include "support/images.hpp"

TEST_CASE("a spec gives the filter that the same words give in C++", "[specs]") {
  const std::vector<std::pair<std::string, pb::filter>> cases{
      {"Catmull-Rom", pb::catmull_rom{}},
      {" lanczos ( ) ", pb::lanczos{}},
      {"lanczos(4)", pb::lanczos{4}},
      {"kaiser(alpha = 65e-1)", pb::kaiser{3, 6.5}},
      {"mitchell(c=1/4, B=-.5)", pb::mitchell{-0.5, 0.25}},
      {"gaussian(0.75)", pb::gaussian{0.75}},
      {"area", pb::composite(pb::box{}, pb::box{})},
      {"composite(tent, kaiser(2, 5))", pb::composite(pb::tent{}, pb::kaiser{2, 5})},
      {"radial(jinc_lanczos(2))", pb::radial(pb::jinc_lanczos{2})},
      {"radial(composite(tent, robidoux))", pb::radial(pb::composite(pb::tent{}, pb::robidoux{}))},
      {"radial_allowing_sinc(lanczos)", pb::radial_allowing_sinc(pb::lanczos{})},
      {"per_axis(box, area)", pb::per_axis(pb::box{}, pb::composite(pb::box{}, pb::box{}))},
      {"maximum", pb::maximum()},
      {"minimum", pb::minimum()},
      {"scaled(tent, 1.5)", pb::scaled(pb::tent{}, 1.5)},
      {"cardinal(omoms)", pb::cardinal(pb::omoms{})},
      {"least-squares(tent)", pb::least_squares(pb::tent{})},
      {"sharpened(cardinal(b_spline), 1/2)", pb::sharpened(pb::cardinal(pb::b_spline{}), 0.5)},
      {"magic_kernel_sharp_2013", pb::magic_kernel_sharp_2013{}},
      {"Bilinear", pb::tent{}},
      {"bicubic(c=0.75)", pb::mitchell{0, 0.75}},
      {"convolve(box, box)", pb::tent{}},
      {"windowed(sinc, sinc, 4)", pb::lanczos{4}},
      {"radial(windowed(jinc, jinc, 3.2383154841662362))", pb::radial(pb::jinc_lanczos{})}};
  const test_image source = make_noise({12, 12}, pb::formats::r32f, 1);
  for (const auto& [spec, expected] : cases) {
    INFO(spec);
    const pb::result<pb::filter> parsed = pb::parse_filter(spec);
    require_ok(parsed.status());
    check_near(resized(source, {8, 8}, *parsed).samples(),
               resized(source, {8, 8}, expected).samples(), 1e-6);
  }
  for (const pb::named_kernel& each : pb::named_kernels()) {
    CHECK(pb::parse_filter(each.name)->along(0).resample().radius() == each.kernel.radius());
  }
}

TEST_CASE("a bad spec says what is wrong, where, and what was meant", "[specs]") {
  std::string deep;
  for (int i = 0; i < 100000; ++i) {
    deep += "scaled(";
  }
  const std::vector<std::array<std::string, 4>> cases{
      {"lancsoz", "no kernel", "lancsoz", "lanczos"},
      {"radial(Mitchel)", "no kernel", "Mitchel", "mitchell"},
      {"cubic", "no kernel", "cubic", "catmull_rom"},
      {"lanczos3", "no kernel", "lanczos3", "lanczos"},
      {"compsite(box, box)", "no kernel", "compsite", "composite"},
      {"qwertyuiop", "no kernel", "qwertyuiop", ""},
      {"", "lacks a kernel", "", ""},
      {"lanczos(3", "')'", "", ""},
      {"composite(box)", "','", ")", ""},
      {"box tent", "after its end", "tent", ""},
      {"tent(2)", "no parameters", "tent", ""},
      {"lanczos(2, 3)", "no such parameter", "3)", ""},
      {"gaussian(s=1)", "no such parameter", "s", "sigma"},
      {"lanczos(1/0)", "number", "1/0)", ""},
      {"composite(box, lanczos(-1))", "lobes", "lanczos(-1)", ""},
      {"jinc_lanczos(2.5)", "lobes", "jinc_lanczos(2.5)", ""},
      {"radial(lanczos)", "sinc", "radial(lanczos)", ""},
      {"sinc", "endless", "sinc", ""},
      {"scaled(radial(box), 2)", "whole filter", "radial", ""},
      {"composite(box, convolve(box, convolve(box, box)))", "more than two", "convolve(box, box)))",
       ""},
      {"cardnal(omoms)", "no kernel", "cardnal", "cardinal"},
      {"cardinal(box(2))", "no stable inverse", "cardinal(box(2))", ""},
      {"sharpened(tent, -1)", "amount", "sharpened(tent, -1)", ""},
      {"cardinal(cardinal(cardinal(tent)))", "more than two", "cardinal(tent)))", ""},
      {deep, "more than 16", deep.substr(std::size_t{16} * 7), ""}};
  for (const auto& [spec, cause, place, meant] : cases) {
    INFO(spec.substr(0, 60));
    pb::spec_fault fault;
    check_refused(pb::parse_filter(spec, &fault).status(), code::invalid_kernel, cause);
    CHECK(std::string{fault.text} == place);
    CHECK(std::string{fault.suggestion} == meant);
  }
}

TEST_CASE("a spec can name the caller's own kernels", "[specs]") {
  const std::array<pb::named_kernel, 2> own{{{"my_tent", pb::tent{}}, {"box", pb::gaussian{1}}}};
  CHECK(pb::parse_filter("scaled(My-Tent, 3)", nullptr, own)->along(0).resample().radius() == 3);
  CHECK(pb::parse_filter("box", nullptr, own)->along(0).resample().radius() == 4);
}
