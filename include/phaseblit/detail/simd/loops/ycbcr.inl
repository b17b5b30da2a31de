// YCbCr to RGB and back, with a pixel in each lane.

class affine_vectors {
public:
  PHASEBLIT_INLINE explicit affine_vectors(const affine_rows& rows) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 12; ++i) {
      terms_[i] = splat(rows[i / 4][i % 4]);
    }
  }

  [[nodiscard]] PHASEBLIT_INLINE floats row(std::size_t i, const registers<floats, 3>& in) const {
    const floats* own = terms_ + 4 * i;
    return multiply_add(in[2], own[2],
                        multiply_add(in[1], own[1], multiply_add(in[0], own[0], own[3])));
  }

private:
  registers<floats, 12> terms_;
};

template <sample_form Form>
PHASEBLIT_INLINE floats load_luma(const std::byte* row, std::size_t x) {
  if constexpr (Form == sample_form::f32) {
    return load_floats(row + 4 * x);
  } else if constexpr (Form == sample_form::u8) {
    return to_floats(load_widened<std::uint8_t>(row + x));
  } else {
    const ints codes = load_widened<std::uint16_t>(row + 2 * x);
    return to_floats(Form == sample_form::i16 ? codes ^ splat_bits(0x8000) : codes);
  }
}

/// Half `Half` of each word, as an unsigned number.
template <std::uint32_t Half>
PHASEBLIT_INLINE floats widen_halves(ints words) {
  constexpr std::uint32_t first = 0x80800100 + Half * 0x0202;
  static constexpr std::array<std::uint32_t, 4> pattern{first, first + 0x0404, first + 0x0808,
                                                        first + 0x0c0c};
  return to_floats(shuffle(words, load_cell(pattern.data())));
}

/// The first (Odd = 0) or second word of each pair.
template <std::size_t Odd>
PHASEBLIT_INLINE ints load_from_pairs(const std::byte* pairs) {
  return every_second(load(pairs), load(pairs + vector_bytes), every_second_pattern(Odd));
}

template <sample_form Luma, sample_form Chroma>
void rows_to_rgb(const to_rgb_job& shared_job) {
  constexpr std::array<std::uint8_t, 16> to_triples{0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11};
  const to_rgb_job job = shared_job;
  const affine_vectors matrix{*job.matrix};
  const ints pattern = load_cell(job.channels == 3 ? to_triples.data() : byte_transposition.data());
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* luma = job.luma.row(y);
    const std::byte* chroma = job.chroma.row(y);
    std::byte* out = job.out.row(y);
    for (std::size_t x = 0; x < job.pixels; x += lanes) {
      registers<floats, 3> in{load_luma<Luma>(luma, x)};
      if constexpr (Chroma == sample_form::i16) {
        const ints words = load(chroma + 4 * x) ^ splat_bits(0x80008000);
        in[1] = widen_halves<0>(words);
        in[2] = widen_halves<1>(words);
      } else {
        in[1] = as_floats(load_from_pairs<0>(chroma + 8 * x));
        in[2] = as_floats(load_from_pairs<1>(chroma + 8 * x));
      }
      if (job.channels == 0) {
        PHASEBLIT_UNROLL
        for (std::size_t c = 0; c < 3; ++c) {
          store_floats(out + to_position(c) * job.plane + 4 * x, matrix.row(c, in));
        }
        continue;
      }
      const ints bytes =
          shuffle(pack<std::uint8_t>(
                      pack<std::int16_t>(truncate(matrix.row(0, in)), truncate(matrix.row(1, in))),
                      pack<std::int16_t>(truncate(matrix.row(2, in)), splat_bits(255))),
                  pattern);
      prefetch<2>(out + x * job.channels, job.distance);
      if (job.channels == 4) {
        store(out + 4 * x, bytes);
      } else {
        store_triples(out + 3 * x, bytes);
      }
    }
  }
}

template <sample_form Chroma>
void to_rgb_with(const to_rgb_job& job) {
  switch (job.luma_form) {
  case sample_form::u8: return rows_to_rgb<sample_form::u8, Chroma>(job);
  case sample_form::u16: return rows_to_rgb<sample_form::u16, Chroma>(job);
  case sample_form::i16: return rows_to_rgb<sample_form::i16, Chroma>(job);
  default: return rows_to_rgb<sample_form::f32, Chroma>(job);
  }
}

inline void to_rgb(const to_rgb_job& job) {
  (job.chroma_form == sample_form::i16 ? to_rgb_with<sample_form::i16>
                                       : to_rgb_with<sample_form::f32>)(job);
}

template <sample_form Form>
PHASEBLIT_INLINE void load_rgb(const std::byte* pixels, registers<floats, 3>& rgb) {
  if constexpr (Form == sample_form::u8) {
    const ints words = load(pixels);
    rgb[0] = to_floats(words & splat_bits(0xff));
    rgb[1] = widen_bytes_at<1, 4>(words);
    rgb[2] = widen_bytes_at<2, 4>(words);
  } else if constexpr (Form == sample_form::u16) {
    const ints reds_and_greens = load_from_pairs<0>(pixels);
    rgb[0] = to_floats(reds_and_greens & splat_bits(0xffff));
    rgb[1] = widen_halves<1>(reds_and_greens);
    rgb[2] = to_floats(load_from_pairs<1>(pixels) & splat_bits(0xffff));
  } else {
    const four_vectors planes = load_planes(pixels, 4);
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < 3; ++c) {
      rgb[c] = saturate(as_floats(collect_words(planes.v[c])), 0, 1);
    }
  }
}

template <sample_form Form>
void rows_to_ycbcr(const to_ycbcr_job& shared_job) {
  const to_ycbcr_job job = shared_job;
  const affine_vectors matrix{*job.matrix};
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* pixels = job.rgb.row(y);
    std::byte* luma = job.luma.row(y);
    std::byte* chroma = job.chroma.row(y);
    for (std::size_t x = 0; x < job.pixels; x += lanes) {
      registers<floats, 3> rgb;
      load_rgb<Form>(pixels + 4 * size_of(Form) * x, rgb);
      store_floats(luma + 4 * x, matrix.row(0, rgb));
      const floats cb = matrix.row(1, rgb);
      const floats cr = matrix.row(2, rgb);
      if constexpr (Form == sample_form::f32) {
        const ints low = interleave<std::uint32_t, 0>(as_ints(cb), as_ints(cr));
        const ints high = interleave<std::uint32_t, 1>(as_ints(cb), as_ints(cr));
        store(chroma + 8 * x, zip_cells<0>(low, high));
        store(chroma + 8 * x + vector_bytes, zip_cells<1>(low, high));
      } else {
        store(chroma + 4 * x, truncate(cb) | truncate(cr) << 16);
      }
    }
  }
}

inline void to_ycbcr(const to_ycbcr_job& job) {
  switch (job.form) {
  case sample_form::u8: return rows_to_ycbcr<sample_form::u8>(job);
  case sample_form::u16: return rows_to_ycbcr<sample_form::u16>(job);
  default: return rows_to_ycbcr<sample_form::f32>(job);
  }
}

inline void to_codes(const to_codes_job& shared_job) {
  const to_codes_job job = shared_job;
  for (std::size_t at = 0; at < job.samples; at += 4 * lanes) {
    registers<ints, 4> codes;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      floats code = multiply_add(load_floats(job.in + 4 * at + i * vector_bytes), splat(job.gain),
                                 splat(job.offset));
      if (job.noise != nullptr) [[unlikely]] {
        code = code + load_floats(job.noise + at % noise_period + i * lanes);
      }
      codes[i] = truncate(saturate(code, 0, job.largest));
    }
    if (job.largest < 256) {
      store(job.out + at,
            collect_words(pack<std::uint8_t>(pack<std::int16_t>(codes[0], codes[1]),
                                             pack<std::int16_t>(codes[2], codes[3]))));
    } else {
      store(job.out + 2 * at, join<std::uint16_t>(codes[0] << job.shift, codes[1] << job.shift));
      store(job.out + 2 * at + vector_bytes,
            join<std::uint16_t>(codes[2] << job.shift, codes[3] << job.shift));
    }
  }
}

inline constexpr video_loops video_table{to_rgb, to_ycbcr, to_codes};
