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

template <arithmetic_kind Sum, sample_type Sample>
constexpr slide_loops slides() {
  if constexpr (fixes_counts || Sample == sample_type::f32) {
    return {slide_down<Sum, Sample, 4>, slide_down<Sum, Sample, 8>, slide_down<Sum, Sample, 12>};
  } else {
    return {};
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
    .double_bytes = double_bytes,
    .slide = {{{{{},
                 slides<fused_sum, sample_type::u16>(),
                 slides<fused_sum, sample_type::f16>(),
                 slides<fused_sum, sample_type::f32>()}},
               {{{}, {}, {}, slides<plain_sum, sample_type::f32>()}}}},
    .split = {split_pixels<1>, split_pixels<2>, split_pixels<3>, split_pixels<4>}};
