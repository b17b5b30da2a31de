#include "primaries.hpp"

#include <algorithm>
#include <cmath>

namespace {

struct named_primaries {
  const char* name;
  chromaticities points;
};

/// In the order of pb::colour_primaries, from BT.709 on.
constexpr auto known_primaries = std::to_array<named_primaries>({
    {"BT.709", {0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06}},
    {"BT.601 EBU", {0.3127, 0.329, 0.64, 0.33, 0.29, 0.6, 0.15, 0.06}},
    {"BT.601 SMPTE", {0.3127, 0.329, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07}},
    {"BT.2020", {0.3127, 0.329, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046}},
    {"CIE XYZ", {1 / 3.0, 1 / 3.0, 1, 0, 0, 1, 0, 0}},
    {"ACES", {0.32168, 0.33767, 0.7347, 0.2653, 0, 1, 0.0001, -0.077}},
    {"ACEScc", {0.32168, 0.33767, 0.713, 0.293, 0.165, 0.83, 0.128, 0.044}},
    {"NTSC 1953", {0.31, 0.316, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08}},
    {"PAL 525", {0.3101, 0.3162, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07}},
    {"Display P3", {0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06}},
    {"Adobe RGB", {0.3127, 0.329, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06}},
});

const named_primaries* find_primaries(pb::colour_primaries named) {
  const auto number = static_cast<std::size_t>(named);
  return number >= 1 && number <= known_primaries.size() ? &known_primaries[number - 1] : nullptr;
}

} // namespace

void colour_tags::set_primaries(pb::colour_primaries named) {
  const named_primaries* found = find_primaries(named);
  primaries = named;
  if (found != nullptr && named != pb::colour_primaries::bt709) {
    unusual_primaries = found->points;
  }
}

void colour_tags::set_primaries(const chromaticities& points) {
  const auto is_near = [&](const chromaticities& other) {
    return std::equal(points.begin(), points.end(), other.begin(),
                      [](double a, double b) { return std::abs(a - b) < 0.009; });
  };
  if (is_near({}) || is_near(known_primaries[0].points)) {
    return;
  }
  unusual_primaries = points;
  primaries = pb::colour_primaries::unspecified;
  for (std::size_t i = known_primaries.size(); i > 0; --i) {
    primaries =
        is_near(known_primaries[i - 1].points) ? static_cast<pb::colour_primaries>(i) : primaries;
  }
}

std::string colour_tags::name_of_primaries() const {
  if (const named_primaries* found = find_primaries(primaries)) {
    return found->name;
  }
  return unusual_primaries ? "its own" : "unspecified";
}
