// Between packed pixels and planes, which have a vector for each channel.
//
// A plane's pixels are in the order of `deal_words`, which is how transposing leaves them.

/// Every second word of `a` and then of `b`. `pattern` moves those to the front of each cell.
PHASEBLIT_INLINE ints every_second(ints a, ints b, ints pattern) {
  return unzip_cells(interleave<std::uint64_t, 0>(shuffle(a, pattern), shuffle(b, pattern)));
}

PHASEBLIT_INLINE ints every_second_pattern(std::size_t odd) {
  constexpr std::array<std::uint8_t, 16> even{0, 1, 2, 3, 8, 9, 10, 11};
  return load_cell(even.data()) + splat_bits(odd != 0 ? 0x04040404 : 0);
}

PHASEBLIT_INLINE ints load_plane(const std::byte* from) { return deal_words(load(from)); }

PHASEBLIT_INLINE ints load_plane_of_halfwords(const std::byte* from) {
  return deal_words(load_widened<std::uint16_t>(from));
}

/// The planes that the pixels lack hold anything. It may read a quarter of a vector past them.
PHASEBLIT_INLINE four_vectors load_planes(const std::byte* from, std::size_t channels) {
  if (channels == 4) [[likely]] {
    return transpose_in_cells(load(from), load(from + vector_bytes), load(from + 2 * vector_bytes),
                              load(from + 3 * vector_bytes));
  }
  if (channels == 3) {
    return transpose_in_cells(load_triples(from), load_triples(from + 3 * lanes),
                              load_triples(from + 6 * lanes), load_triples(from + 9 * lanes));
  }
  const ints first = load(from);
  if (channels == 1) {
    return {deal_words(first), first, first, first};
  }
  const ints second = load(from + vector_bytes);
  return {deal_words(every_second(first, second, every_second_pattern(0))),
          deal_words(every_second(first, second, every_second_pattern(1))), first, first};
}

/// For three or four channels.
PHASEBLIT_INLINE void store_planes(std::byte* to, std::size_t channels,
                                   const four_vectors& planes) {
  const four_vectors pixels =
      transpose_in_cells(planes.v[0], planes.v[1], planes.v[2], planes.v[3]);
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    if (channels == 4) {
      store(to + i * vector_bytes, pixels.v[i]);
    } else {
      store_triples(to + i * 3 * lanes, pixels.v[i]);
    }
  }
}

/// The first `Size` bytes of each word.
template <std::size_t Size>
PHASEBLIT_INLINE void store_narrow_words(std::byte* to, ints words) {
  constexpr std::array<std::uint8_t, 16> bytes{0, 4, 8, 12};
  constexpr std::array<std::uint8_t, 16> pairs{0, 1, 4, 5, 8, 9, 12, 13};
  std::array<std::byte, vector_bytes> narrowed;
  store(narrowed.data(), shuffle(words, load_cell(Size == 1 ? bytes.data() : pairs.data())));
  PHASEBLIT_UNROLL
  for (std::size_t cell = 0; cell < lanes / 4; ++cell) {
    std::memcpy(to + cell * 4 * Size, &narrowed[16 * cell], 4 * Size);
  }
}

/// Stores pixels of 1, 2, 3, 4, 6 or 8 bytes from two planes of words. Up to four bytes, the planes
/// are different bits of one word.
PHASEBLIT_INLINE void store_pixel_words(std::byte* to, std::size_t size, ints first, ints second) {
  constexpr std::array<std::uint8_t, 16> three_of_four{0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14};
  constexpr std::array<std::uint8_t, 16> six_of_eight{0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13};
  const ints words = collect_words(size <= 4 ? first ^ second : first);
  if (size == 4) [[likely]] {
    store(to, words);
  } else if (size == 3) {
    store_triples(to, shuffle(words, load_cell(three_of_four.data())));
  } else if (size == 2) {
    store_narrow_words<2>(to, words);
  } else if (size == 1) {
    store_narrow_words<1>(to, words);
  } else {
    const ints low = interleave<std::uint32_t, 0>(words, collect_words(second));
    const ints high = interleave<std::uint32_t, 1>(words, collect_words(second));
    if (size == 8) {
      store(to, zip_cells<0>(low, high));
      store(to + vector_bytes, zip_cells<1>(low, high));
    } else {
      const ints pattern = load_cell(six_of_eight.data());
      store_triples(to, shuffle(zip_cells<0>(low, high), pattern));
      store_triples(to + 3 * lanes, shuffle(zip_cells<1>(low, high), pattern));
    }
  }
}
