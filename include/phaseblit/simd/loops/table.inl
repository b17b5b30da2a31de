// A layer's table of loops. Each layer includes this last, inside its own namespace, after the
// passes.
//
// No lambdas in any loop: compilers do not reliably give them the surrounding instruction set.

#include "colour.inl"

#include "alpha.inl"
#include "merge.inl"
#include "samples.inl"

/// With four lanes, one channel of a column already fills enough registers.
template <arithmetic_kind Sum, std::size_t Channels>
inline constexpr horizontal_loop horizontal_loop_for =
    filter_columns<Sum, lanes == 4 ? 1 : Channels>;

using fused_sum = float_sum<has_fma>;
using plain_sum = float_sum<false>;

inline constexpr std::array<transpose_loop, 4> float_to_columns{
    rows_to_columns<1>, rows_to_columns<1>, rows_to_columns<1>, rows_to_columns<1>};

inline constexpr filter_loops fused_loops{
    .vertical = filter_rows<fused_sum, word_lines>,
    .vertical_from_stored = {nullptr, filter_rows<fused_sum, u16_lines>,
                             filter_rows<fused_sum, f16_lines>},
    .merge = merge_floats,
    .horizontal = {horizontal_loop_for<fused_sum, 1>, horizontal_loop_for<fused_sum, 2>,
                   horizontal_loop_for<fused_sum, 3>, horizontal_loop_for<fused_sum, 4>},
    .to_columns = float_to_columns,
    .to_rows = {columns_to_rows<narrowing::words>}};

inline constexpr filter_loops reproducible_loops{
    .vertical = filter_rows < plain_sum,
    word_lines,
    has_fma ? effort::middling : effort::full >,
    .merge = merge_floats,
    .horizontal = {horizontal_loop_for<plain_sum, 1>, horizontal_loop_for<plain_sum, 1>,
                   horizontal_loop_for<plain_sum, 1>, horizontal_loop_for<plain_sum, 4>},
    .to_columns = float_to_columns,
    .to_rows = fused_loops.to_rows};

inline constexpr filter_loops extreme_loops{
    .vertical = filter_rows<extreme, word_lines, effort::least>,
    .merge = merge_extremes,
    .horizontal = {horizontal_loop_for<extreme, 1>, horizontal_loop_for<extreme, 1>,
                   horizontal_loop_for<extreme, 1>, horizontal_loop_for<extreme, 1>},
    .to_columns = float_to_columns,
    .to_rows = fused_loops.to_rows};

inline constexpr filter_loops pair_loops{
    .vertical = filter_rows<pair_sum, word_lines>,
    .vertical_from_stored = {filter_rows<pair_sum, byte_lines>},
    .narrow = narrow_row,
    .merge = merge_ints,
    .horizontal = {horizontal_loop_for<pair_sum, 1>, horizontal_loop_for<pair_sum, 2>,
                   horizontal_loop_for<pair_sum, 3>, horizontal_loop_for<pair_sum, 4>},
    .to_columns = {rows_to_columns<1>, rows_to_columns<2>, rows_to_columns<3>, rows_to_columns<2>},
    .to_rows = {nullptr, columns_to_rows<narrowing::halfwords>, columns_to_rows<narrowing::bytes>}};

inline constexpr codec_loops codec{
    .load = {step<load_integers<std::uint8_t>, 1, 4>, step<load_integers<std::uint16_t>, 2, 4>,
             step<load_f16, 2, 4, 1>, step<copy_floats, 4, 4>,
             step<load_integers<std::int8_t>, 1, 4>, step<load_integers<std::int16_t>, 2, 4>},
    .store = {step<store_integers<std::uint8_t>, 4, 1>, step<store_integers<std::uint16_t>, 4, 2>,
              step<store_f16, 4, 2, 1>, nullptr, step<store_integers<std::int8_t>, 4, 1>,
              step<store_integers<std::int16_t>, 4, 2>},
    .load_srgb8 = step<load_srgb8, 1, 4>,
    .store_srgb8 = step<store_srgb8, 4, 1>,
    .load_straight_srgba8 = step<load_straight_srgba8, 1, 4>,
    .store_straight_srgba8 = step<store_straight_srgba8, 4, 1>,
    .to_linear = step<map_floats<to_linear>, 4, 4, 1>,
    .to_srgb = step<map_floats<to_srgb>, 4, 4, 1>,
    .weigh = step<map_floats<weigh>, 4, 4, 1>,
    .unweigh = step<map_floats<unweigh>, 4, 4, 1>,
    .clamp = step<map_floats<clamp_colour>, 4, 4, 1>,
    .widen_bytes = step<widen_bytes, 1, 2>,
    .pair_halfwords = pair_halfwords,
    .shuffle = shuffle_bytes};

inline constexpr loop_table loops{
    level, {fused_loops, reproducible_loops, pair_loops, extreme_loops, extreme_loops}, codec};
