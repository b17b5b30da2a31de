// Halving in one pass: bytes with small whole weights, which need no rounding between the axes, and
// floats with the box.

/// By channel count, less one: shuffles that put each sample beside that of the next pixel.
inline constexpr std::array<std::array<std::uint8_t, 16>, 4> byte_pairings{
    {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
     {0, 2, 1, 3, 4, 6, 5, 7, 8, 10, 9, 11, 12, 14, 13, 15},
     {0, 3, 1, 4, 2, 5, 6, 9, 7, 10, 8, 11},
     {0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15}}};

template <std::size_t Taps, bool IsTriples>
PHASEBLIT_INLINE void halve_row(const halving_job& job, const std::byte* in, std::byte* out,
                                const ints* weights) {
  constexpr std::size_t step = IsTriples ? 3 * lanes : vector_bytes;
  constexpr std::array<std::uint8_t, 16> without_gaps{0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13};
  const ints pairing = load_cell(byte_pairings[job.channels - 1].data());

  for (std::size_t at = 0; at < job.samples; at += step, in += 2 * step) {
    // No sum reaches 2^15, so each word can be added and shifted as one.
    registers<ints, 2> sums{splat_bits(0), splat_bits(0)};
    PHASEBLIT_UNROLL
    for (std::size_t row = 0; row < Taps; ++row) {
      if (row + 2 >= Taps) {
        prefetch_lines<2 * step, 1>(in, to_position(row + job.row_step) * job.in.pitch);
      }
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < Taps; ++i) {
        const std::byte* from =
            in + to_position(row) * job.in.pitch + i / 2 * 2 * job.channels + i % 2 * step;
        sums[i % 2] =
            sums[i % 2] + dot_bytes(shuffle(IsTriples ? load_triples(from) : load(from), pairing),
                                    weights[(row * Taps + i) / 2]);
      }
    }
    if (IsTriples || job.form == sample_form::u8) {
      const ints bytes = join<std::uint8_t>(shift_rounding(sums[0], job.shift),
                                            shift_rounding(sums[1], job.shift));
      if constexpr (IsTriples) {
        store_triples(out + at, shuffle(bytes, load_cell(without_gaps.data())));
      } else {
        store(out + at, bytes);
      }
    } else {
      // Adding to the top bit and flipping it centres each half without a borrow between them.
      const ints centre = splat_bits(0x10001U * (0x8000 - (128 << kept_fraction_bits)));
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 2; ++i) {
        store(out + 2 * at + i * vector_bytes,
              ((sums[i] << (kept_fraction_bits - job.shift)) + centre) ^ splat_bits(0x80008000));
      }
    }
  }
}

template <std::size_t Taps>
void halve_bytes(const halving_job& shared_job) {
  const halving_job job = shared_job;
  registers<ints, Taps * Taps / 2> weights;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < Taps * Taps / 2; ++i) {
    weights[i] = splat_bits((job.weights[2 * i] + 256U * job.weights[2 * i + 1]) * 0x10001U);
  }
  for (std::size_t y = 0; y < job.rows; ++y) {
    if (job.channels == 3) {
      halve_row<Taps, true>(job, job.in.row(y * job.row_step), job.out.row(y), weights);
    } else {
      halve_row<Taps, false>(job, job.in.row(y * job.row_step), job.out.row(y), weights);
    }
  }
}

/// The mean of each two by two 16-bit codes, of one, two or four channels.
inline void halve_codes(const halving_job& shared_job) {
  const halving_job job = shared_job;
  const ints pairing = load_cell(pixel_pairings[job.channels - 1].data());
  // Codes are centred on zero, since the multiply is signed.
  const ints centre = splat_bits(0x80008000);
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* in = job.in.row(2 * y);
    for (std::size_t at = 0; at < 2 * job.samples; at += vector_bytes, in += 2 * vector_bytes) {
      registers<ints, 2> sums{splat_bits(2), splat_bits(2)};
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i) {
        const ints codes = load(in + to_position(i / 2) * job.in.pitch + i % 2 * vector_bytes);
        sums[i % 2] = dot_pairs(sums[i % 2], shuffle(codes, pairing) ^ centre, splat_bits(0x10001));
      }
      store(job.out.row(y) + at, join<std::int16_t>(sums[0] >> 2, sums[1] >> 2) ^ centre);
    }
  }
}

/// The mean of each square of bytes, of one, two or four channels. A cell holds the row of four
/// outputs, and a shuffle gives each of them a word.
template <std::size_t Side>
void average_bytes(const halving_job& shared_job) {
  const halving_job job = shared_job;
  const ints pattern = load_cell(job.weights.data());
  const ints share = splat_bits(0x10001U * ((0x10000 + Side * Side / 2) / (Side * Side)));
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* in = job.in.row(Side * y);
    for (std::size_t at = 0; at < job.samples; at += vector_bytes, in += Side * vector_bytes) {
      registers<ints, 4> sums{splat_bits(0), splat_bits(0), splat_bits(0), splat_bits(0)};
      PHASEBLIT_UNROLL
      for (std::size_t row = 0; row < Side; ++row) {
        const std::byte* line = in + to_position(row) * job.in.pitch;
        prefetch_lines<Side * vector_bytes, 1>(line, to_position(Side) * job.in.pitch);
        PHASEBLIT_UNROLL
        for (std::size_t i = 0; i < 4; ++i) {
          const ints bytes =
              Side == 3 ? load_triples(line + i * 3 * lanes) : load(line + i * vector_bytes);
          sums[i] = sums[i] + dot_bytes(shuffle(bytes, pattern), splat_bits(0x01010101));
        }
      }
      PHASEBLIT_UNROLL
      for (ints& sum : sums) {
        sum = dot_pairs(splat_bits(0x8000), sum, share) >> 16;
      }
      store(job.out.row(y) + at,
            collect_words(pack<std::uint8_t>(pack<std::int16_t>(sums[0], sums[1]),
                                             pack<std::int16_t>(sums[2], sums[3]))));
    }
  }
}

/// The even and odd pixels of two vectors of floats. With one or two channels they are in the order
/// of `pack`, and with three each has a cell.
struct pixel_pairs {
  ints evens;
  ints odds;
};

template <std::size_t Channels>
PHASEBLIT_INLINE pixel_pairs load_pixel_pairs(const std::byte* from) {
  constexpr std::array<std::uint8_t, 16> evens_first{0, 1, 2, 3, 8,  9,  10, 11,
                                                     4, 5, 6, 7, 12, 13, 14, 15};
  registers<ints, 2> v;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 2; ++i) {
    const ints loaded =
        Channels == 3 ? load_triples(from + i * 3 * lanes) : load(from + i * vector_bytes);
    v[i] = Channels == 1 ? shuffle(loaded, load_cell(evens_first.data())) : loaded;
  }
  if constexpr (Channels > 2) {
    return {alternate_cells<0>(v[0], v[1]), alternate_cells<1>(v[0], v[1])};
  } else {
    return {interleave<std::uint64_t, 0>(v[0], v[1]), interleave<std::uint64_t, 1>(v[0], v[1])};
  }
}

/// Stores either half of a `pixel_pairs` as packed pixels.
template <std::size_t Channels>
PHASEBLIT_INLINE void store_pixels(std::byte* out, ints pixels) {
  if constexpr (Channels == 3) {
    store_triples(out, pixels);
  } else {
    store(out, Channels == 4 ? pixels : unzip_cells(pixels));
  }
}

/// A quarter of each even pixel, plus a quarter of the next.
template <std::size_t Channels>
PHASEBLIT_INLINE floats add_neighbours(const std::byte* from) {
  const pixel_pairs pixels = load_pixel_pairs<Channels>(from);
  return as_floats(pixels.evens) * splat(0.25F) + as_floats(pixels.odds) * splat(0.25F);
}

template <std::size_t Channels>
PHASEBLIT_INLINE void halve_float_row(const std::byte* in, position pitch, std::byte* out,
                                      std::size_t samples) {
  constexpr std::size_t step = Channels == 3 ? 3 * lanes : vector_bytes;
  for (const std::byte* end = out + 4 * samples; out != end; out += step, in += 2 * step) {
    store_pixels<Channels>(
        out, as_ints(add_neighbours<Channels>(in) + add_neighbours<Channels>(in + pitch)));
  }
}

/// It adds across and then down, so it rounds as the two passes would.
inline void halve_floats(const halving_job& job) {
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* in = job.in.row(2 * y);
    switch (job.channels) {
    case 1: halve_float_row<1>(in, job.in.pitch, job.out.row(y), job.samples); break;
    case 2: halve_float_row<2>(in, job.in.pitch, job.out.row(y), job.samples); break;
    case 3: halve_float_row<3>(in, job.in.pitch, job.out.row(y), job.samples); break;
    default: halve_float_row<4>(in, job.in.pitch, job.out.row(y), job.samples); break;
    }
  }
}
