#include "sheet.hpp"

#include "lettering.hpp"
#include "support/pixel_formats.hpp"

#include <algorithm>
#include <vector>

pb::image paint(pb::extent size, pb::format format,
                const std::function<pb::colour(double, double, std::size_t)>& shade) {
  const auto centre = [](std::size_t i, std::size_t count) {
    return (static_cast<double>(i) + 0.5) / static_cast<double>(count);
  };
  std::vector<pb::colour> pixels;
  pixels.reserve(size.width * size.height * size.depth);
  for (std::size_t row = 0; row < size.height * size.depth; ++row) {
    for (std::size_t x = 0; x < size.width; ++x) {
      pixels.push_back(
          shade(centre(x, size.width), centre(row % size.height, size.height), row / size.height));
    }
  }
  pb::image image = expect(pb::make_image(size, format));
  expect(pb::convert({pixels.data(), size, pb::formats::rgba32f}, image.view()));
  return image;
}

pb::image mip_sheet(const pb::texture_view& chain) {
  const pb::const_image_view base = chain.level(0);
  std::size_t column_height = 0;
  for (std::size_t i = 1; i < chain.size(); ++i) {
    column_height += chain.level(i).height();
  }
  const std::size_t column_width = chain.size() > 1 ? chain.level(1).width() : 0;
  pb::image sheet =
      expect(pb::make_image({base.width() + column_width, std::max(base.height(), column_height)},
                            pb::formats::rgba8_srgb));
  for (std::size_t i = 0, y = 0; i < chain.size(); ++i) {
    const pb::const_image_view level = chain.level(i);
    expect(pb::convert(
        level, sheet.view().sub({i == 0 ? 0 : base.width(), y, level.width(), level.height()})));
    y += i == 0 ? 0 : level.height();
  }
  return sheet;
}

pb::image labelled_sheet(const std::vector<labelled_image>& cells, std::size_t columns) {
  constexpr std::size_t gap = 6;
  const pb::extent size = cells.at(0).pixels.view().size();
  std::size_t lines = 1;
  for (const labelled_image& cell : cells) {
    const auto breaks = std::count(cell.label.begin(), cell.label.end(), '\n');
    lines = std::max(lines, 1 + static_cast<std::size_t>(breaks));
  }
  const pb::extent step{size.width + gap, size.height + lines * line_height + gap};
  const std::size_t rows = (cells.size() + columns - 1) / columns;
  pb::image sheet = expect(pb::make_image({gap + columns * step.width, gap + rows * step.height},
                                          pb::formats::rgb8_srgb));
  fill(sheet.view(), {1, 1, 1, 1});
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const pb::image_view cell = sheet.view().sub(
        {gap + i % columns * step.width, gap + i / columns * step.height, size.width, step.height});
    const pb::const_image_view pixels = cells[i].pixels.view();
    expect(pb::convert(pixels, cell.sub({0, 0, size.width, size.height}),
                       {.swizzle = swizzle_between(pixels.format(), cell.format())}));
    draw_text(cell, 0, size.height + 3, cells[i].label, {0, 0, 0, 1});
  }
  return sheet;
}
