// The row engine's last pass: it sums lines of the ring, and encodes in registers as it stores.

template <std::size_t Bytes, int Level = tuning_for(level).prefetch_level>
PHASEBLIT_INLINE void prefetch_lines(const std::byte* from, position distance) {
  PHASEBLIT_UNROLL
  for (std::size_t line = 0; line < Bytes; line += cache_line) {
    prefetch<Level>(from + line, distance);
  }
}

template <std::size_t Vectors>
PHASEBLIT_INLINE void store_form(sample_form form, std::byte* out,
                                 const registers<ints, Vectors>& sums, sum_scaling scaling,
                                 position distance) {
  registers<ints, Vectors / 2> halves;
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < Vectors / 2; ++i) {
    halves[i] = pack<std::int16_t>(sums[2 * i] >> scaling.shift, sums[2 * i + 1] >> scaling.shift);
  }
  if (form == sample_form::u8) [[likely]] {
    prefetch_lines<Vectors * lanes>(out, distance);
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Vectors / 4; ++i) {
      store(out + i * vector_bytes,
            collect_words(uncentre_bytes(pack<std::int8_t>(halves[2 * i], halves[2 * i + 1]))));
    }
  } else {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Vectors / 2; ++i) {
      store(out + i * vector_bytes, unzip_cells(halves[i]));
    }
  }
}

template <std::size_t Vectors>
PHASEBLIT_INLINE void store_form(sample_form form, std::byte* out,
                                 const registers<floats, Vectors>& sums, sum_scaling /*scaling*/,
                                 position distance) {
  prefetch_lines<2 * Vectors * lanes>(out, distance);
  if (form == sample_form::f32) {
    prefetch_lines<2 * Vectors * lanes>(out + 2 * Vectors * lanes, distance);
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Vectors; ++i) {
      store_floats(out + i * vector_bytes, sums[i]);
    }
  } else if (form == sample_form::u16) {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Vectors; i += 2) {
      store(out + 2 * i * lanes, join<std::uint16_t>(truncate(sums[i]), truncate(sums[i + 1])));
    }
  } else {
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < Vectors; ++i) {
      store_halves(out + 2 * i * lanes, limit(sums[i], splat(-65504), splat(65504)));
    }
  }
}

template <arithmetic_kind Sum, std::size_t Vectors>
PHASEBLIT_INLINE void add_line(registers<typename Sum::vector, Vectors>& sums,
                               const std::byte* line, ints weight) {
  PHASEBLIT_OPAQUE_POINTER(line); // Or GCC keeps an offset in a register for each vector.
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < Vectors; ++i) {
    sums[i] = Sum::add(sums[i], load(line + i * vector_bytes), weight, {});
  }
}

/// With `Taps` 0, the job says how many there are.
template <arithmetic_kind Sum, std::size_t Taps>
void filter_down(const down_job& shared_job) {
  constexpr std::size_t vectors = lanes <= 8 ? 8 : 4;
  const down_job job = shared_job;

  const std::size_t sample_size = size_of(job.form);
  registers<const std::byte*, Taps + 1> lines;
  registers<ints, Taps + 1> weights;
  PHASEBLIT_UNROLL
  for (std::size_t tap = 0; tap != Taps; ++tap) {
    lines[tap] = job.lines[tap];
    weights[tap] = splat_bits(job.weights[tap]);
  }
  const ints start = pair_sum::start(job.scaling);
  const std::size_t last = job.samples - vectors * lanes;
  const std::size_t out_step = vectors * lanes * sample_size;
  std::byte* out = job.out;
  for (std::size_t at = 0;; at += vectors * lanes, out += out_step) {
    if (at > last) [[unlikely]] {
      if (at >= job.samples) {
        break;
      }
      // A row that is not whole vectors ends by making some samples again.
      at = last;
      out = job.out + at * sample_size;
    }
    registers<typename Sum::vector, vectors> sums;
    PHASEBLIT_UNROLL
    for (auto& sum : sums) {
      if constexpr (std::same_as<Sum, pair_sum>) {
        sum = start;
      } else {
        sum = as_floats(start);
      }
    }
    const std::size_t offset = 4 * (job.first_sample + at);
    if constexpr (Taps != 0) {
      PHASEBLIT_UNROLL
      for (std::size_t tap = 0; tap < Taps; ++tap) {
        add_line<Sum>(sums, lines[tap] + offset, weights[tap]);
      }
    } else {
      for (std::size_t tap = 0; tap < job.taps; ++tap) {
        add_line<Sum>(sums, job.lines[tap] + offset, splat_bits(job.weights[tap]));
      }
    }
    store_form(job.form, out, sums, job.scaling, job.distance);
  }
}
