// The row engine's first pass. For each tap, one permute of a window of the source brings every
// lane its sample. Channels and ratios are all in the table, so one loop serves them all.

/// Sums 16-bit codes that a pick has widened. The weights are scaled to normalise them.
struct code_sum : fused_sum {
  PHASEBLIT_INLINE static floats add(floats sum, ints codes, ints weight, sum_scaling scaling) {
    return fused_sum::add(sum, as_ints(to_floats(codes)), weight, scaling);
  }
};

/// Four rows are reached from one pointer, as addressing modes allow.
PHASEBLIT_INLINE const std::byte* row_of(const registers<const std::byte*, 2>& fours,
                                         position pitch, std::size_t row) {
  return fours[row / 4] + to_position(row % 4) * pitch;
}

/// Spreads the fetching of the next rows over a job's vectors.
class across_lookahead {
public:
  PHASEBLIT_INLINE explicit across_lookahead(const across_job& job)
      : step_(divide_up(job.ahead.row_bytes, job.vectors)),
        fetched_(job.ahead.rows == across_rows ? 0 : SIZE_MAX) {}

  PHASEBLIT_INLINE void step(const across_job& job, std::size_t vector) {
    for (; fetched_ <= vector * step_; fetched_ += cache_line) {
      const std::byte* line = job.ahead.memory.data;
      const position pitch = job.ahead.memory.pitch;
      position offset = to_position(fetched_);
      PHASEBLIT_UNROLL
      for (std::size_t row = 0; row < across_rows; ++row, offset += pitch) {
        PHASEBLIT_OPAQUE_POINTER(offset);
        prefetch<2>(line, offset);
      }
    }
  }

private:
  std::size_t step_;
  std::size_t fetched_;
};

/// Two rows of finished sums, as the low and high halves of each word.
struct packed_rows {
  PHASEBLIT_INLINE static ints pair(ints upper, ints lower, int shift) {
    return shuffle(pack<std::int16_t>(upper >> shift, lower >> shift),
                   load_cell(pixel_pairings[3].data()));
  }
};

template <arithmetic_kind Sum, std::derived_from<packed_rows> Rows = packed_rows>
PHASEBLIT_INLINE void store_across(const across_job& job, std::size_t vector,
                                   const registers<typename Sum::vector, across_rows>& sums,
                                   sum_scaling scaling) {
  constexpr bool is_integer = std::same_as<Sum, pair_sum>;
  std::byte* out = job.out.data + vector * vector_bytes;
  const position out_pitch = job.out.pitch;
  PHASEBLIT_UNROLL
  for (std::size_t row = 0; row < across_rows; row += is_integer ? 2 : 1) {
    out += row != 0 ? out_pitch : 0;
    PHASEBLIT_OPAQUE_POINTER(out);
    if constexpr (is_integer) {
      store(out, Rows::pair(sums[row], sums[row + 1], scaling.shift));
    } else {
      store_floats(out, sums[row]);
    }
  }
}

/// With `Steps` 0, the job says how many there are. Without `Picks`, a window is one pixel, which
/// every cell takes as it is.
template <arithmetic_kind Sum, std::size_t Steps, bool Picks = true>
void filter_across(const across_job& shared_job) {
  constexpr bool is_integer = std::same_as<Sum, pair_sum>;
  constexpr std::size_t unrolled = Steps != 0 ? Steps : 1;
  constexpr std::size_t step_size = (Picks ? 2 : 1) * vector_bytes;
  using source = window<is_integer ? 1 : 4>;
  const across_job job = shared_job;
  const sum_scaling scaling = job.scaling;
  const position pitch = job.in.pitch;
  const position stride = to_position(job.walk.stride);
  [[maybe_unused]] across_lookahead ahead{job};
  for (std::size_t v = 0; v < job.vectors; ++v) {
    if constexpr (tuning_for(level).fetches_rows_across) {
      ahead.step(job, v);
    }
    const std::byte* first = job.in.data + (to_position(job.entries[v].offset) + job.offset);
    registers<const std::byte*, 2> fours{first, first + 4 * pitch};
    const auto* words = reinterpret_cast<const std::byte*>(job.words + job.entries[v].words);
    const std::byte* const end = words + job.walk.steps * step_size;
    registers<source, across_rows> windows{};
    registers<typename Sum::vector, across_rows> sums;
    PHASEBLIT_UNROLL
    for (auto& sum : sums) {
      sum = Sum::start(scaling);
    }
    std::size_t left = 0;
    do {
      PHASEBLIT_UNROLL
      for (std::size_t step = 0; step < unrolled; ++step, --left, words += step_size) {
        PHASEBLIT_OPAQUE_POINTER(fours[0]); // Or GCC keeps a pointer for each row, and spills.
        PHASEBLIT_OPAQUE_POINTER(fours[1]);
        const bool moves_on = source::bytes == 16 || left == 0;
        if (source::bytes != 16 && moves_on) {
          PHASEBLIT_UNROLL
          for (std::size_t row = 0; row < across_rows; ++row) {
            windows[row] = source::at(row_of(fours, pitch, row));
          }
          left = job.walk.steps_per_window;
        }
        const ints weights = in_register(load(words));
        const ints pattern = Picks ? in_register(load(words + vector_bytes)) : weights;
        PHASEBLIT_UNROLL
        for (std::size_t row = 0; row < across_rows; ++row) {
          // Layers with small windows have too few registers to hold them all.
          const source from =
              source::bytes == 16 ? source::at(row_of(fours, pitch, row)) : windows[row];
          sums[row] = Sum::add(sums[row], Picks ? from.pick(pattern) : from.low, weights, scaling);
        }
        if (moves_on) {
          fours[0] += stride;
          fours[1] += stride;
        }
      }
    } while (Steps == 0 && words != end);
    store_across<Sum>(job, v, sums, scaling);
  }
}
