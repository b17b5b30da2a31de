// Every size and cost that was found by measuring. None changes what a blit means.
//
// The defaults are from a Zen 3 under AVX2, and what AVX-512 changes is from a Zen 5. There,
// fetching a later tile beats fetching the next band in address order, and encoding in the loop
// across is slower than a loop of its own.
#pragma once

#include "../../core/simd_level.hpp"

#include <array>
#include <cstddef>

namespace phaseblit::detail {

struct tuning {
  // Tiles stay in the first-level cache, and rings and strips in the second.
  std::size_t column_tile_bytes = 32768;
  std::size_t column_ring_bytes = 262144;
  std::size_t row_tile_bytes = 16384;
  std::size_t row_ring_bytes = 131072;
  /// The rows of floats that the row engine makes at once. Integers always go four at a time.
  std::size_t row_tile_height = 4;
  std::size_t slide_read_bytes = 2048;
  std::size_t slide_strip_samples = 3072;
  std::size_t pairs_strip_samples = 8192;
  /// Of the outputs of an exact halving. Planes take twice as many.
  std::size_t pairs_tile_samples = 2048;
  /// The output rows that one walk down a column makes. Where a walk is narrower than a cache line,
  /// its source rows must fit the ways of the first-level cache at any pitch.
  std::size_t pairs_tile_height = 4;
  std::size_t halving_row_samples = 8192;
  std::size_t doubling_row_samples = 16384;
  std::size_t comb_strip_samples = 2048;
  std::size_t light_ring_bytes = 262144;
  std::size_t slice_ring_bytes = 393216;
  std::size_t flow_tile_bytes = 131072;
  /// In outputs.
  std::size_t light_halving_pixels = 1024;
  std::size_t dots_tile_pixels = 128;

  /// If it is not 0, a pass down reads so many samples along each row, and prefetches `bytes_ahead`
  /// of itself. Otherwise it prefetches a later tile.
  std::size_t long_run_samples = 512;
  std::size_t bytes_ahead = 256;
  /// Whether a pass across prefetches its next rows. The processor follows eight rows by itself,
  /// unless the loop is very quick.
  bool fetches_rows_across = false;
  /// The cache that loops prefetch into as they store.
  int prefetch_level = 1;
  /// Rows that lie a multiple of `cache_way_bytes` apart evict each other from the first-level
  /// cache, if there are more than so many.
  std::size_t cache_ways = 8;
  std::size_t cache_way_bytes = 4096;

  /// How much of a radial filter's direct cost its separable terms of floats may take: if its
  /// weights are computed, if they are stored, and if they are stored and it enlarges.
  double terms_share = 0.75;
  double stored_terms_share = 0.6;
  double enlarging_terms_share = 0.6;
};

inline constexpr tuning usual_tuning{};
inline constexpr tuning avx512_tuning{.row_ring_bytes = 262144,
                                      .row_tile_height = 8,
                                      .pairs_tile_samples = 1024,
                                      .pairs_tile_height = 8,
                                      .long_run_samples = 0,
                                      .fetches_rows_across = true,
                                      .prefetch_level = 2,
                                      .terms_share = 1,
                                      .stored_terms_share = 1,
                                      .enlarging_terms_share = 0.8};

constexpr const tuning& tuning_for(simd_level level) {
  return level == simd_level::avx512 ? avx512_tuning : usual_tuning;
}

/// The outputs that are tested together for even alpha. Each change of pipeline restarts an engine,
/// so smaller cells lose. Every level has the same, since the choice changes how bytes are rounded.
inline constexpr std::array<std::size_t, 2> alpha_cell_size{128, 64};

/// The most that a tile of many channels reads and writes.
inline constexpr std::size_t group_tile_bytes = std::size_t{8} << 20;

/// The pixels of an image that are made from a frame at once, and the samples of a frame's chroma
/// that are made from an image. Each tile restarts the engines.
inline constexpr std::array<std::size_t, 2> frame_tile_size{1024, 64};
inline constexpr std::array<std::size_t, 2> chroma_tile_size{256, 32};

/// A tall image whose rows are no longer than this is filtered on its side.
inline constexpr std::size_t widest_turned_samples = 24;

/// What chooses between the row and the column engine, in cycles for eight samples. `bench/run
/// costs` fits them. Every level has the same, since the choice changes how floats are rounded.
struct cost_rates {
  // A step is one multiply-add: one tap of floats, or two of integers.
  double step_across = 0.65;
  double picked_step = 0.9;
  double picked_code_step = 0.95;
  double step_down_ring = 0.7;
  double step_down_floats = 0.65;
  double step_down_codes = 0.65 + 0.2;
  double step_down_bytes = 1;
  double row_store = 1.5;
  double ring_store = 2;
  double transposing_floats = 3.5;
  double transposing_integers = 2;
  double converting = 1;
  double decoding = 6;
  double encoding = 2;
  /// Alone, an enlarging pass down waits for memory, since it writes narrow tiles.
  double narrow_writing = 4;
};

} // namespace phaseblit::detail
