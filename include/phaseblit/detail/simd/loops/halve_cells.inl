// Halving pixels of four floats across. A pixel fills a cell, so a tap is every second cell of the
// row, and the row need not be split into even and odd pixels first.

/// Slides along a row as `slide_down_pairs` does down a column. Each sum takes its taps in order.
template <arithmetic_kind Sum, std::size_t Taps>
void halve_cells(const halve_across_job& shared_job) {
  constexpr std::size_t pixel_size = 16;
  // The source pixels from one vector of outputs to the next.
  constexpr std::size_t step = 2 * cells;
  constexpr std::size_t in_flight = Taps / step;
  // The first turns only start sums.
  constexpr std::size_t lead = round_up(in_flight - 1, 2);
  const halve_across_job job = shared_job;
  const floats start = as_floats(pair_sum::start(job.scaling));
  const std::size_t sample_size = size_of(job.form);
  registers<ints, Taps> weights;
  PHASEBLIT_UNROLL
  for (std::size_t tap = 0; tap < Taps; ++tap) {
    weights[tap] = splat_bits(job.weights[tap]);
  }
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* in = job.in.row(y) - (lead + 1 - in_flight) * step * pixel_size;
    ints pixels = load(in);
    registers<floats, in_flight> sums{};
    for (position at = -to_position(lead * lanes); at < to_position(job.samples);
         at += to_position(2 * lanes)) {
      registers<floats, 2> finished;
      PHASEBLIT_UNROLL
      for (floats& sum : finished) {
        sums[0] = start;
        PHASEBLIT_UNROLL
        for (std::size_t tap = 0; tap < step; ++tap) {
          in += pixel_size;
          const ints next = in_register(load(in));
          const ints every_second = with_first_cell(next, pixels);
          pixels = next;
          PHASEBLIT_UNROLL
          for (std::size_t k = 0; k < in_flight; ++k) {
            // Or GCC puts off the additions, and spills the products.
            sums[k] = opaque(Sum::add(sums[k], every_second, weights[k * step + tap], {}));
          }
        }
        sum = sums[in_flight - 1];
        PHASEBLIT_UNROLL
        for (std::size_t k = in_flight - 1; k != 0; --k) {
          sums[k] = sums[k - 1];
        }
      }
      if (at >= 0) {
        store_form(job.form, job.out.row(y) + to_size(at) * sample_size, finished, job.scaling,
                   job.distance);
      }
    }
  }
}

template <arithmetic_kind Sum>
inline constexpr halve_across_loops halve_cells_loops{halve_cells<Sum, 4>, halve_cells<Sum, 8>,
                                                      halve_cells<Sum, 12>};
