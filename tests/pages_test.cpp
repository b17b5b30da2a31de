// Virtual-texture pages.
#include "support/images.hpp"

#include <cstring>

namespace {

/// Every texel of every level, and the border round each page of it, is where its placement says.
void check_pages(const pb::page_set& set, const pb::mip_chain& chain, const pb::page_layout& layout,
                 pb::edge_mode edge) {
  REQUIRE(set.levels() == chain.size());
  const auto size = static_cast<long>(layout.size);
  const auto border = static_cast<long>(layout.border);
  for (std::size_t i = 0; i < chain.size(); ++i) {
    const pb::const_image_view level = chain.level(i);
    const pb::page_placement& place = set.placement(i);
    CHECK(place.in_tail == (2 * std::max(level.width(), level.height()) <= layout.size));
    const long width = (place.in_tail ? static_cast<long>(level.width()) : size) + 2 * border;
    const long height = (place.in_tail ? static_cast<long>(level.height()) : size) + 2 * border;
    std::size_t wrong = 0;
    for (std::size_t page = 0; page < place.columns * place.rows; ++page) {
      for (long at = 0; at < width * height; ++at) {
        const long x = at % width - border;
        const long y = at / width - border;
        const auto column = reference::resolve(static_cast<long>(page % place.columns) * size + x,
                                               level.width(), edge);
        const auto row = reference::resolve(static_cast<long>(page / place.columns) * size + y,
                                            level.height(), edge);
        const std::byte stored =
            *set.pages().at(place.left + static_cast<std::size_t>(x),
                            place.top + static_cast<std::size_t>(y), place.first_page + page);
        wrong += stored == (column && row ? *level.at(*column, *row) : std::byte{255}) ? 0U : 1U;
      }
    }
    INFO("level " << i);
    CHECK(wrong == 0);
    CHECK(place.columns * layout.size >= level.width());
    CHECK(place.rows * layout.size >= level.height());
  }
}

} // namespace

TEST_CASE("pages hold every level, with borders that follow the edge mode", "[pages]") {
  const test_image source = make_noise({150, 70}, pb::formats::r8, 1);
  for (const pb::edge_mode edge : std::span{all_edges}.first(5)) {
    // The second layout's tail needs more than one page.
    for (const pb::page_layout layout :
         {pb::page_layout{32, 2}, pb::page_layout{20, 9}, pb::page_layout{64, 0}}) {
      const pb::mip_options options{.edge = edge, .border = {1}};
      const pb::result<pb::page_set> set = pb::make_pages(source.view(), layout, options);
      require_ok(set.status());
      check_pages(*set, mipmapped(source, pb::kaiser{}, options), layout, edge);
    }
  }
}

TEST_CASE("the usual tail fits one page", "[pages]") {
  const pb::result<pb::page_set> set =
      pb::cut_into_pages(mipmapped({{512, 512}, pb::formats::r8}, pb::box{}));
  CHECK((set->pages().size() == pb::extent{136, 136, 16 + 4 + 1 + 1}));
}

TEST_CASE("a small texture is enlarged to half a page", "[pages]") {
  const test_image source = make_noise({10, 5}, pb::formats::r32f, 2);
  const pb::result<pb::page_set> set = pb::make_pages(source.view(), pb::catmull_rom{});
  require_ok(set.status());
  REQUIRE((set->placement(0).size == pb::extent{64, 32}));
  CHECK(set->pages().depth() == 1);
  check_contract(set->pages().sub({4, 4, 64, 32}),
                 reference::resample(reference::decode(source.view()), {64, 32},
                                     {reference::kernel_named("catmull_rom")},
                                     {pb::edge_mode::mirror}),
                 1);
}

TEST_CASE("bad page requests are refused", "[pages]") {
  const test_image volume{{4, 4, 4}, pb::formats::r8};
  check_refused(pb::make_pages(volume.view(), pb::tent{}).status(), code::invalid_extent, "2D");
  check_refused(pb::make_pages(volume.view().slice(0), pb::tent{}, {0, 0}).status(),
                code::invalid_option, "page size");
  check_refused(pb::cut_into_pages(pb::mip_chain{}).status(), code::invalid_extent, "no levels");
  pb::texture_view mixed{volume.view().slice(0)};
  mixed.add({volume.view().data(), {2, 2}, pb::formats::r16});
  check_refused(pb::cut_into_pages(mixed).status(), code::invalid_format, "differ");
}

TEST_CASE("compressed levels are decoded into pages", "[pages]") {
  // Both ends of the BC4 block are 90.
  const std::array<std::uint8_t, 8> block{90, 90};
  const pb::result<pb::page_set> set =
      pb::cut_into_pages(pb::texture_view{{block.data(), {4, 4}, pb::formats::bc4}}, {4, 1});
  require_ok(set.status());
  check_near(samples_of(set->pages()), std::vector(36, 90.0), 0);
}
