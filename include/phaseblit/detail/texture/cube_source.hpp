// Continues each face of a cube into its neighbours, as if the cube were unfolded around it.
#pragma once

#include "../pixels/stage.hpp"
#include "../simd/loop_table.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <utility>

namespace phaseblit::detail {

struct cube_texel {
  position face;
  position x;
  position y;
};

/// The texel that (x, y) of `face` stands for. Past a corner the answer depends on which axis is
/// unfolded first: 0 for x, 1 for y.
constexpr cube_texel unfold(const cube_texel& outside, position side, std::size_t first_axis) {
  // Directions are 1, 2 and 3 for X, Y and Z, with a sign. Each face has its outward direction,
  // and those in which x and y grow.
  constexpr std::array<std::array<int, 2>, 6> along{
      {{-3, -2}, {3, -2}, {1, 3}, {1, -3}, {1, -2}, {-1, -2}}};
  int outward = static_cast<int>(outside.face / 2 + 1) * (outside.face % 2 == 0 ? 1 : -1);
  std::array axes = along[to_size(outside.face)];
  // In half texels from the centre.
  std::array offsets{2 * outside.x + 1 - side, 2 * outside.y + 1 - side};
  for (const std::size_t axis : {first_axis, 1 - first_axis}) {
    while (offsets[axis] > side || offsets[axis] < -side) {
      const int sign = offsets[axis] > 0 ? 1 : -1;
      axes[axis] = -sign * std::exchange(outward, sign * axes[axis]);
      offsets[axis] -= 2 * side * sign;
    }
  }
  const position face = outward > 0 ? 2 * outward - 2 : -2 * outward - 1;
  const auto index_along = [&](int direction) {
    const std::size_t axis = axes[0] == direction || axes[0] == -direction ? 0 : 1;
    return ((axes[axis] == direction ? offsets[axis] : -offsets[axis]) + side - 1) / 2;
  };
  return {face, index_along(along[to_size(face)][0]), index_along(along[to_size(face)][1])};
}

class cube_source final : public tile_source {
public:
  /// Only the `reach` texels nearest to a face are right: no filter tap goes further.
  cube_source(tile_source& faces, std::size_t side, std::size_t channels, std::size_t reach,
              arena& scratch)
      : faces_(&faces), side_(to_position(side)), reach_(to_position(reach)), channels_(channels),
        cache_width_(to_position(block_pixels(channels))),
        cache_(take_tile(scratch, block_pixels(channels) * channels * sizeof(float), band_rows)) {}

  void seek(position z) override {
    face_ = z;
    faces_->seek(z);
  }
  [[nodiscard]] lookahead locate(const source_area& area) const override {
    return faces_->locate(area);
  }

  void read(const source_area& area, tile out) override {
    faces_->read(area, out);
    const position right = (std::min)(area.x + to_position(area.width), side_ + reach_);
    const position bottom = (std::min)(area.y + to_position(area.height), side_ + reach_);
    for (position y = (std::max)(area.y, -reach_); y < bottom; ++y) {
      float* row = floats_in(out, to_size(y - area.y));
      for (position x = (std::max)(area.x, -reach_); x < right; ++x) {
        if (is_inside(x) && is_inside(y)) {
          x = side_ - 1;
        } else {
          fetch(x, y, row + to_size(x - area.x) * channels_);
        }
      }
    }
    faces_->seek(face_);
  }

private:
  [[nodiscard]] bool is_inside(position at) const { return at >= 0 && at < side_; }

  /// Past a corner, the mean of both unfoldings treats the three faces there alike.
  void fetch(position x, position y, float* pixel) {
    std::memcpy(pixel, texel(unfold({face_, x, y}, side_, 0)), channels_ * sizeof(float));
    if (!is_inside(x) && !is_inside(y)) {
      const float* other = texel(unfold({face_, x, y}, side_, 1));
      for (std::size_t c = 0; c < channels_; ++c) {
        pixel[c] = (pixel[c] + other[c]) / 2;
      }
    }
  }

  const float* texel(const cube_texel& at) {
    const cube_texel corner{at.face, at.x & -cache_width_, at.y & -to_position(band_rows)};
    if (corner.face != cached_.face || corner.x != cached_.x || corner.y != cached_.y) {
      cached_ = corner;
      faces_->seek(corner.face);
      faces_->read({corner.x, corner.y, to_size(cache_width_),
                    (std::min)(band_rows, to_size(side_ - corner.y))},
                   cache_);
    }
    return floats_in(cache_, to_size(at.y - corner.y)) + to_size(at.x - corner.x) * channels_;
  }

  tile_source* faces_;
  position side_;
  position reach_;
  std::size_t channels_;
  position cache_width_;
  tile cache_;
  position face_ = 0;
  cube_texel cached_{-1, 0, 0};
};

} // namespace phaseblit::detail
