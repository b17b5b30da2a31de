// One job, from its input files to its output files.
#include "baking.hpp"
#include "commands.hpp"
#include "files/codecs/codecs.hpp"
#include "inputs.hpp"
#include "support/disk.hpp"

namespace fs = std::filesystem;

namespace {

/// Where each input is a texture or a level of its own, this is only the first.
picture read_first(const job& work, settings& asked, warnings& messages) {
  if (asked.task == command::pack) {
    return read_packed(work, asked, messages);
  }
  const bool reads_apart = asked.has_levels || asked.task == command::pages;
  return read_inputs(reads_apart ? job{{work.inputs[0]}, work.output, work.type} : work, asked,
                     messages);
}

made_pixels make_pixels(const picture& input, const job& work, const recipe& plan,
                        const settings& asked, warnings& messages) {
  const bool is_texture = holds_textures(work.type);
  if (asked.task == command::normal) {
    return is_texture ? made_pixels{make_normal_chain(input, plan, asked)}
                      : make_normals(input, plan, asked);
  }
  if (asked.task == command::mip || (asked.task == command::pack && is_texture)) {
    return bake_chain(input, work, plan, asked, messages);
  }
  settings unfiltered = asked;
  unfiltered.filter.reset();
  return resize(input, plan, asked.task == command::pack ? unfiltered : asked);
}

made_files make_files(picture& input, const job& work, const recipe& plan, const settings& asked,
                      warnings& messages) {
  if (asked.task == command::environment) {
    return bake_environment(input, work, plan, asked);
  }
  if (asked.task == command::pages) {
    return bake_pages(input, work, plan, asked, messages);
  }
  made_files made;
  made.images.push_back(
      {work.output, make_pixels(input, work, plan, asked, messages), input.slices});
  if (asked.bleed) {
    bleed_levels(made.images[0].pixels, asked, input.doubts);
  }
  return made;
}

} // namespace

void add_warnings(warnings& messages, const fs::path& input, const warnings& doubts) {
  for (const std::string& doubt : std::set(doubts.begin(), doubts.end())) {
    messages.push_back(input.string() + ": warning: " + doubt);
  }
}

warnings run_job(const job& work, settings asked, const std::set<fs::path>& keep,
                 const std::function<void(const std::string&)>& announce) {
  const fs::path& name = work.inputs[0];
  naming_file(work.output, [&] { check_available(work.type); });
  announce("reading " + name.filename().string());
  warnings messages;
  picture input = read_first(work, asked, messages);
  naming_file(name, [&] {
    announce("filtering " + name.filename().string());
    const recipe plan = make_recipe(input, work.type, asked);
    const made_files made = make_files(input, work, plan, asked, messages);
    input.storage = {}; // The writers can use its memory.
    write_outputs(made, work, plan, input.is_1d, asked, keep, announce);
  });
  add_warnings(messages, name, input.doubts);
  return messages;
}
