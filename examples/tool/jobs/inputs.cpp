#include "inputs.hpp"

#include "files/bands.hpp"
#include "files/colour/values.hpp"
#include "files/rewrite.hpp"

namespace {

/// The rectangle and the flips are of the upright picture.
void crop_and_flip(picture& image, const input_settings& asked) {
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
    area.x = turn.from_right ? image.pixels().width() - area.x - area.width : area.x;
    area.y = turn.from_bottom ? image.pixels().height() - area.y - area.height : area.y;
    crop(image, area);
  }
  turn.from_right ^= turn.swaps_axes ? asked.flip.y : asked.flip.x;
  turn.from_bottom ^= turn.swaps_axes ? asked.flip.x : asked.flip.y;
  if (turn.swaps_axes && image.notes.density) {
    std::swap(image.notes.density->across, image.notes.density->down);
  }
}

void pick_channels(picture& image, const input_settings& asked) {
  if (asked.swizzle) {
    // A normal whose z is not stored has two channels, from which it is worked out.
    const bool lacks_z = asked.is_normal_map && asked.swizzle->b > pb::channel::a;
    change_pixels(image, [picks = *asked.swizzle, lacks_z](picture& band) {
      apply_swizzle(band, picks, lacks_z ? 2 : 3);
    });
  } else if (image.with_spare_channel) {
    image.doubts.emplace_back("its last channel was dropped, since the file says that it is not "
                              "alpha: --swizzle rgba keeps it");
  }
}

void settle_curve(picture& image, const input_settings& asked) {
  meaning& means = image.means;
  if (!asked.curve) {
    if (means.is_colour() && means.curve == curve_source::guessed) {
      image.doubts.emplace_back(
          "its curve is unstated, so it was taken as sRGB. If it holds linear "
          "light, as files like it from phaseblit 1.0.0 do, give --input-curve "
          "linear; if it is not colour, give --data");
    }
    return;
  }
  means.kind = means.signs ? means.kind : content::colour;
  if (means.space.curve != asked.curve || means.space.has_own_curve() ||
      means.space.is_partly_unknown) {
    if (means.space.profile) {
      image.doubts.emplace_back(
          "its colour profile was not carried over: --input-curve overrides it");
    }
    means.space.set_curve(*asked.curve);
  } else if (means.space.curve == pb::transfer_curve::gamma22) {
    means.space.gamma = 0; // So it does not stand for sRGB.
  }
}

void settle_data(picture& image, const input_settings& asked) {
  meaning& means = image.means;
  const pb::sample_type sample = image.pixels().format().sample;
  means.kind = content::data;
  means.space = asked.is_only_numbers ? colour_space{} : means.space;
  if (asked.is_normal_map || (asked.encoding && !is_snorm(sample))) {
    means.kind = content::vectors;
    load(image); // Its encoding may have to be told from its values.
    means.signs =
        asked.encoding && is_plain_float(sample) ? *asked.encoding : encoding_of_normals(image);
  } else if (asked.is_for_signed_format && !is_float(sample) && !is_snorm(sample)) {
    means.signs = pb::vector_encoding::biased;
  }
}

/// OpenEXR's faces are mirror images of those of a GPU, and their outermost texels lie on the
/// edges.
void copy_exr_faces(const pb::const_image_view& faces, const pb::image_view& cube) {
  const double span = static_cast<double>(faces.width()) - 1;
  for (std::size_t z = 0; z < 6; ++z) {
    const bool is_top_or_bottom = z / 2 == 1;
    expect(pb::blit(
        oriented(faces.slice(z),
                 {.from_right = !is_top_or_bottom, .from_bottom = is_top_or_bottom}),
        cube.slice(z), pb::tent{},
        {.source = span > 0 ? std::optional{pb::window{0.5, 0.5, span, span}} : std::nullopt}));
  }
}

} // namespace

picture taken_as_asked(picture image, const input_settings& asked) {
  if (asked.swizzle && image.with_spare_channel) {
    image.show_channels(*image.with_spare_channel);
  }
  crop_and_flip(image, asked);
  pick_channels(image, asked);
  if (asked.is_data) {
    settle_data(image, asked);
  } else {
    settle_curve(image, asked);
  }
  image.means.alpha = asked.alpha.value_or(image.means.alpha);
  if (asked.inverts != std::array<bool, 4>{}) {
    change_pixels(image,
                  [marked = asked.inverts](picture& band) { invert_channels(band, marked); });
  }
  return image;
}

picture as_cube(picture image) {
  image.slices = pb::slice_kind::cube;
  pb::const_image_view faces = oriented(image.pixels(), image.turn);
  const auto [width, height, depth] = faces.size();
  pb::image unfolded;
  if (depth == 1 && (3 * width == 4 * height || 4 * width == 3 * height)) {
    unfolded = expect(pb::cube_from_cross(faces));
    faces = unfolded.view();
  } else if (depth == 1 && (width == 6 * height || height == 6 * width)) {
    const std::size_t side = std::min(width, height);
    pb::strides steps = faces.steps();
    steps.slice = static_cast<std::ptrdiff_t>(side) * (width > height ? steps.pixel : steps.row);
    faces = {faces.data(), {side, side, 6}, faces.format(), steps};
  } else {
    return image;
  }
  const picture_level cube{faces.size(), faces.format()};
  if (image.notes.environment == metadata::exr_layout::cube) {
    copy_exr_faces(faces, cube.pixels);
  } else {
    convert_pixels(faces, cube.pixels);
  }
  image.levels = {cube};
  image.turn = {};
  return image;
}

picture cut_into_slices(picture image, pb::extent grid) {
  const pb::const_image_view whole = oriented(image.pixels(), image.turn);
  if (whole.depth() != 1 || whole.width() % grid.width != 0 || whole.height() % grid.height != 0) {
    throw std::runtime_error{"it is " + size_in_words(whole.size()) +
                             ", which --grid cannot cut into " + size_in_words(grid) +
                             " equal parts"};
  }
  const pb::extent size{whole.width() / grid.width, whole.height() / grid.height,
                        grid.width * grid.height};
  const picture_level slices{size, whole.format()};
  for (std::size_t z = 0; z < size.depth; ++z) {
    convert_pixels(whole.sub({z % grid.width * size.width, z / grid.width * size.height, size.width,
                              size.height}),
                   slices.pixels.slice(z));
  }
  image.levels = {slices};
  image.turn = {};
  image.slices = pb::slice_kind::array;
  return image;
}

picture stacked(std::span<input> parts, pb::slice_kind slices) {
  picture whole = parts[0].image;
  whole.slices = slices;
  if (parts.size() > 1) {
    pb::image_shape all = whole.upright().shape();
    all.size.depth = 0;
    for (const input& part : parts) {
      const pb::format own = part.image.pixels().format();
      all.size.depth += part.image.pixels().depth();
      all.format = own.pixel_size() >= all.format.pixel_size() ? own : all.format;
    }
    whole.levels = {{all.size, all.format}};
    whole.turn = {};
    std::size_t z = 0;
    for (input& part : parts) {
      const pb::const_image_view view = oriented(part.image.pixels(), part.image.turn);
      convert_pixels(view, {whole.pixels().at(0, 0, z), view.size(), all.format});
      z += view.depth();
      part.image.levels.clear();
    }
  }
  return whole;
}
