// phaseblit pages
#include "chains.hpp"
#include "subcommands.hpp"

namespace {

struct pages_settings : common_settings {
  pb::page_layout layout;
  std::optional<std::size_t> table_side;
};

/// Without a `side`, it is the smallest table that holds them all.
pb::page_table table_of(const std::vector<pb::page_set>& textures,
                        std::optional<std::size_t> side) {
  for (std::size_t tried = side.value_or(1);; tried *= 2) {
    pb::page_table table = expect(pb::make_page_table(tried, textures[0].layout()));
    pb::status added;
    for (std::size_t i = 0; added && i < textures.size(); ++i) {
      added = table.add(textures[i]).status();
    }
    if (added || side || tried == 4096) {
      expect(added);
      return table;
    }
  }
}

/// Each entry is a texel of RGBA8, with its low byte in red.
output_picture table_as_texture(const pb::page_table& table) {
  pb::texture_view entries;
  for (std::size_t i = 0; i < table.levels(); ++i) {
    entries.add({table.entries(i).data(),
                 {table.side() >> i, table.side() >> i},
                 as_data(pb::formats::rgba8)});
  }
  return {entries, {.kind = content::data}, {}};
}

void cut_pages(job_run& run, const pages_settings& asked) {
  std::vector<input> inputs;
  inputs.reserve(run.work.inputs.size());
  for (const std::filesystem::path& path : run.work.inputs) {
    inputs.push_back(run.read(path, asked.input));
  }
  recipe plan = prepare(run, inputs);
  plan.is_1d = false;
  std::vector<pb::page_set> textures;
  for (input& each : inputs) {
    naming_file(each.path, [&] {
      const pb::mip_options options =
          chain_options(run, plan, each.image.format(), {.slices = each.image.slices});
      textures.push_back(expect(pb::make_pages(
          each.image.upright(), filter_for(run, plan, pb::kaiser{}), asked.layout, options)));
    });
    each.image.levels.clear(); // The next can use its memory.
  }
  const pb::page_table table = table_of(textures, asked.table_side);

  const std::size_t side = textures[0].pages().width();
  run.check_output({side, side, table.pages()});
  pb::image pages = expect(pb::make_image({side, side, table.pages()}, plan.made));
  std::size_t count = 0;
  for (const pb::page_set& each : textures) {
    expect(
        pb::convert(each.pages(), {pages.view().at(0, 0, count), each.pages().size(), plan.made}));
    count += each.pages().depth();
  }
  run.write(run.work.output, pb::texture_view{pages.view(), pb::slice_kind::array}, plan);
  run.write(run.work.side_outputs[0], table_as_texture(table));
  run.write(run.work.side_outputs[1],
            {reinterpret_cast<const char*>(table.records().data()), table.records().size_bytes()});
}

bool run_pages(const pages_settings& asked) {
  job cutting = joint_job(asked);
  if (!cutting.type->holds.is_texture()) {
    throw usage_error{"pages needs " + names_of_types(&capacity::is_texture) + " output"};
  }
  const auto beside = [&](const std::string& ending) {
    return cutting.output.parent_path() / cutting.output.stem() += ending;
  };
  cutting.side_outputs = {beside("_table" + cutting.output.extension().string()),
                          beside("_records.bin")};
  return run_jobs({cutting}, asked, [&](job_run& run) { cut_pages(run, asked); });
}

} // namespace

void add_pages(CLI::App& app, action& chosen) {
  CLI::App& sub = *app.add_subcommand(
      "pages", "Cut textures into the pages of a virtual texture, with their table");
  auto& asked = settings_for(sub, chosen, run_pages);
  add_paths(sub, asked.batch,
            "INPUT... OUTPUT. It also writes OUTPUT_table and OUTPUT_records.bin");
  start_group(sub, "Pages");
  sub.add_option("--page-size", asked.layout.size, "The side of a page's content. Default: 128")
      ->check(between(2, 16384, "between 2 and 16384"));
  sub.add_option("--page-border", asked.layout.border, "The texels on each side of it. Default: 4")
      ->check(between(1, 16384, "between 1 and 16384"));
  sub.add_option("--table", asked.table_side,
                 "The table's side, a power of two. Default: the least that fits")
      ->check(between(1, 4096, "between 1 and 4096"));
  add_input_flags(sub, asked.input);
  add_filter_flags(sub, asked.filtering, "defringed(kaiser), or ringless(lanczos) for HDR");
  add_output_flags(sub, asked);
  add_colour_flags(sub, asked);
  sub.footer(R"(Examples:
  phaseblit pages rock.png grass.png sand.png terrain.ktx2 --edge repeat --format bc7)");
}
