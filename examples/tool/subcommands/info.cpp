// The info subcommand.
#include "files/codecs/codecs.hpp"
#include "files/colour/profile.hpp"
#include "tool/flags/names.hpp"
#include "tool/settings.hpp"

#include <cstdio>

namespace {

/// As --format names it, whatever the order of its channels.
std::string pixels_in_words(const pb::format& format) {
  for (const auto& [name, known] : format_names) {
    if (known.sample == format.sample && known.channels() == format.channels() &&
        is_gray(known) == is_gray(format) && known.order != pb::channel_order::bgra) {
      return name;
    }
  }
  return "ra" + pixels_in_words(format.with(pb::channel_order::r)).substr(1);
}

std::string curve_in_words(const picture& image) {
  if (image.tags.has_unusual_curve) {
    return "not known";
  }
  if (image.tags.gamma) {
    return "gamma " + std::to_string(1 / *image.tags.gamma).substr(0, 4);
  }
  constexpr std::array names{"linear", "sRGB", "gamma 2.2", "BT.709", "PQ", "HLG"};
  return std::string{names.at(static_cast<std::size_t>(image.format().transfer))} +
         (image.curve == curve_source::stated ? "" : " (assumed)");
}

void describe(const std::filesystem::path& path, const picture& image) {
  const auto line = [](const std::string& name, const std::string& value) {
    std::printf("  %s: %s\n", name.c_str(), value.c_str());
  };
  const pb::const_image_view view = image.upright();
  const pb::format format = view.format();
  std::printf("%s\n", path.string().c_str());
  line(image.facts.front().first, image.facts.front().second); // Its type.
  line("size", size_in_words({view.width(), view.height()}) + (image.is_1d ? " (1D)" : ""));
  if (view.depth() > 1) {
    constexpr std::array kinds{"volume slices", "array layers", "cube faces"};
    line(kinds.at(static_cast<std::size_t>(image.slices)), std::to_string(view.depth()));
  }
  line("pixels", pixels_in_words(format));
  constexpr std::array modes{"a channel of data", "straight", "premultiplied"};
  line("alpha", format.has_alpha() ? modes.at(static_cast<std::size_t>(format.alpha)) : "none");
  if (image.tags.profile.empty()) {
    line("curve", curve_in_words(image));
    line("primaries", image.tags.name_of_primaries());
  } else {
    line("profile", name_of_profile(image.tags.profile));
  }
  for (const auto& [name, value] : std::span{image.facts}.subspan(1)) {
    line(name, value);
  }
  for (const std::string& doubt : image.doubts) {
    line("note", doubt);
  }
}

} // namespace

std::size_t print_info(const settings& asked) {
  std::size_t failures = 0;
  for (const std::filesystem::path& path : asked.paths) {
    try {
      describe(path, read_any(path, asked.max_pixels));
    } catch (const std::runtime_error& error) {
      std::fflush(stdout);
      std::fprintf(stderr, "phaseblit: %s\n", error.what());
      ++failures;
    }
  }
  return failures;
}
