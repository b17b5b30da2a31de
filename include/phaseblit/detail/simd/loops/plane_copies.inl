// Between packed pixels and a plane for each channel, with samples of any size. A shuffle brings
// each channel of a cell together, and then words and cells are moved as they are.

/// Four vectors of pixels are squares of cells. This is where vector `i` of them lies in memory,
/// once each is transposed.
constexpr std::size_t place_of_cells(std::size_t i) {
  return i % (lanes / 4) * (16 / lanes) + i / (lanes / 4);
}

PHASEBLIT_INLINE void transpose_squares(ints* four) {
  PHASEBLIT_UNROLL
  for (std::size_t i = 0; i < 4; i += lanes / 4) {
    transpose_cells(four + i);
  }
}

template <std::size_t Channels>
PHASEBLIT_INLINE void join_planes(const std::byte* from, position plane, std::byte* to,
                                  ints pattern) {
  const ints first = load(from);
  const ints second = load(from + plane);
  if constexpr (Channels == 2) {
    const ints low = shuffle(interleave<std::uint64_t, 0>(first, second), pattern);
    const ints high = shuffle(interleave<std::uint64_t, 1>(first, second), pattern);
    store(to, zip_cells<0>(low, high));
    store(to + vector_bytes, zip_cells<1>(low, high));
  } else {
    four_vectors pixels = transpose_in_cells(first, second, load(from + 2 * plane),
                                             load(from + to_position(Channels - 1) * plane));
    transpose_squares(&pixels.v[0]);
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      if constexpr (Channels == 4) {
        store(to + place_of_cells(i) * vector_bytes, shuffle(pixels.v[i], pattern));
      } else {
        store_triples(to + place_of_cells(i) * 3 * lanes, shuffle(pixels.v[i], pattern));
      }
    }
  }
}

template <std::size_t Channels>
PHASEBLIT_INLINE void split_into_planes(const std::byte* from, std::byte* to, position plane,
                                        ints pattern) {
  if constexpr (Channels == 2) {
    const ints low = shuffle(load(from), pattern);
    const ints high = shuffle(load(from + vector_bytes), pattern);
    store(to, unzip_cells(interleave<std::uint64_t, 0>(low, high)));
    store(to + plane, unzip_cells(interleave<std::uint64_t, 1>(low, high)));
  } else {
    registers<ints, 4> runs;
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      const std::byte* pixels = from + place_of_cells(i) * Channels * lanes;
      runs[i] = shuffle(Channels == 4 ? load(pixels) : load_triples(pixels), pattern);
    }
    transpose_squares(&runs[0]);
    const four_vectors planes = transpose_in_cells(runs[0], runs[1], runs[2], runs[3]);
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < Channels; ++c) {
      store(to + to_position(c) * plane, planes.v[c]);
    }
  }
}

/// Over `bytes` of each plane's rows. It prefetches the planes of as many rows again.
template <bool Joins, std::size_t Channels>
void move_rows_of_planes(const pixel_copy& shared_job, std::size_t bytes) {
  const pixel_copy job = shared_job;
  const ints pattern =
      load_cell(channel_runs[Joins ? 1 : 0][Channels - 2][job.planes.sample_size / 2].data());
  const position plane = Joins ? job.planes.from : job.planes.to;
  const position distance = to_position(job.rows) * (Joins ? job.from.pitch : job.to.pitch);
  for (std::size_t y = 0; y < job.rows; ++y) {
    const std::byte* from = job.from.row(y);
    std::byte* to = job.to.row(y);
    for (std::size_t done = 0; done < bytes; done += vector_bytes) {
      // A row that is not whole vectors ends by copying some pixels again.
      const std::size_t at = (std::min)(done, bytes - vector_bytes);
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < Channels; ++c) {
        prefetch<2>((Joins ? from : to) + at, distance + to_position(c) * plane);
      }
      if constexpr (Joins) {
        join_planes<Channels>(from + at, plane, to + at * Channels, pattern);
      } else {
        split_into_planes<Channels>(from + at * Channels, to + at, plane, pattern);
      }
    }
  }
}

inline std::size_t move_planes(const pixel_copy& job) {
  static constexpr std::array loops{move_rows_of_planes<false, 2>, move_rows_of_planes<false, 3>,
                                    move_rows_of_planes<false, 4>, move_rows_of_planes<true, 2>,
                                    move_rows_of_planes<true, 3>,  move_rows_of_planes<true, 4>};
  const bool joins = job.planes.to == 0;
  const std::size_t sample = job.planes.sample_size;
  const std::size_t channels = job.size / sample;
  // A load of triples reaches a little past them.
  const std::size_t spare = !joins && channels == 3 ? divide_up(lanes, job.size) : 0;
  if (job.count < vector_bytes / sample + spare) {
    return 0;
  }
  loops[(joins ? 3 : 0) + channels - 2](job, (job.count - spare) * sample);
  return job.count - spare;
}
