// What is done to light before it is stored: white is matched, and then the caller's map applies.
#pragma once

#include "../../blit/options.hpp"
#include "../formats/format_rules.hpp"
#include "../formats/reference_white.hpp"
#include "step_list.hpp"

#include <cstddef>
#include <string_view>

namespace phaseblit::detail {

inline bool changes_colour(const format& from, const format& to, const blit_options& options) {
  return options.colour_map || moves_white(from, to);
}

class colour_change {
public:
  PHASEBLIT_COLD colour_change(const format& from, const format& to, const blit_options& options)
      : map_(options.colour_map.value_or(colour_map{})), is_on_(changes_colour(from, to, options)),
        weighs_offset_(alpha_of(to) == alpha_mode::premultiplied) {
    for (std::size_t c = 0; c < 3; ++c) {
      for (std::size_t other = 0; other < 3; ++other) {
        map_.matrix[c][other] *= white_scale(from, to);
        mixes_ = mixes_ || (other != c && abs(map_.matrix[c][other]) > 0);
      }
      mixes_ = mixes_ || (weighs_offset_ && abs(map_.offset[c]) > 0);
    }
  }

  /// Then its pixels must be red, green, blue and alpha.
  [[nodiscard]] bool mixes() const { return mixes_; }

  /// `steps` are for pixels in that order.
  PHASEBLIT_COLD void add_to(step_list& steps, channel_order order,
                             const codec_loops& codec) const {
    if (!is_on_) {
      return;
    }
    auto& [first, second] = steps.context().affine;
    const std::string_view letters = letters_of(order);
    for (std::size_t i = 0; i < first.size() && !mixes_; ++i) {
      const std::size_t c = std::string_view{"rgba"}.find(letters[i % letters.size()]);
      first[i] = c < 3 ? map_.matrix[c][c] : 1;
      second[i] = c < 3 ? map_.offset[c] : 0;
    }
    for (std::size_t c = 0; c < 3 && mixes_; ++c) {
      for (std::size_t other = 0; other < 3; ++other) {
        first[4 * other + c] = map_.matrix[c][other];
      }
      first[(weighs_offset_ ? 12 : 16) + c] = map_.offset[c];
    }
    steps.add(mixes_ ? codec.mix : codec.scale);
  }

private:
  colour_map map_;
  bool is_on_;
  /// Premultiplied colour takes its offset times alpha.
  bool weighs_offset_;
  bool mixes_ = false;
};

} // namespace phaseblit::detail
