// An environment map that is built by adding light to its texels, by solid angle.
#pragma once

#include "../../blit/blit.hpp"
#include "../../kernel/nearest.hpp"
#include "../pipeline/shared_options.hpp"
#include "patch_reader.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

struct light_sum {
  working_pixel power;
  float solid_angle;

  PHASEBLIT_INLINE void add(const light_sum& more, float share) {
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < 4; ++c) {
      power[c] += more.power[c] * share;
    }
    solid_angle += more.solid_angle * share;
  }
};

class light_sums {
public:
  /// It is `fineness` times as large along each axis as what it will be stored in.
  status allocate(const environment_grid& result, std::size_t fineness, const allocator& memory) {
    PHASEBLIT_ASSERT(result.validate(false) && fineness != 0);
    fineness_ = fineness;
    grid_ = {result.layout,
             {result.size.width * fineness, result.size.height * fineness, result.size.depth}};
    pitch_ = grid_.size.width + 2;
    slice_pitch_ = saturating_product(pitch_, grid_.size.height + 2);
    PHASEBLIT_TRY(sums_.allocate(saturating_product(slice_pitch_, grid_.size.depth), memory));
    std::fill(sums_.begin(), sums_.end(), light_sum{});
    return running_.allocate(result.layout == environment_layout::equirectangular ? pitch_ : 0,
                             memory);
  }

  [[nodiscard]] const environment_grid& grid() const { return grid_; }

  /// There is a texel to spare beyond each edge.
  light_sum& operator[](const cube_texel& at) {
    PHASEBLIT_ASSERT(to_size(at.x + 1) < pitch_ && to_size(at.y) + 1 <= grid_.size.height + 1);
    return sums_[to_size(at.face) * slice_pitch_ + to_size(at.y + 1) * pitch_ + to_size(at.x + 1)];
  }

  /// Shares each of the source's patches among the four texels round it, as the next `share` of the
  /// call.
  status scatter(patch_reader& source, double share) {
    // With so many patches across a texel, the weight that each gets is within 1% of its solid
    // angle.
    constexpr double patches = 3;
    const row_blend blend{grid_, 64};
    const float half_width = static_cast<float>(grid_.size.width) / 2;
    const float half_height = static_cast<float>(grid_.size.height) / 2;
    // Two patches that reach one texel are at most two texels apart, along each axis.
    PHASEBLIT_TRY(source.for_each_patch(
        share, grid_.shortest_step() / patches, 3 * grid_.longest_step(), texel_shape::smooth,
        [&](const sphere_patch& patch, const working_pixel& light) {
          const map_place at = grid_.place_of(patch.centre);
          // Counted from the spare texels.
          const float x = (at.u + 1) * half_width + 0.5F;
          const float y = blend((at.v + 1) * half_height - 0.5F) + 1;
          const auto left = static_cast<position>(x);
          const auto top = static_cast<position>(y);
          const float right = x - static_cast<float>(left);
          const float lower = (y - static_cast<float>(top)) * patch.solid_angle;
          const float upper = patch.solid_angle - lower;
          const light_sum each{light, 1};
          light_sum* corner = &(*this)[{to_position(at.slice), left - 1, top - 1}];
          corner[0].add(each, upper * (1 - right));
          corner[1].add(each, upper * right);
          corner[pitch_].add(each, lower * (1 - right));
          corner[pitch_ + 1].add(each, lower * right);
        }));
    for (std::size_t slice = 0; slice < grid_.size.depth; ++slice) {
      grid_.for_each_outside(
          slice, [this](const cube_texel& at) { (*this)[grid_.beyond(at)].add((*this)[at], 1); });
    }
    for (std::size_t y = 0; !running_.empty() && y < grid_.size.height; ++y) {
      widen_row(y);
    }
    return {};
  }

  /// Writes the means. The sums are lost.
  status store(team& crew, const format& working, const image_view& destination,
               const environment_options& options) {
    PHASEBLIT_ASSERT(destination.width() * fineness_ == grid_.size.width);
    const position fine = to_position(fineness_);
    for (position z = 0; to_size(z) < destination.depth(); ++z) {
      for (position y = 0; to_size(y) < destination.height(); ++y) {
        for (position x = 0; to_size(x) < destination.width(); ++x) {
          (*this)[{z, x, y}].power = mean_of_square({z, x * fine, y * fine});
        }
      }
    }
    constexpr position step = sizeof(light_sum);
    const const_image_view means{
        &(*this)[{0, 0, 0}],
        destination.size(),
        working,
        {step, step * to_position(pitch_), step * to_position(slice_pitch_)}};
    return blit(means, destination, nearest{}, crew.next(0).lend().with(blit_options_of(options)));
  }

private:
  /// Four channels, and then the solid angle.
  using exact_sum = std::array<double, 5>;

  static void add_to(exact_sum& total, const light_sum& more) {
    for (std::size_t c = 0; c < 4; ++c) {
      total[c] += static_cast<double>(more.power[c]);
    }
    total[4] += static_cast<double>(more.solid_angle);
  }

  working_pixel mean_of_square(const cube_texel& corner) {
    long_sum total;
    for (position y = 0; to_size(y) < fineness_; ++y) {
      for (position x = 0; to_size(x) < fineness_; ++x) {
        add_to(total.sums, (*this)[{corner.face, corner.x + x, corner.y + y}]);
      }
    }
    return total.mean();
  }

  /// Towards a pole texels grow thin, and some get no patch. So each takes in those beside it,
  /// until it is as wide as it is high.
  void widen_row(std::size_t y) {
    const position count = to_position(grid_.size.width);
    light_sum* row = &(*this)[{0, 0, to_position(y)}];
    running_[0] = {};
    for (std::size_t x = 0; x < grid_.size.width; ++x) {
      running_[x + 1] = running_[x];
      add_to(running_[x + 1], row[x]);
    }
    const double half = 0.5 / std::sin(pi * (to_double(y) + 0.5) / to_double(grid_.size.height));
    const auto sum_before = [&](double end, std::size_t c) {
      const auto whole = static_cast<position>(std::floor(end));
      const std::size_t x = to_size(wrap(whole, count));
      const position turns = (whole - to_position(x)) / count;
      return to_double(turns) * running_[to_size(count)][c] + running_[x][c] +
             (end - std::floor(end)) * (running_[x + 1][c] - running_[x][c]);
    };
    for (std::size_t x = 0; x < grid_.size.width; ++x) {
      const double middle = to_double(x) + 0.5;
      for (std::size_t c = 0; c < 5; ++c) {
        (c < 4 ? row[x].power[c] : row[x].solid_angle) = static_cast<float>(
            (sum_before(middle + half, c) - sum_before(middle - half, c)) / (2 * half));
      }
    }
  }

  environment_grid grid_{};
  std::size_t fineness_ = 1;
  std::size_t pitch_ = 0;
  std::size_t slice_pitch_ = 0;
  buffer<light_sum> sums_;
  buffer<exact_sum> running_;
};

} // namespace phaseblit::detail
