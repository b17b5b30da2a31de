#include "inputs.hpp"

#include "curves.hpp"
#include "files/codecs/codecs.hpp"
#include "files/colour/profile.hpp"
#include "files/rewrite.hpp"

#include <algorithm>

namespace {

void settle_curve(picture& image, const settings& asked) {
  if (!asked.input_curve && image.curve == curve_source::guessed) {
    image.doubts.emplace_back("its curve is unstated, so it was taken as sRGB. If it holds linear "
                              "light, as files like it from phaseblit 1.0.0 do, give --input-curve "
                              "linear; if it is not colour, give --data");
  }
  image.tags.may_mean_srgb &= !asked.input_curve;
  if (asked.input_curve && (*asked.input_curve != image.format().transfer || image.tags.gamma ||
                            image.tags.has_unusual_curve)) {
    image.relabel(image.format().with(*asked.input_curve));
    if (!image.tags.profile.empty()) {
      image.doubts.emplace_back(
          "its colour profile was not carried over: --input-curve overrides it");
    }
    image.tags = {.primaries = image.tags.primaries,
                  .unusual_primaries = image.tags.unusual_primaries};
  }
  // The library multiplies light by alpha, but such a file's writer multiplied its codes.
  const pb::format format = image.format();
  if (format.alpha == pb::alpha_mode::premultiplied &&
      format.transfer != pb::transfer_curve::linear && image.curve != curve_source::stated) {
    const pb::format straight = pb::formats::rgba8.with(unpacked(format.sample))
                                    .with(is_gray(format) ? format.order : pb::channel_order::rgba);
    image.relabel(format.with(pb::transfer_curve::linear));
    convert_in_place(image, straight);
    image.relabel(straight.with(format.transfer));
  }
}

void pick_channels(picture& image, const settings& asked) {
  if (!asked.swizzle) {
    if (image.with_spare_channel) {
      image.doubts.emplace_back("its last channel was dropped, since the file says that it is not "
                                "alpha: --swizzle rgba keeps it");
    }
    return;
  }
  if (!asked.is_data && is_gray(image.format())) {
    convert_to_srgb(image); // A gray profile cannot describe the result.
  }
  apply_swizzle(image, *asked.swizzle, false);
}

/// The rectangle and the flips are of the upright picture.
void crop_and_flip(picture& image, const settings& asked) {
  orientation& turn = image.turn;
  if (asked.crop) {
    pb::rect area = *asked.crop;
    const pb::extent upright = image.upright().size();
    if (!area.fits_in(upright)) {
      throw std::runtime_error{"--crop reaches outside it: it is " + size_in_words(upright)};
    }
    if (turn.swaps_axes) {
      area = {area.y, area.x, area.height, area.width};
    }
    area.x = turn.from_right ? image.pixels.width() - area.x - area.width : area.x;
    area.y = turn.from_bottom ? image.pixels.height() - area.y - area.height : area.y;
    image.pixels = image.pixels.sub(area);
  }
  turn.from_right ^= turn.swaps_axes ? asked.flip.y : asked.flip.x;
  turn.from_bottom ^= turn.swaps_axes ? asked.flip.x : asked.flip.y;
}

void unfold_cross(picture& image) {
  const pb::extent size = image.upright().size();
  if (size.depth == 1 && (3 * size.width == 4 * size.height || 4 * size.width == 3 * size.height)) {
    const pb::image cube = expect(pb::cube_from_cross(image.upright()));
    picture faces{cube.view().size(), image.format()};
    expect(pb::convert(cube.view(), faces.pixels));
    image.pixels = faces.pixels;
    image.storage = std::move(faces.storage);
    image.turn = {};
  }
}

void interpret(picture& image, file_type output, settings& asked) {
  if (asked.swizzle && image.with_spare_channel) {
    image.relabel(*image.with_spare_channel);
  }
  crop_and_flip(image, asked);
  if (asked.slices == pb::slice_kind::cube) {
    unfold_cross(image);
  }
  asked.is_data |= image.is_data || is_snorm(image.format().sample);
  asked.premultiply |=
      holds_textures(output) && image.format().alpha == pb::alpha_mode::premultiplied;
  if (!asked.is_data) {
    settle_curve(image, asked);
  }
  image.has_high_range = is_float(image.format().sample) || is_hdr(image.format().transfer);
  pick_channels(image, asked);
  if (asked.is_data) {
    image.relabel(as_data(image.format()));
  }
}

/// A row or a column of six squares, as six slices.
pb::const_image_view as_faces(const pb::const_image_view& view) {
  const bool is_row = view.width() == 6 * view.height();
  if (view.depth() != 1 || (!is_row && view.height() != 6 * view.width())) {
    return view;
  }
  const std::size_t side = std::min(view.width(), view.height());
  pb::strides steps = view.steps();
  steps.slice = static_cast<std::ptrdiff_t>(side) * (is_row ? steps.pixel : steps.row);
  return {view.data(), {side, side, 6}, view.format(), steps};
}

pb::const_image_view slices_of(const picture& part, const settings& asked) {
  return asked.slices == pb::slice_kind::cube ? as_faces(part.upright()) : part.upright();
}

/// Holds both. Image files differ in their channels more by accident than by design.
pb::format common_format(const pb::format& a, const pb::format& b) {
  if (a == b) {
    return a;
  }
  const auto bytes = [](const pb::format& f) {
    return pb::formats::r8.with(unpacked(f.sample)).pixel_size();
  };
  pb::format both = bytes(a) >= bytes(b) ? a : b;
  both.sample = unpacked(both.sample);
  if (a.transfer != b.transfer && (is_hdr(a.transfer) || is_hdr(b.transfer))) {
    both = both.with(pb::sample_type::f32).with(pb::transfer_curve::linear);
  }
  if (a.order != b.order) {
    both.order = a.has_alpha() || b.has_alpha() ? pb::channel_order::rgba : pb::channel_order::rgb;
  }
  return both.with(a.has_alpha() ? a.alpha : b.alpha);
}

/// The parts become the slices of one picture.
picture stack(std::vector<picture>& parts, const settings& asked) {
  const bool profiles_differ = std::any_of(parts.begin(), parts.end(), [&](const picture& part) {
    return part.tags.profile != parts[0].tags.profile;
  });
  // The slices will share a curve.
  for (picture& part : parts) {
    if (part.tags.gamma && !asked.is_data) {
      remove_gamma(part, part.format());
      part.tags.chunks.clear();
    } else if (part.tags.may_mean_srgb && !asked.is_data) {
      part.relabel(part.format().with(pb::transfer_curve::srgb));
    }
  }
  pb::image_shape all{slices_of(parts[0], asked).size(), parts[0].format()};
  all.size.depth = 0;
  for (picture& part : parts) {
    if (profiles_differ && !asked.is_data) {
      convert_to_srgb(part);
    }
    if (&part != parts.data() && (part.tags.has_unusual_curve ||
                                  part.tags.unusual_primaries != parts[0].tags.unusual_primaries)) {
      part.doubts.emplace_back(
          "its gamma or primaries were not carried over: the first input's stand for all");
    }
    all.size.depth += slices_of(part, asked).depth();
    all.format = common_format(all.format, part.format());
  }
  picture whole{all.size, all.format};
  whole.slices = *asked.slices;
  whole.is_1d = parts[0].is_1d;
  whole.tags = parts[0].tags;
  std::size_t z = 0;
  for (picture& part : parts) {
    const pb::const_image_view view = slices_of(part, asked);
    convert_pixels(view, {whole.pixels.at(0, 0, z), view.size(), all.format});
    whole.has_high_range |= part.has_high_range;
    z += view.depth();
    part.storage = {};
  }
  return whole;
}

} // namespace

picture read_inputs(const job& work, settings& asked, warnings& messages) {
  std::vector<picture> parts;
  std::size_t depth = 0;
  for (const std::filesystem::path& input : work.inputs) {
    picture& part = parts.emplace_back(read_any(input, asked.max_pixels));
    naming_file(input, [&] {
      interpret(part, work.type, asked);
      const pb::extent size = slices_of(part, asked).size();
      const pb::extent first = slices_of(parts[0], asked).size();
      if (size.width != first.width || size.height != first.height) {
        throw std::runtime_error{"it is " + size_in_words({size.width, size.height}) + ", but " +
                                 work.inputs[0].string() + " is " +
                                 size_in_words({first.width, first.height})};
      }
      depth += size.depth;
      check_pixel_limit({size.width, size.height, depth}, asked.max_pixels, work.output.string());
    });
  }
  picture whole;
  if (asked.slices) {
    naming_file(work.inputs[0], [&] { whole = stack(parts, asked); });
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    add_warnings(messages, work.inputs[i], std::exchange(parts[i].doubts, {}));
  }
  return asked.slices ? std::move(whole) : std::move(parts[0]);
}
