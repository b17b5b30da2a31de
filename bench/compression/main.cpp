// The block encoders beside bc7enc_rdo and stb_dxt, on one thread.
#include "../common/race.hpp"
#include "files/input_file.hpp"
#include "files/srgb_picture.hpp"
#include "support/save_png.hpp"

#include <phaseblit/io/dds.hpp>
#include <phaseblit/texture/compress.hpp>

#include <stb_dxt.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>

namespace fs = std::filesystem;

namespace {

double rgb_psnr(const pb::const_image_view& blocks, const pb::image& source) {
  const pb::image decoded = converted(blocks, pb::formats::rgba8);
  double sum = 0;
  for (std::size_t i = 0; i < source.bytes().size(); ++i) {
    const int miss =
        std::to_integer<int>(decoded.bytes()[i]) - std::to_integer<int>(source.bytes()[i]);
    sum += i % 4 != 3 ? miss * miss : 0;
  }
  return 10 * std::log10(255.0 * 255 * 0.75 * static_cast<double>(source.bytes().size()) / sum);
}

struct encoder_figures {
  double psnr = 0;
  double milliseconds = 0;
};

/// At its highest effort, and by its own clock, which leaves out reading and writing. It runs in
/// the current folder. With -b it uses no transparent texels for black, as we do not.
encoder_figures run_bc7enc(const pb::image& source, bool is_bc7) {
  save_png({source.view().data(), source.view().size(), pb::formats::rgba8_srgb}, "in.png");
  const std::string command = std::string{"OMP_NUM_THREADS=1 \"$BC7ENC\" -g "} +
                              (is_bc7 ? "-u6" : "-1 -L18 -b") + " in.png out.dds > log.txt";
  if (std::system(command.c_str()) != 0) {
    throw std::runtime_error{"bc7enc failed: BC7ENC must name it"};
  }
  std::ifstream log{"log.txt"};
  const std::string label = "Total encoding time: ";
  std::string line;
  while (std::getline(log, line) && !line.starts_with(label)) {
  }
  input_file file{"out.dds"};
  const byte_string bytes = file.bytes_at(0, file.size());
  return {rgb_psnr(expect(pb::read_dds(std::as_bytes(std::span{bytes}))).level(0), source),
          1000 * std::stod(line.substr(label.size()))};
}

void encode_with_stb_dxt(const pb::const_image_view& source, const pb::image_view& blocks) {
  std::array<unsigned char, 64> block{};
  for (std::size_t y = 0; y < source.height(); y += 4) {
    for (std::size_t x = 0; x < source.width(); x += 4) {
      for (std::size_t row = 0; row < 4; ++row) {
        std::memcpy(&block[16 * row], source.at(x, y + row), 16);
      }
      stb_compress_dxt_block(reinterpret_cast<unsigned char*>(blocks.at(x / 4, y / 4)),
                             block.data(), 0, STB_DXT_HIGHQUAL);
    }
  }
}

void compare_on(const std::string& name, const pb::image& source, const pb::format& format) {
  const bool is_bc7 = format == pb::formats::bc7;
  const pb::const_image_view view = source.view();
  const std::array<pb::compress_options, 4> ours{{{.effort = pb::compression_effort::fast},
                                                  {},
                                                  {.simd = pb::simd_level::avx2},
                                                  {.effort = pb::compression_effort::best}}};
  std::array<pb::image, 5> made;
  std::vector<std::function<void()>> runners;
  for (std::size_t i = 0; i < (is_bc7 ? 4 : 5); ++i) {
    made[i] = expect(pb::make_image(view.size(), format));
    runners.emplace_back([&, i] {
      i < ours.size() ? expect(pb::compress(view, made[i].view(), ours[i]))
                      : encode_with_stb_dxt(view, made[i].view());
    });
  }
  // The rival runs on both sides of the race, so that drift affects all alike.
  encoder_figures rival = run_bc7enc(source, is_bc7);
  const std::vector<double> times = race(runners, {.rounds = 3});
  rival.milliseconds = (rival.milliseconds + run_bc7enc(source, is_bc7).milliseconds) / 2;
  std::printf("| %s | %s | %.2f dB, %.2f MP/s |", name.c_str(), is_bc7 ? "BC7" : "BC1", rival.psnr,
              static_cast<double>(view.width() * view.height()) / rival.milliseconds / 1000);
  for (std::size_t i = 0; i < times.size(); ++i) {
    std::printf(" %+.2f, %.1f× |", rgb_psnr(made[i].view(), source) - rival.psnr,
                rival.milliseconds / times[i]);
  }
  std::puts(is_bc7 ? " |" : "");
  std::fflush(stdout);
}

} // namespace

int main(int argc, char** argv) try {
  if (argc < 2) {
    throw std::runtime_error{"give one or more images"};
  }
  std::vector<fs::path> paths;
  std::transform(argv + 1, argv + argc, std::back_inserter(paths),
                 [](const char* path) { return fs::absolute(path); });
  const fs::path folder = fs::absolute(argv[0]).parent_path() / "compression_files";
  fs::create_directories(folder);
  fs::current_path(folder);
  std::puts("RGB PSNR and speed. After bc7enc's own: dB above it, and how many times as fast.\n\n"
            "| image | format | bc7enc | fast | normal | normal, AVX2 | best | stb_dxt |\n"
            "| --- | --- | --- | --- | --- | --- | --- | --- |");
  for (const fs::path& path : paths) {
    const pb::image file = read_in_srgb(path);
    // Whole blocks of opaque codes, which every encoder takes alike.
    const pb::const_image_view all = file.view();
    const pb::image opaque = converted(all.sub({0, 0, all.width() / 4 * 4, all.height() / 4 * 4}),
                                       pb::formats::rgb8_srgb);
    const pb::image source = converted(
        {opaque.view().data(), opaque.view().size(), pb::formats::rgb8}, pb::formats::rgba8);
    for (const pb::format& format : {pb::formats::bc7, pb::formats::bc1}) {
      compare_on(path.filename().string(), source, format);
    }
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "phaseblit_compression: %s\n", error.what());
  return 1;
}
