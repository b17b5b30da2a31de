// What a job has made, on its way to files.
#pragma once

#include "jobs.hpp"
#include "recipe.hpp"

#include <variant>

using made_pixels = std::variant<pb::image, pb::mip_chain, pb::owned_texture>;

struct made_file {
  std::filesystem::path path;
  made_pixels pixels;
  /// Of an image. The others know their own.
  pb::slice_kind slices = pb::slice_kind::volume;
  /// It holds numbers for a shader, to which the recipe does not apply.
  bool is_table = false;
};

struct made_files {
  /// The job's own output comes first. All are of its type.
  std::vector<made_file> images;
  std::vector<std::pair<std::filesystem::path, std::string>> others = {};
};

/// Writes them all, or none. `keep` and `announce` are as for `run_job`.
void write_outputs(const made_files& made, const job& work, const recipe& plan, bool is_1d,
                   const settings& asked, const std::set<std::filesystem::path>& keep,
                   const std::function<void(const std::string&)>& announce);
