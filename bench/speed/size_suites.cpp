// How time changes with size.
#include "suites.hpp"

#include <cmath>
#include <cstdio>

namespace {

double pixels_of(pb::extent size) { return static_cast<double>(size.width * size.height); }

/// Times our own runs of several jobs against each other.
std::vector<double> time_ours(const std::vector<job>& jobs, effort how_long = {}) {
  std::vector<pb::image> images;
  std::vector<std::function<void()>> runners;
  for (const job& work : jobs) {
    images.push_back(make_noise(work.from, work.format));
    const pb::const_image_view source = images.back().view();
    images.push_back(expect(pb::make_image(work.to, work.format)));
    runners.push_back(enter_phaseblit(work, source, images.back().view()).value().run);
  }
  return race(runners, how_long);
}

std::size_t scratch_kilobytes(const job& work) {
  return expect(pb::make_plan({work.from, work.format}, {work.to, work.format},
                              expect(pb::find_kernel(work.kernel))))
             .scratch_size() /
         1024;
}

/// A standard job of each kind.
std::vector<job> sampled_jobs() {
  std::vector<job> jobs = standard_jobs();
  std::erase_if(jobs, [](const job& work) {
    return !is_picked(" box_rgba tent_rgba double half hdr height photo gray texture ",
                      " " + work.name + " ");
  });
  return jobs;
}

} // namespace

void run_small_suite(const std::string& only) {
  std::printf("Microseconds for 64x64 to 32x32 with Lanczos, planning included.\n\n| format | "
              "phaseblit | zimg | lead |\n| --- | --- | --- | --- |\n");
  for (job work : sampled_jobs()) {
    if (zimg_peer() != nullptr && is_plain(work) && work.kernel == "lanczos" &&
        is_picked(work.name, only)) {
      work = {.name = work.name,
              .format = work.format,
              .from = {64, 64},
              .to = {32, 32},
              .with_planning = true};
      const std::vector<double> times = time_job(work, {enter_phaseblit, zimg_peer()});
      std::printf("| that of %s | %.1f | %.1f | %.2f |\n", work.name.c_str(), 1e3 * times[0],
                  1e3 * times[1], times[1] / times[0]);
    }
  }
  const auto plan = [](const pb::filter& with) {
    return [with] {
      expect(pb::make_plan({{4095, 4095}, pb::formats::rgba8_srgb},
                           {{2048, 2048}, pb::formats::rgba8_srgb}, with));
    };
  };
  const std::vector<double> times =
      race({plan(pb::lanczos{}), plan(pb::composite(pb::mitchell{}, pb::kaiser{})),
            plan(pb::composite(pb::kaiser{}, pb::mitchell{}))});
  std::printf("\nPlanning 4095 to 2048 on both axes: Lanczos %.2f ms, composite(mitchell, kaiser) "
              "%.2f ms, composite(kaiser, mitchell) %.2f ms\n",
              times[0], times[1], times[2]);
}

void run_scaling_suite(const std::string& only) {
  std::printf("| job | scratch, KB | at ten times the pixels | change in time a pixel |\n| --- | "
              "--- | --- | --- |\n");
  // Whole multiples keep each job's ratios, and so its engine.
  const auto grown = [](pb::extent size) {
    return pb::extent{5 * size.width / 2, 4 * size.height};
  };
  for (const job& work : sampled_jobs()) {
    if (is_picked(work.name, only)) {
      job large = work;
      large.from = grown(work.from);
      large.to = grown(work.to);
      const std::vector<double> times = time_ours({work, large}, {7, 0.05});
      std::printf("| %s | %zu | %zu | %+.0f%% |\n", work.name.c_str(), scratch_kilobytes(work),
                  scratch_kilobytes(large),
                  100 * (times[1] / pixels_of(large.from) / (times[0] / pixels_of(work.from)) - 1));
    }
  }
  std::printf("\nNanoseconds for each pixel of the large side, in R8 with Lanczos, planning "
              "included.\n\n| side | to 1x1 | from 1x1 |\n| --- | --- | --- |\n");
  for (const int side : {1024, 4096, 16384}) {
    const pb::extent large{side, side};
    if (is_picked("extremes", only)) {
      const std::vector<double> times = time_ours({{.name = "down",
                                                    .format = pb::formats::r8,
                                                    .from = large,
                                                    .to = {1, 1},
                                                    .with_planning = true},
                                                   {.name = "up",
                                                    .format = pb::formats::r8,
                                                    .from = {1, 1},
                                                    .to = large,
                                                    .with_planning = true}},
                                                  {5, 0.03});
      std::printf("| %d | %.3f | %.3f |\n", side, 1e6 * times[0] / pixels_of(large),
                  1e6 * times[1] / pixels_of(large));
    }
  }
}
