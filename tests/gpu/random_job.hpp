// A seeded blit with every option that the shader has, and its check against the CPU.
#pragma once

#include "support/images.hpp"

#include <phaseblit/gpu/plan.hpp>

/// A blit that takes one of the shader's specialised paths.
struct path_case {
  pb::extent from;
  pb::extent to;
  const char* spec;
  /// Only its path, laps, ratio, rows and phases are set.
  pb::detail::gpu_choices expected;
};

/// The last is the one that only blit.comp has.
std::vector<path_case> path_cases();

struct random_job {
  /// One seed in 12 is a large reduction.
  random_job(unsigned seed, const std::vector<pb::format>& choices);
  /// In sRGB with straight alpha.
  random_job(const path_case& sizes, pb::edge_modes edge);

  void check(const pb::const_image_view& made) const;

  /// Otherwise its slices are layers.
  bool is_volume = false;
  test_image source{{1, 1}, pb::formats::r8};
  pb::image_shape result;
  pb::filter with = pb::tent{};
  pb::blit_options options;
  std::string described;
};
