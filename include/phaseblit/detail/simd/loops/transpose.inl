// Rows to columns and back. In columns, the horizontal pass needs no shuffles at any scale.

/// `lanes` by `lanes` words. Vector i of the square is at [i % 4][i / 4].
using square = registers<registers<ints, lanes / 4>, 4>;

PHASEBLIT_INLINE void transpose(square& s) {
  PHASEBLIT_UNROLL
  for (std::size_t cell = 0; cell < lanes / 4; ++cell) {
    const four_vectors words = transpose_in_cells(s[0][cell], s[1][cell], s[2][cell], s[3][cell]);
    PHASEBLIT_UNROLL
    for (std::size_t i = 0; i < 4; ++i) {
      s[i][cell] = words.v[i];
    }
  }
  PHASEBLIT_UNROLL
  for (auto& row : s) {
    transpose_cells(row);
  }
}

/// Paired = 1 moves words as they are. Otherwise samples are 16-bit, and each is first put in one
/// word with the same channel of the next pixel. Three channels fill 12 bytes of a cell, so their
/// squares have a quarter fewer columns.
template <std::size_t Paired>
void rows_to_columns(const to_columns_job& shared_job) {
  constexpr std::size_t per_cell = Paired == 3 ? 3 : 4;
  constexpr std::size_t count = lanes / 4 * per_cell;
  const to_columns_job job = shared_job;
  const ints pattern = load_cell(pixel_pairings[job.channels - 1].data());
  paced_lookahead ahead{job.ahead, band_rows / lanes * (job.words / lanes)};
  for (std::size_t top = 0; top < band_rows; top += lanes) {
    for (std::size_t word = 0; word < job.words; word += count) {
      const std::byte* from = job.rows.row(top) + 4 * word;
      ahead.step();
      square s;
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < lanes; ++i) {
        from += i > 0 ? job.rows.pitch : 0;
        PHASEBLIT_OPAQUE_POINTER(from);
        const ints words = Paired == 3 ? load_triples(from) : load(from);
        s[i % 4][i / 4] = Paired == 1 ? words : shuffle(words, pattern);
      }
      transpose(s);
      std::byte* to = job.columns + word * column_bytes + 4 * top;
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < count; ++i) {
        store(to + i * column_bytes, s[i % per_cell][i / per_cell]);
      }
    }
  }
}

/// One word to each row, from as many columns as it has room for.
template <sample_form To>
PHASEBLIT_INLINE ints narrow_columns(const std::byte* at) {
  if constexpr (To == sample_form::f32) {
    return load(at);
  } else if constexpr (To == sample_form::i16) {
    return shuffle(pack<std::int16_t>(load(at), load(at + column_bytes)),
                   load_cell(pixel_pairings[3].data()));
  } else {
    const ints low = pack<std::int16_t>(load(at), load(at + column_bytes));
    const ints high = pack<std::int16_t>(load(at + 2 * column_bytes), load(at + 3 * column_bytes));
    return uncentre_bytes(
        shuffle(pack<std::int8_t>(low, high), load_cell(byte_transposition.data())));
  }
}

template <sample_form To>
void columns_to_rows(const to_rows_job& shared_job) {
  constexpr std::size_t word_step = column_bytes * 4 / size_of(To);
  const to_rows_job job = shared_job;
  paced_lookahead ahead{job.ahead, band_rows / lanes * (job.words / lanes)};
  for (std::size_t top = 0; top < band_rows; top += lanes) {
    for (std::size_t word = 0; word < job.words; word += lanes) {
      const std::byte* from = job.columns + word * word_step + 4 * top;
      ahead.step();
      square s;
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < lanes; ++i) {
        s[i % 4][i / 4] = narrow_columns<To>(from + i * word_step);
      }
      transpose(s);
      std::byte* to = job.rows.row(top) + 4 * word;
      PHASEBLIT_UNROLL
      for (std::size_t i = 0; i < lanes; ++i) {
        to += i > 0 ? job.rows.pitch : 0;
        PHASEBLIT_OPAQUE_POINTER(to);
        store(to, s[i % 4][i / 4]);
      }
    }
  }
}
