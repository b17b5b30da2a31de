#include "charts.hpp"

#include "plot.hpp"
#include "support/sheet.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace {

constexpr pb::point small_plot{290, 190};

double decibels(double gain) { return 20 * std::log10(std::max(std::abs(gain), 1e-9)); }

void add_both_directions(plot& chart, const std::function<double(double, double)>& f) {
  chart.add_curve([&](double r) { return f(r / std::numbers::sqrt2, r / std::numbers::sqrt2); },
                  plot_colours[1], "diagonal");
  chart.add_curve([&](double r) { return f(r, 0); }, plot_colours[0], "along x");
}

} // namespace

std::string kernel_chart(const filter_shape& shape) {
  const double end = std::max(4.0, std::ceil(shape.radius()));
  const double centre = std::max(std::abs(shape.weight(0, 0)), 1e-9);
  plot chart{small_plot, {"output pixels", -end, end}, {"weight", -0.3, 1.1}};
  add_both_directions(chart, [&](double x, double y) { return shape.weight(x, y) / centre; });
  return chart.svg("The kernel, relative to its centre");
}

std::string response_chart(const filter_shape& shape, bool in_decibels) {
  plot chart{small_plot,
             {"cycles an output pixel", 0, in_decibels ? 2 : 1.25},
             in_decibels ? plot_axis{"dB", -100, 10}
                         : plot_axis{"gain", -0.3, std::max(1.1, peak_gain(shape) + 0.05)}};
  chart.add_mark(0.5, "Nyquist");
  add_both_directions(chart, [&](double u, double v) {
    return in_decibels ? decibels(shape.response(u, v)) : shape.response(u, v);
  });
  return chart.svg(in_decibels ? "The frequency response in dB" : "The frequency response");
}

std::string quality_chart(const table& figures, const frontier& best) {
  const column& up = *best.quality;
  const column& across = *best.time;
  std::vector<pb::point> steps;
  for (const std::size_t row : best.rows) {
    if (!steps.empty()) {
      steps.push_back({*across.values[row], steps.back().y});
    }
    steps.push_back({*across.values[row], *up.values[row]});
  }
  // What is far worse than the fastest filter, or far slower than the best, is drawn at the edge.
  const double slowest = std::min(**std::ranges::max_element(across.values), 12 * steps.back().x);
  const double worst = std::max(
      **std::ranges::min_element(up.values, {}, [](auto value) { return value.value_or(1e9); }),
      steps[0].y - 3);
  plot chart{{860, 520},
             {across.heading, steps[0].x / 1.7, slowest * 1.5, true},
             {up.heading, worst - 0.5, steps.back().y + 0.5}};
  steps.push_back({slowest * 1.5, steps.back().y});
  chart.add_path(steps, "#ccc");
  for (std::size_t row = 0; row < figures.filters.size(); ++row) {
    if (!up.values[row]) {
      continue;
    }
    const subject& each = figures.filters[row];
    const std::size_t kind =
        each.filter.is_radial() ? 2 : (each.filter.along(0).reconstruct() != nullptr ? 1 : 0);
    chart.add_point({*across.values[row], *up.values[row]}, each.label(),
                    plot_colours[each.is_wrong ? 3 : kind]);
  }
  return chart.svg(up.heading + " against " + across.heading);
}

pb::image response_picture(const filter_shape& shape) {
  constexpr double side = 144;
  return paint({144, 144}, pb::formats::rgb8_srgb, [&](double x, double y, std::size_t) {
    const double u = 3 * x - 1.5;
    const double v = 3 * y - 1.5;
    const double outside = (std::max(std::abs(u), std::abs(v)) - 0.5) * side / 3;
    const auto light = static_cast<float>(
        std::pow(std::clamp(1 + decibels(shape.response(u, v)) / 60, 0.0, 1.0), 2.2));
    return outside > 0 && outside < 1 ? pb::colour{0.8F, 0.15F, 0, 1}
                                      : pb::colour{light, light, light, 1};
  });
}
