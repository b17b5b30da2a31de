#include "ringless.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

namespace reference {
namespace {

/// By source pixel.
using weights = std::map<long, double>;
/// A row or column of texels, continued for ever.
using line = std::function<texel(long)>;

struct grid {
  double start;
  double length;
  double outputs;

  [[nodiscard]] double scale() const { return length / outputs; }
  [[nodiscard]] double place(double o) const { return start + o * length / outputs; }
  [[nodiscard]] double centre(long o) const { return place(static_cast<double>(o) + 0.5); }
};

weights sample(const grid& along, long o, double reach, const std::function<double(double)>& k) {
  weights made;
  double total = 0;
  const double centre = along.centre(o);
  for (long i = std::lround(centre - reach) - 2; i <= std::lround(centre + reach) + 2; ++i) {
    if (const double weight = k(centre - static_cast<double>(i) - 0.5); std::abs(weight) > 1e-13) {
      total += made[i] = weight;
    }
  }
  for (auto& [pixel, weight] : made) {
    weight /= total;
  }
  return made;
}

/// Three boxes convolved, as a finite difference of a truncated power.
weights safe_weights(const grid& along, long o) {
  const double s = along.scale();
  std::vector<double> widths{1, s};
  if (s < 1) {
    widths.push_back(std::min(2 * (1 - s), 1.0));
  }
  double radius = 0;
  for (const double width : widths) {
    radius += width / 2;
  }
  return sample(along, o, radius, [&](double x) {
    double sum = 0;
    for (unsigned signs = 0; signs < 1U << widths.size(); ++signs) {
      double at = -std::abs(x);
      double sign = 1;
      for (std::size_t i = 0; i < widths.size(); ++i) {
        const double side = (signs >> i & 1) != 0 ? -1 : 1;
        at += side * widths[i] / 2;
        sign *= side;
      }
      sum += sign * std::pow(std::max(at, 0.0), static_cast<double>(widths.size() - 1));
    }
    return sum;
  });
}

texel weighed_sum(const weights& taps, const line& pixel) {
  texel sum{};
  for (const auto& [i, weight] : taps) {
    const texel value = pixel(i);
    for (std::size_t c = 0; c < sum.size(); ++c) {
      sum[c] += weight * value[c];
    }
  }
  return sum;
}

struct output_taps {
  weights safe;
  /// Into the output before.
  weights flow;
  long first_neighbour;
  long last_neighbour;
};

/// For outputs [first, end).
std::vector<output_taps> taps_of(const grid& along, long first, long end, const kernel& k) {
  const double stretch = std::max(along.scale(), 1.0);
  const long lead = std::lround((2 * k.radius * stretch + 6) / along.scale()) + 2;
  std::map<long, weights> sharp;
  std::map<long, weights> safe;
  weights gain;
  for (long o = first - lead; o < end + lead; ++o) {
    sharp[o] = sample(along, o, k.radius * stretch, [&](double x) { return k(x / stretch); });
    safe[o] = safe_weights(along, o);
    for (const auto& [i, weight] : sharp[o]) {
      gain[i] += weight * along.scale();
    }
  }
  std::vector<output_taps> all;
  for (long o = first; o < end; ++o) {
    const double centre = along.centre(o);
    const auto is_near = [&](long i) {
      return std::abs(static_cast<double>(i) - centre) < (k.radius + 1) * stretch + 3;
    };
    weights flow;
    for (long earlier = o - lead; earlier < o; ++earlier) {
      for (const auto& [i, weight] : sharp[earlier]) {
        flow[i] += weight;
      }
      for (const auto& [i, weight] : safe[earlier]) {
        flow[i] -= gain[i] * weight;
      }
    }
    std::erase_if(flow, [&](const auto& tap) { return !is_near(tap.first); });
    double on_flat = 0;
    for (const auto& tap : flow) {
      on_flat += tap.second;
    }
    for (const long beside : {o - 1, o}) {
      for (const auto& [i, weight] : safe[beside]) {
        flow[i] -= on_flat * weight / 2;
      }
    }
    auto left = std::max_element(sharp[o].begin(), sharp[o].end(),
                                 [](const auto& a, const auto& b) { return a.second < b.second; });
    auto right = left;
    while (left != sharp[o].begin() && std::prev(left)->second > 0) {
      --left;
    }
    while (std::next(right) != sharp[o].end() && std::next(right)->second > 0) {
      ++right;
    }
    all.push_back(
        {safe[o], flow,
         std::min(
             {left->first, safe[o].begin()->first, std::lround(std::floor(centre + 1e-7)) - 1}),
         std::max({right->first, safe[o].rbegin()->first, std::lround(std::ceil(centre - 1e-7))})});
  }
  return all;
}

/// One channel of one output.
struct cell {
  double value = 0;
  double rise = 0;
  double fall = 0;
  /// Into the output before.
  double flow = 0;
};

/// Cuts each flow to half the room on both its sides, and returns the values that result.
std::vector<double> let_flow(std::vector<cell>& cells) {
  std::vector<double> made;
  for (std::size_t o = 0; o < cells.size(); ++o) {
    made.push_back(cells[o].value);
    if (o > 0) {
      cells[o].flow = std::clamp(cells[o].flow, -std::min(cells[o - 1].fall, cells[o].rise) / 2,
                                 std::min(cells[o - 1].rise, cells[o].fall) / 2);
      made[o - 1] += cells[o].flow;
      made[o] -= cells[o].flow;
    }
  }
  return made;
}

/// The two results at each end are not whole.
std::vector<texel> limit_line(const std::vector<output_taps>& taps, const line& pixel,
                              bool is_weighed) {
  const std::size_t count = taps.size();
  std::vector<std::vector<texel>> neighbours(count);
  std::array<std::vector<cell>, std::tuple_size_v<texel>> cells;
  for (std::size_t o = 0; o < count; ++o) {
    const texel safe = weighed_sum(taps[o].safe, pixel);
    const texel flow = weighed_sum(taps[o].flow, pixel);
    for (long i = taps[o].first_neighbour; i <= taps[o].last_neighbour; ++i) {
      neighbours[o].push_back(pixel(i));
    }
    for (std::size_t c = 0; c < cells.size(); ++c) {
      cell own{safe[c], 0, 0, flow[c]};
      for (const texel& each : neighbours[o]) {
        own.rise = std::max(own.rise, each[c] - safe[c]);
        own.fall = std::max(own.fall, safe[c] - each[c]);
      }
      cells[c].push_back(own);
    }
  }
  const std::vector<cell>& alpha = cells[3];
  const std::vector<double> finished = let_flow(cells[3]);
  std::vector<texel> made(count);
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const std::vector<cell> was = cells[c];
    for (std::size_t o = 1; is_weighed && c < 3 && o < count; ++o) {
      const std::size_t giver = alpha[o].flow > 0 ? o : o - 1;
      const double carried =
          alpha[giver].value > 0 ? alpha[o].flow * was[giver].value / alpha[giver].value : 0;
      cells[c][o - 1].value += carried;
      cells[c][o].value -= carried;
      cells[c][o].flow -= carried;
    }
    for (std::size_t o = 0; is_weighed && c < 3 && o < count; ++o) {
      cell& own = cells[c][o];
      const double colour = finished[o] > 1e-12 ? own.value / finished[o] : 0;
      const double most_alpha = alpha[o].value + alpha[o].rise;
      const double share = most_alpha > 0 ? std::max(finished[o], 0.0) / most_alpha : 0;
      double above = 0;
      double below = 0;
      for (const texel& each : neighbours[o]) {
        above = std::max(above, each[c] - colour * each[3]);
        below = std::max(below, colour * each[3] - each[c]);
      }
      own.rise = std::clamp(was[o].value + was[o].rise - own.value, 0.0, above * share);
      own.fall = std::clamp(own.value - was[o].value + was[o].fall, 0.0, below * share);
    }
    const std::vector<double> values = c == 3 ? finished : let_flow(cells[c]);
    for (std::size_t o = 0; o < count; ++o) {
      made[o][c] = values[o];
    }
  }
  return made;
}

/// Replaces each line along `axis` by `outputs` texels.
picture map_lines(const picture& source, std::size_t axis, std::size_t outputs, const setting& how,
                  const std::function<std::vector<texel>(const line&)>& filter_line) {
  std::array size{source.size.width, source.size.height, source.size.depth};
  size[axis] = outputs;
  picture made{
      {size[0], size[1], size[2]}, source.format, std::vector<texel>(size[0] * size[1] * size[2])};
  const std::size_t step = axis == 0 ? 1 : (axis == 1 ? size[0] : size[0] * size[1]);
  const pb::edge_mode edge =
      how.edge[axis] == pb::edge_mode::renormalise ? pb::edge_mode::clamp : how.edge[axis];
  for (std::size_t index = 0; index < made.texels.size(); ++index) {
    std::array at{index % size[0], index / size[0] % size[1], index / size[0] / size[1]};
    if (at[axis] == 0) {
      const std::vector<texel> results = filter_line([&](long i) {
        const auto pixel = resolve(i, source.size[axis], edge);
        at[axis] = pixel.value_or(0);
        return pixel ? source.at(at[0], at[1], at[2]) : border_texel(how.border, source.format);
      });
      for (std::size_t o = 0; o < outputs; ++o) {
        made.texels[index + o * step] = results[o];
      }
    }
  }
  return made;
}

std::vector<texel> smooth_line(const grid& along, const line& pixel) {
  std::vector<texel> made;
  made.reserve(static_cast<std::size_t>(std::lround(along.outputs)));
  for (long o = 0; o < std::lround(along.outputs); ++o) {
    made.push_back(weighed_sum(safe_weights(along, o), pixel));
  }
  return made;
}

grid grid_of(const picture& source, std::size_t axis, std::size_t outputs, const setting& how) {
  const auto count = static_cast<double>(outputs);
  if (!how.source || axis == 2) {
    return {0, static_cast<double>(source.size[axis]), count};
  }
  return axis == 0 ? grid{how.source->x, how.source->width, count}
                   : grid{how.source->y, how.source->height, count};
}

picture ringless_axis(picture source, std::size_t axis, std::size_t outputs, const kernel& sharp,
                      const setting& how) {
  grid along = grid_of(source, axis, outputs, how);
  auto size = static_cast<double>(source.size[axis]);
  if (along.scale() > 16) {
    const double means = std::ceil(8 * size * along.outputs / along.length);
    source = map_lines(source, axis, static_cast<std::size_t>(means), how, [&](const line& pixel) {
      return smooth_line({0, size, means}, pixel);
    });
    along = {along.start * means / size, along.length * means / size, along.outputs};
    size = means;
  }
  const bool is_stretched = 2 * along.length < along.outputs;
  const grid flows = is_stretched ? grid{0, 1, 2} : along;
  const pb::edge_mode edge = how.edge[axis];
  const bool closes_start = edge == pb::edge_mode::clamp || edge == pb::edge_mode::renormalise;
  const bool closes_end = closes_start || edge == pb::edge_mode::mirror_once;
  const auto held = [&](long at) {
    at = closes_start ? std::max(at, 0L) : at;
    return closes_end ? std::min(at, std::lround(2 * size) - 1) : at;
  };
  const long first = (is_stretched ? held(std::lround(2 * along.start) - 4) : 0) - 2;
  const long last = is_stretched ? held(std::lround(2 * along.place(along.outputs)) + 4)
                                 : static_cast<long>(outputs);
  std::vector<output_taps> taps = taps_of(flows, first, last + 3, sharp);
  for (std::size_t i = 0; i < taps.size(); ++i) {
    const double place = flows.place(static_cast<double>(first) + static_cast<double>(i));
    if ((closes_start && std::abs(place) < 1e-7) || (closes_end && std::abs(place - size) < 1e-7)) {
      taps[i].flow.clear();
    }
  }
  const bool is_weighed =
      has_channel(source.format, 3) && source.format.alpha != pb::alpha_mode::independent;
  return map_lines(source, axis, outputs, how, [&](const line& pixel) {
    const std::vector<texel> made = limit_line(taps, pixel, is_weighed);
    if (!is_stretched) {
      return std::vector(made.begin() + 2, made.end());
    }
    return smooth_line({2 * along.start, 2 * along.length, along.outputs}, [&](long at) {
      return made.at(static_cast<std::size_t>(held(at) - first));
    });
  });
}

} // namespace

picture resample_ringless(const picture& source, pb::extent size, const kernel& sharp,
                          const setting& how) {
  picture made = source.size.depth == 1 && size.depth == 1
                     ? source
                     : ringless_axis(source, 2, size.depth, sharp, how);
  const std::size_t first = grid_of(source, 1, size.height, how).scale() > 1 ? 1 : 0;
  for (const std::size_t axis : {first, 1 - first}) {
    made = ringless_axis(made, axis, size[axis], sharp, how);
  }
  return made;
}

} // namespace reference
