#include "suites.hpp"

#include <array>
#include <cstdio>
#include <string>

namespace {

struct suite {
  const char* name;
  const char* about;
  void (*run)(const std::string& only);
};

constexpr std::array suites{
    suite{"jobs", "the standard jobs beside every peer", run_jobs_suite},
    suite{"avx2", "the same, with phaseblit and zimg capped at AVX2", run_avx2_suite},
    suite{"colour", "sRGB and straight alpha, beside the same job on plain bytes",
          run_colour_suite},
    suite{"ringless", "ringless Lanczos beside Lanczos, on floats", run_ringless_suite},
    suite{"cliffs", "unusual shapes and options, each beside its ordinary neighbour",
          run_cliffs_suite},
    suite{"sweep", "ratios from 1/64 to 16, in each sample type, channel count and edge mode",
          run_sweep_suite},
    suite{"video", "frames in YCbCr and images in planes, beside the peers", run_video_suite},
    suite{"small", "one call on a small image, and planning alone", run_small_suite},
    suite{"threads", "every processor against one, beside a plain copy", run_threads_suite},
    suite{"scaling", "ten times the pixels, and the most extreme sizes", run_scaling_suite},
    suite{"chains", "whole mip chains beside every peer, and at ten times the pixels",
          run_chains_suite},
    suite{"textures", "a mip chain against its first level, and what options cost",
          run_textures_suite},
    suite{"radial", "radial blits beside separable ones and ImageMagick", run_radial_suite},
    suite{"warp", "rotation beside ImageMagick, and a horizon", run_warp_suite},
    suite{"render", "point sampling beside OpenCV, the film, resolves and TAA", run_render_suite}};

} // namespace

int main(int argc, char** argv) try {
  const std::string name = argc > 1 ? argv[1] : "jobs";
  for (const suite& each : suites) {
    if (name == each.name && argc <= 3) {
      each.run(argc > 2 ? argv[2] : "");
      return 0;
    }
  }
  std::fprintf(stderr, "usage: bench/run SUITE [ROW]\n\n");
  for (const suite& each : suites) {
    std::fprintf(stderr, "  %-12s %s\n", each.name, each.about);
  }
  std::fprintf(stderr, "  %-12s %s\n", "command", "the command beside vips, file to file");
  std::fprintf(stderr, "  %-12s %s\n", "environment", "GGX prefiltering beside cmgen");
  std::fprintf(stderr, "  %-12s %s\n", "compression", "BC7 and BC1 beside bc7enc and stb_dxt");
  std::fprintf(stderr, "  %-12s %s\n", "gpu", "the Vulkan dispatch beside vkCmdBlitImage");
  std::fprintf(stderr, "  %-12s %s\n", "python", "the Python package beside Pillow and OpenCV");
  std::fprintf(stderr, "  %-12s %s\n", "wasm", "WebAssembly under Node, beside pica");
  std::fprintf(stderr, "  %-12s %s\n", "compile",
               "the time to compile one blit, beside a git revision if one is named");
  std::fprintf(stderr, "  %-12s %s\n", "costs", "fits the rates that choose between two engines");
  return name == "suites" ? 0 : 2;
} catch (const std::exception& error) {
  std::fprintf(stderr, "phaseblit_speed: %s\n", error.what());
  return 1;
}
