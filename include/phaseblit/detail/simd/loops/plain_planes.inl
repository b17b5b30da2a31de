// As planes.inl, for the scalar level, where a plane is one sample.

inline ints load_plane(const std::byte* from) { return load(from); }

inline ints load_plane_of_halfwords(const std::byte* from) { return {read<std::uint16_t>(from)}; }

inline four_vectors load_planes(const std::byte* from, std::size_t channels) {
  four_vectors planes{};
  for (std::size_t c = 0; c < channels; ++c) {
    planes.v[c] = read<ints>(from, c);
  }
  return planes;
}

inline void store_planes(std::byte* to, std::size_t channels, const four_vectors& planes) {
  std::memcpy(to, &planes, channels * sizeof(ints));
}

inline void store_pixel_words(std::byte* to, std::size_t size, ints first, ints second) {
  const std::array words{size <= 4 ? first ^ second : first, second};
  std::memcpy(to, words.data(), size);
}
