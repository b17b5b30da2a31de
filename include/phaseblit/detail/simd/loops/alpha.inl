// Counting and rescaling alpha.

PHASEBLIT_INLINE std::size_t sum_lanes(ints counts) {
  std::array<std::uint32_t, lanes> each;
  store(reinterpret_cast<std::byte*>(each.data()), counts);
  std::size_t sum = 0;
  for (const std::uint32_t count : each) {
    sum += count;
  }
  return sum;
}

inline void extract_alpha(const std::byte* pixels, std::size_t channels, std::size_t channel,
                          float* out, std::size_t count) {
  const ints inner = every_second_pattern(channel % 2);
  const ints outer = every_second_pattern(channel / 2);
  for (std::size_t at = 0; at < count; at += lanes, pixels += channels * vector_bytes) {
    ints alpha = every_second(load(pixels), load(pixels + vector_bytes), inner);
    if (channels == 4) {
      alpha = every_second(
          alpha,
          every_second(load(pixels + 2 * vector_bytes), load(pixels + 3 * vector_bytes), inner),
          outer);
    }
    store_floats(reinterpret_cast<std::byte*>(out + at), saturate(as_floats(alpha), 0, 1));
  }
}

inline std::size_t count_passing(const float* alphas, std::size_t count,
                                 const alpha_scaling& scaling) {
  const floats scale = splat(scaling.scale);
  const floats threshold = splat(scaling.threshold);
  ints passing = splat_bits(0);
  for (std::size_t at = 0; at < count; at += lanes) {
    const floats scaled = load_floats(reinterpret_cast<const std::byte*>(alphas + at)) * scale;
    passing = passing + truncate(select(scaled < threshold, splat(0), splat(1)));
  }
  return sum_lanes(passing);
}

inline std::size_t count_bytes_above(const std::byte* pixels, std::size_t count, int shift,
                                     std::uint32_t code) {
  ints above = splat_bits(0);
  for (std::size_t at = 0; at < count; at += lanes) {
    above =
        above - ((splat_bits(code) - ((load(pixels + 4 * at) >> shift) & splat_bits(0xff))) >> 31);
  }
  return sum_lanes(above);
}

inline void store_alpha_bytes(const float* alphas, std::byte* pixels, std::size_t count, int shift,
                              const alpha_scaling& shared_scaling) {
  const alpha_scaling scaling = shared_scaling;
  const ints others = splat_bits(~(0xffU << shift));
  for (std::size_t at = 0; at < count; at += lanes) {
    const floats scaled =
        load_floats(reinterpret_cast<const std::byte*>(alphas + at)) * splat(scaling.scale);
    const floats alpha =
        select(scaled < splat(scaling.threshold), smaller(scaled, splat(scaling.highest_failing)),
               saturate(scaled, scaling.lowest_passing, 1));
    store(pixels + 4 * at,
          (load(pixels + 4 * at) & others) | truncate(alpha * splat(255) + splat(0.5F)) << shift);
  }
}

inline constexpr alpha_loops alpha_table{lanes, extract_alpha, count_passing, count_bytes_above,
                                         store_alpha_bytes};
