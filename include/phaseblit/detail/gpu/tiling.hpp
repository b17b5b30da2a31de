// For the general path, chooses a workgroup's tile of outputs, and the patch of source that it
// holds at once.
#pragma once

#include "../base/arithmetic.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

namespace phaseblit::detail {

inline constexpr std::size_t gpu_threads = 128;

struct gpu_axis {
  std::size_t outputs = 1;
  std::size_t taps = 1;
  /// By n: the most source texels that a tile of 2^n outputs reads.
  std::array<std::size_t, 8> spans{};
};

using gpu_sizes = std::array<std::size_t, 3>;

struct gpu_tiling {
  gpu_sizes tile{1, 1, 1};
  gpu_sizes patch{1, 1, 1};
  /// In texels of shared memory: where the second buffer starts, and where it ends.
  std::size_t second_buffer = 0;
  std::size_t texels = 0;
  /// Of all the loops in one invocation, at most.
  double iterations = 0;
  /// In the footprint of one tile, at most.
  double patches = 1;
  double cost = 0;
};

/// Tries them all against a count of the steps that an invocation takes.
class tiling_search {
public:
  /// A radial filter that is mended in passes is both.
  struct kinds {
    bool radial;
    bool separable;
  };

  tiling_search(const std::array<gpu_axis, 3>& axes, std::size_t last_axis, kinds is,
                std::size_t most_texels)
      : axes_(axes), last_(last_axis), radial_(is.radial), separable_(is.separable),
        most_texels_(most_texels) {}

  /// The cheapest that takes at most so many turns, if there is one.
  gpu_tiling best(double most_iterations) {
    most_iterations_ = most_iterations;
    for (std::size_t powers = 0; powers < 512; ++powers) {
      const gpu_sizes n{powers % 8, powers / 8 % 8, powers / 64};
      bool is_useful = n[0] + n[1] + n[2] <= 7;
      for (std::size_t axis = 0; axis < 3; ++axis) {
        tile_[axis] = (std::min)(std::size_t{1} << n[axis], axes_[axis].outputs);
        spans_[axis] = axes_[axis].spans[n[axis]];
        is_useful =
            is_useful && (n[axis] == 0 ||
                          (axis <= last_ && std::size_t{1} << (n[axis] - 1) < axes_[axis].outputs));
      }
      if (is_useful) {
        try_patches(0, {1, 1, 1});
      }
    }
    return best_;
  }

private:
  static std::size_t volume(const gpu_sizes& sizes) { return sizes[0] * sizes[1] * sizes[2]; }

  void try_patches(std::size_t axis, gpu_sizes patch) {
    if (axis == 3) {
      consider(patch);
      return;
    }
    const std::size_t room = most_texels_ / volume(patch);
    for (std::size_t parts = divide_up(spans_[axis], room);; parts += (parts + 1) / 2) {
      patch[axis] = divide_up(spans_[axis], parts);
      try_patches(axis + 1, patch);
      if (patch[axis] == 1) {
        return;
      }
    }
  }

  void consider(const gpu_sizes& patch) {
    constexpr double load = 4;
    constexpr double barrier = 3;
    constexpr double groups_at_once = 64; // Fewer take no less time.
    const auto taps_in = [&](std::size_t axis) {
      return (std::min)(axes_[axis].taps, patch[axis]);
    };
    gpu_tiling made{tile_, patch, volume(patch)};
    std::size_t second_size = 0;
    double steps = load * to_double(divide_up(volume(patch), gpu_threads)) + 2 * barrier;
    // A loop takes a turn to end, even in a branch that is not taken.
    made.iterations = to_double(divide_up(volume(patch), gpu_threads)) + 8;
    gpu_sizes box = patch;
    for (std::size_t axis = 0; separable_ && axis < last_; ++axis) {
      box[axis] = tile_[axis];
      std::size_t& buffer = axis == 0 ? second_size : made.second_buffer;
      buffer = (std::max)(buffer, volume(box));
      const double turns = to_double(divide_up(volume(box), gpu_threads) * (taps_in(axis) + 2));
      steps += turns + barrier;
      made.iterations += turns + 1;
    }
    const std::size_t parts = gpu_threads / volume(tile_);
    steps += to_double(divide_up(taps_in(last_), parts) * (radial_ ? 3 * taps_in(0) : 1));
    made.iterations +=
        to_double(divide_up(taps_in(last_), parts) * (radial_ ? taps_in(0) + 2 : 1)) + 1;
    double groups = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      made.patches *= to_double(divide_up(spans_[axis], patch[axis]));
      groups *= to_double(divide_up(axes_[axis].outputs, tile_[axis]));
    }
    made.iterations *= made.patches;
    made.cost =
        (steps * made.patches + to_double(parts) + 2 * load) * (std::max)(groups, groups_at_once);
    made.texels = (std::max)(made.second_buffer + second_size, gpu_threads);
    const auto rank = [&](const gpu_tiling& each) {
      return std::pair{each.iterations > most_iterations_, each.cost};
    };
    if (made.texels <= most_texels_ && (best_.texels == 0 || rank(made) < rank(best_))) {
      best_ = made;
    }
  }

  std::array<gpu_axis, 3> axes_;
  std::size_t last_;
  bool radial_;
  bool separable_;
  std::size_t most_texels_;
  double most_iterations_ = 0;
  gpu_sizes tile_{};
  gpu_sizes spans_{};
  gpu_tiling best_;
};

} // namespace phaseblit::detail
