// One output, and what it is made from.
#pragma once

#include "settings.hpp"

#include <set>

struct job {
  std::vector<std::filesystem::path> inputs;
  std::filesystem::path output;
  file_type type;
};

/// Throws if the outputs would clash with each other or with the inputs.
std::vector<job> plan_jobs(const settings& asked);

/// The same for every way to name one file.
std::filesystem::path identity_of(const std::filesystem::path& path);

/// `keep` holds the identities of files that numbered outputs must not replace. It returns what it
/// could not carry over.
warnings run_job(const job& work, const settings& asked,
                 const std::set<std::filesystem::path>& keep);

/// Reports each failure and goes on. Returns how many there were.
std::size_t run_jobs(const std::vector<job>& jobs, settings asked);
