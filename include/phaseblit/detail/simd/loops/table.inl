// A level's table of loops, from the vector ones or the plain ones.

#include "colour_maps.inl"
#include "merge.inl"
#include "survey.inl"

/// With four lanes, one channel of a column already fills enough registers.
template <arithmetic_kind Sum, std::size_t Channels>
inline constexpr horizontal_loop horizontal_loop_for =
    filter_columns<Sum, lanes <= 4 ? 1 : Channels>;

/// Few x86 processors stop at SSE4.1, so it is worth less code than the others.
inline constexpr effort for_16_bits = level == simd_level::sse4 ? effort::least : effort::middling;

/// Without fused multiply-adds it is the same loop as the usual one.
inline constexpr effort for_reproducible = has_fma ? effort::middling : effort::full;

using fused_sum = float_sum<has_fma>;
using plain_sum = float_sum<false>;

inline constexpr std::array<to_columns_loop, 4> float_to_columns{
    rows_to_columns<1>, rows_to_columns<1>, rows_to_columns<1>, rows_to_columns<1>};

inline constexpr filter_loops fused_loops{
    .vertical = filter_rows<fused_sum, word_lines>,
    .vertical_from_stored = {nullptr, filter_rows<fused_sum, u16_lines, for_16_bits>,
                             filter_rows<fused_sum, f16_lines, for_16_bits>},
    .merge = merge_floats,
    .horizontal = {horizontal_loop_for<fused_sum, 1>, horizontal_loop_for<fused_sum, 2>,
                   horizontal_loop_for<fused_sum, 3>, horizontal_loop_for<fused_sum, 4>},
    .to_columns = float_to_columns,
    .to_rows = columns_to_rows<sample_form::f32>};

inline constexpr filter_loops reproducible_loops{
    .vertical = filter_rows<plain_sum, word_lines, for_reproducible>,
    .merge = merge_floats,
    .horizontal = {horizontal_loop_for<plain_sum, 1>, horizontal_loop_for<plain_sum, 1>,
                   horizontal_loop_for<plain_sum, 1>, horizontal_loop_for<plain_sum, 4>},
    .to_columns = float_to_columns,
    .to_rows = fused_loops.to_rows};

inline constexpr horizontal_loop extreme_columns = filter_columns<extreme, 1>;
inline constexpr filter_loops extreme_loops{
    .vertical = filter_rows<extreme, word_lines, effort::least>,
    .merge = merge_extremes,
    .horizontal = {extreme_columns, extreme_columns, extreme_columns, extreme_columns},
    .to_columns = float_to_columns,
    .to_rows = fused_loops.to_rows};

inline constexpr filter_loops pair_loops{
    .vertical = filter_rows<pair_sum, word_lines, effort::middling>,
    .vertical_from_stored = {filter_rows<pair_sum, byte_lines>},
    .narrow = narrow_row,
    .merge = merge_ints,
    .horizontal = {horizontal_loop_for<pair_sum, 1>, horizontal_loop_for<pair_sum, 2>,
                   horizontal_loop_for<pair_sum, 3>, horizontal_loop_for<pair_sum, 4>},
    .to_columns = {rows_to_columns<1>, rows_to_columns<2>, rows_to_columns<3>, rows_to_columns<2>},
    .to_rows = columns_to_rows<sample_form::i16>,
    .to_byte_rows = columns_to_rows<sample_form::u8>};

/// It saves only encoding alpha, and is wanted only beside short light.
template <simd_level Level = level>
constexpr codec_step store_srgba8_step() {
  if constexpr (Level == simd_level::avx512 || Level == simd_level::sse4) {
    return nullptr;
  } else {
    return store_straight_step<true, false>;
  }
}

inline void from_pq_step(const step_job& job) {
  const step_job in_place{job.out, job.out, job.samples, job.rows, job.context};
  map_step<log_of_pq>(job);
  map_step<pq_root_from_log>(in_place);
  map_step<log_from_pq_root>(in_place);
  map_step<light_from_log>(in_place);
}

inline void to_pq_step(const step_job& job) {
  map_step<to_pq_root>(job);
  map_step<pq_from_root>({job.out, job.out, job.samples, job.rows, job.context});
}

inline constexpr codec_loops codec{
    .load = {load_step<std::uint8_t>, load_step<std::uint16_t>, load_f16_step, copy_step,
             load_step<std::int8_t>, load_step<std::int16_t>},
    .store = {store_step<std::uint8_t>, store_step<std::uint16_t>, store_f16_step, nullptr},
    .load_srgb8 = load_srgb8_step,
    .store_srgb8 = store_srgb8_step,
    .load_straight_rgba8 = load_straight_step<false>,
    .load_straight_srgba8 = load_straight_step<true>,
    .store_straight_rgba8 = store_straight_step<false>,
    .store_straight_srgba8 = store_straight_step<true>,
    .store_srgba8 = store_srgba8_step(),
    .load_fields = load_fields,
    .store_fields = store_fields,
    .load_curved8 = load_curved8_step,
    .to_light = {nullptr, map_step<from_power_curve>, map_step<from_power_curve>,
                 map_step<from_power_curve>, from_pq_step, map_step<from_hlg>},
    .to_curve = {nullptr, map_step<to_power_curve>, map_step<to_power_curve>,
                 map_step<to_power_curve>, to_pq_step, map_step<to_hlg>},
    .weigh = map_step<weigh>,
    .unweigh = map_step<unweigh>,
    .drop_trace = map_step<drop_trace>,
    .clamp = map_step<clamp_colour>,
    .scale = scale_samples,
    .mix = mix_colours,
    .widen_bytes = widen_step,
    .load_fixed = load_fixed_step,
    .pair_halfwords = pair_halfwords,
    .shuffle = shuffle_bytes,
    .move_planes = move_planes};

inline constexpr loop_table loops{
    level,       {fused_loops, reproducible_loops, pair_loops, extreme_loops, extreme_loops},
    codec,       {to_keys, range_down, range_across, limit_row},
    byte_ranges, survey_bits};
