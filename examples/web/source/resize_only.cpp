// The small module: phaseblit_blit alone, with a few kernels in place of filter specs.
#define PHASEBLIT_C_EXPORT __attribute__((visibility("default")))

#include <phaseblit/blit.hpp>
#include <phaseblit/detail/c/reports.hpp>

#include <cstdlib>

namespace pb = phaseblit;

// The host has these already, and their tables would be an eighth of the download.
#define FROM_HOST(name) __attribute__((import_module("Math"), import_name(#name)))
FROM_HOST(pow) double host_pow(double base, double exponent);
FROM_HOST(exp) double host_exp(double x);
FROM_HOST(log2) double host_log2(double x);
FROM_HOST(sin) double host_sin(double x);
FROM_HOST(cos) double host_cos(double x);

namespace {

pb::result<pb::filter> filter_named(std::string_view name) {
  const std::array<pb::named_kernel, 6> kernels{{{"nearest", pb::nearest{}},
                                                 {"box", pb::box{}},
                                                 {"tent", pb::tent{}},
                                                 {"mitchell", pb::mitchell{}},
                                                 {"catmull_rom", pb::catmull_rom{}},
                                                 {"lanczos", pb::lanczos{}}}};
  for (const pb::named_kernel& each : kernels) {
    if (pb::detail::is_same_name(each.name, pb::detail::own_name_for(name))) {
      return pb::filter{each.kernel};
    }
  }
  return pb::status{pb::status_code::invalid_kernel,
                    "the small module has only nearest, box, tent, mitchell, catmull_rom and "
                    "lanczos: import 'phaseblit' for the rest"};
}

} // namespace

// The runtime's own would bring printf with them.
void* operator new(std::size_t bytes, std::align_val_t alignment,
                   const std::nothrow_t& /*tag*/) noexcept {
  void* block = nullptr;
  return posix_memalign(&block, std::max(static_cast<std::size_t>(alignment), sizeof(void*)),
                        bytes) == 0
             ? block
             : nullptr;
}
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { std::free(block); }
void std::__libcpp_verbose_abort(const char* /*format*/, ...) noexcept { __builtin_trap(); }

extern "C" {

void __cxa_pure_virtual() { __builtin_trap(); }

double pow(double base, double exponent) { return host_pow(base, exponent); }
double exp(double x) { return host_exp(x); }
double log2(double x) { return host_log2(x); }
double sin(double x) { return host_sin(x); }
double cos(double x) { return host_cos(x); }

int phaseblit_blit(const phaseblit_view* source, const phaseblit_view* destination,
                   const char* spec, const phaseblit_blit_options* options,
                   phaseblit_error* error) {
  using namespace pb::detail::c_api;
  return report(error, [&](pb::spec_fault& /*fault*/) {
    pb::blit_options made;
    channel_strides planes;
    PHASEBLIT_TRY(read_options(options, made, planes));
    const pb::result<pb::filter> with =
        spec != nullptr
            ? filter_named(spec)
            : pb::detail::default_blit_filter(format_of(source->format), made.align_corners);
    return with ? pb::blit(view_of(*source), view_of(*destination), *with, made) : with.status();
  });
}

const char* phaseblit_version() { return PHASEBLIT_VERSION_STRING; }
const char* phaseblit_simd() { return name_of(pb::available_simd_level()).data(); }

} // extern "C"
