#include "resample.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace reference {
namespace {

struct interval {
  double start;
  double length;
  double outputs;

  [[nodiscard]] double scale() const { return length / outputs; }
  [[nodiscard]] double centre(std::size_t o) const {
    return start + (static_cast<double>(o) + 0.5) * scale();
  }
  /// From pixel i to output o, times `outputs`: exact, so that ties are ties.
  [[nodiscard]] double gap(std::size_t o, long i) const {
    return (start - static_cast<double>(i) - 0.5) * outputs +
           (static_cast<double>(o) + 0.5) * length;
  }
  /// The distance in the units of a single kernel.
  [[nodiscard]] double stretched(std::size_t o, long i, const kernel& k) const {
    return gap(o, i) / (k.stretches ? std::max(length, outputs) : outputs);
  }
  [[nodiscard]] std::pair<long, long> reach(std::size_t o, const filter& with) const {
    const double radius = with.resample.radius * std::max(1.0, scale()) +
                          (with.reconstruct ? with.reconstruct->radius : 0);
    return {std::lround(centre(o) - radius) - 2, std::lround(centre(o) + radius) + 2};
  }
};

interval interval_of(const picture& source, std::size_t axis, std::size_t outputs,
                     const setting& how) {
  const auto count = static_cast<double>(outputs);
  if (!how.source || axis == 2) {
    return {0, static_cast<double>(source.size[axis]), count};
  }
  return axis == 0 ? interval{how.source->x, how.source->width, count}
                   : interval{how.source->y, how.source->height, count};
}

void add(texel& into, const texel& value, double weight) {
  for (std::size_t c = 0; c < into.size(); ++c) {
    into[c] += weight * value[c];
  }
}

struct tap {
  std::optional<std::size_t> pixel;
  double weight;
};

std::vector<std::vector<tap>> taps_of(const interval& span, std::size_t size, const filter& with,
                                      pb::edge_mode edge) {
  std::vector<std::vector<tap>> all(static_cast<std::size_t>(span.outputs));
  for (std::size_t o = 0; o < all.size(); ++o) {
    double total = 0;
    for (auto [i, last] = span.reach(o, with); i <= last; ++i) {
      const double weight = with.reconstruct ? convolve(*with.reconstruct, with.resample,
                                                        span.scale(), span.gap(o, i) / span.outputs)
                                             : with.resample(span.stretched(o, i, with.resample));
      const auto pixel = resolve(i, size, edge);
      if (std::abs(weight) > 1e-14 && (pixel || edge == pb::edge_mode::border)) {
        all[o].push_back({pixel, weight});
        total += weight;
      }
    }
    for (tap& each : all[o]) {
      each.weight /= total;
    }
  }
  return all;
}

/// For each output, its taps round the heaviest, as far as the first negative ones.
std::vector<std::vector<tap>> lobes_of(const interval& span, std::size_t size, const filter& with,
                                       pb::edge_mode edge) {
  auto all =
      taps_of(span, size, with, edge == pb::edge_mode::renormalise ? pb::edge_mode::clamp : edge);
  for (std::vector<tap>& taps : all) {
    auto first = std::max_element(taps.begin(), taps.end(),
                                  [](const tap& a, const tap& b) { return a.weight < b.weight; });
    auto end = first;
    while (first != taps.begin() && (first - 1)->weight > 0) {
      --first;
    }
    while (end != taps.end() && end->weight > 0) {
      ++end;
    }
    taps = std::vector(first, end);
  }
  return all;
}

double limited(double value, const std::vector<double>& bounds) {
  const auto [low, high] = std::minmax_element(bounds.begin(), bounds.end());
  return std::clamp(value, *low, *high);
}

/// With `divided`, colour is limited after dividing by alpha, by the texels that are visible.
texel limited(const texel& value, const std::vector<texel>& lobe, bool divided) {
  const auto gather = [&](std::size_t c, bool own_colour) {
    std::vector<double> found;
    for (const texel& each : lobe) {
      if (!own_colour || each[3] > 0) {
        found.push_back(own_colour ? each[c] / each[3] : each[c]);
      }
    }
    return found;
  };
  texel made{};
  for (std::size_t c = 0; c < made.size(); ++c) {
    made[c] = limited(value[c], gather(c, false));
  }
  for (std::size_t c = 0; divided && c < 3; ++c) {
    made[c] = made[3] > 0 && std::abs(value[3]) > 0
                  ? made[3] * limited(value[c] / value[3], gather(c, true))
                  : 0;
  }
  return made;
}

class radial_sampler {
public:
  radial_sampler(const picture& source, pb::extent size, const filter& with, const setting& how)
      : source_(&source), with_(&with), how_(&how),
        across_(interval_of(source, 0, size.width, how)),
        down_(interval_of(source, 1, size.height, how)) {}

  texel at(std::size_t x, std::size_t y) {
    const texel border = border_texel(how_->border, source_->format);
    texel sum{};
    double total = 0;
    for (auto [j, bottom] = down_.reach(y, *with_); j <= bottom; ++j) {
      for (auto [i, right] = across_.reach(x, *with_); i <= right; ++i) {
        const auto column = resolve(i, source_->size.width, how_->edge.x);
        const auto row = resolve(j, source_->size.height, how_->edge.y);
        if ((column || how_->edge.x == pb::edge_mode::border) &&
            (row || how_->edge.y == pb::edge_mode::border)) {
          const double w = weight(x, y, i, j);
          add(sum, column && row ? source_->at(*column, *row) : border, w);
          total += w;
        }
      }
    }
    texel mean{};
    add(mean, sum, 1 / total);
    return mean;
  }

private:
  double weight(std::size_t x, std::size_t y, long i, long j) {
    const kernel& k = with_->resample;
    if (!with_->reconstruct) {
      return k(std::hypot(across_.stretched(x, i, k), down_.stretched(y, j, k)));
    }
    const std::pair offset{std::abs(across_.gap(x, i)) / across_.outputs,
                           std::abs(down_.gap(y, j)) / down_.outputs};
    const auto [entry, added] = known_.try_emplace(offset);
    if (added) {
      entry->second = convolve_radially(*with_->reconstruct, k, across_.scale(), down_.scale(),
                                        offset.first, offset.second, with_->grid);
    }
    return entry->second;
  }

  const picture* source_;
  const filter* with_;
  const setting* how_;
  interval across_;
  interval down_;
  std::map<std::pair<double, double>, double> known_;
};

} // namespace

std::optional<std::size_t> resolve(long at, std::size_t size, pb::edge_mode mode) {
  const auto n = static_cast<long>(size);
  if (mode == pb::edge_mode::repeat) {
    at = (at % n + n) % n;
  }
  while (mode == pb::edge_mode::mirror && (at < 0 || at >= n)) {
    at = at < 0 ? -1 - at : 2 * n - 1 - at;
  }
  if (mode == pb::edge_mode::mirror_once || mode == pb::edge_mode::clamp) {
    at = std::clamp(mode == pb::edge_mode::mirror_once && at < 0 ? -1 - at : at, 0L, n - 1);
  }
  return at >= 0 && at < n ? std::optional{static_cast<std::size_t>(at)} : std::nullopt;
}

picture resample_axis(const picture& source, std::size_t axis, std::size_t outputs,
                      const filter& with, const setting& how) {
  const auto taps =
      taps_of(interval_of(source, axis, outputs, how), source.size[axis], with, how.edge[axis]);
  const texel border = border_texel(how.border, source.format);
  std::array size{source.size.width, source.size.height, source.size.depth};
  size[axis] = outputs;
  picture made{
      {size[0], size[1], size[2]}, source.format, std::vector<texel>(size[0] * size[1] * size[2])};
  for (std::size_t index = 0; index < made.texels.size(); ++index) {
    std::array at{index % size[0], index / size[0] % size[1], index / size[0] / size[1]};
    for (const tap& each : taps[at[axis]]) {
      at[axis] = each.pixel.value_or(0);
      add(made.texels[index], each.pixel ? source.at(at[0], at[1], at[2]) : border, each.weight);
    }
  }
  return made;
}

picture resample(const picture& source, pb::extent size, const filter& with, const setting& how) {
  if (with.radial) {
    picture made{size, source.format, {}};
    radial_sampler sampler{source, size, with, how};
    for (std::size_t i = 0; i < size.width * size.height; ++i) {
      made.texels.push_back(sampler.at(i % size.width, i / size.width));
    }
    return made;
  }
  const picture plane =
      resample_axis(resample_axis(source, 0, size.width, with, how), 1, size.height, with, how);
  return source.size.depth == 1 && size.depth == 1 ? plane
                                                   : resample_axis(plane, 2, size.depth, with, how);
}

picture limit_ringing(picture filtered, const picture& source, const filter& with,
                      const setting& how, const pb::format& to) {
  std::array<std::vector<std::vector<tap>>, 3> lobes;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    lobes[axis] = lobes_of(interval_of(source, axis, filtered.size[axis], how), source.size[axis],
                           with, how.edge[axis]);
  }
  if (source.size.depth == 1 && filtered.size.depth == 1) {
    lobes[2] = {{{0, 1}}};
  }
  const auto is = [](const pb::format& f, pb::alpha_mode mode) {
    return has_channel(f, 3) && f.alpha == mode;
  };
  const bool divided =
      is(source.format, pb::alpha_mode::straight) ||
      (is(source.format, pb::alpha_mode::premultiplied) && is(to, pb::alpha_mode::straight));
  for (std::size_t index = 0; index < filtered.texels.size(); ++index) {
    const std::size_t row = index / filtered.size.width;
    std::vector<texel> lobe;
    for (const tap& z : lobes[2][row / filtered.size.height]) {
      for (const tap& y : lobes[1][row % filtered.size.height]) {
        for (const tap& x : lobes[0][index % filtered.size.width]) {
          lobe.push_back(x.pixel && y.pixel && z.pixel ? source.at(*x.pixel, *y.pixel, *z.pixel)
                                                       : border_texel(how.border, source.format));
        }
      }
    }
    filtered.texels[index] = limited(filtered.texels[index], lobe, divided);
  }
  return filtered;
}

} // namespace reference
