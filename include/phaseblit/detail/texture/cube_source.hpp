// Continues each face of a cube into its neighbours, as if the cube were unfolded around it.
#pragma once

#include "../pixels/stage.hpp"
#include "../simd/loop_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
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
  // In half texels from the centre. Four faces go once round the cube.
  std::array offsets{(2 * outside.x + 1 - side) % (8 * side),
                     (2 * outside.y + 1 - side) % (8 * side)};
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
  /// If `alpha` names a channel, a corner has the more visible of its two texels, and not their
  /// mean. Where one alpha has rung below zero, the mean's colour is that of neither.
  cube_source(tile_source* faces, std::size_t side, std::size_t channels,
              std::optional<std::size_t> alpha, arena& scratch)
      : faces_(faces), side_(to_position(side)), channels_(channels), alpha_(alpha),
        piece_(take_tile(scratch, in_blocks(band_rows, channels) * channels * sizeof(float),
                         band_rows)) {}

  void seek(position z) override {
    face_ = z;
    faces_->seek(z);
  }
  [[nodiscard]] lookahead locate(const source_area& area) const override {
    return faces_->locate(area);
  }

  void read(const source_area& area, tile out) override {
    faces_->read(area, out);
    const position right = area.right();
    const position bottom = area.bottom();
    for (position y = area.y; y < bottom; y = end_of_piece(y, bottom)) {
      for (position x = area.x; x < right;) {
        if (is_inside(x) && is_inside(y)) {
          x = side_;
          continue;
        }
        const source_area part{x, y, to_size(end_of_piece(x, right) - x),
                               to_size(end_of_piece(y, bottom) - y)};
        const tile place =
            out.from(to_size(x - area.x) * channels_ * sizeof(float), to_size(y - area.y));
        fetch(part, 0, place);
        if (!is_inside(x) && !is_inside(y)) {
          fetch(part, 1, place);
        }
        x += to_position(part.width);
      }
    }
    faces_->seek(face_);
  }

private:
  [[nodiscard]] bool is_inside(position at) const { return at >= 0 && at < side_; }

  /// A piece is at most a band each way, and lies in one face.
  [[nodiscard]] position end_of_piece(position at, position end) const {
    return (std::min)({at + to_position(band_rows), at - wrap(at, side_) + side_, end});
  }

  /// Past a corner, the mean of both unfoldings treats the three faces there alike. So the second
  /// is averaged with what the first left in `out`.
  void fetch(const source_area& part, std::size_t first_axis, tile out) {
    const auto texel_at = [&](std::size_t x, std::size_t y) {
      return unfold({face_, part.x + to_position(x), part.y + to_position(y)}, side_, first_axis);
    };
    const cube_texel start = texel_at(0, 0);
    const cube_texel end = texel_at(part.width - 1, part.height - 1);
    const position left = (std::min)(start.x, end.x);
    const position top = (std::min)(start.y, end.y);
    faces_->seek(start.face);
    faces_->read({left, top, to_size(start.x + end.x - 2 * left + 1),
                  to_size(start.y + end.y - 2 * top + 1)},
                 piece_);

    // In floats, from the start of the piece.
    const auto place_of = [&](const cube_texel& at) {
      return (at.y - top) * piece_.pitch / 4 + (at.x - left) * to_position(channels_);
    };
    const position across = part.width > 1 ? place_of(texel_at(1, 0)) - place_of(start) : 0;
    const position down = part.height > 1 ? place_of(texel_at(0, 1)) - place_of(start) : 0;
    for (std::size_t y = 0; y < part.height; ++y) {
      float* to = floats_in(out, y);
      for (std::size_t x = 0; x < part.width; ++x, to += channels_) {
        const float* from = floats_in(piece_, 0) +
                            (place_of(start) + to_position(y) * down + to_position(x) * across);
        if (first_axis == 0 || !alpha_ || std::fabs(from[*alpha_]) > std::fabs(to[*alpha_])) {
          for (std::size_t c = 0; c < channels_; ++c) {
            to[c] = first_axis == 0 || alpha_ ? from[c] : (to[c] + from[c]) / 2;
          }
        }
      }
    }
  }

  tile_source* faces_;
  position side_;
  std::size_t channels_;
  std::optional<std::size_t> alpha_;
  tile piece_;
  position face_ = 0;
};

} // namespace phaseblit::detail
