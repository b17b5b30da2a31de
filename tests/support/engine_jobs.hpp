// Seeded jobs that between them reach every engine.
#pragma once

#include "images.hpp"

#include <array>
#include <string>
#include <string_view>

/// All but "staged", whose tests are with the combs, and "light+dots", which needs even alpha.
inline constexpr std::array<std::string_view, 25> engine_names{
    "picks",         "halving",        "averaging",       "doubling",       "rows",
    "columns",       "terms",          "footprints",      "light_halving",  "pairs+even_odd",
    "pairs+rows",    "pairs+columns",  "pairs+dots",      "slide+even_odd", "slide+rows",
    "slide+columns", "slide+dots",     "gather+even_odd", "gather+rows",    "gather+columns",
    "gather+dots",   "light+even_odd", "light+rows",      "light+columns",  "row_terms"};

inline constexpr unsigned engine_job_count = 200;

struct engine_job {
  unsigned seed = 0;
  pb::image_shape from = {};
  pb::image_shape to = {};
  std::string kernel = {};
  bool is_radial = false;
  pb::blit_options options = {};
  pb::rect region = {};

  [[nodiscard]] pb::filter filter() const {
    const pb::any_kernel k = *pb::find_kernel(kernel);
    return is_radial ? pb::radial(k) : pb::filter{k};
  }
  [[nodiscard]] std::string description() const {
    return describe(from) + " to " + describe(to) + " by " + kernel + ", seed " +
           std::to_string(seed);
  }
};

inline engine_job random_engine_job(unsigned seed) {
  namespace f = pb::formats;
  dice random{seed};
  engine_job job{.seed = seed, .is_radial = seed % 10 == 9 || seed % 100 == 60};
  // Source pixels to each six outputs. Most jobs have the same both ways.
  constexpr std::array<std::size_t, 8> ratios{12, 12, 12, 3, 6, 9, 20, 4};
  const std::size_t across = random.pick(ratios);
  const std::size_t down = random.one_in(4) ? random.pick(ratios) : across;
  // A few are wide enough for several tiles and strips.
  const bool is_wide = seed % 10 == 0;
  const pb::extent sixths{is_wide ? random.between(90, 200) : random.between(1, 14),
                          random.between(1, is_wide ? 2 : 4)};
  const std::array formats{f::r8,        f::rg8,   independent_rgba8, f::rgba8, f::rgba8_srgb,
                           f::rgb8_srgb, f::rgb16, f::rg16f,          f::r32f,  f::rgba32f};
  job.from = {{sixths.width * across, sixths.height * down},
              random.one_in(5) ? random_format(random) : random.pick(formats)};
  job.to = {{sixths.width * 6, sixths.height * 6},
            random.one_in(6) ? random_format(random) : job.from.format};
  job.kernel =
      job.is_radial
          ? "mitchell"
          : random.pick(std::array{"box", "tent", "tent", "mitchell", "lanczos", "kaiser"});
  if (seed % 25 == 1) {
    job.from = {{sixths.width * 3, sixths.height * 3},
                job.to.format = seed % 2 == 0 ? f::r8 : independent_rgba8};
    job.kernel = seed % 3 == 0 ? "box" : "tent";
  }
  if (seed % 25 == 2) {
    const std::size_t side = 3 + seed % 2;
    job.from = {{job.to.size.width * side, job.to.size.height * side},
                job.to.format = random.pick(std::array{f::r8, f::rg8, independent_rgba8})};
    job.kernel = "box";
  }
  job.options.edge = {random.pick(all_edges), random.pick(all_edges)};
  job.options.border = {1, 0, 1, 1};
  const std::size_t x = random.between(0, job.to.size.width - 1);
  const std::size_t y = random.between(0, job.to.size.height - 1);
  job.region = {x, y, random.between(1, job.to.size.width - x),
                random.between(1, job.to.size.height - y)};
  return job;
}
