// phaseblit kernels
#include "subcommands.hpp"

#include <cstdio>
#include <map>

namespace {

bool print_kernels() {
  struct note {
    const char* parameters;
    const char* use;
  };
  const std::map<std::string_view, note> notes{
      {"nearest", {"", "labels and pixel art"}},
      {"box", {"width=1", "exact halving"}},
      {"tent", {"", "speed; also called bilinear"}},
      {"gaussian", {"sigma=0.5", "no ringing"}},
      {"b_spline", {"b=1, c=0", "no ringing"}},
      {"mitchell", {"b=1/3, c=1/3", "a balance of blur and ringing"}},
      {"catmull_rom", {"b=0, c=1/2", "sharp and quick; also called bicubic"}},
      {"lanczos", {"lobes=3", "photographs; the default for resize"}},
      {"kaiser", {"lobes=3, alpha=4", "the default for mip"}},
      {"blackman_harris", {"width=3", "no ringing, and little aliasing"}},
      {"jinc_lanczos", {"lobes=3", "in radial(); the default for --rotate"}},
      {"sharp_jinc_lanczos", {"stretch=0.98125", "in radial()"}},
      {"filament_jinc_lanczos", {"a=2", "in radial(), to match Filament"}},
      {"robidoux", {"", "in radial(): a quick cubic"}},
      {"hann", {"width=2", "in windowed(sinc, hann, 3)"}},
      {"hamming", {"width=2", "in windowed(sinc, hamming, 3)"}},
      {"spline36", {"", "matching video tools"}},
      {"spline64", {"", "matching video tools"}},
      {"dirac", {"", "half of a composite"}},
      {"omoms", {"", "in cardinal(): enlarging and turning"}},
      {"quintic_b_spline", {"", "in cardinal()"}},
      {"quintic_omoms", {"", "in cardinal(): the most faithful"}},
      {"magic_kernel_sharp", {"", "photographs; the version of 2021"}},
      {"magic_kernel_sharp_2013", {"", "thumbnails; it sharpens a little"}}};
  std::printf("%-23s %-17s %-7s %s\n", "KERNEL", "PARAMETERS", "RADIUS", "GOOD FOR");
  for (const auto& [name, kernel] : pb::named_kernels()) {
    std::printf("%-23s %-17s %-7.3g %s\n", std::string{name}.c_str(), notes.at(name).parameters,
                kernel.radius(), notes.at(name).use);
  }
  std::printf(R"(
--filter takes a kernel, or one of these. Quote it for the shell.
  lanczos(4), mitchell(b=0.2, c=0.4)    a kernel with parameters
  cardinal(omoms)                       makes a kernel interpolate; cardinal(b_spline) is the cubic spline
  least_squares(tent)                   the shrink that looks best when a GPU shows it
  sharpened(lanczos, 0.5)               adds an unsharp mask
  area                                  the exact area average
  smooth_area                           the same, but smooth when enlarging
  ringless(lanczos)                     is sharp, has no rings, and keeps the light; the default for HDR
  defringed(lanczos)                    makes no new colours at the edge of a cut-out, as the defaults do
  composite(tent, kaiser)               reconstructs with one, then band-limits with the other
  radial(jinc_lanczos)                  weighs by distance, alike in every direction
  per_axis(lanczos, tent)               a filter for x, and one for y
  minimum, maximum                      the extreme of what each output covers
  samples(FILE)                         your own kernel: a distance and a value on each line
  scaled(K, 1.2), convolve(K, K), windowed(sinc, K, 4)    kernels made from others
)");
  return true;
}

} // namespace

void add_kernels(CLI::App& app, action& chosen) {
  app.add_subcommand("kernels", "List the kernels, and what else --filter takes")
      ->callback([&chosen] { chosen = print_kernels; });
}
