// A window for the layers whose quick shuffles stay within a cell.

/// Source samples that every lane of a vector can pick from.
template <std::size_t SampleSize>
struct window {
  static constexpr std::size_t bytes = 16;

  ints low;

  PHASEBLIT_INLINE static window at(const std::byte* from) { return {load_cell(from)}; }

  /// Byte i is byte pattern[i] of the window, or 0 where that is 0x80. Samples move whole.
  [[nodiscard]] PHASEBLIT_INLINE ints pick(ints pattern) const { return shuffle(low, pattern); }
};
