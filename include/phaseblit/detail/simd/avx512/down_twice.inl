// The row engine's last pass for two rows of floats at once. They share each load of a line.

/// The second row's lines start `Lag` after the first's.
template <std::size_t Taps, std::size_t Lag>
void filter_down_twice(const down_job& first_row, const std::uint32_t* next_weights,
                       position pitch) {
  constexpr std::size_t step = 4 * lanes;
  const down_job job = first_row;
  PHASEBLIT_ASSERT(job.taps == Taps && job.samples >= step);
  registers<const std::byte*, Taps + Lag> lines;
  registers<registers<ints, Taps>, 2> weights;
  PHASEBLIT_UNROLL
  for (std::size_t line = 0; line < Taps + Lag; ++line) {
    lines[line] = job.lines[line];
  }
  PHASEBLIT_UNROLL
  for (std::size_t tap = 0; tap < Taps; ++tap) {
    weights[0][tap] = splat_bits(job.weights[tap]);
    weights[1][tap] = splat_bits(next_weights[tap]);
  }
  const floats start = as_floats(pair_sum::start(job.scaling));
  const std::size_t sample_size = size_of(job.form);
  for (std::size_t next = 0; next < job.samples; next += step) {
    // A row that is not whole vectors ends by making some samples again.
    const std::size_t at = (std::min)(next, job.samples - step);
    four_floats upper{start, start, start, start};
    four_floats lower{start, start, start, start};
    PHASEBLIT_UNROLL
    for (std::size_t line = 0; line < Taps + Lag; ++line) {
      const std::byte* from = lines[line] + 4 * (job.first_sample + at);
      PHASEBLIT_OPAQUE_POINTER(from);
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < 4; ++i) {
        const ints samples = in_register(load(from + i * vector_bytes));
        if (line < Taps) {
          upper[i] = fused_sum::add(upper[i], samples, weights[0][line], {});
        }
        if (line >= Lag) {
          lower[i] = fused_sum::add(lower[i], samples, weights[1][line - Lag], {});
        }
      }
    }
    store_form(job.form, job.out + at * sample_size, upper, job.scaling, job.distance);
    store_form(job.form, job.out + at * sample_size + pitch, lower, job.scaling, job.distance);
  }
}
