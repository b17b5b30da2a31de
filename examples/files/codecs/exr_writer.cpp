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
  const int threads = exr_threads_for(options.workers);
  // Each band has enough of the file's blocks for every worker.
  const std::size_t unit = options.tile != 0 ? options.tile : 16;
  const std::size_t band =
      unit * std::max<std::size_t>(
                 (std::size_t{16} << 20) / unit / static_cast<std::size_t>(view.row_stride()), 1);
  const auto write_bands = [&](auto& file, const std::function<void(int, int)>& write) {
    for (std::size_t top = 0; top < view.height(); top += band) {
      const pb::const_image_view rows = made.rows(top, std::min(band, view.height() - top));
      const Imath::Box2i window{
          {0, static_cast<int>(top)},
          {header.dataWindow().max.x, static_cast<int>(top + rows.height() - 1)}};
      file.setFrameBuffer(frame_for(rows, names, window));
      with_exr_helpers(options.workers, [&] { write(window.min.y, window.max.y); });
    }
  };
  if (options.tile != 0) {
    header.setTileDescription(Imf::TileDescription{options.tile, options.tile});
    Imf::TiledOutputFile file{destination, header, threads};
    const auto side = static_cast<int>(options.tile);
    write_bands(file, [&](int first, int last) {
      file.writeTiles(0, file.numXTiles() - 1, first / side, last / side);
    });
  } else {
    Imf::OutputFile file{destination, header, threads};
    write_bands(file, [&](int first, int last) { file.writePixels(last - first + 1); });
  }
}
