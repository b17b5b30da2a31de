// The pixels of an OpenEXR file. Only the blocks or the tiles under what is asked for are read.
#pragma once

#include "exr_frames.hpp"

#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfRgbaFile.h>
#include <ImfTiledInputPart.h>

#include <algorithm>

class exr_source : public Imf::IStream {
public:
  explicit exr_source(input_file& file) : Imf::IStream{"input"}, file_(&file) {}
  bool read(char* out, int count) override {
    const auto wanted = static_cast<std::size_t>(count);
    if (file_->read_some(out, wanted) != wanted) {
      fail_at_end();
    }
    return !file_->is_at_end();
  }
  std::uint64_t tellg() override { return file_->position(); }
  void seekg(std::uint64_t to) override {
    if (to > file_->size()) {
      fail_at_end();
    }
    file_->seek(to);
  }

  /// Turns OpenEXR's failures in `work` into ones that give the cause.
  template <std::invocable Work>
  auto explaining(const Work& work) {
    try {
      return work();
    } catch (const Iex::BaseExc& error) {
      throw std::runtime_error{passed_end_ ? "the file is truncated"
                                           : "the OpenEXR file is damaged or unsupported: " +
                                                 printable(error.what())};
    }
  }

private:
  [[noreturn]] void fail_at_end() {
    passed_end_ = true;
    throw Iex::InputExc{"the file is truncated"};
  }

  input_file* file_;
  bool passed_end_ = false;
};

inline pb::extent size_of(const Imath::Box2i& box) {
  return {std::int64_t{box.max.x} - box.min.x + 1, std::int64_t{box.max.y} - box.min.y + 1};
}

/// The picture is the first part's display window. Whatever of it has no data is 0.
class exr_decoder final : public row_decoder {
public:
  exr_decoder(input_file& file, const pb::executor& workers) : source(file), workers_(workers) {}

  /// `names` are the channels to read. If they are luminance and chroma, it gives RGBA. It returns
  /// the count of parts.
  std::size_t open(const Imf::Header& header, std::vector<std::string> names, bool has_chroma) {
    data_ = header.dataWindow();
    corner_ = header.displayWindow().min;
    names_ = std::move(names);
    source.seekg(0);
    file_.emplace(source, exr_threads_for(workers_));
    const auto parts = static_cast<std::size_t>(file_->parts());
    if (has_chroma) {
      // Only the library's RGBA interface turns luminance and chroma into colour.
      file_.reset();
      source.seekg(0);
      colours_.emplace(source, names_[0].substr(0, std::max<std::size_t>(names_[0].size(), 2) - 2),
                       exr_threads_for(workers_));
      names_ = {"R", "G", "B", "A"};
    } else if (const Imf::Header& own = file_->header(0);
               own.hasTileDescription() && (!own.hasType() || own.type() == "tiledimage")) {
      tile_ = {own.tileDescription().xSize, own.tileDescription().ySize};
    }
    return parts;
  }

  void read(std::size_t left, std::size_t top, const pb::image_view& out) override {
    // In the data window's pixels.
    const std::int64_t x = static_cast<std::int64_t>(left) + corner_.x - data_.min.x;
    const std::int64_t y = static_cast<std::int64_t>(top) + corner_.y - data_.min.y;
    const pb::extent size = size_of(data_);
    const auto [first_x, end_x] =
        whole_units(x, out.width(), tile_ ? tile_->width : size.width, size.width);
    const auto [first_y, end_y] =
        whole_units(y, out.height(), tile_ ? tile_->height : 1, size.height);
    if (first_x >= end_x || first_y >= end_y) {
      return;
    }
    const Imath::Box2i window{
        data_.min + Imath::V2i{static_cast<int>(first_x), static_cast<int>(first_y)},
        data_.min + Imath::V2i{static_cast<int>(end_x - 1), static_cast<int>(end_y - 1)}};
    const bool is_in_place = first_x == x && first_y == y && size_of(window) == out.size();
    const picture_level part =
        is_in_place ? picture_level{out, nullptr} : picture_level{size_of(window), out.format()};
    source.explaining([&] { with_exr_helpers(workers_, [&] { decode(window, part.pixels); }); });
    if (!is_in_place) {
      expect(pb::copy_padded(part.pixels, out, first_x - x, first_y - y,
                             {.edge = pb::edge_mode::border}));
    }
  }

  [[nodiscard]] std::size_t end_of_band(std::size_t y) const override {
    // Most kinds of compression have 32 rows to a block, or a factor of that.
    const auto unit = static_cast<std::int64_t>(tile_ ? tile_->height : 32);
    const std::int64_t row = static_cast<std::int64_t>(y) + corner_.y - data_.min.y;
    return y + static_cast<std::size_t>((unit - row % unit) % unit);
  }

  exr_source source;

private:
  /// The units, within `size` pixels, that hold `count` pixels from `first`.
  static std::array<std::int64_t, 2> whole_units(std::int64_t first, std::size_t count,
                                                 std::size_t unit, std::size_t size) {
    const auto side = static_cast<std::int64_t>(unit);
    const auto most = static_cast<std::int64_t>(size);
    const std::int64_t end = first + static_cast<std::int64_t>(count);
    if (end <= 0 || first >= most) {
      return {0, 0};
    }
    return {std::max<std::int64_t>(first, 0) / side * side,
            std::min((end + side - 1) / side * side, most)};
  }

  void decode(const Imath::Box2i& window, const pb::image_view& out) {
    const Imf::FrameBuffer frame = frame_for(out, names_, window);
    if (colours_) {
      colours_->setFrameBuffer(reinterpret_cast<Imf::Rgba*>(frame["R"].base), 1, out.width());
      colours_->readPixels(window.min.y, window.max.y);
    } else if (file_ && tile_) {
      const Imath::V2i side{static_cast<int>(tile_->width), static_cast<int>(tile_->height)};
      const Imath::Box2i tiles{(window.min - data_.min) / side, (window.max - data_.min) / side};
      Imf::TiledInputPart part{*file_, 0};
      part.setFrameBuffer(frame);
      part.readTiles(tiles.min.x, tiles.max.x, tiles.min.y, tiles.max.y);
    } else if (file_) {
      Imf::InputPart part{*file_, 0};
      part.setFrameBuffer(frame);
      part.readPixels(window.min.y, window.max.y);
    }
  }

  pb::executor workers_;
  Imath::Box2i data_;
  Imath::V2i corner_;
  std::vector<std::string> names_;
  std::optional<pb::extent> tile_;
  std::optional<Imf::MultiPartInputFile> file_;
  std::optional<Imf::RgbaInputFile> colours_;
};
