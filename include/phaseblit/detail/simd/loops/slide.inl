// Filtering down with the unfinished sums in registers, so that each line is loaded and decoded
// once.

/// Fetches a later walk from memory. With the widest vectors it pays to bring a later column
/// nearer.
template <std::size_t Bytes>
PHASEBLIT_INLINE void prefetch_down(const std::byte* line, position distance) {
  prefetch_lines<Bytes, 2>(line, distance);
  if constexpr (level == simd_level::avx512) {
    prefetch_lines<Bytes, 1>(line, tuning_for(level).bytes_ahead);
  }
}

/// The vectors after the first `Vectors` are not loaded, since they may lie past the image.
template <std::derived_from<word_lines> Lines, std::size_t Vectors>
PHASEBLIT_INLINE four_vectors load_first(const std::byte* at) {
  if constexpr (Vectors == 4) {
    return Lines::load_four(at, 0);
  } else if constexpr (Vectors == 2) {
    return {{Lines::load_one(at), Lines::load_one(at + lanes * Lines::sample_size)}};
  } else {
    return {{Lines::load_one(at)}};
  }
}

/// Walks down a few columns with a sum in flight for each output row that a line reaches. Integers
/// are not normalised, since it is cheaper to scale their weights.
template <arithmetic_kind Sum, std::derived_from<word_lines> Lines, std::size_t InFlight>
void slide_down(const slide_job& shared_job) {
  constexpr std::size_t room = has_32_registers ? 24 : 12;
  constexpr std::size_t vectors = std::bit_floor((std::min<std::size_t>)(room / InFlight, 4));
  constexpr std::size_t sum_count = InFlight * vectors;
  const slide_job job = shared_job;
  for (std::size_t at = 0; at < job.samples; at += vectors * lanes) {
    // The oldest sums are first. In `kept`, those of a column lie together.
    registers<floats, sum_count> sums;
    float* kept = job.kept + at * InFlight;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < sum_count; ++i) {
      sums[i] = load_floats(kept + i * lanes);
    }
    const std::byte* line = job.lines.data + at * Lines::sample_size;
    std::byte* out = job.out.data + 4 * at;
    std::uint32_t finishing = job.finishing;
    const std::uint32_t* weights = job.weights;
    const std::uint32_t* const end = weights + job.count * InFlight;
    four_vectors next = Lines::loads_early ? load_first<Lines, vectors>(line) : four_vectors{};
    do {
      prefetch_down<vectors * lanes * Lines::sample_size>(line, job.distance);
      four_vectors samples = Lines::loads_early ? next : load_first<Lines, vectors>(line);
      line += !Lines::loads_early || weights + InFlight != end ? job.lines.pitch : 0;
      if constexpr (Lines::loads_early) {
        next = load_first<Lines, vectors>(line);
      }
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < sum_count; ++i) {
        ints& sample = samples.v[i % vectors];
        sample = i < vectors ? in_register(sample) : sample;
        sums[i] = Sum::add(sums[i], sample, splat_bits(weights[i / vectors]), {});
      }
      if ((finishing & 1) != 0) {
        four_vectors row{as_ints(sums[0]), as_ints(sums[1]), as_ints(sums[2]), as_ints(sums[3])};
        if (!job.keeps_planes) {
          row = Lines::in_order(row);
        }
        PHASEBLIT_UNROLL
        for (std::size_t i = 0; i < sum_count; ++i) {
          if (i < vectors) {
            store(out + i * vector_bytes, row.v[i]);
          }
          sums[i] = i + vectors < sum_count ? sums[i + vectors] : splat(0);
        }
        out += job.out.pitch;
      }
      finishing >>= 1;
      weights += InFlight;
    } while (weights != end);
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < sum_count; ++i) {
      store_floats(kept + i * lanes, sums[i]);
    }
  }
}
