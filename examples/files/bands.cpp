#include "bands.hpp"

#include <algorithm>
#include <cstring>

namespace {

/// It has no pixels, but says what they are.
pb::image_view without_data(pb::extent size, const pb::format& layout) {
  return {nullptr, size, as_data(layout)};
}

void add_doubts(warnings& all, const warnings& more) {
  for (const std::string& each : more) {
    if (std::count(all.begin(), all.end(), each) == 0) {
      all.push_back(each);
    }
  }
}

} // namespace

unsigned char* sequential_decoder::spare_row() {
  spare_.resize(whole_.size.width * whole_.format.pixel_size());
  return spare_.data();
}

void sequential_decoder::skip_to(std::size_t row) {
  for (; next_ < row; ++next_) {
    decode_row(spare_row());
  }
}

void sequential_decoder::read(std::size_t left, std::size_t top, const pb::image_view& out) {
  skip_to(top);
  const std::size_t pixel_size = whole_.format.pixel_size();
  for (std::size_t y = 0; y < out.height(); ++y, ++next_) {
    if (out.width() == whole_.size.width) {
      decode_row(reinterpret_cast<unsigned char*>(out.at(0, y)));
    } else {
      decode_row(spare_row());
      std::memcpy(out.at(0, y), &spare_[left * pixel_size], out.width() * pixel_size);
    }
  }
}

picture decoded(std::shared_ptr<row_decoder> decoder, const pb::image_shape& shape,
                const read_options& how) {
  if (!how.leaves_unread) {
    picture image{shape.size, shape.format};
    decoder->read(0, 0, image.pixels());
    image.doubts = decoder->finish();
    return image;
  }
  check_sides(shape.size);
  picture image{{nullptr, shape.size, shape.format}, nullptr};
  image.unread_pixels =
      std::make_shared<unread_pixels>(unread_pixels{{}, {}, std::move(decoder), shape.format});
  return image;
}

void change_pixels(picture& image, picture_change change) {
  if (!image.unread_pixels) {
    change(image);
    return;
  }
  // One pixel shows what the change makes of them all.
  picture sample{1, image.pixels().format()};
  sample.means = image.means;
  change(sample);
  image.unread_pixels->changes.push_back({image.described(), std::move(change)});
  image.levels[0].pixels = without_data(image.pixels().size(), sample.pixels().format());
  image.means = sample.means;
}

void crop(picture& image, const pb::rect& area) {
  image.levels.resize(1);
  if (image.unread_pixels) {
    image.unread_pixels->left += area.x;
    image.unread_pixels->top += area.y;
    image.levels[0].pixels = without_data({area.width, area.height}, image.pixels().format());
  } else {
    image.levels[0].pixels = image.pixels().sub(area);
  }
}

band_reader::band_reader(picture& image) : image_(image) { image.unread_pixels.reset(); }

picture band_reader::next(std::size_t rows) {
  const unread_pixels& source = *image_.unread_pixels;
  const std::size_t top = source.top + next_;
  rows = std::min(source.decoder->end_of_band(top + rows) - top, image_.pixels().height() - next_);
  next_ += rows;
  return naming_file(source.path, [&] {
    picture band{{image_.pixels().width(), rows}, source.stored};
    source.decoder->read(source.left, top, band.pixels());
    for (const auto& [before, apply] : source.changes) {
      band.show_channels(before.layout);
      band.means = before.means;
      apply(band);
    }
    band.show_channels(image_.pixels().format());
    band.means = image_.means;
    add_doubts(doubts_, band.doubts);
    return band;
  });
}

warnings band_reader::finish() {
  const unread_pixels& source = *image_.unread_pixels;
  add_doubts(doubts_, naming_file(source.path, [&] { return source.decoder->finish(); }));
  return doubts_;
}

void load(picture& image) {
  if (image.unread_pixels) {
    band_reader reader{image};
    image.levels = reader.next(image.pixels().height()).levels;
    add_doubts(image.doubts, reader.finish());
  }
}
