#include "outputs.hpp"

#include "curves.hpp"
#include "files/codecs/codecs.hpp"
#include "support/disk.hpp"

namespace fs = std::filesystem;

namespace {

/// name_LEVEL_SLICE.ext, with as many of the numbers as it needs.
fs::path numbered(const fs::path& output, std::optional<std::size_t> level,
                  std::optional<std::size_t> slice) {
  fs::path path = output.parent_path() / output.stem();
  for (const std::optional<std::size_t> number : {level, slice}) {
    path += number ? '_' + std::to_string(*number) : "";
  }
  return path += output.extension();
}

pb::texture_view as_texture(const made_file& made) {
  if (const auto* image = std::get_if<pb::image>(&made.pixels)) {
    return pb::texture_view{image->view(), made.slices};
  }
  const auto* chain = std::get_if<pb::mip_chain>(&made.pixels);
  return chain != nullptr ? pb::texture_view{*chain}
                          : std::get<pb::owned_texture>(made.pixels).view();
}

class output_writer {
public:
  output_writer(const job& work, const recipe& plan, const settings& asked,
                const std::set<fs::path>& keep)
      : work_(&work), plan_(&plan), asked_(&asked), keep_(&keep) {}

  void add(const fs::path& path, const std::function<void(std::ostream&)>& write) {
    if (path != work_->output && keep_->contains(identity_of(path))) {
      throw std::runtime_error{path.string() + " is an input, and would be replaced"};
    }
    if (!written_.insert(identity_of(path)).second) {
      throw std::runtime_error{path.string() + " would be written twice"};
    }
    batch.add(path, write);
  }

  /// A file for each level and slice.
  void add_pictures(const fs::path& name, const pb::texture_view& texture, bool numbers_levels) {
    const write_options options{plan_->tags, asked_->quality, asked_->tile, asked_->threads};
    for (std::size_t i = 0; i < texture.size(); ++i) {
      for (std::size_t z = 0; z < texture.level(i).depth(); ++z) {
        add(numbered(name, numbers_levels ? std::optional{i} : std::nullopt,
                     texture.level(0).depth() > 1 ? std::optional{z} : std::nullopt),
            [&](std::ostream& out) {
              const pb::const_image_view made = texture.level(i).slice(z);
              const picture encoded =
                  plan_->gamma ? with_gamma(made, *plan_->gamma, asked_->dither) : picture{};
              writer_for(work_->type)(out, plan_->gamma ? encoded.pixels : made, options);
            });
      }
    }
  }

  file_batch batch;

private:
  const job* work_;
  const recipe* plan_;
  const settings* asked_;
  const std::set<fs::path>* keep_;
  std::set<fs::path> written_;
};

} // namespace

void write_outputs(const made_files& made, const job& work, const recipe& plan, bool is_1d,
                   const settings& asked, const std::set<fs::path>& keep,
                   const std::function<void(const std::string&)>& announce) {
  output_writer writer{work, plan, asked, keep};
  for (const made_file& file : made.images) {
    pb::texture_view texture = as_texture(file);
    const bool is_data = asked.is_data || file.is_table;
    texture.metadata() = {.is_1d = is_1d,
                          .primaries = plan.tags.primaries,
                          .curve = is_data ? pb::curve_statement::unstated
                                           : pb::curve_statement::stated};
    std::optional<pb::owned_texture> compressed;
    if (plan.blocks && !file.is_table) {
      announce("compressing " + work.inputs[0].filename().string());
      compressed = encode_blocks(texture, *plan.blocks,
                                 {.effort = asked.effort,
                                  .alpha_coverage = asked.mip.alpha_coverage,
                                  .threads = asked.threads});
    }
    announce("writing " + file.path.filename().string());
    if (holds_textures(work.type)) {
      writer.add(file.path, [&](std::ostream& out) {
        write_texture(out, compressed ? compressed->view() : texture, work.type, asked.zstd_level);
      });
    } else {
      writer.add_pictures(file.path, texture, asked.task == command::mip || texture.size() > 1);
    }
  }
  for (const auto& other : made.others) {
    writer.add(other.first, [&](std::ostream& out) { out << other.second; });
  }
  writer.batch.commit();
}
