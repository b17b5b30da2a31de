// phaseblit info
#include "files/file_types.hpp"
#include "subcommands.hpp"
#include "tool/json_text.hpp"

#include <cstdio>
#include <iomanip>
#include <sstream>

namespace {

struct info_settings : common_settings {
  bool as_json = false;
};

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

/// What is known of it, in the order to print.
json facts_of(const picture& image) {
  const pb::const_image_view view = image.upright();
  const pb::format format = view.format();
  json facts;
  const auto add = [&](const std::string& name, const std::string& value) {
    if (!value.empty()) {
      facts[name] = value;
    }
  };
  add(image.facts.front().first, image.facts.front().second); // Its type.
  add("size", size_in_words({view.width(), view.height()}) + (image.is_1d ? " (1D)" : ""));
  if (view.depth() > 1) {
    constexpr std::array kinds{"volume slices", "array layers", "cube faces"};
    add(kinds.at(static_cast<std::size_t>(image.slices)), std::to_string(view.depth()));
  }
  add("pixels", name_of_format(format));
  constexpr std::array modes{"a channel of data", "straight", "premultiplied"};
  add("alpha", format.has_alpha() ? modes.at(static_cast<std::size_t>(format.alpha)) : "none");
  if (const std::optional<icc_profile>& profile = image.means.space.profile) {
    add("profile", profile->name());
  } else {
    add("curve", curve_in_words(image.means));
    add("primaries", image.means.space.gamut.in_words());
  }
  const metadata& notes = image.notes;
  add("resolution", resolution_in_words(notes.density));
  add("author", notes.author);
  add("copyright", notes.copyright);
  add("description", notes.caption);
  add("date", notes.taken.empty() ? notes.changed : notes.taken);
  for (const auto& [name, value] : std::span{image.facts}.subspan(1)) {
    add(name, value);
  }
  return facts;
}

void print_facts(const std::string& path, const picture& image) {
  std::printf("%s\n", path.c_str());
  const json facts = facts_of(image);
  for (const auto& fact : facts.items()) {
    std::printf("  %s: %s\n", fact.key().c_str(), printable(fact.value()).c_str());
  }
  for (const std::string& doubt : image.doubts) {
    std::printf("  note: %s\n", printable(doubt).c_str());
  }
}

/// What a script needs has fields of its own. The rest is as people read it.
json for_a_script(const std::string& path, const picture& image) {
  const pb::const_image_view view = image.upright();
  const pb::format format = view.format();
  const json facts = facts_of(image);
  constexpr std::array kinds{"volume", "array", "cube"};
  return {{"file", path},
          {"type", facts.at("type")},
          {"width", view.width()},
          {"height", view.height()},
          {"depth", view.depth()},
          {"slices",
           view.depth() > 1 ? json(kinds.at(static_cast<std::size_t>(image.slices))) : json()},
          {"levels", image.levels.size()},
          {"format",
           name_of_format(image.as_stored ? image.as_stored->view.level(0).format() : format)},
          {"channels", format.channels()},
          {"content", image.means.is_colour() ? "colour" : "data"},
          {"curve", image.means.space.has_own_curve() && image.means.is_colour()
                        ? "other"
                        : name_in(curve_names, format.transfer)},
          {"alpha", format.has_alpha() ? json(name_in(alpha_names, format.alpha)) : json()},
          {"facts", facts},
          {"notes", image.doubts}};
}

bool run_info(const info_settings& asked) {
  bool has_read_all = true;
  json all = json::array();
  for (const std::string& path : asked.batch.paths) {
    try {
      const picture image =
          read_picture(path, {.max_pixels = asked.batch.max_pixels, .keeps_stored_texture = true});
      if (asked.as_json) {
        all.push_back(for_a_script(path, image));
      } else {
        print_facts(path, image);
      }
    } catch (const std::runtime_error& error) {
      std::fflush(stdout);
      std::fprintf(stderr, "phaseblit: %s\n", error.what());
      all.push_back({{"file", path}, {"error", error.what()}});
      has_read_all = false;
    }
  }
  std::fputs(asked.as_json ? text_of(all).c_str() : "", stdout);
  return has_read_all;
}

} // namespace

void add_info(CLI::App& app, action& chosen) {
  CLI::App& sub = *app.add_subcommand("info", "Describe image files");
  auto& asked = settings_for(sub, chosen, run_info);
  add_paths(sub, asked.batch, "Any number of inputs");
  sub.add_flag("--json", asked.as_json, "Print an array, with an object for each");
  add_pixel_limit(sub, asked.batch);
  sub.footer(R"(Examples:
  phaseblit info sky.exr
  phaseblit info baked/*.ktx2 --json)");
}
