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

constexpr colour_matrix product(const colour_matrix& a, const colour_matrix& b) {
  colour_matrix made{};
  for (std::size_t i = 0; i < 9; ++i) {
    for (std::size_t k = 0; k < 3; ++k) {
      made[i / 3][i % 3] += a[i / 3][k] * b[k][i % 3];
    }
  }
  return made;
}

double cofactor(const colour_matrix& m, std::size_t row, std::size_t column) {
  const auto at = [&](std::size_t y, std::size_t x) { return m[(row + y) % 3][(column + x) % 3]; };
  return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
}

double determinant(const colour_matrix& m) {
  return m[0][0] * cofactor(m, 0, 0) + m[0][1] * cofactor(m, 0, 1) + m[0][2] * cofactor(m, 0, 2);
}

colour_matrix inverse(const colour_matrix& m) {
  colour_matrix made{};
  for (std::size_t i = 0; i < 9; ++i) {
    made[i / 3][i % 3] = cofactor(m, i % 3, i / 3) / determinant(m);
  }
  return made;
}

/// Each column is x, y and z of a primary.
colour_matrix directions_of(const chromaticities& p) {
  return {{{p[2], p[4], p[6]},
           {p[3], p[5], p[7]},
           {1 - p[2] - p[3], 1 - p[4] - p[5], 1 - p[6] - p[7]}}};
}

/// A diagonal matrix of what `m` makes of the white.
colour_matrix white_through(const colour_matrix& m, const chromaticities& p) {
  colour_matrix made{};
  for (std::size_t i = 0; i < 3; ++i) {
    made[i][i] = m[i][0] * p[0] + m[i][1] * p[1] + m[i][2] * (1 - p[0] - p[1]);
  }
  return made;
}

/// From RGB to Bradford's three responses, each of which is 1 for the white.
colour_matrix to_responses(const chromaticities& points) {
  constexpr colour_matrix bradford{
      {{0.8951, 0.2664, -0.1614}, {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}}};
  const colour_matrix directions = directions_of(points);
  const colour_matrix to_xyz = product(directions, white_through(inverse(directions), points));
  return product(inverse(white_through(bradford, points)), product(bradford, to_xyz));
}

} // namespace

primaries primaries::named(pb::colour_primaries name) {
  const named_primaries* found = find_primaries(name);
  return {name, found != nullptr ? found->points : primaries{}.points};
}

primaries primaries::at(const chromaticities& points) {
  if (const double size = std::abs(determinant(to_responses(points)));
      !(size > 1e-4 && size < 1e4)) {
    return {};
  }
  const auto* const found =
      std::find_if(known_primaries.data(), known_primaries.data() + known_primaries.size(),
                   [&](const named_primaries& each) {
                     return std::equal(points.begin(), points.end(), each.points.begin(),
                                       [](double a, double b) { return std::abs(a - b) < 0.009; });
                   });
  const auto index = static_cast<std::size_t>(found - known_primaries.data());
  if (index == 0) {
    return {};
  }
  return {index < known_primaries.size() ? static_cast<pb::colour_primaries>(index + 1)
                                         : pb::colour_primaries::unspecified,
          points};
}

bool primaries::matches(const primaries& other) const {
  const colour_matrix between = matrix_between(*this, other);
  for (std::size_t i = 0; i < 9; ++i) {
    if (std::abs(between[i / 3][i % 3] - (i % 4 == 0 ? 1 : 0)) > 0.002) {
      return false;
    }
  }
  return true;
}

bool primaries::suits_integers() const {
  return std::all_of(points.begin(), points.end(),
                     [](double each) { return each >= 0 && each < 1; });
}

std::string primaries::in_words() const {
  if (const named_primaries* found = find_primaries(name)) {
    return found->name;
  }
  return is_srgb() ? "unspecified" : "its own";
}

colour_matrix matrix_between(const primaries& from, const primaries& to) {
  return product(inverse(to_responses(to.points)), to_responses(from.points));
}
