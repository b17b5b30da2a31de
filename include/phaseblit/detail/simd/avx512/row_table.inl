// The row engine's loops: those of every level, and those that only AVX-512 has.

template <std::derived_from<word_lines> Lines>
inline constexpr std::array<across_loop, 2> once_loops{filter_across_once<fused_sum, 1, 0, Lines>,
                                                       filter_across_once<fused_sum, 2, 0, Lines>};

inline constexpr row_loops row_table = [] {
  row_loops made = common_row_table;
  add_slides<fused_sum, srgb8_lines>(made, arithmetic::fused, sample_form::srgb8);
  add_slides<fused_sum, straight_lines<true>>(made, arithmetic::fused,
                                              sample_form::straight_srgba8);
  add_slides<plain_sum, straight_lines<false>>(made, arithmetic::reproducible,
                                               sample_form::straight_rgba8);
  made.halve_pixels_across = {halve_pixels_across<4>, halve_pixels_across<8>,
                              halve_pixels_across<12>};
  made.halve_planes_across = {halve_planes_across<4>, halve_planes_across<8>,
                              halve_planes_across<12>};
  made.floats_across_once = {
      {{}, once_loops<u16_lines>, once_loops<f16_lines>, once_loops<word_lines>}};
  made.bytes_across_once = {{filter_across_once<pair_sum, 1>, filter_across_once<pair_sum, 1, 1>,
                             filter_across_once<pair_sum, 1, 2>,
                             filter_across_once<pair_sum, 1, 3>}};
  made.down_twice[0].by_count[4] = filter_down_twice<4, 0>;
  made.down_twice[1].by_count[4] = filter_down_twice<4, 1>;
  made.down_twice[0].by_count[6] = filter_down_twice<6, 0>;
  made.down_twice[1].by_count[6] = filter_down_twice<6, 1>;
  made.from_planes = {step<planes_to_floats, 4, 4>, step<planes_to_straight<false>, 4, 1>,
                      step<planes_to_straight<true>, 4, 1>};
  return made;
}();
