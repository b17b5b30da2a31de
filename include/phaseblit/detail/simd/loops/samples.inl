// Stored samples to and from the forms that the filters work in.

/// A step_context, loaded.
struct step_vectors {
  mask is_alpha;
  ints spread;
  floats low;
  floats high;
  bool has_alpha;
  bool alpha_first;
  const power_curve* curve;
  const byte_table* lights;
};

PHASEBLIT_INLINE step_vectors load_context(const step_context& context) {
  return {splat(0) < as_floats(load_cell(context.is_alpha.data())),
          load_cell(context.spread.data()),
          splat(context.clamp.low),
          splat(context.clamp.high),
          context.is_alpha[0] + context.is_alpha[3] > 0,
          context.is_alpha[0] > 0,
          &context.curve,
          context.lights};
}

template <std::integral Sample>
PHASEBLIT_INLINE floats load_normalised(const std::byte* from) {
  constexpr int spare = 32 - 8 * sizeof(Sample);
  const ints code = load_widened<std::make_unsigned_t<Sample>>(from);
  return normalised<Sample>(to_floats(std::is_signed_v<Sample> ? (code << spare) >> spare : code));
}

template <std::integral Sample>
PHASEBLIT_INLINE void load_integers(const std::byte* in, std::byte* out,
                                    const step_vectors& /*context*/) {
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    store_floats(out + i * vector_bytes, load_normalised<Sample>(in + i * lanes * sizeof(Sample)));
  }
}

/// Stores codes that each have one half already added. Those below zero, and NaN, become 0.
template <std::unsigned_integral Sample>
PHASEBLIT_INLINE void store_codes(std::byte* out, const registers<floats, 4>& codes) {
  if constexpr (sizeof(Sample) == 1) {
    store(out, collect_words(
                   pack<std::uint8_t>(pack<std::int16_t>(truncate(codes[0]), truncate(codes[1])),
                                      pack<std::int16_t>(truncate(codes[2]), truncate(codes[3])))));
  } else {
    store(out, join<std::uint16_t>(truncate(codes[0]), truncate(codes[1])));
    store(out + vector_bytes, join<std::uint16_t>(truncate(codes[2]), truncate(codes[3])));
  }
}

/// The code plus one half. It leaves the low end to `store_codes`.
template <std::unsigned_integral Sample>
PHASEBLIT_INLINE floats to_unsigned_code(floats value) {
  return smaller(splat(1), value) * splat(full_scale<Sample>) + splat(0.5F);
}

template <std::unsigned_integral Sample>
PHASEBLIT_INLINE void store_integers(const std::byte* in, std::byte* out,
                                     const step_vectors& /*context*/) {
  registers<floats, 4> codes;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    codes[i] = to_unsigned_code<Sample>(load_floats(in + i * vector_bytes));
  }
  store_codes<Sample>(out, codes);
}

PHASEBLIT_INLINE void load_f16(const std::byte* in, std::byte* out,
                               const step_vectors& /*context*/) {
  store_floats(out, load_halves(in));
}

PHASEBLIT_INLINE void store_f16(const std::byte* in, std::byte* out,
                                const step_vectors& /*context*/) {
  store_halves(out, limit(load_floats(in), splat(-65504), splat(65504)));
}

PHASEBLIT_INLINE void copy_floats(const std::byte* in, std::byte* out,
                                  const step_vectors& /*context*/) {
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    store(out + i * vector_bytes, load(in + i * vector_bytes));
  }
}

template <bool IsSrgb>
PHASEBLIT_INLINE void load_curved8(const std::byte* in, std::byte* out,
                                   const step_vectors& context) {
  std::array<floats, 4> light = look_up(IsSrgb ? srgb_table : *context.lights, in);
  if (context.has_alpha) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      light[i] = select(context.is_alpha, load_normalised<std::uint8_t>(in + i * lanes), light[i]);
    }
  }
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    store_floats(out + i * vector_bytes, light[i]);
  }
}

PHASEBLIT_INLINE void store_srgb8(const std::byte* in, std::byte* out,
                                  const step_vectors& context) {
  registers<floats, 4> codes;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
    const floats light = smaller(splat(1), load_floats(in + i * vector_bytes));
    codes[i] = select(context.is_alpha, light * splat(255) + splat(0.5F), to_srgb8(light));
  }
  store_codes<std::uint8_t>(out, codes);
}

/// Four bytes of each cell, from `First` and `Step` apart.
template <std::uint32_t First, std::uint32_t Step>
PHASEBLIT_INLINE floats widen_bytes_at(ints bytes) {
  constexpr std::uint32_t first = 0x80808000 + First;
  static constexpr std::array<std::uint32_t, 4> pattern{first, first + Step, first + 2 * Step,
                                                        first + 3 * Step};
  return to_floats(shuffle(bytes, load_cell(pattern.data())));
}

/// Each pixel is made opaque, and then all of it is weighed. Alpha, which is byte `Alpha` of each,
/// is converted once for the four vectors.
template <bool IsSrgb, int Alpha>
PHASEBLIT_INLINE four_vectors decode_straight(const std::byte* in) {
  const ints words = load_plane(in);
  const floats weights = weight_of_byte<IsSrgb>(widen_bytes_at<Alpha, 4>(words));
  std::array<floats, 4> light;
  if constexpr (IsSrgb) {
    light = look_up<Alpha>(srgb_table, in);
  } else {
    const ints opaque_words = words | splat_bits(0xffU << (8 * Alpha));
    light = {widen_bytes_at<0, 1>(opaque_words), widen_bytes_at<4, 1>(opaque_words),
             widen_bytes_at<8, 1>(opaque_words), widen_bytes_at<12, 1>(opaque_words)};
  }
  return {as_ints(light[0] * spread<0>(weights)), as_ints(light[1] * spread<1>(weights)),
          as_ints(light[2] * spread<2>(weights)), as_ints(light[3] * spread<3>(weights))};
}

template <bool IsSrgb>
PHASEBLIT_INLINE void load_straight(const std::byte* in, std::byte* out,
                                    const step_vectors& context) {
  store_words(
      out,
      (context.alpha_first ? decode_straight<IsSrgb, 0>(in) : decode_straight<IsSrgb, 3>(in)).v);
}

/// The commonest case of `store_fields`, to the same bytes, with no trips through memory. Pixels
/// keep the order that they have in the planes.
template <bool IsSrgb, bool Divides = true>
PHASEBLIT_INLINE ints encode_straight(const four_vectors& planes) {
  const floats inverse = splat(1) / as_divisor(as_floats(planes.v[3]));
  registers<ints, 4> codes;
  PHASEBLIT_UNROLL
  for (std::size_t c = 0; c < 3; ++c) {
    const floats colour = Divides ? as_floats(planes.v[c]) * inverse : as_floats(planes.v[c]);
    codes[c] = truncate(IsSrgb ? to_srgb8(smaller(splat(1), colour))
                               : to_unsigned_code<std::uint8_t>(colour));
  }
  codes[3] = truncate(to_unsigned_code<std::uint8_t>(as_floats(planes.v[3])));
  const ints bytes = pack<std::uint8_t>(pack<std::int16_t>(codes[0], codes[1]),
                                        pack<std::int16_t>(codes[2], codes[3]));
  return shuffle(bytes, load_cell(byte_transposition.data()));
}

template <bool IsSrgb, bool Divides = true>
PHASEBLIT_INLINE void store_straight(const std::byte* in, std::byte* out,
                                     const step_vectors& /*context*/) {
  store(out, collect_words(encode_straight<IsSrgb, Divides>(load_planes(in, 4))));
}

PHASEBLIT_INLINE floats alpha_of_each(floats pixels, const step_vectors& context) {
  return as_floats(shuffle(as_ints(pixels), context.spread));
}

template <sample_map Map>
PHASEBLIT_INLINE void map_floats(const std::byte* in, std::byte* out, const step_vectors& context) {
  const floats alpha = alpha_of_each(load_floats(in), context);
  store_floats(out, Map(load_floats(in),
                        {context.is_alpha, alpha, context.low, context.high, context.curve}));
}

PHASEBLIT_INLINE void load_fixed(const std::byte* in, std::byte* out,
                                 const step_vectors& /*context*/) {
  store_floats(out, from_fixed(load_widened<std::uint16_t>(in)));
}

PHASEBLIT_INLINE void widen_bytes(const std::byte* in, std::byte* out,
                                  const step_vectors& /*context*/) {
  store(out, load_widened<std::uint8_t, std::int16_t>(in));
  store(out + vector_bytes, load_widened<std::uint8_t, std::int16_t>(in + 2 * lanes));
}

/// A codec_step from a function that converts `Vectors` vectors' worth of samples, from `In` bytes
/// each to `Out`.
template <void (*Convert)(const std::byte*, std::byte*, const step_vectors&), std::size_t In,
          std::size_t Out, std::size_t Vectors = 4>
void step(const step_job& shared_job) {
  const step_job job = shared_job;
  const step_vectors context = load_context(*job.context);
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* in = job.in.row(y);
    std::byte* out = job.out.row(y);
    for (std::size_t at = 0; at < job.samples; at += Vectors * lanes) {
      if constexpr (In == 1 && Out == 4) {
        prefetch(in + at, job.distance);
      } else if constexpr (In == 4 && Out <= 2) {
        prefetch<2>(out + at * Out, job.distance);
      }
      Convert(in + at * In, out + at * Out, context);
    }
  }
}

inline void to_keys(const_tile in, const range_tiles& shared_keys, std::size_t samples,
                    std::size_t rows, const step_context& pixel_facts) {
  const range_tiles keys = shared_keys;
  const step_vectors context = load_context(pixel_facts);
  for (std::size_t y = 0; y < rows; ++y) {
    for (std::size_t at = 0; at < 4 * samples; at += vector_bytes) {
      const floats pixels = load_floats(in.row(y) + at);
      const floats alpha = alpha_of_each(pixels, context);
      const floats colour = pixels / select(context.is_alpha, splat(1), alpha);
      floats low = smaller(splat(greatest_visible_key), colour);
      floats high = larger(splat(-greatest_visible_key), colour);
      if (any_lane(magnitude(alpha) < splat(least_alpha))) [[unlikely]] {
        low = to_low_keys(pixels, {context.is_alpha, alpha, low, high});
        high = to_high_keys(pixels, {context.is_alpha, alpha, low, high});
      }
      store_floats(keys.low.row(y) + at, low);
      store_floats(keys.high.row(y) + at, high);
    }
  }
}

inline void limit_row(std::byte* row, const range_tiles& shared_ranges, std::size_t samples,
                      range_use use, const step_context& pixel_facts) {
  const range_tiles ranges = shared_ranges;
  const step_vectors context = load_context(pixel_facts);
  for (std::size_t at = 0; at < 4 * samples; at += vector_bytes) {
    const floats pixels = load_floats(row + at);
    const floats low = load_floats(ranges.low.data + at);
    const floats high = load_floats(ranges.high.data + at);
    floats limited = limit(pixels, low, high);
    if (use != range_use::samples) {
      const sample_context each{context.is_alpha, alpha_of_each(pixels, context), low, high};
      limited = use == range_use::fringes
                    ? limit_fringe(pixels, each)
                    : limit_weighed(pixels, each, alpha_of_each(limited, context));
    }
    store_floats(row + at, limited);
  }
}

inline void mix_colours(const step_job& shared_job) {
  const step_job job = shared_job;
  const mask is_alpha = load_context(*job.context).is_alpha;
  const float* columns = job.context->affine[0].data();
  for (std::size_t y = 0; y < job.rows; ++y) {
    for (std::size_t at = 0; at < 4 * job.samples; at += vector_bytes) {
      const floats pixels = load_floats(job.in.row(y) + at);
      floats mixed = as_floats(load_cell(columns + 16));
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < 4; ++c) {
        mixed = mixed + spread(pixels, c) * as_floats(load_cell(columns + 4 * c));
      }
      store_floats(job.out.row(y) + at, select(is_alpha, pixels, mixed));
    }
  }
}

inline void shuffle_bytes(const std::byte* in, std::byte* out, std::size_t steps,
                          const byte_shuffle& moves) {
  const ints pattern = load_cell(moves.pattern.data());
  const ints constants = load_cell(moves.constants.data());
  const std::size_t in_step = moves.in_step;
  const std::size_t out_step = moves.out_step;
  for (; steps > 0; --steps, in += in_step, out += out_step) {
    store_cell(out, shuffle(load_cell(in), pattern) | constants);
  }
}

template <std::integral Sample>
inline constexpr codec_step load_step = step<load_integers<Sample>, sizeof(Sample), 4>;
template <std::unsigned_integral Sample>
inline constexpr codec_step store_step = step<store_integers<Sample>, 4, sizeof(Sample)>;
template <sample_map Map>
inline constexpr codec_step map_step = step<map_floats<Map>, 4, 4, 1>;
inline constexpr codec_step load_f16_step = step<load_f16, 2, 4, 1>;
inline constexpr codec_step store_f16_step = step<store_f16, 4, 2, 1>;
inline constexpr codec_step load_fixed_step = step<load_fixed, 2, 4, 1>;
inline constexpr codec_step copy_step = step<copy_floats, 4, 4>;
inline constexpr codec_step widen_step = step<widen_bytes, 1, 2>;
inline constexpr codec_step load_srgb8_step = step<load_curved8<true>, 1, 4>;
inline constexpr codec_step load_curved8_step = step<load_curved8<false>, 1, 4>;
inline constexpr codec_step store_srgb8_step = step<store_srgb8, 4, 1>;
template <bool IsSrgb>
inline constexpr codec_step load_straight_step = step<load_straight<IsSrgb>, 1, 4>;
template <bool IsSrgb, bool Divides = true>
inline constexpr codec_step store_straight_step = step<store_straight<IsSrgb, Divides>, 4, 1>;
