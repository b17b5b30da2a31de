// What a specialised plan fixes when its pipeline is compiled.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace phaseblit::detail {

/// Each has a file in gpu/parts/. Only blit.comp has the last, for the small levels of a chain.
enum class gpu_path : std::int32_t { general, tiled, halves, discs, whole_level };

/// In the order of gpu/parts/choices.glsl. The general path has them all 0.
struct gpu_choices {
  static constexpr std::uint32_t first_id = 100;
  static constexpr std::size_t most_weights = 24;

  gpu_path path = gpu_path::general;
  /// These three are as in the constants, and the next three as in the table's header.
  std::int32_t flags = 0;
  std::int32_t edges = 0;
  std::int32_t mending = 0;
  std::uint32_t swizzle = 0;
  std::uint32_t bits = 0;
  std::uint32_t dither = 0;
  /// In a tile, an invocation makes a `run` of outputs across. The spans and the steps are those of
  /// band.hpp. For discs, `span_across` is the taps that are read at once.
  std::int32_t span_across = 0;
  std::int32_t step_across = 0;
  std::int32_t run = 0;
  std::int32_t span_down = 0;
  std::int32_t step_down = 0;
  /// The texels of a walk down are asked for in so many batches.
  std::int32_t batches = 0;
  /// A walk that is too long to unroll is made in so many parts: down a tile, or across a disc.
  std::int32_t laps = 0;
  /// Unless it is 0, both axes shrink by this whole number, and every output has the `weights`.
  std::int32_t ratio = 0;
  /// Whether a radial filter's table has the weights of each pair of phases.
  std::int32_t has_phases = 0;
  /// Unless it is 0, the first so many `weights` are a radial kernel's polynomial.
  std::int32_t terms = 0;
  std::array<float, most_weights> weights{};

  friend bool operator==(const gpu_choices&, const gpu_choices&) = default;
};

inline constexpr std::array<const char*, sizeof(gpu_choices) / 4> gpu_choice_names{
    "pb_path",       "pb_fixed_flags",  "pb_fixed_edges", "pb_fixed_mending", "pb_fixed_swizzle",
    "pb_fixed_bits", "pb_fixed_dither", "pb_span_across", "pb_step_across",   "pb_run",
    "pb_span_down",  "pb_step_down",    "pb_batches",     "pb_laps",          "pb_ratio",
    "pb_has_phases", "pb_terms",        "pb_weight_0",    "pb_weight_1",      "pb_weight_2",
    "pb_weight_3",   "pb_weight_4",     "pb_weight_5",    "pb_weight_6",      "pb_weight_7",
    "pb_weight_8",   "pb_weight_9",     "pb_weight_10",   "pb_weight_11",     "pb_weight_12",
    "pb_weight_13",  "pb_weight_14",    "pb_weight_15",   "pb_weight_16",     "pb_weight_17",
    "pb_weight_18",  "pb_weight_19",    "pb_weight_20",   "pb_weight_21",     "pb_weight_22",
    "pb_weight_23"};

} // namespace phaseblit::detail
