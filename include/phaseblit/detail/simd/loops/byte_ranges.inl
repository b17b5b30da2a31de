// Anti-ringing's ranges for four bytes with straight alpha last, found before they are decoded.
//
// A pixel's keys are a cell of 16-bit numbers: its bytes, and then 255 less each. Hidden colours
// have 256 added. One minimum then finds both ends, and prefers visible pixels. Only the `low` tile
// of a pair is used.

inline void bytes_to_keys(const_tile in, const range_tiles& shared_keys, std::size_t samples,
                          std::size_t rows, const step_context& /*pixels*/) {
  const tile keys = shared_keys.low;
  for (std::size_t y = 0; y < rows; ++y) {
    for (std::size_t at = 0; at < samples; at += vector_bytes) {
      const ints words = load_plane(in.row(y) + at);
      const ints inverse = words ^ splat_bits(0xffffffff);
      const ints hidden =
          ((((words >> 24) & splat_bits(0xff)) - splat_bits(1)) >> 31) & splat_bits(0x010101);
      const ints a = interleave<std::uint8_t, 0>(words, hidden);
      const ints b = interleave<std::uint8_t, 0>(inverse, hidden);
      const ints c = interleave<std::uint8_t, 1>(words, hidden);
      const ints d = interleave<std::uint8_t, 1>(inverse, hidden);
      store_words(keys.row(y) + 4 * at,
                  {interleave<std::uint64_t, 0>(a, b), interleave<std::uint64_t, 1>(a, b),
                   interleave<std::uint64_t, 0>(c, d), interleave<std::uint64_t, 1>(c, d)});
    }
  }
}

inline void byte_range_down(const range_down_job& shared_job) {
  const range_down_job job = shared_job;
  for (std::size_t at = 0; at < 4 * job.samples; at += 4 * vector_bytes) {
    std::byte* out = job.out.low.data + at;
    four_vectors least = word_lines::load_four(job.widens ? out : job.low.data + at, 0);
    for (std::size_t y = job.widens ? 0 : 1; y < job.rows; ++y) {
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i) {
        least.v[i] = smaller_halves(least.v[i], load(job.low.row(y) + at + i * vector_bytes));
      }
    }
    store_words(out, least.v);
  }
}

inline void byte_range_across(const range_across_job& shared_job) {
  const range_across_job job = shared_job;
  for (std::size_t y = 0; y < job.rows; y += 4) {
    for (std::size_t o = 0; o < job.outputs; ++o) {
      const source_span span = job.spans[o];
      const tile in = job.in.low.from(16 * to_size(span.first - job.left), y);
      const tile out = job.out.low.from(16 * o, y);
      registers<ints, 4> least;
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i) {
        least[i] = load_cell((job.widens ? out : in).row(i));
      }
      for (std::size_t at = job.widens ? 0 : 16; at < 16 * to_size(span.end - span.first);
           at += 16) {
        PHASEBLIT_UNROLL
        for (std::size_t i = 0; i < 4; ++i) {
          least[i] = smaller_halves(least[i], load_cell(in.row(i) + at));
        }
      }
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i) {
        store_cell(out.row(i), least[i]);
      }
    }
  }
}

/// Leaves the codes of each end side by side, at the start of the rows of its tile.
inline void keys_to_bytes(const_tile keys, const range_tiles& shared_ends, std::size_t samples,
                          std::size_t rows) {
  const range_tiles ends = shared_ends;
  const ints code = splat_bits(0x00ff00ff);
  for (std::size_t y = 0; y < rows; ++y) {
    for (std::size_t at = 0; at < samples; at += vector_bytes) {
      const four_vectors four = word_lines::load_four(keys.row(y) + 4 * at, 0);
      const ints a = pack<std::uint8_t>(four.v[0] & code, four.v[1] & code);
      const ints b = pack<std::uint8_t>(four.v[2] & code, four.v[3] & code);
      const ints c = interleave<std::uint32_t, 0>(a, b);
      const ints d = interleave<std::uint32_t, 1>(a, b);
      store(ends.low.row(y) + at, collect_words(interleave<std::uint32_t, 0>(c, d)));
      store(ends.high.row(y) + at,
            collect_words(interleave<std::uint32_t, 1>(c, d)) ^ splat_bits(0xffffffff));
    }
  }
}

/// Colour is not weighed, and alpha is as `decode_straight` gives it.
template <bool IsSrgb>
PHASEBLIT_INLINE void load_bounds(const std::byte* in, std::byte* out,
                                  const step_vectors& context) {
  std::array<floats, 4> light;
  if constexpr (IsSrgb) {
    light = look_up<3>(srgb_table, in);
  }
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    const floats codes = to_floats(load_widened<std::uint8_t>(in + i * lanes));
    const floats weight = weight_of_byte<IsSrgb>(codes);
    store_floats(out + i * vector_bytes, IsSrgb ? select(context.is_alpha, weight, light[i])
                                                : select(context.is_alpha, splat(255) * weight,
                                                         normalised<std::uint8_t>(codes)));
  }
}

inline constexpr byte_range_loops byte_ranges{
    {bytes_to_keys, byte_range_down, byte_range_across, limit_row},
    keys_to_bytes,
    {step<load_bounds<false>, 1, 4>, step<load_bounds<true>, 1, 4>}};
