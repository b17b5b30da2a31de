// Working pixels into a view.
#pragma once

#include "../image/view.hpp"
#include "codec.hpp"
#include "stage.hpp"

#include <cstddef>

namespace phaseblit::detail {

class view_writer final : public tile_sink {
public:
  /// `view` is one slice.
  view_writer(const pixel_encoder& encoder, const image_view& view)
      : encoder_(&encoder), view_(view), plain_(encoder.order.is_plain(view.pixel_stride())) {}

  [[nodiscard]] tile direct(std::size_t x, std::size_t y) override {
    return plain_ && encoder_->steps.count == 0 ? tile_at(x, y) : tile{};
  }

  void write(const rect& area, tile pixels) override {
    const step_list& steps = encoder_->steps;
    const std::size_t channels = encoder_->channels;
    // The last step stores whole blocks straight to the destination. The rest is encoded in place.
    const std::size_t whole =
        plain_ && steps.count != 0 ? area.width & ~(block_pixels(channels) - 1) : 0;
    if (whole != 0) {
      steps.run_in_place(0, steps.count - 1, pixels, whole * channels, area.height);
      steps.run_last(
          {pixels, tile_at(area.x, area.y), whole * channels, area.height, &steps.alpha});
    }
    if (whole != area.width) {
      const tile rest = pixels.from(whole * channels * sizeof(float));
      steps.run_in_place(0, steps.count, rest,
                         round_up((area.width - whole) * channels, block_samples), area.height);
      encoder_->order.apply(rest, tile_at(area.x + whole, area.y), view_.pixel_stride(),
                            area.width - whole, area.height);
    }
  }

private:
  [[nodiscard]] tile tile_at(std::size_t x, std::size_t y) const {
    return {view_.at(x, y), view_.row_stride()};
  }

  const pixel_encoder* encoder_;
  image_view view_;
  bool plain_;
};

} // namespace phaseblit::detail
