// The constants of the transfer curves, and the light of each 8-bit code.
#pragma once

#include "../../image/format_fields.hpp"
#include "../base/arithmetic.hpp"
#include "../base/assertions.hpp"
#include "../base/linkage.hpp"
#include "srgb.hpp"

#include <array>
#include <cmath>
#include <cstddef>

namespace phaseblit::detail {

/// Whether a curve has none of the loops that are made for linear and sRGB samples.
constexpr bool is_rare(transfer_curve curve) { return curve > transfer_curve::srgb; }

/// Light is ((code + offset) / scale)^exponent above the knee, and code / slope below it.
struct power_curve {
  float exponent = 2.4F;
  float root = 1 / 2.4F;
  float offset = 0.055F;
  float scale = 1.055F;
  float slope = 12.92F;
  float knee_code = 0.04045F;
  float knee_light = 0.0031308F;
};

/// BT.709 has the constants of ITU-T H.273, with which its two parts meet.
constexpr power_curve power_curve_of(transfer_curve curve) {
  if (curve == transfer_curve::bt709) {
    return {1 / 0.45F, 0.45F, 0.0992968268F, 1.0992968268F, 4.5F, 0.0812428583F, 0.0180539685F};
  }
  return curve == transfer_curve::gamma22 ? power_curve{2.2F, 1 / 2.2F, 0, 1, 1, 0, 0}
                                          : power_curve{};
}

/// SMPTE ST 2084. All are exact in floats.
struct pq_constants {
  static constexpr float m1 = 2610.0F / 16384;
  static constexpr float m2 = 2523.0F / 32;
  static constexpr float c1 = 3424.0F / 4096;
  static constexpr float c2 = 2413.0F / 128;
  static constexpr float c3 = 2392.0F / 128;
};

/// ITU-R BT.2100.
struct hlg_constants {
  static constexpr float a = 0.17883277F;
  static constexpr float b = 0.28466892F;
  static constexpr float c = 0.55991073F;
};

/// For a code in [0, 1] of any curve but the linear one.
inline double light_of(transfer_curve curve, double code) {
  const auto wide = [](float constant) { return static_cast<double>(constant); };
  if (curve == transfer_curve::pq) {
    using pq = pq_constants;
    const double root = std::pow(code, 1 / wide(pq::m2));
    return std::pow(std::fmax(root - wide(pq::c1), 0) / (wide(pq::c2) - wide(pq::c3) * root),
                    1 / wide(pq::m1));
  }
  if (curve == transfer_curve::hlg) {
    using hlg = hlg_constants;
    return code <= 0.5 ? code * code / 3
                       : (std::exp((code - wide(hlg::c)) / wide(hlg::a)) + wide(hlg::b)) / 12;
  }
  const power_curve power = power_curve_of(curve);
  return code > wide(power.knee_code)
             ? std::pow((code + wide(power.offset)) / wide(power.scale), wide(power.exponent))
             : code / wide(power.slope);
}

PHASEBLIT_COLD inline const byte_table& byte_table_of(transfer_curve curve) {
  PHASEBLIT_ASSERT(is_rare(curve));
  constexpr auto first = index_of(transfer_curve::gamma22);
  static const auto tables = [] {
    std::array<byte_table, 4> made{};
    for (std::size_t i = 0; i < made.size() * 256; ++i) {
      const double code = to_double(i % 256) / 255;
      made[i / 256].set(
          i % 256, code < 1 ? light_of(static_cast<transfer_curve>(first + i / 256), code) : 1);
    }
    return made;
  }();
  return tables[index_of(curve) - first];
}

/// The light of each 10-bit code, for any curve but the linear one.
PHASEBLIT_COLD inline const float* ten_bit_table_of(transfer_curve curve) {
  constexpr auto first = index_of(transfer_curve::srgb);
  static const auto tables = [] {
    std::array<float, std::size_t{5} * 1024> made;
    for (std::size_t i = 0; i < made.size(); ++i) {
      const double code = to_double(i % 1024) / 1023;
      made[i] =
          code < 1
              ? static_cast<float>(light_of(static_cast<transfer_curve>(first + i / 1024), code))
              : 1;
    }
    return made;
  }();
  return &tables[1024 * (index_of(curve) - first)];
}

} // namespace phaseblit::detail
