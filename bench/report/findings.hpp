// All that the report shows.
#pragma once

#include "scenes.hpp"
#include "subjects.hpp"
#include "suns.hpp"
#include "trials.hpp"

#include <functional>
#include <optional>

struct user_picture {
  std::string name;
  pb::image pixels;
};

/// One filter's.
struct finding {
  subject of;
  /// When halving.
  filter_shape shape;
  double ripple = 0;
  trial_results quality = {};
  sun_figures sun = {};
  /// One for each of the user's pictures.
  std::vector<likeness> round_trips = {};
  std::vector<trial_results> on_pictures = {};
  /// One for each scene.
  std::vector<pb::image> crops = {};
  double shrink_ms = 0;
  double enlarge_ms = 0;
  double mip_ms = 0;
  double hdr_ms = 0;
  double planning_ms = 0;
  std::optional<double> rotate_ms = std::nullopt;
};

struct findings {
  std::vector<std::string> pictures;
  std::vector<scene> scenes;
  std::vector<finding> filters;
  /// How the times were taken.
  std::string method;
};

/// `progress` gets the share that is done.
findings measure(const std::vector<subject>& subjects, const std::vector<user_picture>& pictures,
                 bool quick, const std::function<void(double)>& progress);
