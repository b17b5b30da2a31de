// Prints the PSNR and SSIM of two gray pictures.
#include "files/srgb_picture.hpp"
#include "report/metrics.hpp"
#include "support/pixel_formats.hpp"

#include <cstdio>

int main(int argc, char** argv) try {
  if (argc != 3) {
    return 2;
  }
  const auto load = [](const char* path) {
    return converted(read_in_srgb(path).view(), pb::formats::r32f.with(pb::transfer_curve::srgb));
  };
  const likeness found = compare(load(argv[1]).view(), load(argv[2]).view());
  std::printf("%.9f %.9f\n", found.psnr, found.ssim);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
