// One file of a user's program. It is compiled with several sets of flags, as the function PART.

#include <phaseblit/gpu/plan.hpp>
#include <phaseblit/io/dds.hpp>
#include <phaseblit/io/ktx2.hpp>
#include <phaseblit/phaseblit.hpp>

namespace pb = phaseblit;

/// A tent enlarges a ramp into a ramp.
bool PART() {
  std::array<unsigned char, 100> in{};
  std::array<unsigned char, 200> out{};
  for (std::size_t i = 0; i < in.size(); ++i) {
    in[i] = static_cast<unsigned char>(i % 50 * 4);
  }
  bool right{pb::blit({in.data(), {50, 2}, pb::formats::r8},
                      {out.data(), {100, 2}, pb::formats::r8}, pb::tent{})};
  for (std::size_t x = 1; x < 99; ++x) {
    right = right && out[100 + x] == 2 * x - 1;
  }
  return right;
}
