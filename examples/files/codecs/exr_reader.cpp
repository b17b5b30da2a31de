// Reads OpenEXR, through its own library.
#include "exr_frames.hpp"

#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>

#include <algorithm>
#include <map>

namespace {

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

  bool passed_end = false;

private:
  [[noreturn]] void fail_at_end() {
    passed_end = true;
    throw Iex::InputExc{"the file is truncated"};
  }

  input_file* file_;
};

pb::extent size_of(const Imath::Box2i& box) {
  return {std::int64_t{box.max.x} - box.min.x + 1, std::int64_t{box.max.y} - box.min.y + 1};
}

/// A layer's channels, by their letters in upper case.
using exr_layer = std::map<std::string, std::string>;

/// The unnamed layer if it has colour, then Blender's finished picture, then the first with colour.
exr_layer chosen_layer(const Imf::ChannelList& channels) {
  static const std::map<std::string, std::string> spellings{
      {"r", "R"},   {"g", "G"},     {"b", "B"},    {"a", "A"},
      {"red", "R"}, {"green", "G"}, {"blue", "B"}, {"alpha", "A"}};
  std::map<std::string, exr_layer> layers;
  for (auto each = channels.begin(); each != channels.end(); ++each) {
    const std::string name = each.name();
    const std::size_t start = name.rfind('.') + 1;
    const auto spelling = spellings.find(name.substr(start));
    layers[name.substr(0, start)]
          [spelling != spellings.end() ? spelling->second : name.substr(start)] = name;
  }
  const auto rank = [](const auto& named) {
    const auto& [name, layer] = named;
    const bool has_colour = layer.contains("R") || (layer.contains("Y") && !layer.contains("X"));
    return std::tuple{has_colour, name.empty(), name.ends_with("Combined.")};
  };
  return std::max_element(layers.begin(), layers.end(),
                          [&](const auto& a, const auto& b) { return rank(a) < rank(b); })
      ->second;
}

/// For each channel of the picture. A colour that the file lacks has a name that is not in it.
std::vector<std::string> names_to_read(const exr_layer& layer) {
  const auto name = [&](const std::string& letter) {
    return layer.contains(letter) ? layer.at(letter) : "missing " + letter;
  };
  const std::size_t colours = layer.count("R") + layer.count("G") + layer.count("B");
  std::vector<std::string> names;
  if (colours > 1) {
    names = {name("R"), name("G"), name("B")};
  } else if (layer.contains("X") && layer.contains("Y")) {
    names = {name("X"), name("Y"), name("Z")};
  } else if (layer.contains("RY")) {
    names = {name("Y"), name("RY"), name("BY")};
  } else if (layer.contains("Y") || layer.contains("R")) {
    names = {name(layer.contains("Y") ? "Y" : "R")};
  } else {
    names = {layer.rbegin()->second};
  }
  if (layer.contains("A") && names[0] != name("A")) {
    names.push_back(name("A"));
  }
  return names;
}

pb::format exr_format(pb::sample_type sample, std::size_t channels) {
  const pb::format format = colour_format(sample, channels);
  return format.has_alpha() ? format.with(pb::alpha_mode::premultiplied) : format;
}

/// Only the library's RGBA interface turns luminance and chroma into colour.
picture read_luminance_and_chroma(exr_source& source, const std::string& luminance,
                                  bool has_alpha) {
  source.seekg(0);
  Imf::RgbaInputFile file{source,
                          luminance.substr(0, std::max<std::size_t>(luminance.size(), 2) - 2)};
  const Imath::Box2i window = file.dataWindow();
  picture image{size_of(window), exr_format(pb::sample_type::f16, 4)};
  const Imf::FrameBuffer frame = frame_for(image.pixels(), {"R", "G", "B", "A"}, window);
  file.setFrameBuffer(reinterpret_cast<Imf::Rgba*>(frame["R"].base), 1, image.pixels().width());
  file.readPixels(window.min.y, window.max.y);
  if (!has_alpha) {
    ignore_alpha(image);
  }
  return image;
}

picture read_channels(Imf::InputPart& part, const std::vector<std::string>& names) {
  const Imf::Header& header = part.header();
  const bool is_half = std::all_of(names.begin(), names.end(), [&](const std::string& name) {
    const Imf::Channel* channel = header.channels().findChannel(name);
    return channel == nullptr || channel->type == Imf::HALF;
  });
  const Imath::Box2i window = header.dataWindow();
  picture image{size_of(window),
                exr_format(is_half ? pb::sample_type::f16 : pb::sample_type::f32, names.size())};
  part.setFrameBuffer(frame_for(image.pixels(), names, window));
  part.readPixels(window.min.y, window.max.y);
  return image;
}

/// The picture is the display window. Whatever of it has no data is 0.
picture as_displayed(picture data, const Imf::Header& header) {
  const Imath::Box2i& has = header.dataWindow();
  const Imath::Box2i& shows = header.displayWindow();
  if (has == shows) {
    return data;
  }
  picture shown{size_of(shows), data.format()};
  expect(pb::copy_padded(data.pixels(), shown.pixels(), std::ptrdiff_t{has.min.x} - shows.min.x,
                         std::ptrdiff_t{has.min.y} - shows.min.y, {.edge = pb::edge_mode::border}));
  if (!shows.intersects(has.min) || !shows.intersects(has.max)) {
    shown.doubts.emplace_back("its pixels outside the display window were dropped");
  }
  return shown;
}

void note_dropped_channels(picture& image, const Imf::ChannelList& channels,
                           const std::vector<std::string>& kept) {
  std::string dropped;
  for (auto each = channels.begin(); each != channels.end(); ++each) {
    if (std::count(kept.begin(), kept.end(), each.name()) == 0) {
      dropped.append(dropped.empty() ? "" : ", ").append(each.name());
    }
  }
  if (!dropped.empty()) {
    image.unread = "layers";
    image.facts.emplace_back("other channels", printable(dropped));
    image.doubts.push_back("its other layers and channels were dropped: " + printable(dropped));
  }
}

void read_attributes(const Imf::Header& header, picture& image) {
  if (Imf::hasChromaticities(header)) {
    const auto& [red, green, blue, white] = Imf::chromaticities(header);
    image.means.space.gamut =
        primaries::at({white.x, white.y, red.x, red.y, green.x, green.y, blue.x, blue.y});
  }
  for (const auto& [name, field] : exr_texts) {
    if (const auto* found = header.findTypedAttribute<Imf::StringAttribute>(name)) {
      fill_in(image.notes.*field, found->value());
    }
  }
  const double across = Imf::hasXDensity(header) ? double{Imf::xDensity(header)} : 1;
  image.notes.density =
      resolution::of(across, across * double{header.pixelAspectRatio()}, !Imf::hasXDensity(header));
  if (Imf::hasEnvmap(header)) {
    image.notes.environment = Imf::envmap(header) == Imf::ENVMAP_CUBE
                                  ? metadata::exr_layout::cube
                                  : metadata::exr_layout::latitudes;
  }
  if (header.hasTileDescription() && header.tileDescription().mode != Imf::ONE_LEVEL) {
    image.unread = "levels";
  }
}

picture read_first_part(exr_source& source, const read_limits& limits) {
  // Opening the file makes tables as long as its header asks, so that is checked first.
  int version = 0;
  source.seekg(4);
  source.read(reinterpret_cast<char*>(&version), 4);
  Imf::Header header;
  header.readFrom(source, version);
  check_pixel_limit(size_of(header.dataWindow()), limits.max_pixels, "it");
  limits.check(size_of(header.displayWindow()));
  if (header.channels().begin() == header.channels().end()) {
    throw Iex::InputExc{"it has no channels"};
  }
  source.seekg(0);
  Imf::MultiPartInputFile file{source};
  Imf::InputPart part{file, 0};
  const exr_layer layer = chosen_layer(header.channels());
  const std::vector<std::string> names = names_to_read(layer);
  const bool has_chroma = names.size() > 1 && layer.contains("RY") && names[1] == layer.at("RY");
  picture image =
      as_displayed(has_chroma ? read_luminance_and_chroma(source, names[0], names.size() == 4)
                              : read_channels(part, names),
                   header);
  image.means.curve = curve_source::stated;
  note_dropped_channels(image, header.channels(), names);
  image.note_dropped(static_cast<std::size_t>(file.parts()), "parts");
  read_attributes(header, image);
  return image;
}

} // namespace

picture read_exr(input_file& file, const read_limits& limits) {
  start_exr_threads();
  exr_source source{file};
  try {
    return read_first_part(source, limits);
  } catch (const Iex::BaseExc& error) {
    throw std::runtime_error{source.passed_end ? "the file is truncated"
                                               : "the OpenEXR file is damaged or unsupported: " +
                                                     printable(error.what())};
  }
}
