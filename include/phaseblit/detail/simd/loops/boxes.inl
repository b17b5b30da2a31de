// The first levels of a box chain, in integers.

/// A vector of exact means, from a vector of bytes or two of exact values in each of two rows.
template <bool IsFromBytes>
PHASEBLIT_INLINE ints box_means(const std::byte* in, position pitch, ints pairing) {
  if constexpr (IsFromBytes) {
    const ints quarter = splat_bits(0x01010101U << (kept_fraction_bits - 2));
    return dot_bytes(shuffle(load(in), pairing), quarter) +
           dot_bytes(shuffle(load(in + pitch), pairing), quarter);
  } else {
    registers<ints, 2> sums;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 2; ++i) {
      // Two values stay under 2^15, so each word can be added as one.
      const ints down = load(in + i * vector_bytes) + load(in + pitch + i * vector_bytes);
      sums[i] = dot_pairs(splat_bits(0), shuffle(down, pairing), splat_bits(0x10001)) >> 2;
    }
    return join<std::int16_t>(sums[0], sums[1]);
  }
}

template <bool IsFromBytes>
void average_boxes(const box_job& shared_job) {
  const box_job job = shared_job;
  constexpr std::size_t step = (IsFromBytes ? 1 : 2) * vector_bytes;
  const ints pairing =
      load_cell((IsFromBytes ? byte_pairings : pixel_pairings)[job.channels - 1].data());
  // Adding to the top bit and flipping it centres each half without a borrow between them.
  const ints centre =
      splat_bits(job.is_centred ? 0x10001U * (0x8000 - (128 << kept_fraction_bits)) : 0);
  const ints flip = splat_bits(job.is_centred ? 0x80008000 : 0);
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* in = job.in.row(2 * y);
    for (std::size_t at = 0; at < job.samples; at += vector_bytes, in += 2 * step) {
      if constexpr (IsFromBytes) {
        prefetch_lines<2 * step, 1>(in, 2 * job.in.pitch);
        prefetch_lines<2 * step, 1>(in, 3 * job.in.pitch);
      }
      registers<ints, 2> means;
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 2; ++i) {
        means[i] = box_means<IsFromBytes>(in + i * step, job.in.pitch, pairing);
        store(job.exact.row(y) + 2 * at + i * vector_bytes, (means[i] + centre) ^ flip);
      }
      store(job.bytes.row(y) + at,
            join<std::uint8_t>(shift_rounding(means[0], kept_fraction_bits),
                               shift_rounding(means[1], kept_fraction_bits)));
    }
  }
}

inline constexpr box_loops box_table{average_boxes<true>, average_boxes<false>};
