#include "support/images.hpp"

#include <cmath>

namespace {

pb::page_set blank_pages(pb::extent size, const pb::page_layout& layout) {
  return *pb::make_pages(test_image{size, pb::formats::r8}.view(), pb::box{}, layout);
}

/// The first virtual page of a texture.
std::array<std::uint32_t, 2> corner_of(const pb::page_table& table, std::size_t texture) {
  const std::uint32_t word = table.records()[texture * pb::page_table::record_words + 6];
  return {word & 0xffff, word >> 16};
}

} // namespace

TEST_CASE("samples through the pages are those of the plain chain", "[page_table]") {
  for (unsigned seed = 0; seed < 6; ++seed) {
    dice random{seed};
    const pb::page_layout layout{random.between(8, 20), random.between(1, 6)};
    const pb::mip_options options{.rounding = static_cast<pb::mip_rounding>(seed % 3),
                                  .edge = all_edges[seed % 3]};
    pb::page_table table = *pb::make_page_table(32, layout);
    for (std::size_t texture = 0; texture < 3; ++texture) {
      const test_image source =
          make_noise({random.between(1, 90), random.between(1, 90)}, pb::formats::rgba8_srgb, seed);
      const pb::mip_chain chain = mipmapped(source, pb::kaiser{}, options);
      const pb::page_set set = *pb::cut_into_pages(chain, layout, options);
      const std::size_t first_page = table.pages();
      REQUIRE(*table.add(set) == texture);
      const auto through_pages = [&](std::size_t level, double u, double v) {
        const pb::page_address at = table.locate(texture, level, u, v);
        const reference::picture page = reference::decode(set.pages().slice(at.page - first_page));
        const pb::window around{at.x - 0.5, at.y - 0.5, 1, 1};
        return reference::resample(page, {1, 1}, {reference::kernel_named("tent")},
                                   {.source = around})
            .texels[0];
      };
      const pb::sampler plain = *pb::make_sampler(chain, pb::tent{}, {.edge = options.edge});
      for (std::size_t i = 0; i < 3 * chain.size(); ++i) {
        const std::size_t level = i / 3;
        const auto width = static_cast<double>(chain.level(level).width());
        // Anywhere, beside a page's border, and at the texture's corner.
        const double u = std::array{
            random.unit(),
            std::fmin((static_cast<double>(layout.size) + random.unit() - 0.5) / width, 1),
            1.0}[i % 3];
        const double v = i % 3 == 2 ? 0 : random.unit();
        // A trilinear sample blends two levels, by where the width of a pixel passes one texel.
        const double next =
            level + 1 < chain.size() ? static_cast<double>(chain.level(level + 1).width()) : width;
        const double share = next < width && i % 2 == 0 ? 0.3 : 0;
        const reference::texel fine = through_pages(level, u, v);
        const reference::texel coarse = through_pages(level + 1, u, v);
        const double height = static_cast<double>(chain.level(level).height());
        const pb::point across{width > 1 ? std::pow(width / next, share) / width : 0, 0};
        const pb::point down{0, width > 1 ? 0 : (1 + 1e-9) / height};
        const pb::colour expected = plain.trilinear({u, v}, across, down);
        INFO("seed " << seed << ", texture " << texture << ", level " << level);
        check_near(std::lerp(fine[3], coarse[3], share), static_cast<double>(expected.a), 1e-4);
        check_near(std::lerp(fine[0], coarse[0], share),
                   static_cast<double>(expected.r * expected.a), 1e-4);
      }
    }
  }
}

TEST_CASE("textures take aligned squares in Morton order, until the table is full",
          "[page_table]") {
  const pb::page_layout layout{8, 1};
  pb::page_table table = *pb::make_page_table(4, layout);
  const std::vector<std::pair<pb::extent, std::array<std::uint32_t, 2>>> added{
      {{8, 8}, {0, 0}}, {{16, 3}, {2, 0}}, {{5, 8}, {1, 0}},
      {{9, 9}, {0, 2}}, {{8, 8}, {0, 1}},  {{16, 16}, {2, 2}}};
  for (const auto& [size, corner] : added) {
    CHECK(corner_of(table, *table.add(blank_pages(size, layout))) == corner);
  }
  const std::size_t pages = table.pages();
  check_refused(table.add(blank_pages({9, 2}, layout)).status(), code::limit_exceeded, "full");
  CHECK((table.pages() == pages && table.textures() == 6));
  CHECK(corner_of(table, *table.add(blank_pages({8, 8}, layout))) == std::array{1U, 1U});

  // The second texture is two pages wide and one high, and its next level is one page.
  const std::size_t first = blank_pages({8, 8}, layout).pages().depth();
  CHECK((table.levels() == 3 && table.entries(0)[2] == first && table.entries(0)[3] == first + 1));
  CHECK((table.entries(0)[6] == pb::page_table::no_page && table.entries(1)[1] == first + 2));
  CHECK((table.entries(3).empty() && table.locate(7, 0, 0, 0).page == pb::page_table::no_page));
}

TEST_CASE("a page table refuses what it cannot hold", "[page_table]") {
  check_refused(pb::make_page_table(6).status(), code::invalid_option, "power of two");
  check_refused(pb::make_page_table(4, {16, 0}).status(), code::invalid_option, "border");
  pb::page_table table = *pb::make_page_table(2, {8, 1});
  check_refused(table.add(blank_pages({8, 8}, {8, 2})).status(), code::shape_mismatch, "border");
  check_refused(table.add(blank_pages({17, 1}, {8, 1})).status(), code::limit_exceeded, "full");
}
