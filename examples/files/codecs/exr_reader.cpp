// Reads OpenEXR, through its own library.
#include "exr_decoder.hpp"

#include <ImfStandardAttributes.h>

#include <algorithm>
#include <map>

namespace {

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

pb::format format_to_read(const Imf::ChannelList& channels, const std::vector<std::string>& names,
                          bool has_chroma) {
  const bool is_half =
      has_chroma || std::all_of(names.begin(), names.end(), [&](const std::string& name) {
        const Imf::Channel* channel = channels.findChannel(name);
        return channel == nullptr || channel->type == Imf::HALF;
      });
  const pb::format format = colour_format(is_half ? pb::sample_type::f16 : pb::sample_type::f32,
                                          has_chroma ? 4 : names.size());
  return format.has_alpha() ? format.with(pb::alpha_mode::premultiplied) : format;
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

picture read_first_part(const std::shared_ptr<exr_decoder>& decoder, const read_options& limits) {
  exr_source& source = decoder->source;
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
  const exr_layer layer = chosen_layer(header.channels());
  const std::vector<std::string> names = names_to_read(layer);
  const bool has_chroma = names.size() > 1 && layer.contains("RY") && names[1] == layer.at("RY");
  const std::size_t parts = decoder->open(header, names, has_chroma);
  const Imath::Box2i& shown = header.displayWindow();
  picture image = decoded(
      decoder, {size_of(shown), format_to_read(header.channels(), names, has_chroma)}, limits);
  if (has_chroma && names.size() != 4) {
    ignore_alpha(image);
  }
  if (!shown.intersects(header.dataWindow().min) || !shown.intersects(header.dataWindow().max)) {
    image.doubts.emplace_back("its pixels outside the display window were dropped");
  }
  image.means.curve = curve_source::stated;
  note_dropped_channels(image, header.channels(), names);
  image.note_dropped(parts, "parts");
  read_attributes(header, image);
  return image;
}

} // namespace

picture read_exr(input_file& file, const read_options& limits) {
  const auto decoder = std::make_shared<exr_decoder>(file, limits.workers);
  return decoder->source.explaining([&] { return read_first_part(decoder, limits); });
}
