#include "metadata.hpp"

#include <algorithm>
#include <array>

namespace {

std::string without_entities(std::string text) {
  constexpr auto entities =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"&lt;", "<"},
                                                                    {"&gt;", ">"},
                                                                    {"&quot;", "\""},
                                                                    {"&apos;", "'"},
                                                                    {"&#39;", "'"},
                                                                    {"&#xA;", "\n"},
                                                                    {"&amp;", "&"}});
  for (const auto& [name, letter] : entities) {
    for (std::size_t at = 0; (at = text.find(name, at)) != std::string::npos; ++at) {
      text.replace(at, name.size(), letter);
    }
  }
  return text;
}

/// Each of Dublin Core's properties holds a list. This is its first item.
std::string first_item_of(std::string_view packet, const std::string& property) {
  const std::size_t start = packet.find('<' + property);
  const std::size_t end = packet.find("</" + property, start);
  const std::size_t text = packet.find('>', packet.find("<rdf:li", start));
  if (end == std::string_view::npos || text >= end) {
    return {};
  }
  return without_entities(std::string{packet.substr(text + 1, packet.find('<', text) - text - 1)});
}

} // namespace

void fill_in(std::string& field, std::string_view text) {
  constexpr std::string_view blanks{" \t\r\n\0", 5};
  const std::size_t first = text.find_first_not_of(blanks);
  if (field.empty() && first != std::string_view::npos) {
    field = text.substr(first, text.find_last_not_of(blanks) + 1 - first);
    // EXIF puts a zero between the copyrights of a photographer and an editor.
    std::replace(field.begin(), field.end(), '\0', ' ');
  }
}

void metadata::set_xmp(std::string_view packet) {
  xmp = packet;
  fill_in(author, first_item_of(packet, "dc:creator"));
  fill_in(copyright, first_item_of(packet, "dc:rights"));
  fill_in(caption, first_item_of(packet, "dc:description"));
  // An output is upright. The value follows `="` or `>`.
  constexpr std::string_view orientation = "tiff:Orientation";
  if (const std::size_t at = xmp.find(orientation); at != std::string::npos) {
    if (const std::size_t digit = xmp.find_first_of("12345678", at);
        digit <= at + orientation.size() + 2) {
      xmp[digit] = '1';
    }
  }
}

metadata metadata::keeping(metadata_choice choice) const {
  metadata kept = choice == metadata_choice::none ? metadata{} : *this;
  if (choice != metadata_choice::all) {
    kept.exif.clear();
    kept.xmp.clear();
    kept.other_texts.clear();
  }
  kept.is_lossless = is_lossless;
  kept.environment = environment;
  return kept;
}
