// The moves between cells, for the layers whose vector is a single cell.

/// Reorders the result of `pack` so that all of `a` comes before all of `b`.
PHASEBLIT_INLINE ints unzip_cells(ints packed) { return packed; }
/// The even (Odd = 0) or odd cells of `a` followed by `b`.
template <int Odd>
PHASEBLIT_INLINE ints alternate_cells(ints a, ints b) {
  return Odd == 0 ? a : b;
}
/// `a`, with the first cell of `first` in place of its own.
PHASEBLIT_INLINE ints with_first_cell(ints /*a*/, ints first) { return first; }
/// The first (Half = 0) or second half of the cells of `a` and `b` taken in turn.
template <int Half>
PHASEBLIT_INLINE ints zip_cells(ints a, ints b) {
  return Half == 0 ? a : b;
}
/// Deals the words out to the cells in turn, and collects them again.
PHASEBLIT_INLINE ints deal_words(ints a) { return a; }
PHASEBLIT_INLINE ints collect_words(ints a) { return a; }
/// Swaps cell i of vector j with cell j of vector i.
PHASEBLIT_INLINE void transpose_cells(ints* /*square*/) {}
