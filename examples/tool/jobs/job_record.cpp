#include "job_record.hpp"

#include "support/disk.hpp"
#include "tool/json_text.hpp"

#include <fstream>

namespace fs = std::filesystem;

namespace {

json state_of(const fs::path& path) {
  std::error_code ignored;
  const auto changed = fs::last_write_time(path, ignored).time_since_epoch();
  return {fs::file_size(path, ignored),
          std::chrono::duration_cast<std::chrono::nanoseconds>(changed).count()};
}

} // namespace

std::vector<fs::path> files_read_by(const job& work, const common_settings& asked) {
  std::vector<fs::path> paths{work.inputs.begin() + (work.contents ? 1 : 0), work.inputs.end()};
  for (const auto* more : {&work.side_inputs, &asked.filtering.files}) {
    paths.insert(paths.end(), more->begin(), more->end());
  }
  return paths;
}

job_record::job_record(const job& work, const common_settings& asked)
    : folder_(work.output.parent_path()) {
  const fs::path root = asked.batch.out_dir.value_or(folder_);
  path_ = root / ".phaseblit" /
          (root.empty() ? work.output : work.output.lexically_relative(root)) += ".json";
  json inputs = json::array();
  for (const fs::path& path : files_read_by(work, asked)) {
    inputs.push_back({identity_of(path).string(), state_of(path)});
  }
  causes_ = text_of(
      {{"version", PHASEBLIT_VERSION_STRING}, {"flags", asked.batch.flags}, {"inputs", inputs}});
}

std::optional<std::vector<written_file>> job_record::current_outputs() const try {
  const json record = json::parse(std::ifstream{path_});
  std::vector<written_file> written;
  for (const json& each : record.at("outputs")) {
    const auto size = each.at("size").get<std::array<std::size_t, 3>>();
    written.push_back({(folder_ / each.at("path").get<std::string>()).lexically_normal(),
                       each.at("format"),
                       {size[0], size[1], size[2]},
                       each.at("levels")});
    if (each.at("state") != state_of(written.back().path)) {
      return std::nullopt;
    }
  }
  return record.at("causes") == json::parse(causes_) ? std::optional{written} : std::nullopt;
} catch (const json::exception&) {
  return std::nullopt; // There is no record, or it is damaged.
}

void job_record::save(const std::vector<written_file>& written) const {
  json outputs = json::array();
  for (const auto& [path, format, size, levels] : written) {
    outputs.push_back(
        {{"path", fs::absolute(path).lexically_relative(fs::absolute(folder_ / ".")).string()},
         {"format", format},
         {"size", {size.width, size.height, size.depth}},
         {"levels", levels},
         {"state", state_of(path)}});
  }
  file_batch files;
  files.add(path_, text_of({{"causes", json::parse(causes_)}, {"outputs", outputs}}));
  files.commit();
}
