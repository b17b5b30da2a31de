// A seeded blit with every option that the shader has, and its check against the CPU.
#pragma once

#include "support/images.hpp"

struct random_job {
  /// One seed in 12 is a large reduction.
  random_job(unsigned seed, const std::vector<pb::format>& choices);

  void check(const pb::const_image_view& made) const;

  /// Otherwise its slices are layers.
  bool is_volume;
  test_image source{{1, 1}, pb::formats::r8};
  pb::image_shape result;
  pb::filter with = pb::tent{};
  pb::blit_options options;
  std::string described;
};
