// Lines of sRGB or straight alpha that are decoded as they are loaded. That needs 32 registers.

/// The table would not fit the registers beside the sums, so it is loaded at each use.
PHASEBLIT_INLINE const byte_table& srgb_table_in_memory() {
  const byte_table* table = &srgb_table;
  PHASEBLIT_OPAQUE_POINTER(table);
  return *table;
}

struct srgb8_lines : word_lines {
  static constexpr std::size_t sample_size = 1;
  PHASEBLIT_INLINE static four_vectors load_four(const std::byte* at, position /*pitch*/) {
    const std::array<floats, 4> light = look_up(srgb_table_in_memory(), at);
    return {as_ints(light[0]), as_ints(light[1]), as_ints(light[2]), as_ints(light[3])};
  }
};

/// The values of `decode_straight`, but as planes, in which alpha weighs colour with no shuffles.
template <bool IsSrgb>
struct straight_lines : word_lines {
  static constexpr std::size_t sample_size = 1;
  static constexpr bool loads_early = !IsSrgb;
  static constexpr bool gives_planes = true;

  PHASEBLIT_INLINE static four_vectors load_four(const std::byte* at, position /*pitch*/) {
    const ints words = in_register(load(at));
    const floats weight =
        weight_of_byte<IsSrgb>(to_floats({_mm512_maskz_srli_epi32(all, words.v, 24)}));
    if constexpr (IsSrgb) {
      const std::array<floats, 4> light = look_up_in_cells(
          srgb_table_in_memory(), shuffle(words, load_cell(byte_transposition.data())));
      return {as_ints(light[0] * weight), as_ints(light[1] * weight), as_ints(light[2] * weight),
              as_ints(weight)};
    } else {
      return {as_ints(to_floats(words & splat_bits(0xff)) * weight),
              as_ints(widen_bytes_at<1, 4>(words) * weight),
              as_ints(widen_bytes_at<2, 4>(words) * weight), as_ints(splat(255) * weight)};
    }
  }

  PHASEBLIT_INLINE static four_vectors in_order(const four_vectors& planes) {
    return transpose_in_cells(deal_words(planes.v[0]), deal_words(planes.v[1]),
                              deal_words(planes.v[2]), deal_words(planes.v[3]));
  }
};
