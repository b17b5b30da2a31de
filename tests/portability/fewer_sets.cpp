// Run on a processor with AVX2, it must pick the level EXPECTED, and filter correctly there.
#include <phaseblit/blit.hpp>

#include <array>

int main() {
  namespace pb = phaseblit;
  const std::array<unsigned char, 2> in{0, 200};
  std::array<unsigned char, 4> out{};
  const pb::const_image_view from{in.data(), {2, 1}, pb::formats::r8};
  const pb::image_view to{out.data(), {4, 1}, pb::formats::r8};
  const auto plan = pb::make_plan(from.shape(), to.shape(), pb::tent{});
  return plan && plan->run(from, to) && plan->simd() == pb::simd_level::EXPECTED && out[1] == 50
             ? 0
             : 1;
}
