#include "suites.hpp"

#include <array>
#include <cstdio>
#include <string>

namespace {

struct suite {
  const char* name;
  const char* about;
  void (*run)(const std::string& only);
};

constexpr std::array suites{
    suite{"jobs", "the eight standard jobs beside every peer", run_jobs_suite},
    suite{"avx2", "the same, with phaseblit and zimg both capped at AVX2", run_avx2_suite}};

} // namespace

int main(int argc, char** argv) {
  const std::string name = argc > 1 ? argv[1] : "jobs";
  for (const suite& each : suites) {
    if (name == each.name && argc <= 3) {
      each.run(argc > 2 ? argv[2] : "");
      return 0;
    }
  }
  std::fprintf(stderr, "usage: phaseblit_speed [SUITE [ROW]]\n\n");
  for (const suite& each : suites) {
    std::fprintf(stderr, "  %-9s %s\n", each.name, each.about);
  }
  return name == "--help" ? 0 : 2;
}
