#include "meaning.hpp"

#include <cmath>
#include <map>

void colour_space::set_curve(pb::transfer_curve named) {
  *this = {.curve = named, .gamut = gamut};
  // ITU-R BT.2408 puts white paper at 203 cd/m^2 in PQ, and at a signal of 75% in HLG.
  if (is_hdr(named)) {
    white = named == pb::transfer_curve::pq ? 0.0203F : 0.26496F;
  }
}

void colour_space::set_gamma(double power) {
  const bool is_two_point_two = std::abs(power - 1 / 2.2) < 0.001;
  set_curve(is_two_point_two ? pb::transfer_curve::gamma22 : pb::transfer_curve::linear);
  gamma = std::abs(power - 1) < 0.001 ? 1 : power;
}

void colour_space::set_profile(const icc_profile& stated) {
  *this = {.curve = stated.usual_curve().value_or(pb::transfer_curve::linear),
           .profile = stated,
           .has_profile_curves = !stated.usual_curve(),
           .gamut = stated.gamut().value_or(primaries{})};
}

void colour_space::set_code_points(unsigned char of_primaries, unsigned char of_curve) {
  using enum pb::transfer_curve;
  using name = pb::colour_primaries;
  // 2 is unspecified, in both.
  static const std::map<int, pb::transfer_curve> curves{
      {1, bt709}, {2, srgb},   {4, gamma22}, {6, bt709}, {8, linear},
      {13, srgb}, {14, bt709}, {15, bt709},  {16, pq},   {18, hlg}};
  static const std::map<int, primaries> gamuts{
      {1, {}},
      {2, {}},
      {4, primaries::named(name::ntsc1953)},
      {5, primaries::named(name::bt601_ebu)},
      {6, primaries::named(name::bt601_smpte)},
      {7, primaries::named(name::bt601_smpte)},
      {8, {name::unspecified, {0.31, 0.316, 0.681, 0.319, 0.243, 0.692, 0.145, 0.049}}},
      {9, primaries::named(name::bt2020)},
      {10, primaries::named(name::cie_xyz)},
      {11, {name::unspecified, {0.314, 0.351, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06}}},
      {12, primaries::named(name::display_p3)},
      {22, {name::unspecified, {0.3127, 0.329, 0.63, 0.34, 0.295, 0.605, 0.155, 0.077}}}};
  constexpr int gamma_of_2_8 = 5;
  if (of_curve == gamma_of_2_8) {
    set_gamma(1 / 2.8);
  } else {
    set_curve(curves.contains(of_curve) ? curves.at(of_curve) : srgb);
  }
  gamut = gamuts.contains(of_primaries) ? gamuts.at(of_primaries) : primaries{};
  code_points = {of_primaries, of_curve};
  is_partly_unknown =
      !gamuts.contains(of_primaries) || (!curves.contains(of_curve) && of_curve != gamma_of_2_8);
}

bool colour_space::has_curve_of(const colour_space& other) const {
  if (!has_own_curve() || !other.has_own_curve()) {
    return curve == other.curve && has_own_curve() == other.has_own_curve();
  }
  return has_profile_curves == other.has_profile_curves &&
         (has_profile_curves ? profile == other.profile : gamma == other.gamma);
}

bool colour_space::has_gamut_of(const colour_space& other) const {
  return has_table() || other.has_table() ? profile == other.profile : gamut.matches(other.gamut);
}
