// Test images, and the checks that most tests share.
#pragma once

#include "catch.hpp"
#include "reference/compare.hpp"
#include "reference/resample.hpp"

#include <phaseblit/phaseblit.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

using code = phaseblit::status_code;

/// Then nothing is promised of NaN in a source, nor that SIMD levels agree to the byte.
inline const bool engine_has_fast_math = std::getenv("ENGINE_HAS_FAST_MATH") != nullptr;

namespace pb = phaseblit;
using code = pb::status_code;

/// Seeded, and the same with every standard library.
class dice {
public:
  explicit dice(unsigned seed) : engine_(seed) {}
  /// In [low, high].
  std::size_t between(std::size_t low, std::size_t high) {
    return low + engine_() % (high - low + 1);
  }
  bool one_in(std::size_t n) { return between(1, n) == 1; }
  /// In [0, 1).
  double unit() { return static_cast<double>(engine_()) / 0x1p32; }
  template <class Choices>
  requires requires(const Choices& choices) { choices[choices.size()]; }
  auto pick(const Choices& choices) { return choices[between(0, choices.size() - 1)]; }

private:
  std::mt19937 engine_;
};

/// Packed pixels in an allocation of exactly their size, so that ASan sees any access past them.
struct test_image {
  pb::extent size;
  pb::format format;
  std::vector<std::byte> bytes;

  test_image(pb::extent extent, pb::format f);
  /// From stored values: codes for integer samples.
  test_image(pb::extent extent, pb::format f, const std::vector<double>& samples);

  [[nodiscard]] pb::image_view view() { return {bytes.data(), size, format}; }
  [[nodiscard]] pb::const_image_view view() const { return {bytes.data(), size, format}; }
  [[nodiscard]] std::vector<double> samples() const;
};

/// The stored values of a view, in order.
std::vector<double> samples_of(const pb::const_image_view& view);

enum class noise { uniform, black_and_white };
test_image make_noise(pb::extent size, pb::format format, unsigned seed,
                      noise kind = noise::uniform);
test_image make_flat(pb::extent size, pb::format format, const std::vector<double>& pixel);

/// Fails the test if the blit does.
test_image resized(const test_image& source, pb::extent size, const pb::filter& with,
                   const pb::blit_options& options = {});
test_image resized(const test_image& source, const pb::image_shape& shape, const pb::filter& with,
                   const pb::blit_options& options);

/// Every level that this processor has.
std::vector<pb::simd_level> simd_levels();
/// The one among them that has short light, or else the scalar level.
pb::simd_level light_level();
std::string describe(const pb::image_shape& shape);

void require_ok(const pb::status& outcome);
/// The call failed with `code`, and its message contains `cause`.
void check_refused(const pb::status& outcome, code expected, const std::string& cause);
void check_near(double actual, double expected, double tolerance);
void check_near(const std::vector<double>& actual, const std::vector<double>& expected,
                double tolerance);
void check_same_bytes(const test_image& a, const test_image& b);
void check_contract(const pb::const_image_view& actual, const reference::picture& exact,
                    double largest_input, bool radial = false);

inline constexpr std::array all_edges{pb::edge_mode::clamp,  pb::edge_mode::repeat,
                                      pb::edge_mode::mirror, pb::edge_mode::mirror_once,
                                      pb::edge_mode::border, pb::edge_mode::renormalise};
inline constexpr std::array plain_samples{pb::sample_type::u8, pb::sample_type::u16,
                                          pb::sample_type::f16, pb::sample_type::f32};
inline constexpr std::array all_orders{
    pb::channel_order::r,    pb::channel_order::rg,   pb::channel_order::rgb,
    pb::channel_order::rgba, pb::channel_order::bgr,  pb::channel_order::bgra,
    pb::channel_order::argb, pb::channel_order::abgr, pb::channel_order::ra};
inline constexpr pb::format independent_rgba8 =
    pb::formats::rgba8.with(pb::alpha_mode::independent);

pb::format random_format(dice& random);
test_image copy_of(const pb::const_image_view& view);
/// Fails the test if make_mipmaps does.
pb::mip_chain mipmapped(const test_image& source, const pb::filter& with,
                        const pb::mip_options& options = {});
void check_same_chain(const pb::mip_chain& a, const pb::mip_chain& b);

struct counting_allocator {
  std::size_t calls = 0;
  std::size_t held = 0;
  std::size_t peak = 0;
  /// The number of the call that returns null.
  std::size_t fails_at = SIZE_MAX;

  pb::allocator get();
};
