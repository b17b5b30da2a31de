// A batch of mip chains from pictures, folders and scenes.
#pragma once

#include "scene.hpp"
#include "tool/flags/mip_settings.hpp"
#include "tool/jobs/jobs.hpp"

#include <map>
#include <set>

class project {
public:
  /// A scene that cannot be read is reported, and the rest go on.
  void plan(const mip_settings& asked, const std::string& extension);
  /// Writes each scene's list. Returns whether all went well.
  [[nodiscard]] bool finish(const std::vector<job_outcome>& outcomes,
                            const mip_settings& asked) const;

  std::vector<job> jobs;

private:
  /// One use of one image.
  struct texture {
    const scene_image* image;
    image_use use;
    std::vector<const material_slot*> slots = {};
    std::size_t job = 0;
  };
  struct planned_scene {
    found_file file;
    scene contents;
    std::vector<texture> textures = {};
  };

  void add_jobs(planned_scene& each, const mip_settings& asked, const std::string& extension);
  std::filesystem::path unused_name(const std::filesystem::path& stem);
  [[nodiscard]] std::string list_of(const planned_scene& each,
                                    const std::vector<job_outcome>& outcomes,
                                    const std::filesystem::path& folder) const;

  std::vector<planned_scene> scenes_;
  bool has_failed_ = false;
  /// Of the outputs, in lower case and without extensions.
  std::set<std::string> names_;
  /// By a file and its flags, so that scenes share what they can.
  std::map<std::pair<std::filesystem::path, std::vector<std::string>>, std::size_t> jobs_of_files_;
};
