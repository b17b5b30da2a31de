// Filtering pixels of four channels across. A pixel fills a cell, so each cell sums its own share
// of an output's taps, and nothing is moved until they are joined.

/// Two neighbouring outputs walk along the same pixels, so that each load serves both.
inline void dot_pixels(const dot_job& shared_job) {
  constexpr std::size_t rows = dot_job::rows;
  static_assert(cells <= 2);
  constexpr std::array<std::uint32_t, 8> own_weight{0x03020100, 0x03020100, 0x03020100, 0x03020100,
                                                    0x07060504, 0x07060504, 0x07060504, 0x07060504};
  const dot_job job = shared_job;
  const ints pattern = load(reinterpret_cast<const std::byte*>(own_weight.data()));
  for (std::size_t x = 0; x < job.outputs; x += 2) {
    const table_entry left = job.entries[x];
    const table_entry right = job.entries[x + 1];
    const std::byte* pixels =
        job.in.data + (to_position(16 * std::size_t{left.first}) + job.offset);
    // Starting a pixel early aligns the loads. It swaps the cells' shares, and so changes no sum.
    const std::size_t early = reinterpret_cast<std::uintptr_t>(pixels) / 16 % cells;
    pixels -= 16 * early;
    const registers<const std::uint32_t*, 2> weights{
        job.weights + (left.words - early),
        job.weights + (right.words - early - (right.first - left.first))};
    registers<floats, 2 * rows> sums;
    PHASEBLIT_UNROLL
    for (floats& sum : sums) {
      sum = splat(0);
    }
    std::size_t tap = 0;
    do {
      PHASEBLIT_OPAQUE_POINTER(pixels);
      const floats for_left = as_floats(shuffle(load_cell(weights[0] + tap), pattern));
      const floats for_right = as_floats(shuffle(load_cell(weights[1] + tap), pattern));
      PHASEBLIT_UNROLL
      for (std::size_t row = 0; row < rows; ++row) {
        const floats loaded = opaque(load_floats(pixels + to_position(row) * job.in.pitch));
        sums[2 * row] = multiply_add(loaded, for_left, sums[2 * row]);
        sums[2 * row + 1] = multiply_add(loaded, for_right, sums[2 * row + 1]);
      }
      pixels += vector_bytes;
    } while ((tap += cells) < job.walk + early);
    PHASEBLIT_UNROLL
    for (std::size_t row = 0; row < rows; ++row) {
      std::byte* out = job.out.row(row) + 16 * x;
      const ints a = as_ints(sums[2 * row]);
      const ints b = as_ints(sums[2 * row + 1]);
      if constexpr (cells == 2) {
        store_floats(out,
                     as_floats(alternate_cells<0>(a, b)) + as_floats(alternate_cells<1>(a, b)));
      } else {
        store(out, a);
        store(out + vector_bytes, b);
      }
    }
  }
}
