// Every hot loop, written once. Each vector layer includes this inside its own namespace.
//
// No lambdas here: compilers do not reliably give them the surrounding instruction set.

#include "common.inl"

#include "colour.inl"
#include "filter.inl"
#include "samples.inl"
#include "transpose.inl"

template <arithmetic_kind Sum>
inline constexpr filter_loops float_loops{
    .vertical = {filter_rows<Sum, narrowing::words>},
    .narrow = {narrow_row<narrowing::words>},
    .merge = merge_floats,
    .horizontal = {filter_columns<Sum, 1>, filter_columns<Sum, 2>, filter_columns<Sum, 3>,
                   filter_columns<Sum, 4>},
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
    .lanes = lanes,
    .filters = {float_loops<float_sum<has_fma>>, float_loops<float_sum<false>>, pair_loops},
    .codec = {
        .load = {load_integers<std::uint8_t>, load_integers<std::uint16_t>, load_f16, copy_floats},
        .store = {store_integers<std::uint8_t>, store_integers<std::uint16_t>, store_f16,
                  copy_floats},
        .load_srgb8 = {load_srgb8<false>, load_srgb8<true>},
        .store_srgb8 = {store_srgb8<false>, store_srgb8<true>},
        .to_linear = map_floats<to_linear>,
        .to_srgb = map_floats<to_srgb>,
        .weigh = map_floats<weigh>,
        .unweigh = map_floats<unweigh>,
        .widen_bytes = widen_bytes,
        .pair_bytes = pair_rows<std::uint8_t>,
        .pair_halfwords = pair_rows<std::int16_t>,
        .shuffle = shuffle_bytes}};
