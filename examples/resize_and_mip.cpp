// Resizes an image to three fifths with Lanczos, and makes its mip chain with Kaiser.
#include "files/picture.hpp"
#include "support/sheet.hpp"

#include <chrono>
#include <cmath>
#include <iostream>

namespace {

/// Rings that get ever finer, over a chequered floor: a poor filter turns both to moire.
pb::colour scene(double x, double y, std::size_t /*z*/) {
  if (y > 0.6) {
    const double distance = 1 / (y - 0.55);
    const bool light = std::sin(9 * distance) * std::sin(18 * (x - 0.5) * distance) > 0;
    return light ? pb::colour{0.9F, 0.8F, 0.6F, 1} : pb::colour{0.2F, 0.03F, 0.02F, 1};
  }
  const auto wave = static_cast<float>(
      0.5 + 0.5 * std::cos(900 * (2.25 * (x - 0.5) * (x - 0.5) + (y - 0.3) * (y - 0.3))));
  return {0.02F + 0.8F * wave, 0.08F + 0.8F * wave, 0.3F + 0.7F * wave, 1};
}

pb::image load(const std::filesystem::path& path) {
  const picture file = read_picture(path);
  const pb::const_image_view first = file.pixels.view().slice(0);
  return converted(first, first.format().sample == pb::sample_type::u8 ? pb::formats::rgba8_srgb
                                                                       : pb::formats::rgba32f);
}

double milliseconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

void run(const pb::const_image_view& source, const std::filesystem::path& folder) {
  std::filesystem::create_directories(folder);
  std::cout.precision(3);
  std::cout << source.width() << 'x' << source.height() << ", with the "
            << pb::name_of(pb::available_simd_level()) << " loops\n";

  pb::image resized = expect(pb::make_image(
      {(3 * source.width() + 2) / 5, (3 * source.height() + 2) / 5}, source.format()));
  auto start = std::chrono::steady_clock::now();
  expect(pb::blit(source, resized.view(), pb::lanczos{}));
  const double resizing = milliseconds_since(start);
  save_png(resized.view(), folder / "resized.png");
  std::cout << "resized in " << resizing << " ms: " << (folder / "resized.png").string() << '\n';

  start = std::chrono::steady_clock::now();
  const pb::mip_chain chain = expect(pb::make_mipmaps(source, pb::kaiser{}));
  const double mipmapping = milliseconds_since(start);
  save_png(mip_sheet(chain).view(), folder / "mips.png");
  std::cout << chain.size() << " levels in " << mipmapping
            << " ms: " << (folder / "mips.png").string() << '\n';
}

} // namespace

int main(int argc, char** argv) {
  if (argc < 2 || argc > 3) {
    std::cerr << "usage: resize_and_mip OUTPUT_FOLDER [IMAGE]\n";
    return 2;
  }
  try {
    const pb::image source =
        argc == 3 ? load(argv[2]) : paint({1200, 800}, pb::formats::rgba8_srgb, scene);
    run(source.view(), argv[1]);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "resize_and_mip: " << error.what() << '\n';
    return 1;
  }
}
