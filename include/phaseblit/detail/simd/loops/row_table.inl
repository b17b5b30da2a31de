// A level's table of the row engine's loops.

/// Each fixed count adds to the time to compile, and few x86 processors stop at SSE4.1.
inline constexpr bool fixes_counts = level != simd_level::sse4;

template <arithmetic_kind Sum, std::size_t... Counts>
constexpr counted_loops<across_loop> across_loops() {
  counted_loops<across_loop> made{{filter_across<Sum, 0>}};
  if constexpr (fixes_counts) {
    ((made.by_count[Counts] = filter_across<Sum, Counts>), ...);
  }
  return made;
}

template <arithmetic_kind Sum, std::size_t... Counts>
constexpr counted_loops<down_loop> down_loops() {
  counted_loops<down_loop> made{{filter_down<Sum, 0>}};
  if constexpr (fixes_counts) {
    ((made.by_count[Counts] = filter_down<Sum, Counts>), ...);
  }
  return made;
}

template <arithmetic_kind Sum>
constexpr across_loop across_pixels_loop() {
  if constexpr (window<4>::bytes == 16) {
    return filter_across<Sum, 0, false>;
  } else {
    return nullptr;
  }
}

inline constexpr row_loops row_table{
    .lanes = lanes,
    .byte_window = window<1>::bytes,
    .float_window = window<4>::bytes,
    .across = {across_loops<fused_sum>(), across_loops<plain_sum>(), across_loops<pair_sum, 1>()},
    .down = {down_loops<fused_sum, 2, 4, 6>(), down_loops<plain_sum>(),
             down_loops<pair_sum, 1, 2, 3, 4>()},
    .across_pixels = {across_pixels_loop<fused_sum>(), across_pixels_loop<plain_sum>()},
    .halve = {halve_bytes<2>, halve_bytes<4>},
    .halve_floats = halve_floats,
    .double_bytes = double_bytes};
