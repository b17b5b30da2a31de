#include "folders.hpp"

#include "files/input_file.hpp"

#include <algorithm>

namespace fs = std::filesystem;

std::vector<fs::path> entries_under(const fs::path& folder, const fs::path& skipped) try {
  std::vector<fs::path> found;
  for (auto entry = fs::recursive_directory_iterator{folder}; entry != end(entry); ++entry) {
    std::error_code ignored;
    if (entry->path().filename().string().starts_with('.') ||
        fs::equivalent(entry->path(), skipped, ignored)) {
      entry.disable_recursion_pending();
    } else {
      found.push_back(entry->path());
    }
  }
  std::sort(found.begin(), found.end());
  return found;
} catch (const fs::filesystem_error& error) {
  throw file_error{folder, "it cannot be walked: " + error.code().message()};
}

bool is_named_as_scene(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  return extension == ".gltf" || extension == ".glb";
}
