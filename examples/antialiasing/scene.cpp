#include "scene.hpp"

#include <cmath>

namespace {

/// The eye is one unit above the floor, and the horizon a little tilted.
vertex project(double across, double up, double depth) {
  const pb::point level{104 + 130 * across / depth, 58 + 130 * (1 - up) / depth};
  return {pb::transform::rotation(3, {104, 58})(level), depth,
          pb::transform::rotation(12)({across * 1.3, depth * 1.3})};
}

} // namespace

pb::colour checker(pb::point uv) {
  const bool is_light = (uv.x - std::floor(uv.x) < 0.5) == (uv.y - std::floor(uv.y) < 0.5);
  return is_light ? pb::colour{0.85F, 0.8F, 0.7F, 1} : pb::colour{0.06F, 0.04F, 0.04F, 1};
}

std::vector<triangle> make_scene(const std::function<pb::colour(const fragment&)>& floor) {
  std::vector<triangle> scene{
      {{project(-2, 0, 1), project(2, 0, 1), project(60, 0, 50)}, floor},
      {{project(-2, 0, 1), project(60, 0, 50), project(-60, 0, 50)}, floor}};
  // The lowest blades start under the floor, which hides them there.
  for (int blade = 0; blade < 18; ++blade) {
    const auto tip = [&](double more) {
      const double angle = 0.08 + 0.175 * blade + more;
      return project(2.3 * std::cos(angle), 2.3 * std::sin(angle) - 0.1, 3);
    };
    scene.push_back({{project(0, -0.1, 3), tip(0), tip(0.016)}, [](const fragment&) {
                       return pb::colour{0.7F, 0.04F, 0.02F, 1};
                     }});
  }
  return scene;
}
