#include "temporal.hpp"

#include <algorithm>
#include <cmath>

namespace reference {
namespace {

bool is_whole(const texel& value) {
  return std::isfinite(value[0] + value[1] + value[2] + value[3]);
}

texel blend_of(texel from, const texel& to, double share) {
  for (std::size_t c = 0; c < from.size(); ++c) {
    from[c] += share * (to[c] - from[c]);
  }
  return from;
}

double weight_at(const filter& with, double x, double y) {
  return with.radial ? with.resample(std::hypot(x, y)) : with.resample(x) * with.resample(y);
}

/// The blend is defined by this estimate: the midpoint rule on 32 by 32 cells.
double volume_of(const filter& with) {
  constexpr int cells = 32;
  const double side = 2 * with.resample.radius / cells;
  double sum = 0;
  for (int j = 0; j < cells; ++j) {
    for (int i = 0; i < cells; ++i) {
      sum += weight_at(with, (i + 0.5 - cells / 2.0) * side, (j + 0.5 - cells / 2.0) * side);
    }
  }
  return sum * side * side;
}

class frame_reader {
public:
  explicit frame_reader(const temporal_step& step)
      : step_(&step), upscale_{static_cast<double>(step.history.size.width) /
                                   static_cast<double>(step.frame.size.width),
                               static_cast<double>(step.history.size.height) /
                                   static_cast<double>(step.frame.size.height)},
        volume_(volume_of(step.with)) {}

  struct weighed {
    texel sum{};
    double weight = 0;
  };

  /// The kernel is in the result's pixels, or else in the frame's. Weights are 1 in all on average.
  [[nodiscard]] weighed weigh(place centre, bool in_result) const {
    const place unit = in_result ? upscale_ : place{1, 1};
    const auto weight_of = [&](place offset) {
      return weight_at(step_->with, offset[0] * unit[0], offset[1] * unit[1]) * unit[0] * unit[1] /
             volume_;
    };
    double positive = 0;
    double negative = 0;
    for_each_sample(centre, [&](place offset, const texel& /*value*/) {
      (weight_of(offset) < 0 ? negative : positive) += std::abs(weight_of(offset));
    });
    // The weights' magnitudes may sum to 2.5 times their total.
    const double weakening = negative > positive * 3 / 7 ? positive * 3 / 7 / negative : 1;
    weighed all;
    for_each_sample(centre, [&](place offset, const texel& value) {
      const double weight = weight_of(offset) * (weight_of(offset) < 0 ? weakening : 1);
      for (std::size_t c = 0; c < value.size(); ++c) {
        all.sum[c] += weight * value[c];
      }
      all.weight += weight;
    });
    return all;
  }

  /// Of the nine nearest samples. It is empty if all are missing.
  [[nodiscard]] std::vector<texel> range(place centre) const {
    std::vector<texel> ends;
    for_each_sample(centre, [&](place offset, const texel& value) {
      if (std::max(std::abs(offset[0]), std::abs(offset[1])) <= 1.5) {
        ends.resize(2, value);
        for (std::size_t c = 0; c < value.size(); ++c) {
          ends[0][c] = std::min(ends[0][c], value[c]);
          ends[1][c] = std::max(ends[1][c], value[c]);
        }
      }
    });
    return ends;
  }

  [[nodiscard]] texel alone(place centre) const {
    const weighed all = weigh(centre, false);
    const std::vector<texel> ends = range(centre);
    if (all.weight > 0.05) {
      return blend_of({}, all.sum, 1 / all.weight);
    }
    return ends.empty() ? texel{} : blend_of(ends[0], ends[1], 0.5);
  }

private:
  void for_each_sample(place centre, const std::function<void(place, const texel&)>& visit) const {
    const picture& frame = step_->frame;
    const double reach = std::max(step_->with.resample.radius, 1.5);
    for (std::size_t y = 0; y < frame.size.height; ++y) {
      const double down =
          centre[1] / upscale_[1] - (static_cast<double>(y) + 0.5 + step_->jitter[1]);
      for (std::size_t x = 0; std::abs(down) <= reach && x < frame.size.width; ++x) {
        const double right =
            centre[0] / upscale_[0] - (static_cast<double>(x) + 0.5 + step_->jitter[0]);
        if (std::abs(right) <= reach && is_whole(frame.at(x, y))) {
          visit({right, down}, frame.at(x, y));
        }
      }
    }
  }

  const temporal_step* step_;
  place upscale_;
  double volume_;
};

texel accumulate_pixel(const temporal_step& step, const frame_reader& frame, place centre) {
  const place earlier = step.earlier(centre[0], centre[1]);
  if (!(earlier[0] >= 0 && earlier[0] <= static_cast<double>(step.history.size.width) &&
        earlier[1] >= 0 && earlier[1] <= static_cast<double>(step.history.size.height))) {
    return frame.alone(centre);
  }
  texel past = sample(step.history, earlier, {1, 0}, {0, 1}, {kernel_named("catmull_rom")}, {});
  const std::vector<texel> ends = frame.range(centre);
  const frame_reader::weighed now = frame.weigh(centre, true);
  const double share = step.blend * now.weight > 1 ? 1 / now.weight : step.blend;
  for (std::size_t c = 0; c < past.size(); ++c) {
    if (step.clamps_history && !ends.empty()) {
      past[c] = std::clamp(past[c], ends[0][c], ends[1][c]);
    }
    past[c] += share * (now.sum[c] - now.weight * past[c]);
  }
  return blend_of(past, frame.alone(centre), std::max(2 * step.blend - 1, 0.0));
}

} // namespace

picture accumulate(const temporal_step& step) {
  const frame_reader frame{step};
  picture made{step.history.size, step.frame.format, {}};
  for (std::size_t y = 0; y < made.size.height; ++y) {
    for (std::size_t x = 0; x < made.size.width; ++x) {
      made.texels.push_back(accumulate_pixel(
          step, frame, {static_cast<double>(x) + 0.5, static_cast<double>(y) + 0.5}));
    }
  }
  return made;
}

} // namespace reference
