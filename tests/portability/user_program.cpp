// One file of a user's program, with the library header-only. `user_flags` builds and runs it.
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/phaseblit.hpp>
#include <phaseblit/texture/compress.hpp>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

namespace pb = phaseblit;

namespace {

/// Black and white stripes hold half the light, which is 187.5 in sRGB.
bool is_half_lit(const pb::status& made, const pb::const_image_view& view, const char* what) {
  const int red = made ? std::to_integer<int>(*view.at(view.width() / 2, view.height() / 2)) : -1;
  if (red < 186 || red > 189) {
    std::printf("%s gave %d: %s\n", what, red, made.message());
    return false;
  }
  return true;
}

} // namespace

int main() {
  std::vector<std::uint32_t> stripes(std::size_t{1023} * 767);
  for (std::size_t i = 0; i < stripes.size(); ++i) {
    stripes[i] = i / 1023 % 2 == 0 ? 0xffffffff : 0xff000000;
  }
  std::vector<std::uint32_t> pixels(std::size_t{300} * 200);
  const pb::const_image_view source{stripes.data(), {1023, 767}, pb::formats::rgba8_srgb};
  const pb::image_view small{pixels.data(), {300, 200}, pb::formats::rgba8_srgb};

  const auto chain = pb::make_mipmaps(source, pb::kaiser{}, {.alpha_coverage = 0.5F});
  const auto blocks = chain ? pb::compress_texture(*chain, pb::formats::bc7_srgb) : chain.status();
  const auto file = blocks ? pb::write_ktx2(*blocks) : blocks.status();
  const auto stored = file ? pb::read_ktx2(file->bytes()) : file.status();
  const pb::transform turn =
      pb::transform::scaling(0.3, 0.3) * pb::transform::rotation(10, {500, 400});
  const bool is_right =
      is_half_lit(pb::blit(source, small), small, "the default blit") &&
      is_half_lit(pb::blit(source, small, pb::lanczos{}, {.threads = 2}), small, "Lanczos") &&
      is_half_lit(pb::warp(source, small, turn), small, "the warp") &&
      is_half_lit(stored ? pb::blit(stored->level(2), small) : stored.status(), small,
                  "the stored chain");
  return is_right ? EXIT_SUCCESS : EXIT_FAILURE;
}
