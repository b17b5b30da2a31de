// Filters an environment by a GGX lobe, with the view along the normal (Karis, "Real Shading in
// Unreal Engine 4", 2013).
//
// Light at cosine c from the normal has the weight c D, where D is GGX's density of the half
// vector. With a = roughness^2, D goes as 1 / ((1 + a^2) - (1 - a^2) c)^2.
#pragma once

#include "lamp_tree.hpp"
#include "light_sums.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

class ggx_filter {
public:
  explicit ggx_filter(double roughness) : alpha_(roughness * roughness) {}

  /// The angle at which the weight is about a quarter of its peak.
  [[nodiscard]] double width() const { return 2 * alpha_; }

  /// Texels that are further apart than the lobe is wide would lose light, or gain it. Each is then
  /// the mean of so many places along each axis.
  [[nodiscard]] std::size_t fineness_for(std::size_t side) const {
    const double least_side = (std::max)(2.1 / width(), 6.0);
    return static_cast<std::size_t>(std::ceil(least_side / to_double(side)));
  }

  /// `cube` gets the filtered light, times each texel's solid angle.
  status run(team& crew, const lamp_tree& tree, light_sums& cube,
             const environment_options& options) const {
    PHASEBLIT_ASSERT(cube.grid().layout == environment_layout::cube && alpha_ > 0);
    const std::size_t blocks = divide_up(cube.grid().size.width, lobe_block::side);
    const lobe_loops& loops = lobe_loops_for(options.simd);
    return crew.share(crew.workers(), 6 * blocks * blocks, [&](std::size_t, std::size_t i) {
      make_block(tree, loops, cube,
                 {to_position(i / blocks / blocks), to_position(i % blocks * lobe_block::side),
                  to_position(i / blocks % blocks * lobe_block::side)});
    });
  }

private:
  void make_block(const lamp_tree& tree, const lobe_loops& loops, light_sums& cube,
                  const cube_texel& corner) const {
    const std::size_t side = cube.grid().size.width;
    // Past the edge of the face, a block repeats its last texels.
    const auto texel_at = [&](std::size_t i) {
      const position last = to_position(side) - 1;
      return cube_texel{corner.face, (std::min)(corner.x + to_position(i % lobe_block::side), last),
                        (std::min)(corner.y + to_position(i / lobe_block::side), last)};
    };
    std::array<sphere_patch, lobe_block::side * lobe_block::side> texels;
    lobe_block block{};
    direction sum;
    for (std::size_t i = 0; i < texels.size(); ++i) {
      const cube_texel at = texel_at(i);
      texels[i] = patch_round(point_on_cube({to_size(at.face), middle_of_cell(to_size(at.x), side),
                                             middle_of_cell(to_size(at.y), side)}),
                              1);
      const auto [x, y, z] = texels[i].centre;
      block.normals[0][i] = x;
      block.normals[1][i] = y;
      block.normals[2][i] = z;
      sum = {sum.x + x, sum.y + y, sum.z + z};
    }
    lobe_view view{patch_round(sum, 1).centre, 0, static_cast<float>(width())};
    for (const sphere_patch& each : texels) {
      view.radius = (std::max)(view.radius, each.centre.distance_to(view.middle));
    }
    add_all(tree, view, loops, block);
    for (std::size_t i = 0; i < texels.size(); ++i) {
      const float scale = texels[i].solid_angle / block.sums[4][i];
      cube[texel_at(i)] = {{block.sums[0][i] * scale, block.sums[1][i] * scale,
                            block.sums[2][i] * scale, block.sums[3][i] * scale},
                           texels[i].solid_angle};
    }
  }

  void add_all(const lamp_tree& tree, const lobe_view& view, const lobe_loops& loops,
               lobe_block& block) const {
    std::array<lamp, 256> waiting;
    std::size_t count = 0;
    const auto flush = [&] {
      loops.add_lamps(waiting.data(), std::exchange(count, 0),
                      static_cast<float>(1 + alpha_ * alpha_),
                      static_cast<float>(1 - alpha_ * alpha_), block);
    };
    tree.for_each_lamp(view, [&](const lamp& each) {
      waiting[count++] = each;
      if (count == waiting.size()) {
        flush();
      }
    });
    flush();
  }

  double alpha_;
};

} // namespace phaseblit::detail
