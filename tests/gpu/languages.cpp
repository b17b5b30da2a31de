// The other forms of the shader: GLSL under a user's bindings, HLSL and WGSL.
#include "device.hpp"
#include "own_shader.hpp"
#include "random_job.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace {

pb::gpu_plan plan_of(const random_job& job, bool specialised = false) {
  return expect(pb::make_gpu_plan(job.source.view().shape(), job.result, job.with,
                                  {.edge = job.options.edge,
                                   .border = job.options.border,
                                   .layered = !job.is_volume,
                                   .source = job.options.source,
                                   .swizzle = job.options.swizzle,
                                   .dither = job.options.dither,
                                   .may_split = true,
                                   .specialised = specialised}));
}

std::span<const std::byte> bytes_of(const pb::gpu_constants& constants) {
  return std::as_bytes(std::span{&constants, 1});
}

/// Runs own_bindings.comp, which reads and writes floats.
test_image run_stages(const vulkan_context& context, own_shader& shader, const test_image& source,
                      const pb::gpu_plan& plan, const std::vector<std::uint32_t>& stages,
                      const pb::gpu_coverage& coverage = {}) {
  struct stage_constants {
    pb::gpu_constants blit;
    pb::gpu_coverage coverage;
    std::array<std::uint32_t, 4> stage;
  };
  const auto [width, height, depth] = plan.constants().destination;
  test_image made{{width, height, depth}, source.format};
  const host_buffer table{context, std::as_bytes(plan.table())};
  const host_buffer from{context, source.bytes};
  const host_buffer to{context, made.bytes};
  const host_buffer counters{context, std::size_t{4} * (1 + pb::gpu_coverage::histogram_words)};
  for (const std::uint32_t stage : stages) {
    const stage_constants constants{plan.constants(), coverage, {stage}};
    const host_buffer given{context, std::as_bytes(std::span{&constants, 1})};
    shader.run({as_uniform(given), as_storage(table), as_storage(from), as_storage(to),
                as_storage(counters)},
               stage == 3 || stage == 5 ? std::array{1U, 1U, 1U} : plan.groups());
  }
  std::memcpy(made.bytes.data(), to.bytes, made.bytes.size());
  return made;
}

constexpr unsigned job_count = 72;

/// Those that every WebGPU device can store, with each curve and alpha mode.
std::vector<pb::format> portable_formats() {
  return {formats::rgba8,
          formats::rgba8_srgb,
          formats::rgba8_srgb.with(pb::alpha_mode::premultiplied),
          independent_rgba8,
          formats::rgba8_snorm,
          formats::r32f,
          formats::rgba32f,
          formats::rgba16f,
          independent_rgba8.with(pb::transfer_curve::bt709),
          formats::rgba8.with(pb::transfer_curve::hlg),
          independent_rgba8.with(pb::transfer_curve::pq),
          formats::rgba8.with(pb::transfer_curve::gamma22)};
}

/// One for each path that a plan can take, each with other edges.
std::vector<random_job> jobs_of_each_path() {
  const std::vector<path_case> cases = path_cases();
  std::vector<random_job> jobs;
  for (std::size_t i = 0; i + 1 < cases.size(); ++i) {
    jobs.emplace_back(cases[i], pb::edge_modes{all_edges[i % 5], all_edges[(i + 2) % 5]});
  }
  return jobs;
}

/// Returns whether the plan was split.
bool check_hlsl(const vulkan_context& context, own_shader& shader, const random_job& job,
                const pb::gpu_plan& plan) {
  INFO(job.described);
  const VkImageType type = job.is_volume ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D;
  const device_texture from{context, job.source.view().shape(), {.type = type}};
  const device_texture to{context, job.result, {.type = type}};
  const host_buffer table{context, std::as_bytes(plan.table())};
  const host_buffer partials{context, 16 * (plan.partial_texels() + 1)};
  from.upload(job.source.view());
  const auto dispatch = [&](const pb::gpu_constants& constants, std::uint32_t along_z) {
    const host_buffer given{context, bytes_of(constants)};
    shader.run({as_uniform(given),
                as_storage(table),
                {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, nullptr, &from},
                {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, nullptr, &to},
                as_storage(partials)},
               {plan.groups()[0], plan.groups()[1], along_z});
  };
  dispatch(plan.constants(), plan.groups()[2]);
  if (plan.partial_texels() != 0) {
    dispatch(plan.joining_constants(), 1);
  }
  job.check(to.download().view());
  return plan.partial_texels() != 0;
}

} // namespace

TEST_CASE_METHOD(device, "a shader with bindings of its own blits, and keeps coverage") {
  const test_image source = make_noise({120, 90}, formats::rgba32f, 1);
  const pb::image_shape shape{{50, 40}, formats::rgba32f};
  const pb::gpu_plan plan = expect(pb::make_gpu_plan(source.view().shape(), shape, pb::lanczos{}));
  const pb::gpu_coverage coverage =
      expect(pb::make_gpu_coverage(source.view().shape(), shape, 0.7F, true, 0, 1));
  own_shader shader{context, "own_bindings"};
  check_level(run_stages(context, shader, source, plan, {0}).view(), source.view(), {});
  check_near(
      share_passing(run_stages(context, shader, source, plan, {1, 2, 3, 4, 5, 6}, coverage).view(),
                    0.7),
      share_passing(source.view(), 0.7), 0.002);
}

TEST_CASE_METHOD(device, "a shader with bindings of its own takes each specialised path") {
  for (random_job& job : jobs_of_each_path()) {
    INFO(job.described);
    job.source = resized(job.source, {job.source.size, formats::rgba32f}, pb::nearest{}, {});
    job.result.format = formats::rgba32f;
    const pb::gpu_plan plan = plan_of(job, true);
    CHECK(plan.choices()[0].value != 0);
    own_shader shader{context, "own_bindings_specialised", plan.choices()};
    job.check(run_stages(context, shader, job.source, plan, {0}).view());
  }
}

TEST_CASE_METHOD(device, "a device that truncates would store what the CPU does") {
  constexpr pb::format floats = formats::rgba32f.with(pb::alpha_mode::independent);
  std::vector<double> values = make_noise({40, 30}, floats, 1).samples();
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = (1.5 * values[i] - 0.25) *
                std::exp2(i / 4 % 2 == 0 ? 0 : static_cast<double>(i / 4 % 41) - 22);
  }
  const test_image source{{40, 30}, floats, values};
  own_shader shader{context, "own_bindings"};
  // The highest code of each channel, or 0 for a float.
  for (const auto& [stored, highest] : std::vector<std::pair<pb::format, std::vector<double>>>{
           {formats::rgb565, {31, 63, 31}},
           {formats::rgba4444, {15, 15, 15, 15}},
           {formats::rgb5a1, {31, 31, 31, 1}},
           {formats::rgb10a2, {1023, 1023, 1023, 3}},
           {formats::bgra8, {255, 255, 255, 255}},
           {formats::rg8_snorm, {127, 127}},
           {formats::rgb9e5, {0, 0, 0}},
           {formats::r11g11b10f, {0, 0, 0}}}) {
    const pb::image_shape shape{source.size, stored.with(pb::alpha_mode::independent)};
    const pb::gpu_plan plan =
        expect(pb::make_gpu_plan(source.view().shape(), shape, pb::nearest{}));
    std::vector<double> found = run_stages(context, shader, source, plan, {0}).samples();
    const std::vector<double> expected =
        resized(resized(source, shape, pb::nearest{}, {}), source.view().shape(), pb::nearest{}, {})
            .samples();
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (i % 4 >= highest.size()) {
        found[i] = expected[i];
      } else if (highest[i % 4] != 0) {
        found[i] = static_cast<double>(
            static_cast<float>(std::trunc(found[i] * highest[i % 4]) / highest[i % 4]));
      }
    }
    INFO(describe(shape));
    check_near(found, expected, highest[0] != 0 ? 1e-6 : 0);
  }
}

TEST_CASE_METHOD(device, "SPIR-V that does not match the headers is refused") {
  const auto check_with = [&](std::span<const std::uint32_t> words, const std::string& cause) {
    pb::vulkan_device given = context.device;
    given.shaders[1] = words;
    check_refused(pb::make_vulkan_blitter(given).status(), code::invalid_option, cause);
  };
  const std::span<const std::uint32_t> ours = context.device.shaders[1];
  std::vector<std::uint32_t> earlier{ours.begin(), ours.end()};
  const std::uint32_t id = 10 * pb::detail::shader_version + 2;
  // The number follows the word for SpecId, which is 1.
  std::adjacent_find(earlier.begin(), earlier.end(), [&](std::uint32_t a, std::uint32_t b) {
    return a == 1 && b == id;
  })[1] = id - 10;
  check_with(earlier, "compile it again");
  check_with(read_spirv(SHADER_FOLDER "/split_blit.spv"), "compile it again");
  check_with(context.device.shaders[2], "DIMENSIONS");
  check_with(ours.first(2), "not SPIR-V");
}

TEST_CASE_METHOD(device, "the HLSL agrees with the CPU") {
  own_shader for_layers{context, "hlsl_layers"};
  own_shader for_volumes{context, "hlsl_volume"};
  std::size_t split = 0;
  for (unsigned seed = 0; seed < job_count; ++seed) {
    const random_job job{seed, portable_formats()};
    split +=
        check_hlsl(context, job.is_volume ? for_volumes : for_layers, job, plan_of(job)) ? 1U : 0U;
  }
  CHECK(split >= 4);
}

TEST_CASE_METHOD(device, "the HLSL takes each specialised path") {
  for (const random_job& job : jobs_of_each_path()) {
    const pb::gpu_plan plan = plan_of(job, true);
    std::string command = COMPILE_HLSL " -o '" SHADER_FOLDER "/hlsl_specialised.spv'";
    for (const pb::gpu_choice& each : plan.choices()) {
      command.append(" -D").append(each.name).append("=").append(std::to_string(each.value));
    }
    REQUIRE(std::system(command.c_str()) == 0);
    own_shader shader{context, "hlsl_specialised"};
    check_hlsl(context, shader, job, plan);
  }
}

TEST_CASE("the WGSL agrees with the CPU", "[.wgsl]") {
  const std::filesystem::path folder = SHADER_FOLDER "/wgsl_jobs";
  std::filesystem::remove_all(folder);
  std::filesystem::create_directory(folder);
  const auto as_json = [](const pb::image_shape& shape) {
    const char* kind = std::array{"8unorm", "", "16float", "32float",
                                  "8snorm"}[static_cast<std::size_t>(shape.format.sample)];
    std::ostringstream text;
    text << R"({"size": [)" << shape.size.width << ',' << shape.size.height << ','
         << shape.size.depth << R"(], "format": ")" << (shape.format.has_alpha() ? "rgba" : "r")
         << kind << R"(", "texelBytes": )" << shape.format.pixel_size() << '}';
    return text.str();
  };
  std::vector<random_job> jobs = jobs_of_each_path();
  const std::size_t specialised = jobs.size();
  for (unsigned seed = 0; seed < job_count; ++seed) {
    jobs.emplace_back(seed, portable_formats());
  }
  std::ofstream list{folder / "jobs"};
  for (std::size_t number = 0; number < jobs.size(); ++number) {
    const random_job& job = jobs[number];
    const pb::gpu_plan plan = plan_of(job, number < specialised);
    const auto write = [&](const char* part, std::span<const std::byte> bytes) {
      std::ofstream{folder / (std::to_string(number) + part), std::ios::binary}.write(
          reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
    };
    write(".source", job.source.bytes);
    write(".table", std::as_bytes(plan.table()));
    write(".constants", bytes_of(plan.constants()));
    write(".joining", bytes_of(plan.joining_constants()));
    const auto [x, y, z] = plan.groups();
    list << R"({"from": )" << as_json(job.source.view().shape()) << R"(, "to": )"
         << as_json(job.result) << R"(, "isVolume": )" << job.is_volume << R"(, "partialTexels": )"
         << plan.partial_texels() << R"(, "groups": [)" << x << ',' << y << ',' << z
         << R"(], "constants": {"pb_shared_texels": 1023)";
    for (const pb::gpu_choice& each : plan.choices()) {
      list << ", \"" << each.name << "\": " << each.value;
    }
    list << "}}\n";
  }
  list.close();
  const char* runner = std::getenv("RUN_WGSL");
  REQUIRE(runner != nullptr);
  REQUIRE(std::system((runner + (" '" + folder.string() + "'")).c_str()) == 0);
  for (std::size_t number = 0; number < jobs.size(); ++number) {
    INFO(jobs[number].described);
    test_image made{jobs[number].result.size, jobs[number].result.format};
    std::ifstream file{folder / (std::to_string(number) + ".result"), std::ios::binary};
    REQUIRE(file.read(reinterpret_cast<char*>(made.bytes.data()), std::ssize(made.bytes)));
    jobs[number].check(made.view());
  }
}
