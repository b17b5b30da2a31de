// sRGB bytes to lines of short light, and sums of those lines. It ends with the row table of each
// layer that includes it. AVX-512 looks floats up by permutes instead, and too few processors stop
// at SSE4.1 for that layer to be worth the time to compile.

class light_decoder {
public:
  // A defaulted one would not be compiled for this instruction set.
  PHASEBLIT_INLINE light_decoder() : nibble_(in_register(splat_bits(0x0f0f0f0f))) {}

  /// Stores two vectors: from the low half of each cell, and from the high half.
  PHASEBLIT_INLINE void decode(ints codes, std::byte* out) const {
    const ints piece = (codes >> 4) & nibble_;
    const ints places = shuffle(places_, codes & nibble_);
    const registers<ints, 5> parts{shuffle(low_values_, piece) ^
                                       shuffle(flips_, smaller_bytes(codes, nibble_)),
                                   shuffle(high_values_, piece), shuffle(low_slopes_, piece),
                                   shuffle(high_slopes_, piece), shuffle(bends_, piece)};
    store(out, evaluate<0>(parts, places));
    store(out + vector_bytes, evaluate<1>(parts, places));
  }

private:
  template <std::size_t Half>
  PHASEBLIT_INLINE static ints evaluate(const registers<ints, 5>& parts, ints places) {
    const ints x = interleave<std::uint8_t, Half>(parts[4], places);
    const ints slope = multiply_add_halves(x & splat_bits(0x00ff00ff), x,
                                           interleave<std::uint8_t, Half>(parts[2], parts[3]));
    return multiply_add_halves(slope, x, interleave<std::uint8_t, Half>(parts[0], parts[1]));
  }

  ints nibble_;
  ints places_ = load_cell(short_light.places.data());
  ints low_values_ = load_cell(short_light.values[0].data());
  ints high_values_ = load_cell(short_light.values[1].data());
  ints low_slopes_ = load_cell(short_light.slopes[0].data());
  ints high_slopes_ = load_cell(short_light.slopes[1].data());
  ints bends_ = load_cell(short_light.bends.data());
  ints flips_ = load_cell(short_light.flips.data());
};

/// A column of a line is eight vectors, in the order of `byte_lines`.
inline void decode_samples(const light_line_job& shared_job) {
  const light_line_job job = shared_job;
  const light_decoder decoder;
  for (std::size_t i = 0; i < 2 * job.columns; ++i) {
    const std::byte* codes = job.codes.data + i * vector_bytes;
    prefetch<2>(codes, job.distance + to_position(i % 2) * job.codes.pitch);
    const ints upper = load(codes);
    const ints lower = load(codes + job.codes.pitch);
    std::byte* out = job.line + i / 2 * job.column_step + i % 2 * 4 * vector_bytes;
    decoder.decode(interleave<std::uint8_t, 0>(upper, lower), out);
    decoder.decode(interleave<std::uint8_t, 1>(upper, lower), out + 2 * vector_bytes);
  }
}

/// A column of a line is two vectors of each colour. Alpha is passed over.
inline void decode_planes(const light_line_job& shared_job) {
  static constexpr std::array<std::uint8_t, 16> from_triples{0, 3, 6, 9, 1, 4, 7, 10, 2, 5, 8, 11};
  const light_line_job job = shared_job;
  const light_decoder decoder;
  const bool is_triples = job.channels == 3;
  // The second vector of triples is loaded a word early, so as to end with its pixels.
  const ints first_pattern =
      load_cell(is_triples ? from_triples.data() : byte_transposition.data());
  const registers<ints, 2> patterns{first_pattern,
                                    first_pattern + splat_bits(is_triples ? 0x04040404 : 0)};
  const std::byte* codes = job.codes.data;
  std::byte* out = job.line;
  for (std::size_t left = job.columns; left != 0;
       --left, codes += 2 * lanes * job.channels, out += job.column_step) {
    prefetch<2>(codes, job.distance);
    prefetch<2>(codes, job.distance + job.codes.pitch);
    registers<ints, 4> loaded;
    if (is_triples) {
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i) {
        loaded[i] =
            load_triples(codes + to_position(i % 2) * job.codes.pitch + i / 2 * (3 * lanes - 4));
      }
    } else {
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i) {
        loaded[i] = load(codes + to_position(i % 2) * job.codes.pitch + i / 2 * vector_bytes);
      }
    }
    registers<ints, 2> reds_and_greens;
    registers<ints, 2> blues;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 2; ++i) {
      const ints upper = shuffle(loaded[2 * i], patterns[i]);
      const ints lower = shuffle(loaded[2 * i + 1], patterns[i]);
      reds_and_greens[i] = interleave<std::uint8_t, 0>(upper, lower);
      blues[i] = interleave<std::uint8_t, 1>(upper, lower);
    }
    decoder.decode(interleave<std::uint64_t, 0>(reds_and_greens[0], reds_and_greens[1]), out);
    decoder.decode(interleave<std::uint64_t, 1>(reds_and_greens[0], reds_and_greens[1]),
                   out + 2 * vector_bytes);
    decoder.decode(interleave<std::uint64_t, 0>(blues[0], blues[1]), out + 4 * vector_bytes);
  }
}

/// Adds the taps from `tap` up to `end`.
template <std::size_t Vectors>
PHASEBLIT_INLINE void sum_column(const light_sum_job& job, std::size_t column, std::size_t tap,
                                 std::size_t end, ints start, registers<ints, Vectors>& sums) {
  PHASEBLIT_UNROLL
  for (ints& sum : sums) {
    sum = start;
  }
  do {
    add_line<pair_sum>(sums, job.ring + column * job.column_step + job.places[tap],
                       splat_bits(job.weights[tap]));
  } while (++tap < end);
}

/// Stores all the first cells of four vectors, and then all the second ones.
PHASEBLIT_INLINE void store_by_cells(std::byte* out, four_vectors four) {
  if constexpr (lanes == 8) {
    four = {{zip_cells<0>(four.v[0], four.v[1]), zip_cells<0>(four.v[2], four.v[3]),
             zip_cells<1>(four.v[0], four.v[1]), zip_cells<1>(four.v[2], four.v[3])}};
  }
  store_words(out, four.v);
}

/// From columns of samples; or of planes, which become pixels of four channels.
template <std::size_t Vectors>
void sum_to_floats(const light_sum_job& shared_job) {
  const light_sum_job job = shared_job;
  const floats scale = splat(job.scale);
  const ints alpha = as_ints(splat(job.alpha));
  for (std::size_t column = 0; column < job.columns; ++column) {
    registers<ints, Vectors> sums;
    registers<ints, Vectors> light;
    sum_column(job, column, 0, job.part_ends[0], splat_bits(0), sums);
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Vectors; ++i) {
      light[i] = as_ints(multiply_add(to_floats(sums[i]), scale, splat(0.5F)));
    }
    for (std::size_t part = 1; part < job.parts; ++part) {
      sum_column(job, column, job.part_ends[part - 1], job.part_ends[part], splat_bits(0), sums);
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < Vectors; ++i) {
        light[i] = as_ints(multiply_add(to_floats(sums[i]), scale, as_floats(light[i])));
      }
    }
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 2; ++i) {
      std::byte* out = job.out.data + (8 * column + 4 * i) * vector_bytes;
      if constexpr (Vectors == 8) {
        store_by_cells(out, {{light[4 * i], light[4 * i + 1], light[4 * i + 2], light[4 * i + 3]}});
      } else {
        store_by_cells(out, transpose_in_cells(light[i], light[2 + i], light[4 + i], alpha));
      }
    }
  }
}

/// To a row of 16 bits for each colour, which are the top halves of the sums. There is one part.
inline void sum_to_planes(const light_sum_job& shared_job) {
  const light_sum_job job = shared_job;
  const std::size_t taps = job.part_ends[0];
  for (std::size_t column = 0; column < job.columns; ++column) {
    registers<ints, 6> sums;
    sum_column(job, column, 0, taps, splat_bits(0x8000), sums);
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < 3; ++c) {
      store(job.out.row(c) + column * vector_bytes,
            join<std::int16_t>(sums[2 * c] >> 16, sums[2 * c + 1] >> 16));
    }
  }
}

/// In a plane, each word is two neighbours, so the next two taps are a plain load.
inline void halve_light(const halve_light_job& shared_job) {
  constexpr std::array<std::uint8_t, 16> to_triples{0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11};
  const halve_light_job job = shared_job;
  const floats scale = splat(job.scale);
  const ints alpha = truncate(splat(255 * job.alpha));
  const ints pattern = load_cell(job.channels == 3 ? to_triples.data() : byte_transposition.data());
  for (std::size_t x = 0; x < job.pixels; x += 2 * lanes) {
    registers<ints, 6> sums;
    PHASEBLIT_UNROLL
    for (ints& sum : sums) {
      sum = splat_bits(0);
    }
    std::size_t tap = 0;
    do {
      const ints weights = splat_bits(job.weights[tap]);
      const std::byte* words = job.planes.data + 4 * (x + tap);
      PHASEBLIT_OPAQUE_POINTER(words);
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 6; ++i) {
        sums[i] = dot_pairs(
            sums[i], load(words + to_position(i / 2) * job.planes.pitch + i % 2 * vector_bytes),
            weights);
      }
    } while (++tap < job.taps);
    std::byte* out = job.out + x * job.channels;
    prefetch<2>(out, job.distance);
    PHASEBLIT_UNROLL
    for (ints& sum : sums) {
      sum = truncate(to_srgb8(smaller(splat(1), multiply_add(to_floats(sum), scale, splat(0.5F)))));
    }
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 2; ++i) {
      const ints bytes = shuffle(pack<std::uint8_t>(pack<std::int16_t>(sums[i], sums[2 + i]),
                                                    pack<std::int16_t>(sums[4 + i], alpha)),
                                 pattern);
      if (job.channels == 3) {
        store_triples(out + i * 3 * lanes, bytes);
      } else {
        store(out + i * vector_bytes, bytes);
      }
    }
  }
}

#include "dots.inl"
#include "halve_cells.inl"

inline constexpr row_loops row_table = [] {
  row_loops made = common_row_table;
  made.light = {decode_samples,   decode_planes, sum_to_floats<8>,
                sum_to_floats<6>, sum_to_planes, halve_light};
  made.dots = dot_pixels;
  made.halve_cells = {halve_cells_loops<fused_sum>, halve_cells_loops<plain_sum>};
  return made;
}();
