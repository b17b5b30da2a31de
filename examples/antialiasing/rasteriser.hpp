// A small z-buffered rasteriser that takes one sample in each pixel.
#pragma once

#include "support/expect.hpp"

#include <array>
#include <functional>
#include <span>

struct vertex {
  /// On the screen, in pixels.
  pb::point at;
  /// From the eye.
  double depth = 1;
  pb::point uv = {};
};

struct fragment {
  pb::point uv;
  /// How uv changes from pixel to pixel.
  pb::point along_x;
  pb::point along_y;
};

struct triangle {
  std::array<vertex, 3> corners;
  std::function<pb::colour(const fragment&)> shade;
};

/// Samples each pixel of `target`, which is rgba32f, at `offset` from its top left corner.
void rasterise(std::span<const triangle> triangles, const pb::colour& background, pb::point offset,
               const pb::image_view& target);
