// A libFuzzer target: any text is a filter, or gets a fault that points into it.
#include <phaseblit/phaseblit.hpp>

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view spec{reinterpret_cast<const char*>(data), size};
  phaseblit::spec_fault fault;
  const phaseblit::result<phaseblit::filter> parsed = phaseblit::parse_filter(spec, &fault);
  if (parsed ? !(parsed->along(0).resample().radius() <= phaseblit::max_kernel_radius)
             : fault.text.data() < spec.data() ||
                   fault.text.data() + fault.text.size() > spec.data() + size) {
    std::abort();
  }
  return 0;
}
