// Working rows into a view.
#pragma once

#include "../image/view.hpp"
#include "codec.hpp"
#include "rows.hpp"

#include <cstddef>
#include <cstring>

namespace phaseblit::detail {

class view_writer final : public row_sink {
public:
  /// `view` is one slice.
  view_writer(const row_encoder& encoder, const image_view& view)
      : encoder_(&encoder), view_(view) {}

  void write(std::size_t x, std::size_t y, std::size_t pixels, std::byte* row) override {
    const step_list& steps = encoder_->steps;
    std::byte* out = view_.at(x, y);
    if (steps.count == 0) {
      encoder_->order.apply(row, out, view_.pixel_stride(), pixels);
      return;
    }
    const std::size_t block = encoder_->loops->block();
    const std::size_t samples = pixels * encoder_->channels;
    const std::size_t blocks = divide_up(samples, block);
    if (!encoder_->order.is_plain(view_.pixel_stride())) {
      steps.run_in_place(0, steps.count, row, blocks);
      encoder_->order.apply(row, out, view_.pixel_stride(), pixels);
      return;
    }
    // The last step stores whole blocks straight to the destination, and a tail via the row.
    const std::size_t last = steps.count - 1;
    const std::size_t whole = samples / block;
    steps.run_in_place(0, last, row, blocks);
    steps.steps[last](row, out, whole, steps.alpha);
    if (whole < blocks) {
      std::byte* tail = row + whole * block * sizeof(float);
      steps.run_in_place(last, steps.count, tail, 1);
      std::memcpy(out + whole * block * encoder_->sample_size, tail,
                  samples % block * encoder_->sample_size);
    }
  }

private:
  const row_encoder* encoder_;
  image_view view_;
};

} // namespace phaseblit::detail
