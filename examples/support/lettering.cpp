#include "lettering.hpp"

#include <stb_easy_font.h>

#include <algorithm>
#include <vector>

void fill(const pb::image_view& canvas, const pb::colour& colour) {
  expect(pb::copy_padded({&colour, 1, pb::formats::rgba32f}, canvas, 0, 0));
}

void draw_text(const pb::image_view& canvas, std::size_t x, std::size_t y, const std::string& text,
               const pb::colour& ink, std::size_t zoom) {
  struct vertex {
    float x;
    float y;
    std::array<float, 2> unused;
  };
  std::string printable = text;
  std::replace_if(
      printable.begin(), printable.end(), [](char c) { return c != '\n' && (c < ' ' || c > '~'); },
      '?');
  // The font is made of rectangles, and no letter has as many as 32.
  std::vector<std::array<vertex, 4>> boxes(32 * text.size() + 1);
  boxes.resize(static_cast<std::size_t>(
      stb_easy_font_print(0, 0, printable.data(), nullptr, boxes.data(),
                          static_cast<int>(boxes.size() * sizeof boxes[0]))));
  for (const auto& corners : boxes) {
    const auto place = [&](const vertex& v) {
      return pb::extent{std::min(x + static_cast<std::size_t>(v.x) * zoom, canvas.width()),
                        std::min(y + static_cast<std::size_t>(v.y) * zoom, canvas.height())};
    };
    const pb::extent from = place(corners[0]);
    const pb::extent to = place(corners[2]);
    if (to.width > from.width && to.height > from.height) {
      fill(canvas.sub({from.width, from.height, to.width - from.width, to.height - from.height}),
           ink);
    }
  }
}
