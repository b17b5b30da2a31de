// Lamps under a GGX lobe, with an output in each lane. It serves the scalar level too.

inline void add_lamps(const lamp* lamps, std::size_t count, float base, float slope,
                      lobe_block& block) {
  for (std::size_t at = 0; at < block.sums[0].size(); at += lanes) {
    const floats x = load_floats(&block.normals[0][at]);
    const floats y = load_floats(&block.normals[1][at]);
    const floats z = load_floats(&block.normals[2][at]);
    registers<floats, 5> sums{splat(0), splat(0), splat(0), splat(0), splat(0)};
    for (const lamp* each = lamps; each != lamps + count; ++each) {
      const floats cosine =
          multiply_add(x, splat(each->centre[0]),
                       multiply_add(y, splat(each->centre[1]), z * splat(each->centre[2])));
      const floats root = multiply_add(cosine, splat(-slope), splat(base));
      const floats weight = larger(cosine, splat(0)) / (root * root);
      PHASEBLIT_UNROLL
      for (std::size_t c = 0; c < 5; ++c) {
        sums[c] = multiply_add(weight, splat(each->sums[c]), sums[c]);
      }
    }
    PHASEBLIT_UNROLL
    for (std::size_t c = 0; c < 5; ++c) {
      store_floats(&block.sums[c][at], load_floats(&block.sums[c][at]) + sums[c]);
    }
  }
}

inline constexpr lobe_loops lobe_table{add_lamps};
