// Chooses the steps that turn working pixels into stored ones.
#pragma once

#include "../../blit/options.hpp"
#include "../../image/format.hpp"
#include "../formats/dither_pattern.hpp"
#include "channel_map.hpp"
#include "step_list.hpp"

#include <cstddef>

namespace phaseblit::detail {

/// Whether colour must be divided by alpha on its way from one format to the other.
constexpr bool unweighs(const format& source, const format& destination) {
  return alpha_of(source) == alpha_mode::straight
             ? alpha_of(destination) != alpha_mode::premultiplied
             : alpha_of(source) == alpha_mode::premultiplied &&
                   alpha_of(destination) == alpha_mode::straight;
}

/// The format to encode from, so that working pixels of `f` reach a premultiplied image with the
/// trace of alpha that carries their hidden colour. It is for images that will be filtered again.
constexpr format keeping_trace(const format& f) {
  return alpha_of(f) == alpha_mode::straight ? f.with(alpha_mode::premultiplied) : f;
}

inline void pack_step(const step_job& job) {
  const packed_layout& layout = job.context->packed;
  for (std::size_t y = 0; y < job.rows; ++y) {
    layout.pack(floats_in(job.in, y), job.out.row(y), job.samples / layout.channels());
  }
}

/// In order: `finish`, `early_map`, `curve`, `dither`, `store` and `late_map`. Channels move late,
/// when they are smallest, unless how they are encoded depends on where they go.
struct pixel_encoder {
  std::size_t channels = 0;
  bool maps_early = false;
  /// The channels from `curve` on.
  std::size_t encoded_channels = 0;
  step_list finish;
  channel_map early_map;
  step_list curve;
  ditherer dither;
  step_list store;
  channel_map late_map;

  pixel_encoder() = default;
  PHASEBLIT_COLD pixel_encoder(const format& source, const format& to, const blit_options& options,
                               bool is_encoded, const loop_table& table, bool dithers_alpha = true)
      : channels(source.channels()),
        maps_early(!is_encoded &&
                   (options.swizzle != swizzle{} || facts_of(to.sample).kind == storage::packed)),
        finish(source.with(sample_type::f32), options.clamp.value_or(value_range{})) {
    const format encoded = maps_early ? to : to.with(source.order);
    encoded_channels = encoded.channels();
    curve = store = step_list{encoded};
    dither = {options.dither, letters_of(encoded.order), to, dithers_alpha};
    late_map = {encoded.order, to, maps_early ? swizzle{} : options.swizzle, table};
    if (maps_early) {
      early_map = {source.order, to.with(sample_type::f32), options.swizzle, table};
    }
    if (!is_encoded) {
      // Integers round the trace away.
      const bool shows_trace = alpha_of(source) == alpha_mode::straight && !unweighs(source, to) &&
                               facts_of(to.sample).is_float;
      finish.add(shows_trace ? table.codec.drop_trace : nullptr);
      choose_steps(table.codec, to, unweighs(source, to), options.clamp.has_value());
    }
  }

  /// Whether working pixels are already the destination's.
  [[nodiscard]] bool is_identity() const {
    return !maps_early && finish.size() + curve.size() + store.size() == 0;
  }

private:
  void choose_steps(const codec_loops& codec, const format& to, bool divides, bool clamps) {
    const bool srgb = to.transfer == transfer_curve::srgb;
    // The quick curve is too rough to dither.
    const bool quick_curve = srgb && to.sample == sample_type::u8 && !dither.is_on();
    const bool divides_in_store = divides && quick_curve && channels == 4 && !clamps && !maps_early;
    finish.add(divides && !divides_in_store ? codec.unweigh : nullptr);
    finish.add(clamps ? codec.clamp : nullptr);
    if (quick_curve) {
      store.add(divides_in_store ? codec.store_straight_srgba8 : codec.store_srgb8);
      return;
    }
    curve.add(srgb ? codec.to_srgb : nullptr);
    store.add(facts_of(to.sample).kind == storage::packed
                  ? pack_step
                  : codec.store[static_cast<std::size_t>(to.sample)]);
  }
};

} // namespace phaseblit::detail
