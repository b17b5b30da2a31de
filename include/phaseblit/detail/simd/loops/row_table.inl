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

/// AVX-512 has a loop of its own for one step.
template <arithmetic_kind Sum = pair_sum>
constexpr counted_loops<across_loop> byte_across_loops() {
  if constexpr (level == simd_level::avx512) {
    return across_loops<Sum>();
  } else {
    return across_loops<Sum, 1>();
  }
}

template <arithmetic_kind Sum, std::size_t... Counts>
constexpr counted_loops<down_loop> down_loops() {
  counted_loops<down_loop> made{{filter_down<Sum, 0>}};
  if constexpr (fixes_counts) {
    ((made.by_count[Counts] = filter_down<Sum, Counts>), ...);
  }
  return made;
}

/// A loop that only levels whose windows are one cell need. The others do not compile it.
template <arithmetic_kind Sum, bool Picks>
constexpr across_loop one_cell_loop() {
  if constexpr (window<4>::bytes == 16) {
    return filter_across<Sum, 0, Picks>;
  } else {
    return nullptr;
  }
}

/// Lines that need converting get fewer loops. Floats can stand in for them.
template <arithmetic_kind Sum, std::derived_from<word_lines> Lines>
constexpr slide_loops slides() {
  if constexpr (std::same_as<Lines, word_lines>) {
    return {slide_down<Sum, Lines, 2>, slide_down<Sum, Lines, 4>, slide_down<Sum, Lines, 6>,
            slide_down<Sum, Lines, 8>};
  } else if constexpr (fixes_counts) {
    return {slide_down<Sum, Lines, 2>, slide_down<Sum, Lines, 4>, slide_down<Sum, Lines, 6>};
  } else {
    return {};
  }
}

/// Under AVX-512 the general loop is as quick for most kernels, and saves compiling another.
template <arithmetic_kind Sum, std::derived_from<word_lines> Lines>
constexpr slide_loops pair_slides() {
  if constexpr (level == simd_level::avx512) {
    slide_loops made = slides<Sum, Lines>();
    if constexpr (Lines::gives_planes) {
      made[1] = slide_down_pairs<Sum, Lines, 4>;
    }
    return made;
  } else if constexpr (fixes_counts) {
    return {slide_down_pairs<Sum, Lines, 2>, slide_down_pairs<Sum, Lines, 4>,
            slide_down_pairs<Sum, Lines, 6>};
  } else {
    return slides<Sum, Lines>();
  }
}

/// Adds the loops that slide down lines of `form`.
template <arithmetic_kind Sum, std::derived_from<word_lines> Lines>
constexpr void add_slides(row_loops& table, arithmetic kind, sample_form form) {
  table.slide[index_of(kind)][index_of(form)] = slides<Sum, Lines>();
  table.slide_pairs[index_of(kind)][index_of(form)] = pair_slides<Sum, Lines>();
}

inline constexpr row_loops common_row_table = [] {
  row_loops made{
      .lanes = lanes,
      .byte_window = window<1>::bytes,
      .float_window = window<4>::bytes,
      .across = {across_loops<fused_sum>(), across_loops<plain_sum>(), byte_across_loops()},
      .down = {down_loops<fused_sum, 2, 4, 6>(), down_loops<plain_sum>(),
               down_loops<pair_sum, 1, 2, 3, 4>()},
      .across_pixels = {one_cell_loop<fused_sum, false>(), one_cell_loop<plain_sum, false>()},
      .across_codes = one_cell_loop<code_sum, true>(),
      .halve = {halve_bytes<2>, halve_bytes<4>},
      .halve_floats = halve_floats,
      .halve_codes = halve_codes,
      .average = {average_bytes<3>, average_bytes<4>},
      .double_bytes = double_bytes,
      .split = {split_pixels<1>, split_pixels<2>, split_pixels<3>, split_pixels<4>}};
  add_slides<fused_sum, word_lines>(made, arithmetic::fused, sample_form::f32);
  add_slides<fused_sum, u16_lines>(made, arithmetic::fused, sample_form::u16);
  add_slides<fused_sum, f16_lines>(made, arithmetic::fused, sample_form::f16);
  add_slides<plain_sum, word_lines>(made, arithmetic::reproducible, sample_form::f32);
  return made;
}();
