// Chooses the steps that turn working pixels into stored ones.
#pragma once

#include "../../blit/options.hpp"
#include "../../image/format.hpp"
#include "../formats/dither_pattern.hpp"
#include "channel_map.hpp"
#include "colour_change.hpp"
#include "step_list.hpp"

#include <algorithm>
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

inline bool only_encodes(const blit_options& options) {
  return !options.clamp && !options.colour_map && options.dither == dither_mode::none &&
         options.swizzle == swizzle{};
}

/// The forms besides f32 in which a writer can take the pixels of `from`, for an image of `to`.
PHASEBLIT_COLD inline form_set forms_taken(const format& from, const format& to,
                                           const blit_options& options, bool has_even_alpha) {
  if (changes_colour(from, to, options)) {
    return {};
  }
  form_set forms = stored_form_of(to.with(alpha_mode::independent))
                       .only({sample_form::u8, sample_form::u16, sample_form::f16});
  if (unweighs(from, to) || options.dither != dither_mode::none || options.clamp) {
    return only_encodes(options) ? stored_form_of(to).only(straight_forms) : form_set{};
  }
  if (forms.has(sample_form::u8)) {
    forms.add(sample_form::i16);
  }
  if (to.sample == sample_type::u8 && to.transfer == transfer_curve::srgb &&
      only_encodes(options) && (has_even_alpha || !from.has_alpha())) {
    forms.add(sample_form::srgb8);
  }
  return forms;
}

/// Encodes integer and packed pixels in one loop, with any of the options.
class field_encoder {
public:
  field_encoder() = default;
  PHASEBLIT_COLD field_encoder(const format& source, const format& to, const blit_options& options,
                               bool dithers_alpha, const loop_table& table)
      : loop_(table.codec.store_fields), fields_(to), channels_(source.channels()) {
    const bool divides = unweighs(source, to);
    const std::size_t alpha = channel_for(source.order, 'a');
    divisor_ = divides ? alpha : one_channel;
    if (options.dither != dither_mode::none && !facts_of(to.sample).is_float) {
      ranks_ = ranks_of(options.dither).data();
    }
    for (std::size_t f = 0; f < fields_.count; ++f) {
      pixel_field& field = fields_.each[f];
      const char letter = letters_of(to.order)[f];
      field.channel = channel_for(source.order, pick(options.swizzle, letter));
      const bool is_colour = field.channel < zero_channel && field.channel != alpha;
      field.is_divided = divides && is_colour;
      if (divides && !is_colour) {
        narrow_range(field, {0, 1});
      }
      if (options.clamp && letter != 'a') {
        narrow_range(field, *options.clamp);
      }
      if (ranks_ != nullptr && (dithers_alpha || letter != 'a')) {
        // It is less than half a step either way, so a value that the field holds is left alone.
        // The margin is the filter's own rounding error.
        field.noise = (1 - static_cast<float>(field.most()) * 4e-6F) / dither_cells;
      }
      if (to.transfer == transfer_curve::srgb && letter != 'a') {
        field.code = to.sample == sample_type::u8 && ranks_ == nullptr ? field_code::quick_srgb
                                                                       : field_code::fine_srgb;
      }
    }
  }

  [[nodiscard]] bool is_on() const { return loop_ != nullptr; }

  /// `area` is whole blocks wide. It says where the pixels lie in the dither pattern.
  void encode(const rect& area, const_tile pixels, tile out) const {
    loop_({pixels, out, area, channels_, divisor_, &fields_, ranks_});
  }

private:
  static void narrow_range(pixel_field& field, value_range range) {
    const float low = std::clamp(range.low, field.low, field.high);
    field.high = std::clamp(range.high, field.low, field.high);
    field.low = low;
  }

  void (*loop_)(const field_job&) = nullptr;
  pixel_fields fields_;
  std::size_t channels_ = 0;
  std::size_t divisor_ = one_channel;
  const std::uint16_t* ranks_ = nullptr;
};

/// In order: `finish`, `early_map`, `curve`, `store` or `fields`, and `late_map`. Channels move
/// late, when they are smallest, unless how they are encoded depends on where they go.
struct pixel_encoder {
  std::size_t channels = 0;
  bool maps_early = false;
  /// The channels from `curve` on.
  std::size_t encoded_channels = 0;
  step_list finish;
  channel_map early_map;
  step_list curve;
  step_list store;
  field_encoder fields;
  channel_map late_map;
  plane_mover move_planes = nullptr;

  pixel_encoder() = default;
  PHASEBLIT_COLD pixel_encoder(const format& source, const format& to, const blit_options& options,
                               sample_form taken, const loop_table& table,
                               bool dithers_alpha = true)
      : channels(source.channels()), encoded_channels(channels),
        move_planes(table.codec.move_planes) {
    const bool keeps_colour = !changes_colour(source, to, options);
    if (taken != sample_form::f32 && taken != sample_form::i16) {
      late_map = {source.order, to, options.swizzle, table};
    } else if (const codec_step step =
                   keeps_colour ? straight_step(source, to, options, table.codec) : nullptr) {
      store = step_list{to.with(source.order)};
      store.add(step);
      late_map = {source.order, to, {}, table};
    } else if (keeps_colour && takes_fields(source, to, options)) {
      fields = {source, to, options, dithers_alpha, table};
      late_map = {to.order, to, {}, table};
    } else {
      choose_steps(source, to, options, dithers_alpha, table);
    }
  }

  /// Whether working pixels are already the destination's.
  [[nodiscard]] bool is_identity() const {
    return !maps_early && !fields.is_on() && finish.size() + curve.size() + store.size() == 0;
  }

private:
  /// Null unless four bytes need only their curve and rounding, and perhaps to be divided by the
  /// last.
  static codec_step straight_step(const format& source, const format& to,
                                  const blit_options& options, const codec_loops& codec) {
    if (!only_encodes(options) || to.sample != sample_type::u8 ||
        channel_for(source.order, 'a') != 3 || is_rare(to.transfer)) {
      return nullptr;
    }
    if (!unweighs(source, to)) {
      return to.transfer == transfer_curve::srgb ? codec.store_srgba8 : nullptr;
    }
    return to.transfer == transfer_curve::srgb ? codec.store_straight_srgba8
                                               : codec.store_straight_rgba8;
  }

  /// Unsigned samples that need little but rounding are quicker to store as they lie. The fields'
  /// curve is sRGB, and stops at 1, so floats and the rare curves need another.
  static bool takes_fields(const format& source, const format& to, const blit_options& options) {
    const sample_facts facts = facts_of(to.sample);
    const bool only_rounds =
        only_encodes(options) &&
        (facts.bytes == 1 ? !unweighs(source, to) : to.transfer == transfer_curve::linear);
    if (facts.is_float || is_rare(to.transfer)) {
      return facts.kind == storage::packed && to.transfer == transfer_curve::linear;
    }
    return facts.kind == storage::packed || facts.is_signed || !only_rounds;
  }

  PHASEBLIT_COLD void choose_steps(const format& source, const format& to,
                                   const blit_options& options, bool dithers_alpha,
                                   const loop_table& table) {
    const codec_loops& codec = table.codec;
    const sample_facts facts = facts_of(to.sample);
    const bool ends_in_fields =
        facts.kind == storage::packed ||
        (!facts.is_float && (facts.is_signed || options.dither != dither_mode::none));
    const colour_change change{source, to, options};
    // The clamp and the map are for stored colour, even if the source lacks that channel.
    maps_early = ends_in_fields || options.swizzle != swizzle{} || change.mixes() ||
                 ((options.clamp || options.colour_map) && source.order != to.order);
    const channel_order order =
        change.mixes() ? channel_order::rgba : (maps_early ? to.order : source.order);
    const format encoded{sample_type::f32, order, to.transfer};
    encoded_channels = encoded.channels();
    finish = step_list{source.with(sample_type::f32)};
    curve = store = step_list{encoded, options.clamp.value_or(value_range{})};
    late_map = {ends_in_fields ? to.order : order, to, {}, table};
    if (maps_early) {
      early_map = {source.order, encoded, options.swizzle, table};
    }
    // Integers round the trace away.
    const bool shows_trace =
        alpha_of(source) == alpha_mode::straight && facts_of(to.sample).is_float;
    finish.add(unweighs(source, to) ? codec.unweigh : (shows_trace ? codec.drop_trace : nullptr));
    change.add_to(curve, order, codec);
    curve.add(options.clamp ? codec.clamp : nullptr);
    const bool srgb = to.transfer == transfer_curve::srgb;
    if (srgb && to.sample == sample_type::u8 && !ends_in_fields) {
      store.add(codec.store_srgb8);
      return;
    }
    curve.add(codec.to_curve[index_of(to.transfer)]);
    if (ends_in_fields) {
      const format codes = to.with(transfer_curve::linear).with(alpha_mode::independent);
      fields = {encoded.with(transfer_curve::linear),
                codes,
                {.dither = options.dither},
                dithers_alpha,
                table};
    } else {
      store.add(codec.store[index_of(to.sample)]);
    }
  }
};

} // namespace phaseblit::detail
