// What the block encoders ask of the vector loops.
//
// Every BC format stores a line through colour space: two endpoints on a coarse grid, and for each
// pixel an index that picks one of a few evenly spaced points between them. The loops fit such
// lines. Each lane works on a set of pixels of its own, and gives the same result at every level.
#pragma once

#include "../base/arithmetic.hpp"
#include "../base/linkage.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace phaseblit::detail {

/// The sets of pixels in a batch: as many as the widest vector has lanes.
inline constexpr std::size_t line_slots = 16;
using slot_values = std::array<float, line_slots>;

/// What is required of the lowest bits of the endpoints' codes.
enum class parity_rule {
  none,
  /// One bit serves all the channels of an endpoint.
  each_end,
  /// One bit serves both endpoints.
  both_ends,
  /// That bit is 1 in both.
  odd,
};

/// Bit 0 of `bits` is the first endpoint's parity, and bit 1 the second's.
constexpr bool allows_parities(parity_rule rule, unsigned bits) {
  constexpr std::array<unsigned, 4> allowed{0b0001, 0b1111, 0b1001, 0b1000};
  return (allowed[index_of(rule)] >> bits & 1) != 0;
}

/// The lines that a format can store.
struct line_grid {
  std::size_t channels = 0;
  /// The highest index.
  float steps = 1;
  /// A point's weight is rounded to a whole number of these parts, and its value to a whole number.
  float parts = 64;
  /// An endpoint's code runs from 0 to `top`, and stands for `unit` * floor(code * `scale` +
  /// `offset`).
  std::array<float, 4> top{};
  std::array<float, 4> scale{};
  float offset = 0;
  float unit = 1;
  parity_rule parity = parity_rule::none;
  /// GPUs blend BC1 almost exactly, and most programs round down to a whole `unit`. This aims
  /// halfway.
  bool may_round_down = false;
};

struct line_effort {
  /// How many first guesses at the indices are tried.
  int starts = 1;
  /// How often each guess is improved, by fitting endpoints to indices and indices to endpoints.
  int rounds = 1;
  /// How often each code of the best line is then moved up and down.
  int sweeps = 0;
};

/// For guess number `start`, the unrounded indices of the two outermost points.
PHASEBLIT_NOINLINE inline std::array<float, 2> outermost_indices(int start, float steps) {
  if (start == 0) {
    return {0, steps};
  }
  if (start == 3) { // A blend can lie nearer to an almost flat colour than any endpoint does.
    return {1, 1};
  }
  // The rest are spread evenly over a square, by the R2 sequence. Sixty-fourths keep them exact.
  const auto inset = [&](int stride) {
    const int range = 80 + 12 * static_cast<int>(steps);
    const int sixty_fourths = (start * stride + 512) % 1024 * range / 1024 - 44;
    return static_cast<float>(sixty_fourths) / 64;
  };
  return {inset(773), steps - inset(583)};
}

struct alignas(64) line_batch {
  /// By point, and then by channel. Past its count, a slot's points have any finite values.
  std::array<std::array<slot_values, 4>, 16> points{};
  slot_values counts{};

  /// The results. The codes are by endpoint, and then by channel.
  std::array<std::array<slot_values, 4>, 2> codes{};
  std::array<slot_values, 16> indices{};
  slot_values errors{};

  std::size_t used_slots = 0;
};

/// The partitions that promise the least error for indices of one width, best first.
struct partition_ranks {
  static constexpr std::size_t kept = 8;
  /// Each is that error, with the partition's number in its lowest six bits.
  std::array<slot_values, kept> errors{};
};

/// For each partition and each subset, one bit for each of its pixels.
using partition_members = std::array<std::uint16_t, 3>;

struct partition_search {
  std::span<const partition_members> partitions;
  /// How many of the first partitions are ranked for indices of two bits, and for those of three.
  std::array<std::size_t, 2> counts{};
  /// How many of the best are wanted, up to `partition_ranks::kept`.
  std::array<std::size_t, 2> wanted{};
};

struct line_loops {
  /// By the count of channels, less one.
  std::array<void (*)(line_batch&, const line_grid&, const line_effort&), 4> fit;
  /// Likewise, but not for two channels. Every slot has all 16 points.
  std::array<void (*)(const line_batch&, const partition_search&, std::array<partition_ranks, 2>&),
             4>
      rank;
};

} // namespace phaseblit::detail
