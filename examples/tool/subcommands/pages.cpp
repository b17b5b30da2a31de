#include "tool/baking.hpp"
#include "tool/commands.hpp"

#include <algorithm>

namespace {

/// Without a `side`, it is the smallest table that holds them all.
pb::page_table table_of(const std::vector<pb::page_set>& textures,
                        std::optional<std::size_t> side) {
  for (std::size_t tried = side.value_or(1);; tried *= 2) {
    pb::page_table table = expect(pb::make_page_table(tried, textures[0].layout()));
    pb::status added;
    for (std::size_t i = 0; added && i < textures.size(); ++i) {
      added = table.add(textures[i]).status();
    }
    if (added || side || tried == 4096) {
      expect(added);
      return table;
    }
  }
}

/// Each entry is a texel of RGBA8, with its low byte in red.
pb::owned_texture table_texture(const pb::page_table& table) {
  const pb::format words = pb::formats::rgba8.with(pb::alpha_mode::independent);
  pb::texture_view entries;
  for (std::size_t i = 0; i < table.levels(); ++i) {
    entries.add({table.entries(i).data(), {table.side() >> i, table.side() >> i}, words});
  }
  pb::owned_texture made = expect(pb::make_texture(entries, words));
  for (std::size_t i = 0; i < entries.size(); ++i) {
    expect(pb::convert(entries.level(i), made.level(i)));
  }
  return made;
}

} // namespace

made_files bake_pages(const picture& first, const job& work, const recipe& plan,
                      const settings& asked, warnings& messages) {
  std::vector<pb::page_set> textures;
  const auto cut = [&](const picture& input, const recipe& own) {
    const pb::const_image_view source = input.upright();
    textures.push_back(
        expect(pb::make_pages(source, filter_for(input, pb::kaiser{}, asked), asked.pages.layout,
                              mip_options_for(source.format(), input.slices, own, asked))));
  };
  cut(first, plan);
  for_each_further_input(work, plan, asked, messages, cut);
  const pb::page_table table = table_of(textures, asked.pages.table_side);

  const std::size_t side = textures[0].pages().width();
  check_pixel_limit({side, side, table.pages()}, asked.max_pixels, "the output");
  pb::image pages = expect(pb::make_image({side, side, table.pages()}, plan.format));
  std::size_t count = 0;
  for (const pb::page_set& each : textures) {
    expect(pb::convert(each.pages(),
                       {pages.view().at(0, 0, count), each.pages().size(), plan.format}));
    count += each.pages().depth();
  }
  const auto beside = [&](const std::string& ending) {
    return work.output.parent_path() / work.output.stem() += ending;
  };
  made_files made;
  made.images.push_back({work.output, std::move(pages), pb::slice_kind::array});
  made.images.push_back({.path = beside("_table" + work.output.extension().string()),
                         .pixels = table_texture(table),
                         .is_table = true});
  made.others.emplace_back(beside("_records.bin"),
                           std::string{reinterpret_cast<const char*>(table.records().data()),
                                       table.records().size_bytes()});
  return made;
}
