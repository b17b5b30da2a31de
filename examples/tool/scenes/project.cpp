#include "project.hpp"

#include "support/disk.hpp"
#include "tool/flags/names.hpp"
#include "tool/jobs/folders.hpp"
#include "tool/json_text.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace fs = std::filesystem;

namespace {

std::string name_of(const image_use& use) {
  constexpr std::array roles{"colour", "blended", "colour_and_data", "data", "normals"};
  return use.alpha_test ? "cut_out" : roles.at(static_cast<std::size_t>(use.role));
}

/// A scene's names may be anything, so each part is made a plain name that is not hidden.
fs::path kept_inside(const fs::path& wanted) {
  constexpr std::size_t longest = 160;
  fs::path made;
  for (const fs::path& part : wanted.relative_path()) {
    std::string name = part.string().substr(0, longest);
    std::replace_if(
        name.begin(), name.end(), [](unsigned char c) { return c < ' ' || c == '\\' || c == ':'; },
        '_');
    name.erase(0, name.find_first_not_of('.'));
    if (!name.empty()) {
      made /= name;
    }
  }
  return made;
}

/// From --out-dir, with no extension.
fs::path stem_for(const scene_image& image, const found_file& scene_file) {
  const fs::path folder = scene_file.relative.parent_path();
  const fs::path numbered = "image_" + std::to_string(image.index);
  if (image.contents) {
    fs::path name = kept_inside(image.name).filename();
    name = is_named_as_picture(name) ? name.stem() : name;
    return folder / scene_file.relative.stem() / (name.empty() ? numbered : name);
  }
  const fs::path from_scene =
      fs::absolute(image.file)
          .lexically_normal()
          .lexically_relative(fs::absolute(scene_file.path).lexically_normal().parent_path());
  const fs::path name = kept_inside((folder / from_scene).lexically_normal()).replace_extension();
  return name.empty() ? numbered : name;
}

/// The command's settings, with what the scene says in place of the flags that say the same.
std::shared_ptr<mip_settings> settings_for(const image_use& use, bool reads_only_red,
                                           const mip_settings& asked) {
  using enum pb::channel;
  auto own = std::make_shared<mip_settings>(asked);
  input_settings& input = own->input;
  own->is_from_scene = true;
  input.is_normal_map = use.role == image_role::normals;
  input.is_data = input.is_only_numbers = input.is_normal_map || use.role == image_role::data;
  input.exposure = input.is_data ? 0 : input.exposure;
  input.curve = input.is_data ? std::nullopt : std::optional{pb::transfer_curve::srgb};
  input.alpha = use.role == image_role::colour_and_data ? std::optional{pb::alpha_mode::independent}
                                                        : std::nullopt;
  // Gray must be spread, since a material may read any channel of data.
  if (use.role == image_role::opaque_colour || use.role == image_role::data) {
    input.swizzle = pb::swizzle{r, g, b, use.role == image_role::data ? a : one};
  }
  own->output.alpha_coverage = use.alpha_test;
  own->output.premultiplies =
      own->output.premultiplies && use.role == image_role::colour_with_alpha;
  own->bleeds = use.role == image_role::colour_with_alpha && !own->output.premultiplies;
  own->filtering.edge =
      asked.filtering.edge.value_or(pb::edge_modes{use.edge_across, use.edge_down});
  if (reads_only_red && asked.output.target == gpu_target::desktop && !asked.output.format) {
    own->output.format = pb::formats::bc4;
    input.swizzle->a = one;
  }
  own->batch.flags.insert(own->batch.flags.end(),
                          {name_of(use), std::to_string(use.alpha_test.value_or(0)),
                           name_in(edge_names, use.edge_across), name_in(edge_names, use.edge_down),
                           reads_only_red ? "r" : "rgba"});
  return own;
}

bool has_text(const fs::path& path, const std::string& text) try {
  input_file file{path};
  return file.size() == text.size() && byte_view{file.bytes_at(0, file.size())}.text() == text;
} catch (const std::runtime_error&) {
  return false;
}

} // namespace

void project::plan(const mip_settings& asked, const std::string& extension) {
  const std::vector<found_file> files = files_of_batch(asked.batch, true);
  std::set<fs::path> in_scenes;
  for (const found_file& file : files) {
    try {
      if (is_named_as_scene(file.path)) {
        for (const scene_image& image :
             scenes_.emplace_back(planned_scene{file, read_scene(file.path)}).contents.images) {
          in_scenes.insert(identity_of(image.file));
        }
      }
    } catch (const file_error& error) {
      std::fprintf(stderr, "phaseblit: %s\n", printable(error.what()).c_str());
      has_failed_ = true;
    }
  }
  for (const found_file& file : files) {
    if (!is_named_as_scene(file.path) &&
        !(file.is_in_folder && in_scenes.contains(identity_of(file.path)))) {
      jobs.push_back(job_in_batch(file, asked, extension));
      names_.insert(lower_case(fs::path{file.relative}.replace_extension().string()));
    }
  }
  std::set<std::string> lists;
  for (planned_scene& each : scenes_) {
    if (!lists.insert(lower_case(each.file.relative.string())).second) {
      throw usage_error{each.file.path.string() +
                        " has the name of another scene, and their lists would be one file"};
    }
    add_jobs(each, asked, extension);
  }
}

fs::path project::unused_name(const fs::path& stem) {
  std::string name = stem.string();
  for (int copy = 2; !names_.insert(lower_case(name)).second; ++copy) {
    name = stem.string() + '_' + std::to_string(copy);
  }
  return name;
}

void project::add_jobs(planned_scene& each, const mip_settings& asked,
                       const std::string& extension) {
  for (const scene_image& image : each.contents.images) {
    std::vector<texture> uses;
    for (const material_slot& slot : image.slots) {
      const auto same = std::find_if(uses.begin(), uses.end(),
                                     [&](const texture& made) { return made.use == slot.use; });
      (same != uses.end() ? *same : uses.emplace_back(texture{&image, slot.use}))
          .slots.push_back(&slot);
    }
    uses.resize(std::max<std::size_t>(uses.size(), 1), {&image, {}});
    for (texture& made : uses) {
      const bool reads_only_red =
          !made.slots.empty() &&
          std::all_of(made.slots.begin(), made.slots.end(),
                      [](const material_slot* slot) { return slot->name == "occlusionTexture"; });
      const std::shared_ptr<mip_settings> own = settings_for(made.use, reads_only_red, asked);
      const fs::path source =
          image.contents
              ? fs::path{each.file.path.string() + "#images/" + std::to_string(image.index)}
              : image.file;
      if (image.contents) {
        own->batch.flags.push_back(std::to_string(image.index));
      }
      const auto [known, is_new] =
          jobs_of_files_.try_emplace({identity_of(source), own->batch.flags}, jobs.size());
      made.job = known->second;
      if (is_new) {
        const fs::path name = unused_name(stem_for(image, each.file) +=
                                          uses.size() > 1 ? '_' + name_of(made.use) : "") +=
            '.' + extension;
        job& added = jobs.emplace_back(job_in_batch({source, name, true}, *own, extension));
        added.own_settings = own;
        added.contents = image.contents;
        if (image.contents) {
          added.side_inputs = each.contents.buffers;
          added.side_inputs.push_back(each.file.path);
        }
      }
      each.textures.push_back(made);
    }
  }
}

std::string project::list_of(const planned_scene& each, const std::vector<job_outcome>& outcomes,
                             const fs::path& folder) const {
  json textures = json::array();
  for (const texture& made : each.textures) {
    const scene_image& image = *made.image;
    const pb::edge_modes edge =
        jobs[made.job].own_settings->filtering.edge.value_or(pb::edge_modes{});
    json entry{
        {"image", image.index},
        {"name", image.name},
        {"source",
         image.contents
             ? json()
             : json(image.file.lexically_proximate(each.file.path.parent_path().lexically_normal())
                        .lexically_normal()
                        .generic_string())},
        {"use", name_of(made.use)},
        {"alpha_coverage",
         made.use.alpha_test ? json(std::round(1e6 * double{*made.use.alpha_test}) / 1e6) : json()},
        {"edge", json::array({name_in(edge_names, edge.x), name_in(edge_names, edge.y)})},
        {"slots", json::array()}};
    for (const material_slot* slot : made.slots) {
      entry["slots"].push_back({{"material", slot->material}, {"slot", slot->name}});
    }
    if (const auto& [written, error] = outcomes[made.job]; !error.empty()) {
      entry["error"] = error;
    } else {
      const auto& [path, format, size, levels] = written.at(0);
      entry.update({{"output", path.lexically_normal()
                                   .lexically_proximate(folder.lexically_normal())
                                   .generic_string()},
                    {"format", format},
                    {"width", size.width},
                    {"height", size.height},
                    {"levels", levels}});
    }
    textures.push_back(entry);
  }
  return text_of({{"scene", each.file.path.filename().string()}, {"textures", textures}});
}

bool project::finish(const std::vector<job_outcome>& outcomes, const mip_settings& asked) const {
  std::vector<fs::path> other_files;
  for (const planned_scene& each : scenes_) {
    const fs::path path = asked.batch.out_dir.value_or("") / each.file.relative += ".json";
    const std::string text = list_of(each, outcomes, path.parent_path());
    // A list that has not changed keeps its time, so nothing that depends on it is built again.
    if (!has_text(path, text)) {
      file_batch files;
      files.add(path, text);
      files.commit();
    }
    other_files.insert(other_files.end(), {each.file.path, path});
  }
  common_settings last = static_cast<const common_settings&>(asked);
  last.batch.depfile = has_failed_ ? std::nullopt : asked.batch.depfile;
  return finish_batch(jobs, outcomes, last, other_files) && !has_failed_;
}
