// Line and scatter plots, as SVG.
#pragma once

#include "support/expect.hpp"

#include <functional>
#include <sstream>
#include <string>
#include <vector>

struct plot_axis {
  std::string title;
  double low = 0;
  double high = 1;
  bool is_logarithmic = false;
};

inline constexpr std::array plot_colours{"#1f62b3", "#d1620a", "#23834a", "#b3264a"};

class plot {
public:
  plot(pb::point size, plot_axis x, plot_axis y);

  /// Over the whole of the x axis. Its name, if it has one, goes in a legend.
  void add_curve(const std::function<double(double)>& f, const char* colour,
                 const std::string& name = "");
  void add_path(const std::vector<pb::point>& points, const char* colour);
  /// An upright line.
  void add_mark(double x, const std::string& name);
  void add_point(pb::point at, const std::string& name, const char* colour);

  /// `about` is for those who cannot see it.
  [[nodiscard]] std::string svg(const std::string& about) const;

private:
  struct label {
    pb::point at;
    std::string name;
    const char* colour;
  };

  [[nodiscard]] pb::point place(pb::point value) const;
  [[nodiscard]] std::string point_labels() const;

  pb::point size_;
  plot_axis x_;
  plot_axis y_;
  std::string body_;
  std::vector<label> points_;
  int legends_ = 0;
};
