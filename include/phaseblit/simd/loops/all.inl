// Every hot loop, written once. Each vector layer includes this inside its own namespace.
//
// No lambdas here: compilers do not reliably give them the surrounding instruction set.

#include "common.inl"

#include "alpha.inl"
#include "colour.inl"
#include "filter.inl"
#include "samples.inl"
#include "transpose.inl"

/// Rare kinds of arithmetic get horizontal loops of their own for fewer channel counts.
template <arithmetic_kind Sum, std::size_t Two = 2, std::size_t Three = 3, std::size_t Four = 4>
inline constexpr filter_loops float_loops{
    .vertical = {filter_rows<Sum, narrowing::words>},
    .merge = std::same_as<Sum, extreme> ? merge_extremes : merge_floats,
    .horizontal = {filter_columns<Sum, 1>, filter_columns<Sum, Two>, filter_columns<Sum, Three>,
                   filter_columns<Sum, Four>},
    .to_columns = {rows_to_columns<1>, rows_to_columns<1>, rows_to_columns<1>, rows_to_columns<1>},
    .to_rows = {columns_to_rows<narrowing::words>}};

inline constexpr filter_loops pair_loops{
    .vertical = {filter_rows<pair_sum, narrowing::words>,
                 filter_rows<pair_sum, narrowing::halfwords>,
                 filter_rows<pair_sum, narrowing::bytes>},
    .narrow = {nullptr, narrow_row<narrowing::halfwords>, narrow_row<narrowing::bytes>},
    .merge = merge_ints,
    .horizontal = {filter_columns<pair_sum, 1>, filter_columns<pair_sum, 2>,
                   filter_columns<pair_sum, 3>, filter_columns<pair_sum, 4>},
    .to_columns = {rows_to_columns<1>, rows_to_columns<2>, rows_to_columns<3>, rows_to_columns<2>},
    .to_rows = {nullptr, columns_to_rows<narrowing::halfwords>, columns_to_rows<narrowing::bytes>}};

inline constexpr loop_table loops{
    .level = level,

    .filters = {float_loops<float_sum<has_fma>>, float_loops<float_sum<false>, 1, 1>, pair_loops,
                float_loops<extreme, 1, 1, 1>, float_loops<extreme, 1, 1, 1>},
    .codec = {.load = {step<load_integers<std::uint8_t>, 1, 4>,
                       step<load_integers<std::uint16_t>, 2, 4>, step<load_f16, 2, 4, 1>,
                       step<copy_floats, 4, 4>, step<load_integers<std::int8_t>, 1, 4>,
                       step<load_integers<std::int16_t>, 2, 4>},
              .store = {step<store_integers<std::uint8_t>, 4, 1>,
                        step<store_integers<std::uint16_t>, 4, 2>, step<store_f16, 4, 2, 1>,
                        nullptr, step<store_integers<std::int8_t>, 4, 1>,
                        step<store_integers<std::int16_t>, 4, 2>},
              .load_srgb8 = {step<load_srgb8<false>, 1, 4>, step<load_srgb8<true>, 1, 4>},
              .store_srgb8 = {step<store_srgb8<false>, 4, 1>, step<store_srgb8<true>, 4, 1>},
              .to_linear = step<map_floats<to_linear>, 4, 4, 1>,
              .to_srgb = step<map_floats<to_srgb>, 4, 4, 1>,
              .weigh = step<map_floats<weigh>, 4, 4, 1>,
              .unweigh = step<map_floats<unweigh>, 4, 4, 1>,
              .clamp = step<map_floats<clamp_colour>, 4, 4, 1>,
              .widen_bytes = step<widen_bytes, 1, 2>,
              .pair_bytes = pair_rows<std::uint8_t>,
              .pair_halfwords = pair_rows<std::int16_t>,
              .shuffle = shuffle_bytes}};
