// Halving floats across in registers, by permutes over two vectors.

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
