#include "plot.hpp"

#include "text.hpp"

#include <algorithm>
#include <cmath>

namespace {

constexpr double left = 46;
constexpr double right = 12;
constexpr double top = 10;
constexpr double bottom = 36;

std::string pair(const char* x_name, const char* y_name, pb::point at) {
  return std::string{" "} + x_name + "='" + fixed(at.x, 1) + "' " + y_name + "='" + fixed(at.y, 1) +
         "'";
}

std::string line(pb::point from, pb::point to, const std::string& style) {
  return "<line" + pair("x1", "y1", from) + pair("x2", "y2", to) + " " + style + "/>";
}

std::string text(pb::point at, const std::string& words, const std::string& anchor,
                 const std::string& colour = "#444") {
  return "<text" + pair("x", "y", at) + " text-anchor='" + anchor + "' fill='" + colour + "'>" +
         html_text(words) + "</text>";
}

/// At 1, 2 or 5 times a power of ten.
std::vector<double> ticks_of(const plot_axis& axis) {
  std::vector<double> round;
  for (int power = -4; power <= 6; ++power) {
    for (const double digit : {1, 2, 5}) {
      round.push_back(digit * std::pow(10, power));
    }
  }
  if (!axis.is_logarithmic) {
    const double step =
        *std::lower_bound(round.begin(), round.end() - 1, (axis.high - axis.low) / 7);
    round.clear();
    for (long i = std::lround(axis.low / step); static_cast<double>(i - 1) * step < axis.high;
         ++i) {
      round.push_back(static_cast<double>(i) * step);
    }
  }
  std::erase_if(round,
                [&](double tick) { return tick < axis.low - 1e-9 || tick > axis.high + 1e-9; });
  return round;
}

std::string tick_name(double tick) {
  std::ostringstream name;
  name << tick;
  return name.str();
}

} // namespace

plot::plot(pb::point size, plot_axis x, plot_axis y)
    : size_(size), x_(std::move(x)), y_(std::move(y)) {
  const auto grid = [](double tick) { return tick == 0 ? "stroke='#999'" : "stroke='#e4e4e4'"; };
  for (const double tick : ticks_of(x_)) {
    const pb::point foot = place({tick, y_.low});
    body_ += line(foot, {foot.x, top}, grid(tick)) +
             text({foot.x, foot.y + 14}, tick_name(tick), "middle");
  }
  for (const double tick : ticks_of(y_)) {
    const pb::point start = place({x_.low, tick});
    body_ += line(start, {size_.x - right, start.y}, grid(tick)) +
             text({left - 4, start.y + 4}, tick_name(tick), "end");
  }
  body_ += text({(left + size_.x - right) / 2, size_.y - 6}, x_.title, "middle") +
           "<g transform='rotate(-90)'>" +
           text({(bottom - top - size_.y) / 2, 12}, y_.title, "middle") + "</g>";
}

pb::point plot::place(pb::point value) const {
  const auto share = [](const plot_axis& axis, double at) {
    at = std::clamp(at, axis.low, axis.high);
    return axis.is_logarithmic ? std::log(at / axis.low) / std::log(axis.high / axis.low)
                               : (at - axis.low) / (axis.high - axis.low);
  };
  return {std::lerp(left, size_.x - right, share(x_, value.x)),
          std::lerp(size_.y - bottom, top, share(y_, value.y))};
}

void plot::add_path(const std::vector<pb::point>& points, const char* colour) {
  body_ +=
      std::string{"<polyline fill='none' stroke-width='1.6' stroke-linejoin='round' stroke='"} +
      colour + "' points='";
  for (const pb::point& value : points) {
    const pb::point at = place(value);
    body_ += fixed(at.x, 1) + ',' + fixed(at.y, 1) + ' ';
  }
  body_ += "'/>";
}

void plot::add_curve(const std::function<double(double)>& f, const char* colour,
                     const std::string& name) {
  std::vector<pb::point> points;
  const auto steps = static_cast<int>(size_.x);
  for (int i = 0; i <= steps; ++i) {
    const double x = std::lerp(x_.low, x_.high, static_cast<double>(i) / steps);
    points.push_back({x, f(x)});
  }
  add_path(points, colour);
  if (!name.empty()) {
    body_ += text({size_.x - right - 4, top + 13.0 * ++legends_}, name, "end", colour);
  }
}

void plot::add_mark(double x, const std::string& name) {
  const pb::point foot = place({x, y_.low});
  body_ += line(foot, {foot.x, top}, "stroke='#444' stroke-dasharray='3 3'") +
           text({foot.x - 3, foot.y - 4}, name, "end");
}

void plot::add_point(pb::point at, const std::string& name, const char* colour) {
  points_.push_back({place(at), name, colour});
}

/// Each goes in the nearest place beside its point that is free.
std::string plot::point_labels() const {
  struct box {
    pb::point corner;
    double width;
  };
  std::vector<box> taken;
  taken.reserve(points_.size());
  for (const label& each : points_) {
    taken.push_back({{each.at.x - 4, each.at.y}, 8});
  }
  std::string made;
  for (const label& each : points_) {
    const double width = 6.2 * static_cast<double>(each.name.size());
    const auto is_free = [&](const box& mine) {
      return mine.corner.x > left && mine.corner.x + width < size_.x && mine.corner.y > top &&
             mine.corner.y < size_.y - bottom - 5 &&
             std::ranges::none_of(taken, [&](const box& other) {
               return std::abs(other.corner.y - mine.corner.y) < 11.5 &&
                      other.corner.x < mine.corner.x + width &&
                      mine.corner.x < other.corner.x + other.width;
             });
    };
    box spot{{each.at.x + 7, each.at.y}, width};
    for (int i = 1; i < 200 && !is_free(spot); ++i) {
      const int rise = (i + 2) / 4 * (i / 2 % 2 == 0 ? 3 : -3);
      const double gap = 7 + std::abs(rise) / 2.0;
      spot.corner = {i % 2 == 0 ? each.at.x + gap : each.at.x - gap - width, each.at.y + rise};
    }
    taken.push_back(spot);
    const bool is_after = spot.corner.x > each.at.x;
    const pb::point end{spot.corner.x + (is_after ? 0 : width), spot.corner.y};
    made += line(each.at, end, "stroke='#aaa'") + "<circle r='3.5'" + pair("cx", "cy", each.at) +
            " fill='" + each.colour + "'/>" +
            text({end.x, end.y + 4}, each.name, is_after ? "start" : "end", each.colour);
  }
  return made;
}

std::string plot::svg(const std::string& about) const {
  return "<svg xmlns='http://www.w3.org/2000/svg' role='img'" + pair("width", "height", size_) +
         " viewBox='0 0 " + fixed(size_.x, 0) + " " + fixed(size_.y, 0) +
         "' font-family='sans-serif' font-size='11'><title>" + html_text(about) +
         "</title><rect width='100%' height='100%' fill='#fff'/>" + body_ + point_labels() +
         "</svg>\n";
}
