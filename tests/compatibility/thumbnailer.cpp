// Written against 1.0, and never to be edited: a thumbnailer that fits, letterboxes and
// straightens.
#include <phaseblit/phaseblit.hpp>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <vector>

namespace pb = phaseblit;

namespace {

pb::result<pb::image> thumbnail(const pb::const_image_view& photo, std::size_t side,
                                std::string_view spec, double tilt) {
  const pb::result<pb::filter> filter = pb::parse_filter(spec);
  pb::result<pb::image> level = pb::make_image(photo.shape());
  pb::result<pb::image> made = pb::make_image({side, side}, pb::formats::bgra8_srgb);
  if (!filter || !level || !made) {
    return !filter ? filter.status() : (!level ? level.status() : made.status());
  }
  const pb::point centre{static_cast<double>(photo.width()) / 2,
                         static_cast<double>(photo.height()) / 2};
  pb::status s = pb::warp(photo, level->view(), pb::transform::rotation(-tilt, centre),
                          {.edge = pb::edge_mode::mirror, .threads = 2});
  const std::size_t longer = std::max(photo.width(), photo.height());
  const pb::extent fit{photo.width() * side / longer, photo.height() * side / longer};
  const pb::rect middle{(side - fit.width) / 2, (side - fit.height) / 2, fit.width, fit.height};
  if (s) {
    s = pb::blit(level->view(), made->view().sub(middle), *filter,
                 {.anti_ringing = true, .dither = pb::dither_mode::blue_noise, .threads = 2});
  }
  return s ? std::move(made) : s;
}

} // namespace

int main() {
  // Black and white lines on the left, and orange on the right. Rows are padded, and stored bottom
  // first.
  constexpr std::size_t stride = 1204;
  std::vector<unsigned char> pixels(stride * 200);
  for (std::size_t y = 0; y < 200; ++y) {
    for (std::size_t x = 0; x < 400; ++x) {
      const unsigned char line = x / 2 % 2 == 0 ? 0 : 255;
      const std::array<unsigned char, 3> orange{230, 120, 20};
      for (std::size_t c = 0; c < 3; ++c) {
        pixels[y * stride + 3 * x + c] = x < 200 ? line : orange[c];
      }
    }
  }
  const pb::const_image_view photo =
      pb::const_image_view{pixels.data(), {400, 200}, pb::formats::rgb8_srgb, stride}.upside_down();
  int faults = thumbnail(photo, 32, "lancsoz", 0).code() == pb::status_code::invalid_kernel ? 0 : 1;
  for (const std::string_view spec :
       {"lanczos", "radial(jinc_lanczos)", "composite(tent, mitchell)"}) {
    const pb::result<pb::image> made = thumbnail(photo, 32, spec, 3);
    if (!made) {
      std::fprintf(stderr, "%s\n", made.message());
      return 1;
    }
    const auto is = [&](std::size_t x, std::size_t y, std::size_t channel, int expected) {
      return std::abs(std::to_integer<int>(made->view().at(x, y)[channel]) - expected) <= 2;
    };
    // Half of white's light is 188.
    faults += is(7, 16, 1, 188) && is(25, 16, 0, 20) && is(25, 16, 2, 230) && is(25, 16, 3, 255) &&
                      is(16, 2, 3, 0)
                  ? 0
                  : 1;
  }
  return faults;
}
