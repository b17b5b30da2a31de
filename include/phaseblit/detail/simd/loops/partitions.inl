// Ranks the partitions of blocks, one block in each lane.

/// Adds to `errors` what a subset's best line would leave with indices of two bits and of three, if
/// its endpoints could lie anywhere. Widths that are not `wanted` are skipped.
template <std::size_t Channels>
PHASEBLIT_INLINE void estimate_subset(const channel_values<Channels>* points, unsigned members,
                                      const std::array<bool, 2>& wanted, floats* errors) {
  point_sums<Channels> sums;
  sums.clear();
  std::size_t count = 0;
  for (unsigned left = members; left != 0; left &= left - 1, ++count) {
    sums.add(points[std::countr_zero(left)]);
  }
  const floats share = splat(1 / static_cast<float>(count));
  floats spread;
  const channel_values<Channels> axis = sums.main_axis(share, 1, spread);
  const floats middle = dot(sums.plain, axis) * share;
  registers<floats, 16> along;
  floats low = splat(0);
  floats high = splat(0);
  count = 0;
  for (unsigned left = members; left != 0; left &= left - 1, ++count) {
    along[count] = dot(points[std::countr_zero(left)], axis) - middle;
    low = smaller(low, along[count]);
    high = larger(high, along[count]);
  }
  const floats per_length = splat(1) / larger(high - low, splat(0x1p-10F));
  for (std::size_t width = 0; width < 2; ++width) {
    if (!wanted[width]) {
      continue;
    }
    const floats scale = per_length * splat(width == 0 ? 3 : 7);
    const floats shift = low * scale;
    floats sum = splat(0);
    floats squares = splat(0);
    floats moment = splat(0);
    for (std::size_t i = 0; i < count; ++i) {
      const floats index = nearest_whole(along[i] * scale - shift);
      sum = sum + index;
      squares = squares + index * index;
      moment = moment + index * along[i];
    }
    const floats explained = moment * moment / larger(squares - sum * sum * share, splat(0.25F));
    errors[width] = errors[width] + larger(spread - explained, splat(0));
  }
}

template <std::size_t Channels>
void rank_partitions(const line_batch& batch, const partition_search& search,
                     std::array<partition_ranks, 2>& ranks) {
  for (std::size_t slot = 0; slot < batch.used_slots; slot += lanes) {
    // Measured from the first, so that the sums of products keep their precision.
    registers<channel_values<Channels>, 16> points;
    for (std::size_t i = 0; i < 16; ++i) {
      for (std::size_t c = 0; c < Channels; ++c) {
        points[i].v[c] =
            load_slots(batch.points[i][c], slot) - load_slots(batch.points[0][c], slot);
      }
    }
    for (std::size_t i = 0; i < 2 * partition_ranks::kept; ++i) {
      store_slots(ranks[i % 2].errors[i / 2], slot, splat(0x1p100F));
    }
    for (std::uint32_t number = 0; number < search.counts[0] || number < search.counts[1];
         ++number) {
      const std::array wanted{number < search.counts[0], number < search.counts[1]};
      registers<floats, 2> errors{splat(0x1p-10F), splat(0x1p-10F)};
      for (const unsigned members : search.partitions[number]) {
        if (members != 0) {
          estimate_subset(points, members, wanted, errors);
        }
      }
      for (std::size_t width = 0; width < 2; ++width) {
        floats entry = as_floats((as_ints(errors[width]) & splat_bits(~63U)) + splat_bits(number));
        for (std::size_t i = 0; i < search.wanted[width] && wanted[width]; ++i) {
          const floats held = load_slots(ranks[width].errors[i], slot);
          store_slots(ranks[width].errors[i], slot, smaller(held, entry));
          entry = larger(held, entry);
        }
      }
    }
  }
}

inline constexpr line_loops line_table{
    {fit_lines<1>, fit_lines<2>, fit_lines<3>, fit_lines<4>},
    {rank_partitions<1>, nullptr, rank_partitions<3>, rank_partitions<4>}};
