// Written against 1.1, and never to be edited: shrinks frames in each curve, with the blits alone.
#include <phaseblit/blit.hpp>

#include <array>
#include <cmath>
#include <cstdio>
#include <utility>

namespace pb = phaseblit;

int main() {
  using curve = pb::transfer_curve;
  int faults = pb::name_of(pb::simd_level::simd128) == "simd128" ? 0 : 1;
  // Each with its code for half of the light.
  for (const auto& [transfer, half] : {std::pair{curve::gamma22, 0.72974F},
                                       {curve::bt709, 0.70550F},
                                       {curve::pq, 0.92655F},
                                       {curve::hlg, 0.87164F}}) {
    const pb::format coded = pb::formats::r32f.with(transfer);
    const std::array black_and_white{0.0F, 1.0F};
    float mean = 0;
    const pb::status made =
        pb::blit({black_and_white.data(), {2, 1}, coded}, {&mean, {1, 1}, coded}, pb::box{},
                 {.simd = pb::simd_level::simd128});
    if (!made || std::abs(mean - half) > 5e-4F) {
      std::printf("%g is not %g\n", mean, half);
      ++faults;
    }
  }
  return faults;
}
