// Loops that only AVX-512 has. They need its 32 registers, or its permutes across whole vectors.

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

/// For taking every second pixel of a row. With three channels, vectors start with each in turn.
struct even_pixels {
  /// Where a vector's window starts, and where its samples lie in it.
  std::array<position, 6> offsets;
  std::array<std::array<std::uint32_t, lanes>, 6> patterns;
  /// In a window of two vectors, the second one as it was a pixel earlier.
  std::array<std::uint32_t, lanes> one_back;
};

/// By channel count, less one.
inline constexpr auto even_pixel_tables = [] {
  constexpr auto width = static_cast<std::uint32_t>(lanes);
  std::array<even_pixels, 4> made{};
  for (std::uint32_t channels = 1; channels <= 4; ++channels) {
    even_pixels& table = made[channels - 1];
    for (std::uint32_t v = 0; v < 6; ++v) {
      const std::uint32_t first = (v + 2) * width % channels;
      table.offsets[v] = -4 * to_position(first);
      for (std::uint32_t lane = 0; lane < lanes; ++lane) {
        table.patterns[v][lane] = lane + (first + lane) / channels * channels;
        table.one_back[lane] = width + lane - channels;
      }
    }
  }
  return made;
}();

/// Each sum takes two taps from its own pair of pixels, and then moves on a pixel to take the next
/// two. Fused multiply-adds would be no quicker, since they share ports with the permutes.
template <std::size_t Taps, std::size_t Rows>
class pair_sums {
public:
  PHASEBLIT_INLINE explicit pair_sums(const even_pixels& table)
      : one_back_(load(table.one_back.data())) {}

  /// Takes the next four vectors of a row, or the next one of four rows. The sums that it finishes
  /// are those whose last taps these are.
  PHASEBLIT_INLINE void add(const four_vectors& evens, const four_vectors& odds,
                            const std::uint32_t* weights, four_floats& sums) {
    PHASEBLIT_UNROLL
    for (std::size_t tap = 0; tap < Taps; ++tap) {
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i) {
        if (tap % 2 == 0 && tap != 0) {
          ints& before = before_[tap / 2 - 1][i % Rows];
          const window<4> both{before, as_ints(sums[i])};
          before = both.high;
          sums[i] = as_floats(both.words(one_back_));
        }
        const ints samples = (tap % 2 == 0 ? evens : odds).v[i];
        sums[i] = tap == 0 && Rows == 4
                      ? as_floats(samples) * as_floats(splat_bits(weights[0]))
                      : plain_sum::add(sums[i], samples, splat_bits(weights[tap]), {});
      }
    }
  }

private:
  ints one_back_;
  registers<registers<ints, Rows>, Taps / 2 - 1> before_{};
};

template <std::size_t Taps>
void halve_pixels_across(const halve_across_job& shared_job) {
  const halve_across_job job = shared_job;
  const even_pixels& table = even_pixel_tables[job.channels - 1];
  const std::size_t pixel_size = 4 * job.channels;
  for (std::size_t y = 0; y < job.rows; ++y) {
    // The first turn only starts sums.
    const std::byte* in = job.in.row(y) + (Taps - 2) * pixel_size - halve_across_job::lead_in;
    pair_sums<Taps, 1> unfinished{table};
    for (std::size_t end = 0, v = 0; end <= job.samples;
         end += block_samples, v = v == 2 ? 0 : v + 1) {
      four_vectors evens;
      four_vectors odds;
      four_floats sums;
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i, in += 2 * vector_bytes) {
        const ints pattern = load(table.patterns[v + i].data());
        evens.v[i] = window<4>::at(in + table.offsets[v + i]).words(pattern);
        odds.v[i] = window<4>::at(in + table.offsets[v + i] + pixel_size).words(pattern);
        sums[i] = as_floats(pair_sum::start(job.scaling));
      }
      unfinished.add(evens, odds, job.weights, sums);
      if (end != 0) {
        store_form(job.form, job.out.row(y) + (end - block_samples) * size_of(job.form), sums,
                   job.scaling, job.distance);
      }
    }
  }
}

template <std::size_t Taps>
void halve_planes_across(const halve_across_job& shared_job) {
  constexpr std::size_t block_bytes = 4 * block_samples;
  const halve_across_job job = shared_job;
  const ints even = load(even_pixel_tables[0].patterns[0].data());
  const ints odd = even + splat_bits(1);
  for (std::size_t y = 0; y < job.rows; ++y) {
    // The first turn only starts sums.
    const std::byte* in = job.in.row(y) - block_bytes;
    pair_sums<Taps, 4> unfinished{even_pixel_tables[0]};
    for (std::size_t end = 0; end <= job.samples; end += block_samples, in += 2 * block_bytes) {
      four_vectors evens;
      four_vectors odds;
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < 4; ++c) {
        const window<4> plane{load(in + c * vector_bytes),
                              load(in + block_bytes + c * vector_bytes)};
        evens.v[c] = plane.words(even);
        odds.v[c] = plane.words(odd);
      }
      four_floats sums;
      const std::uint32_t* weights = job.weights;
      PHASEBLIT_OPAQUE_POINTER(weights); // Or they would take registers from the sums.
      unfinished.add(evens, odds, weights, sums);
      if (end != 0) {
        store_words(job.out.row(y) + 4 * (end - block_samples),
                    {as_ints(sums[0]), as_ints(sums[1]), as_ints(sums[2]), as_ints(sums[3])});
      }
    }
  }
}

PHASEBLIT_INLINE void planes_to_floats(const std::byte* in, std::byte* out,
                                       const step_vectors& /*context*/) {
  store_words(out, straight_lines<false>::in_order(word_lines::load_four(in, 0)).v);
}

template <bool IsSrgb>
PHASEBLIT_INLINE void planes_to_straight(const std::byte* in, std::byte* out,
                                         const step_vectors& /*context*/) {
  store(out, encode_straight<IsSrgb>(word_lines::load_four(in, 0)));
}

/// `filter_across` where one window of so many vectors has every tap, so that no lane waits.
template <arithmetic_kind Sum, std::size_t Vectors, std::size_t Steps = 0>
void filter_across_once(const across_job& shared_job) {
  constexpr std::size_t unrolled = Steps != 0 ? Steps : 1;
  const across_job job = shared_job;
  const sum_scaling scaling = job.scaling;
  const position pitch = job.in.pitch;
  across_lookahead ahead{job};
  for (std::size_t v = 0; v < job.vectors; ++v) {
    ahead.step(job, v);
    const std::byte* from = job.in.data + (job.entries[v].offset + job.offset);
    const auto* words = reinterpret_cast<const std::byte*>(job.words + job.entries[v].words);
    const std::byte* const end = words + job.walk.steps * 2 * vector_bytes;
    registers<registers<ints, Vectors>, across_rows> windows;
    registers<typename Sum::vector, across_rows> sums;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < across_rows * Vectors; ++i) {
      from += i != 0 && i % Vectors == 0 ? pitch : 0;
      PHASEBLIT_OPAQUE_POINTER(from);
      windows[i / Vectors][i % Vectors] = in_register(load(from + i % Vectors * vector_bytes));
      sums[i / Vectors] = Sum::start(scaling);
    }
    do {
      PHASEBLIT_UNROLL
      for (std::size_t step = 0; step < unrolled; ++step, words += 2 * vector_bytes) {
        const ints weights = in_register(load(words));
        const ints bytes = in_register(load(words + vector_bytes));
        PHASEBLIT_UNROLL
        for (std::size_t row = 0; row < across_rows; ++row) {
          ints picked;
          if constexpr (std::same_as<Sum, pair_sum>) {
            picked.v =
                _mm512_maskz_permutexvar_epi8(0x5555555555555555, bytes.v, windows[row][0].v);
          } else if constexpr (Vectors == 1) {
            picked.v = _mm512_maskz_permutexvar_epi32(all, (bytes >> 2).v, windows[row][0].v);
          } else {
            picked = window<4>{windows[row][0], windows[row][1]}.words(bytes >> 2);
          }
          sums[row] = Sum::add(sums[row], picked, weights, scaling);
        }
      }
    } while (Steps == 0 && words != end);
    store_across<Sum>(job, v, sums, scaling);
  }
}

template <arithmetic_kind Sum, std::derived_from<word_lines> Lines>
constexpr void add_slides(row_loops& table, line_form form) {
  const auto kind = static_cast<std::size_t>(
      std::same_as<Sum, fused_sum> ? arithmetic::fused : arithmetic::reproducible);
  table.slide[kind][static_cast<std::size_t>(form)] = slides<Sum, Lines>();
  table.slide_pairs[kind][static_cast<std::size_t>(form)] = pair_slides<Sum, Lines>();
}

inline constexpr row_loops row_table = [] {
  row_loops made = common_row_table;
  add_slides<fused_sum, srgb8_lines>(made, line_form::srgb8);
  add_slides<fused_sum, straight_lines<true>>(made, line_form::straight_srgba8);
  add_slides<plain_sum, straight_lines<false>>(made, line_form::straight_rgba8);
  made.halve_pixels_across = {halve_pixels_across<4>, halve_pixels_across<8>,
                              halve_pixels_across<12>};
  made.halve_planes_across = {halve_planes_across<4>, halve_planes_across<8>,
                              halve_planes_across<12>};
  made.floats_across_once = {filter_across_once<fused_sum, 1>, filter_across_once<fused_sum, 2>};
  made.bytes_across_once = {{filter_across_once<pair_sum, 1>, filter_across_once<pair_sum, 1, 1>,
                             filter_across_once<pair_sum, 1, 2>,
                             filter_across_once<pair_sum, 1, 3>}};
  made.from_planes = {step<planes_to_floats, 4, 4>, step<planes_to_straight<false>, 4, 1>,
                      step<planes_to_straight<true>, 4, 1>};
  return made;
}();
