// One output, and what it is made from.
#pragma once

#include "files/file_types.hpp"
#include "settings.hpp"

#include <functional>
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

/// `keep` holds the identities of files that numbered outputs must not replace. `announce` is told
/// of each stage. It returns what it could not carry over.
warnings run_job(const job& work, settings asked, const std::set<std::filesystem::path>& keep,
                 const std::function<void(const std::string&)>& announce);

/// Adds each of the `doubts` about `input` once.
void add_warnings(warnings& messages, const std::filesystem::path& input, const warnings& doubts);

/// Reports each failure and goes on. Returns how many there were.
std::size_t run_jobs(const std::vector<job>& jobs, settings asked);
