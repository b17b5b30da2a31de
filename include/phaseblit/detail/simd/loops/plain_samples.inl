// Stored samples to and from working ones in plain C++, four at a time.

using run_of_four = std::array<floats, 4>;

/// Calls `Map` on each sample with its pixel's alpha.
template <sample_map Map>
run_of_four map_run(run_of_four run, const step_context& context) {
  run_of_four mapped;
  for (std::size_t i = 0; i < 4; ++i) {
    mapped[i] = Map(run[i], {context.is_alpha[i] > 0,
                             run[context.spread[4 * i] / 4U],
                             {context.clamp.low},
                             {context.clamp.high},
                             &context.curve});
  }
  return mapped;
}

template <std::semiregular In, std::semiregular Out,
          std::array<Out, 4> (*Convert)(std::array<In, 4>, const step_context&)>
void step(const step_job& job) {
  for (std::size_t y = 0; y < job.rows; ++y) {
    for (std::size_t run = 0; run < job.samples / 4; ++run) {
      write(job.out.row(y), run,
            Convert(read<std::array<In, 4>>(job.in.row(y), run), *job.context));
    }
  }
}

template <std::semiregular In, std::semiregular Out, Out (*Convert)(In)>
void each_sample(const step_job& job) {
  for (std::size_t y = 0; y < job.rows; ++y) {
    for (std::size_t at = 0; at < job.samples; ++at) {
      write(job.out.row(y), at, Convert(read<In>(job.in.row(y), at)));
    }
  }
}

template <std::integral Sample>
floats from_integer(Sample code) {
  return normalised<Sample>({static_cast<float>(code)});
}

template <std::unsigned_integral Sample>
Sample to_integer(floats value) {
  return static_cast<Sample>(
      truncate(saturate(value, 0, 1) * splat(full_scale<Sample>) + splat(0.5F)).v);
}

inline floats from_fixed_word(std::uint16_t bits) { return from_fixed({bits}); }

inline std::uint16_t to_f16(floats value) {
  return to_half(limit(value, splat(-65504), splat(65504)).v);
}

template <std::semiregular To, std::semiregular From>
To converted(From value) {
  return value;
}

inline run_of_four from_curved8(std::array<std::uint8_t, 4> codes, const step_context& context) {
  const byte_table& table = context.lights != nullptr ? *context.lights : srgb_table;
  run_of_four light;
  for (std::size_t i = 0; i < 4; ++i) {
    light[i] = context.is_alpha[i] > 0 ? from_integer(codes[i]) : floats{table.values[codes[i]]};
  }
  return light;
}

template <bool IsSrgb>
run_of_four from_straight(std::array<std::uint8_t, 4> codes, const step_context& context) {
  std::uint8_t& alpha = codes[context.is_alpha[0] > 0 ? 0 : 3];
  const floats weight = weight_of_byte<IsSrgb>({static_cast<float>(alpha)});
  alpha = 255;
  run_of_four light;
  for (std::size_t i = 0; i < 4; ++i) {
    light[i] = floats{IsSrgb ? srgb_table.values[codes[i]] : static_cast<float>(codes[i])} * weight;
  }
  return light;
}

inline std::array<std::uint8_t, 4> to_srgb8_codes(run_of_four light, const step_context& context) {
  std::array<std::uint8_t, 4> codes;
  for (std::size_t i = 0; i < 4; ++i) {
    codes[i] = context.is_alpha[i] > 0
                   ? to_integer<std::uint8_t>(light[i])
                   : static_cast<std::uint8_t>(truncate(to_srgb8(saturate(light[i], 0, 1))).v);
  }
  return codes;
}

inline void to_keys(const_tile in, const range_tiles& keys, std::size_t samples, std::size_t rows,
                    const step_context& context) {
  step<floats, floats, map_run<to_high_keys>>({in, keys.high, samples, rows, &context});
  step<floats, floats, map_run<to_low_keys>>({in, keys.low, samples, rows, &context});
}

inline void limit_row(std::byte* row, const range_tiles& ranges, std::size_t samples, range_use use,
                      const step_context& context) {
  for (std::size_t run = 0; 4 * run < samples; ++run) {
    const auto pixels = read<run_of_four>(row, run);
    const auto low = read<run_of_four>(ranges.low.data, run);
    const auto high = read<run_of_four>(ranges.high.data, run);
    for (std::size_t i = 0; i < 4; ++i) {
      const std::size_t a = use != range_use::samples ? context.spread[4 * i] / 4U : i;
      const floats limited = limit(pixels[a], low[a], high[a]);
      const sample_context each{a == i, pixels[a], low[i], high[i]};
      write(row, 4 * run + i,
            use == range_use::fringes
                ? limit_fringe(pixels[i], each)
                : (a == i ? limited : limit_weighed(pixels[i], each, limited)));
    }
  }
}

inline void mix_colours(const step_job& job) {
  const auto& columns = job.context->affine[0];
  for (std::size_t y = 0; y < job.rows; ++y) {
    for (std::size_t x = 0; x < job.samples / 4; ++x) {
      const auto pixel = read<std::array<floats, 4>>(job.in.row(y), x);
      std::array mixed{splat(columns[16]), splat(columns[17]), splat(columns[18]), pixel[3]};
      for (std::size_t i = 0; i < 12; ++i) {
        mixed[i % 3] = mixed[i % 3] + pixel[i / 3] * splat(columns[i / 3 * 4 + i % 3]);
      }
      write(job.out.row(y), x, mixed);
    }
  }
}

inline void shuffle_bytes(const std::byte* in, std::byte* out, std::size_t steps,
                          const byte_shuffle& moves) {
  for (; steps > 0; --steps, in += moves.in_step, out += moves.out_step) {
    for (std::size_t i = 0; i < moves.out_step; ++i) {
      out[i] = moves.pattern[i] < 16 ? in[moves.pattern[i]] : std::byte{moves.constants[i]};
    }
  }
}

template <std::integral Sample>
inline constexpr codec_step load_step = each_sample<Sample, floats, from_integer<Sample>>;
template <std::unsigned_integral Sample>
inline constexpr codec_step store_step = each_sample<floats, Sample, to_integer<Sample>>;
template <sample_map Map>
inline constexpr codec_step map_step = step<floats, floats, map_run<Map>>;
inline constexpr codec_step load_f16_step = each_sample<std::uint16_t, float, from_half>;
inline constexpr codec_step store_f16_step = each_sample<floats, std::uint16_t, to_f16>;
inline constexpr codec_step load_fixed_step = each_sample<std::uint16_t, floats, from_fixed_word>;
inline constexpr codec_step copy_step = each_sample<std::uint32_t, std::uint32_t, converted>;
inline constexpr codec_step widen_step = each_sample<std::uint8_t, std::uint16_t, converted>;
inline constexpr codec_step load_curved8_step = step<std::uint8_t, floats, from_curved8>;
inline constexpr codec_step load_srgb8_step = load_curved8_step;
inline constexpr codec_step store_srgb8_step = step<floats, std::uint8_t, to_srgb8_codes>;
template <bool IsSrgb>
inline constexpr codec_step load_straight_step = step<std::uint8_t, floats, from_straight<IsSrgb>>;
template <bool IsSrgb, bool Divides = true>
inline constexpr codec_step store_straight_step = nullptr;
