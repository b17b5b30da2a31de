// Working pixels into a view.
#pragma once

#include "../../image/view.hpp"
#include "../base/assertions.hpp"
#include "encoder.hpp"
#include "held_view.hpp"
#include "stage.hpp"

#include <algorithm>
#include <cstddef>

namespace phaseblit::detail {

class view_writer final : public tile_sink {
public:
  view_writer(const pixel_encoder& encoder, arena& scratch)
      : encoder_(&encoder),
        mapped_(take_tile(scratch, mapped_pixels * 4 * sizeof(float),
                          encoder.maps_early || encoder.fields.is_on() ? 1 : 0)) {}

  /// It is one slice.
  void open(const held_destination& image) {
    view_ = image.addresses();
    PHASEBLIT_ASSERT(view_.depth() == 1);
    planes_ = planes_to(view_, encoder_->move_planes);
    plain_ = planes_.to == 0 && encoder_->late_map.is_plain(view_.pixel_stride());
  }

  [[nodiscard]] tile direct(std::size_t x, std::size_t y) override {
    return plain_ && encoder_->is_identity() ? tile_at(x, y) : tile{};
  }

  [[nodiscard]] tile final_place(std::size_t x, std::size_t y) override { return direct(x, y); }

  /// Whether `write` only reads pixels that come in whole blocks.
  [[nodiscard]] bool leaves_input() const {
    return plain_ && !encoder_->maps_early && encoder_->finish.size() + encoder_->curve.size() == 0;
  }

  [[nodiscard]] lookahead locate_output(const rect& area) const override {
    return locate_in(view_, {to_position(area.x), to_position(area.y), area.width, area.height}, 0);
  }

  void write(const rect& area, tile pixels) override {
    PHASEBLIT_ASSERT(area.fits_in(view_.size()) && area.height <= band_rows);
    const std::size_t channels = encoder_->channels;
    encoder_->finish.run_in_place(0, encoder_->finish.size(), pixels,
                                  samples_in(area.width, channels), area.height);
    if (!encoder_->maps_early) {
      encode(area, pixels);
      return;
    }
    for (std::size_t y = 0; y < area.height; ++y) {
      for (std::size_t x = 0; x < area.width; x += mapped_pixels) {
        const std::size_t width = (std::min)(mapped_pixels, area.width - x);
        encoder_->early_map.apply(pixels.from(x * channels * sizeof(float), y), mapped_,
                                  to_position(encoder_->encoded_channels * sizeof(float)), width,
                                  1);
        encode({area.x + x, area.y + y, width, 1}, mapped_);
      }
    }
  }

private:
  static constexpr std::size_t mapped_pixels = 256;

  static std::size_t samples_in(std::size_t pixels, std::size_t channels) {
    return in_blocks(pixels, channels) * channels;
  }

  [[nodiscard]] tile tile_at(std::size_t x, std::size_t y) const {
    return {view_.at(x, y), view_.row_stride()};
  }

  /// Whole blocks are stored straight to the destination, and the rest by way of `mapped_`.
  PHASEBLIT_NOINLINE void encode_fields(const rect& area, const_tile pixels) const {
    const std::size_t channels = encoder_->encoded_channels;
    const std::size_t whole = plain_ ? area.width & ~(block_pixels(channels) - 1) : 0;
    if (whole != 0) {
      encoder_->fields.encode({area.x, area.y, whole, area.height}, pixels,
                              tile_at(area.x, area.y));
    }
    for (std::size_t x = whole; x < area.width; x += mapped_pixels) {
      const std::size_t width = (std::min)(mapped_pixels, area.width - x);
      for (std::size_t y = 0; y < area.height; ++y) {
        encoder_->fields.encode({area.x + x, area.y + y, in_blocks(width, channels), 1},
                                pixels.from(x * channels * sizeof(float), y), mapped_);
        encoder_->late_map.apply(mapped_, tile_at(area.x + x, area.y + y), view_.pixel_stride(),
                                 width, 1, planes_);
      }
    }
  }

  void encode(const rect& area, tile pixels) const {
    const std::size_t channels = encoder_->encoded_channels;
    const step_list& store = encoder_->store;
    encoder_->curve.run_in_place(0, encoder_->curve.size(), pixels,
                                 samples_in(area.width, channels), area.height);
    if (encoder_->fields.is_on()) {
      encode_fields(area, pixels);
      return;
    }
    // Whole blocks are stored straight to the destination. The rest is encoded in place, then
    // moved.
    const std::size_t whole =
        plain_ && store.size() != 0 ? area.width & ~(block_pixels(channels) - 1) : 0;
    if (whole != 0) {
      store.run(0, pixels, tile_at(area.x, area.y), whole * channels, area.height,
                to_position(area.height) * view_.row_stride());
    }
    if (whole != area.width) {
      const tile rest = pixels.from(whole * channels * sizeof(float));
      store.run_in_place(0, store.size(), rest, samples_in(area.width - whole, channels),
                         area.height);
      encoder_->late_map.apply(rest, tile_at(area.x + whole, area.y), view_.pixel_stride(),
                               area.width - whole, area.height, planes_);
    }
  }

  const pixel_encoder* encoder_;
  tile mapped_;
  image_view view_;
  plane_steps planes_;
  bool plain_ = false;
};

} // namespace phaseblit::detail
