// Summed-area tables.
#include "support/images.hpp"

#include <cmath>

namespace {

pb::summed_area_table table_of(const test_image& source) {
  pb::result<pb::summed_area_table> table = pb::make_summed_area_table(source.view());
  require_ok(table.status());
  return *std::move(table);
}

} // namespace

TEST_CASE("box sums equal plain sums", "[summed_area]") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    dice random{seed};
    const pb::format format = seed % 8 == 0 ? pb::formats::rg16_snorm : random_format(random);
    const test_image source =
        make_noise({random.between(1, 90), random.between(1, 30)}, format, seed);
    const reference::picture exact = reference::decode(source.view());
    const pb::rect area{random.between(0, 20), random.between(0, 9), random.between(0, 90),
                        random.between(0, 30)};
    const pb::summed_area_table::values sums = table_of(source).sum(area);
    for (std::size_t c = 0; c < 4; ++c) {
      double expected = 0;
      for (std::size_t y = area.y; y < std::min(area.y + area.height, source.size.height); ++y) {
        for (std::size_t x = area.x; x < std::min(area.x + area.width, source.size.width); ++x) {
          expected += reference::has_channel(format, c) ? exact.at(x, y)[c] : 0;
        }
      }
      check_near(sums[c], expected, 3e-7 * std::abs(expected) + 1e-9);
    }
  }
}

TEST_CASE("sums pass 32 bits exactly", "[summed_area]") {
  check_near(table_of(make_flat({400, 400}, pb::formats::r16, {65535})).sum({0, 0, 400, 400})[0],
             160000, 1e-10);
}

TEST_CASE("a dim pixel behind many bright ones is not lost", "[summed_area]") {
  std::vector<double> light(90000, 1e9);
  light.back() = -0x1.234p-20;
  CHECK(table_of({{300, 300}, pb::formats::r32f, light}).sum({299, 299, 1, 1})[0] == -0x1.234p-20);
}

TEST_CASE("a mean takes fractions of pixels", "[summed_area]") {
  const pb::summed_area_table table =
      table_of({{4, 2}, pb::formats::r32f, {1, 2, 4, 8, 10, 20, 40, 80}});
  check_near(table.mean({0.5, 0, 2.75, 1})[0], (0.5 + 2 + 4 + 2) / 2.75, 1e-14);
  check_near(table.mean({1.25, 0.75, 0.5, 1})[0], 0.25 * 2 + 0.75 * 20, 1e-14);
  check_near(table.mean({3, -5, 9, 9})[0], 44, 1e-14);
  CHECK(table.mean({4, 0, 1, 1})[0] == 0);
  CHECK(table.mean({std::nan(""), 0, 1, 1})[0] == 0);
}

TEST_CASE("a source that cannot be summed is refused", "[summed_area]") {
  check_refused(
      pb::make_summed_area_table(test_image{{2, 1}, pb::formats::r32f, {1, HUGE_VAL}}.view())
          .status(),
      code::invalid_format, "not finite");
  check_refused(pb::make_summed_area_table(test_image{{2, 2, 2}, pb::formats::r8}.view()).status(),
                code::invalid_extent, "depth");
}
