// One job, from its input files to its output files.
#include "../files/disk.hpp"
#include "codecs/codecs.hpp"
#include "commands.hpp"
#include "curves.hpp"
#include "inputs.hpp"
#include "jobs.hpp"

#include <variant>

namespace fs = std::filesystem;

namespace {

/// name_LEVEL_SLICE.ext, with as many of the numbers as it needs.
fs::path numbered(const fs::path& output, std::optional<std::size_t> level,
                  std::optional<std::size_t> slice) {
  fs::path path = output.parent_path() / output.stem();
  for (const std::optional<std::size_t> number : {level, slice}) {
    path += number ? "_" + std::to_string(*number) : "";
  }
  return path += output.extension();
}

using made_pixels = std::variant<pb::image, pb::mip_chain>;

made_pixels make_pixels(const picture& input, file_type type, const recipe& plan,
                        const settings& asked) {
  if (asked.task == command::resize) {
    return resize(input, plan, asked);
  }
  if (asked.task == command::mip) {
    return mipmap(input, plan, asked);
  }
  if (holds_textures(type)) {
    return make_normal_chain(input, plan, asked);
  }
  return make_normals(input, plan, asked);
}

pb::texture_view as_texture(const made_pixels& made, const picture& input, const recipe& plan,
                            const settings& asked) {
  const auto* chain = std::get_if<pb::mip_chain>(&made);
  pb::texture_view texture = chain != nullptr
                                 ? pb::texture_view{*chain}
                                 : pb::texture_view{std::get<pb::image>(made).view(), input.slices};
  texture.metadata() = {.is_1d = input.is_1d,
                        .primaries = plan.tags.primaries,
                        .curve = asked.is_data ? pb::curve_statement::unstated
                                               : pb::curve_statement::stated};
  return texture;
}

/// A file for each level and slice.
void add_pictures(file_batch& batch, const pb::texture_view& texture, const job& work,
                  const recipe& plan, const settings& asked, const std::set<fs::path>& keep) {
  const write_options options{plan.tags, asked.quality, asked.tile, asked.threads};
  const bool numbers_levels = asked.task == command::mip;
  for (std::size_t i = 0; i < texture.size(); ++i) {
    for (std::size_t z = 0; z < texture.level(i).depth(); ++z) {
      const fs::path path =
          numbered(work.output, numbers_levels ? std::optional{i} : std::nullopt,
                   texture.level(0).depth() > 1 ? std::optional{z} : std::nullopt);
      if (path != work.output && keep.contains(identity_of(path))) {
        throw std::runtime_error{path.string() + " is an input, and would be replaced"};
      }
      batch.add(path, [&](std::ostream& out) {
        const pb::const_image_view made = texture.level(i).slice(z);
        const picture encoded =
            plan.gamma ? with_gamma(made, *plan.gamma, asked.dither) : picture{};
        writer_for(work.type)(out, plan.gamma ? encoded.pixels : made, options);
      });
    }
  }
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
  picture input = read_inputs(work, asked, messages);
  naming_file(name, [&] {
    announce("filtering " + name.filename().string());
    const recipe plan = make_recipe(input, work.type, asked);
    const made_pixels made = make_pixels(input, work.type, plan, asked);
    input.storage = {}; // The writers can use its memory.

    const pb::texture_view texture = as_texture(made, input, plan, asked);
    std::optional<pb::owned_texture> compressed;
    if (plan.blocks) {
      announce("compressing " + name.filename().string());
      compressed = encode_blocks(texture, *plan.blocks,
                                 {.effort = asked.effort,
                                  .alpha_coverage = asked.mip.alpha_coverage,
                                  .threads = asked.threads});
    }
    announce("writing " + work.output.filename().string());
    file_batch batch;
    if (holds_textures(work.type)) {
      batch.add(work.output, [&](std::ostream& out) {
        write_texture(out, compressed ? compressed->view() : texture, work.type, asked.zstd_level);
      });
    } else {
      add_pictures(batch, texture, work, plan, asked, keep);
    }
    batch.commit();
  });
  add_warnings(messages, name, input.doubts);
  return messages;
}
