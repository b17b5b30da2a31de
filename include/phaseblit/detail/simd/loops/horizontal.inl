// The horizontal pass, on columns.

/// All the vectors of a unit share one weight. If they are too few to keep the multipliers busy,
/// several outputs are made at once. The loop for one channel can serve any number of channels.
template <arithmetic_kind Sum, std::size_t Channels>
void filter_columns(const horizontal_job& shared_job) {
  const std::size_t unit_bytes = (Channels == 1 ? shared_job.channels : Channels) * column_bytes;
  constexpr std::size_t width = Channels * column_bytes / vector_bytes;
  constexpr std::size_t group = width <= 2 ? output_group : (width <= 4 ? 2 : 1);
  const horizontal_job job = shared_job;
  for (std::size_t part = 0; part < unit_bytes; part += width * vector_bytes) {
    for (std::size_t first = 0; first < job.outputs; first += group) {
      registers<const std::byte*, group> columns;
      registers<const std::uint32_t*, group> weights;
      registers<typename Sum::vector, group * width> sums;
      PHASEBLIT_UNROLL
      for (std::size_t o = 0; o < group; ++o) {
        const table_entry entry = job.entries[first + o];
        columns[o] = job.columns + (to_position(entry.first * unit_bytes + part) + job.offset);
        weights[o] = job.weights + entry.words;
      }
      PHASEBLIT_UNROLL
      for (auto& sum : sums) {
        sum = Sum::start(job.scaling);
      }
      std::size_t tap = 0;
      do {
        PHASEBLIT_UNROLL
        for (std::size_t o = 0; o < group; ++o) {
          const ints weight = splat_bits(weights[o][tap]);
          PHASEBLIT_UNROLL
          for (std::size_t i = 0; i < width; ++i) {
            sums[o * width + i] = Sum::add(sums[o * width + i], load(columns[o] + i * vector_bytes),
                                           weight, job.scaling);
          }
          columns[o] += unit_bytes;
        }
      } while (++tap < job.taps);
      std::byte* out = job.out + first * unit_bytes + part;
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < group * width; ++i) {
        store(out + i / width * unit_bytes + i % width * vector_bytes,
              Sum::finish(sums[i], job.scaling));
      }
    }
  }
}
