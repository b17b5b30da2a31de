// Samples virtual textures through the page table of texture/page_table.hpp.
//
// Define these before including it:
//
//   uvec4 pb_page_record(uint index)              four words of records()
//   uint pb_page_entry(ivec2 at, int level)       one of entries(level)
//   vec4 pb_page_sample(vec2 texel, uint page)    a bilinear sample, in texels from the page's corner

const uint pb_no_page = 0xffffffffu;
const uint pb_records_per_texture = 28u;

struct PbPageAddress {
  uint page;
  vec2 texel;
};

// As page_table::locate. For a texture that repeats, pass fract(uv).
PbPageAddress pb_locate(uint virtual_texture, uint level, vec2 uv) {
  uvec4 header = pb_page_record(virtual_texture * pb_records_per_texture);
  level = min(level, header.x - 1u);
  uvec4 record = pb_page_record(virtual_texture * pb_records_per_texture + level + 1u);
  vec2 at = clamp(uv, 0.0, 1.0) * vec2(record.xy);
  uvec2 corner = uvec2(record.z & 0xffffu, record.z >> 16);
  if (record.w != pb_no_page) return PbPageAddress(record.w, at + vec2(corner));
  uvec2 page = min(uvec2(at), record.xy - 1u) / header.y;
  return PbPageAddress(pb_page_entry(ivec2(corner + page), int(level)), at - vec2(page * header.y) + float(header.z));
}

vec4 pb_sample_level(uint virtual_texture, uint level, vec2 uv) {
  PbPageAddress found = pb_locate(virtual_texture, level, uv);
  return pb_page_sample(found.texel, found.page);
}

// Trilinear, as textureLod is.
vec4 pb_sample_pages(uint virtual_texture, vec2 uv, float lod) {
  lod = clamp(lod, 0.0, float(pb_records_per_texture));
  return mix(pb_sample_level(virtual_texture, uint(lod), uv), pb_sample_level(virtual_texture, uint(lod) + 1u, uv), fract(lod));
}

// The level of detail for the derivatives of uv on the screen, taken before any fract.
float pb_page_lod(uint virtual_texture, vec2 along_x, vec2 along_y) {
  vec2 size = vec2(pb_page_record(virtual_texture * pb_records_per_texture + 1u).xy);
  return log2(max(max(length(along_x * size), length(along_y * size)), 1e-9));
}
