// Writes OpenEXR, through its own library.
#include "exif.hpp"
#include "exr_frames.hpp"

#include <ImfChannelList.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfOutputFile.h>
#include <ImfStandardAttributes.h>
#include <ImfTiledOutputFile.h>

namespace {

class exr_destination : public Imf::OStream {
public:
  explicit exr_destination(std::ostream& out) : Imf::OStream{"output"}, out_(&out) {}
  void write(const char* bytes, int count) override { out_->write(bytes, count); }
  std::uint64_t tellp() override { return static_cast<std::uint64_t>(out_->tellp()); }
  void seekp(std::uint64_t to) override { out_->seekp(static_cast<std::streamoff>(to)); }

private:
  std::ostream* out_;
};

void add_attributes(Imf::Header& header, const output_picture& made) {
  if (const primaries& gamut = made.means.space.gamut; !gamut.is_srgb()) {
    const auto point = [&](std::size_t i) {
      return Imath::V2f{Imath::V2d{gamut.points[2 * i], gamut.points[2 * i + 1]}};
    };
    Imf::addChromaticities(header, {point(1), point(2), point(3), point(0)});
  }
  metadata notes = made.notes;
  notes.taken = is_exif_date(notes.taken) ? notes.taken : notes.changed;
  for (const auto& [name, field] : exr_texts) {
    if (!(notes.*field).empty()) {
      header.insert(name, Imf::StringAttribute{notes.*field});
    }
  }
  if (notes.density) {
    header.pixelAspectRatio() = static_cast<float>(notes.density->down / notes.density->across);
    if (!notes.density->is_relative) {
      Imf::addXDensity(header, static_cast<float>(notes.density->across));
    }
  }
  if (notes.environment != metadata::exr_layout::none) {
    Imf::addEnvmap(header, notes.environment == metadata::exr_layout::cube ? Imf::ENVMAP_CUBE
                                                                           : Imf::ENVMAP_LATLONG);
  }
}

} // namespace

void write_exr(std::ostream& out, const output_picture& made, const write_options& options) {
  start_exr_threads();
  const pb::const_image_view view = made.view();
  std::vector<std::string> names{"R", "G", "B"};
  if (is_gray(view.format())) {
    names = {"Y"};
  }
  if (view.format().has_alpha()) {
    names.emplace_back("A");
  }
  Imf::Header header{static_cast<int>(view.width()), static_cast<int>(view.height())};
  for (const std::string& name : names) {
    header.channels().insert(name, Imf::Channel{type_of_samples(view.format())});
  }
  add_attributes(header, made);
  exr_destination destination{out};
  const Imf::FrameBuffer frame = frame_for(view, names, header.dataWindow());
  if (options.tile != 0) {
    header.setTileDescription(Imf::TileDescription{options.tile, options.tile});
    Imf::TiledOutputFile file{destination, header};
    file.setFrameBuffer(frame);
    file.writeTiles(0, file.numXTiles() - 1, 0, file.numYTiles() - 1);
  } else {
    Imf::OutputFile file{destination, header};
    file.setFrameBuffer(frame);
    file.writePixels(static_cast<int>(view.height()));
  }
}
