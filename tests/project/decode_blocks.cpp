// decode_blocks VK_FORMAT WIDTH HEIGHT: blocks on standard input, RGBA floats on standard output.
#include <phaseblit/phaseblit.hpp>

#include <iostream>
#include <iterator>
#include <string>
#include <vector>

namespace pb = phaseblit;

int main(int argc, char** argv) {
  if (argc != 4) {
    return 2;
  }
  const std::vector<char> blocks{std::istreambuf_iterator<char>{std::cin}, {}};
  const pb::extent size{std::atoi(argv[2]), std::atoi(argv[3])};
  const pb::format format = pb::from_vk_format(static_cast<std::uint32_t>(std::atoi(argv[1])))
                                .value_or(pb::format{})
                                .with(pb::alpha_mode::independent);
  const pb::format floats = pb::formats::rgba32f.with(pb::alpha_mode::independent);
  std::string pixels(size.width * size.height * floats.pixel_size(), '\0');
  const pb::status outcome =
      pb::convert({blocks.data(), size, format}, {pixels.data(), size, floats});
  std::cout << pixels;
  return outcome ? 0 : 1;
}
