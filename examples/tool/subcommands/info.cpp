// phaseblit info
#include "files/file_types.hpp"
#include "subcommands.hpp"

#include <cstdio>
#include <iomanip>
#include <sstream>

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

std::string curve_in_words(const meaning& means) {
  if (!means.is_colour()) {
    return "none, since it is data";
  }
  if (means.space.has_own_curve()) {
    return "gamma " + std::to_string(1 / means.space.gamma).substr(0, 4);
  }
  constexpr std::array curves{"linear", "sRGB", "gamma 2.2", "BT.709", "PQ", "HLG"};
  const bool is_known = means.curve == curve_source::stated && !means.space.is_partly_unknown;
  return std::string{curves.at(static_cast<std::size_t>(means.space.curve))} +
         (is_known ? "" : " (assumed)");
}

std::string resolution_in_words(const std::optional<resolution>& density) {
  std::ostringstream words;
  if (density) {
    words << std::setprecision(4) << density->across << " by " << density->down
          << (density->is_relative ? ", as a ratio" : " to the inch");
  }
  return words.str();
}

void describe(const std::filesystem::path& path, const picture& image) {
  const auto line = [](const std::string& name, const std::string& value) {
    if (!value.empty()) {
      std::printf("  %s: %s\n", name.c_str(), printable(value).c_str());
    }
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
  if (const std::optional<icc_profile>& profile = image.means.space.profile) {
    line("profile", profile->name());
  } else {
    line("curve", curve_in_words(image.means));
    line("primaries", image.means.space.gamut.in_words());
  }
  const metadata& notes = image.notes;
  line("resolution", resolution_in_words(notes.density));
  line("author", notes.author);
  line("copyright", notes.copyright);
  line("description", notes.caption);
  line("date", notes.taken.empty() ? notes.changed : notes.taken);
  for (const auto& [name, value] : std::span{image.facts}.subspan(1)) {
    line(name, value);
  }
  for (const std::string& doubt : image.doubts) {
    line("note", doubt);
  }
}

bool run_info(const common_settings& asked) {
  bool has_read_all = true;
  for (const std::string& path : asked.batch.paths) {
    try {
      describe(path, read_picture(path, {asked.batch.max_pixels}));
    } catch (const std::runtime_error& error) {
      std::fflush(stdout);
      std::fprintf(stderr, "phaseblit: %s\n", error.what());
      has_read_all = false;
    }
  }
  return has_read_all;
}

} // namespace

void add_info(CLI::App& app, action& chosen) {
  CLI::App& sub = *app.add_subcommand("info", "Describe image files");
  auto& asked = settings_for(sub, chosen, run_info);
  add_paths(sub, asked.batch, "Any number of inputs");
  add_pixel_limit(sub, asked.batch);
}
