// The blit for Direct3D 12. make_gpu_plan, in plan.hpp, gives its numbers. The entry point is main.
//
//   b0  the plan's constants       t2  the source             u4  the plan's partial texels, 16 bytes each
//   t1  the plan's table           u3  the destination
//
// Define PB_VOLUME for 3D textures, in place of 2D arrays. To bind things your own way, define
// PB_OWN_BINDINGS, and before including this give what it leaves out.

// For a specialised plan, define each of its choices.
@choices@

// At least the plan's shared_texels.
#ifndef PB_SHARED_TEXELS
#define PB_SHARED_TEXELS 1023
#endif
// It is `unorm float4` or `snorm float4` for a destination of that kind.
#ifndef PB_TEXEL
#define PB_TEXEL float4
#endif

#ifndef PB_OWN_BINDINGS
ByteAddressBuffer pb_words : register(t1);
#ifdef PB_VOLUME
Texture3D<float4> pb_source : register(t2);
RWTexture3D<PB_TEXEL> pb_destination : register(u3);
#else
Texture2DArray<float4> pb_source : register(t2);
RWTexture2DArray<PB_TEXEL> pb_destination : register(u3);
#endif
RWByteAddressBuffer pb_partials : register(u4);

uint pb_table(uint index) { return pb_words.Load(4 * index); }
#define PB_TABLE_QUAD(i) pb_words.Load4(16 * (i))
float4 pb_load(int3 at) { return pb_source.Load(int4(at, 0)); }
void pb_store(int3 at, float4 texel) { pb_destination[at] = texel; }
#endif

#ifndef PB_TABLE_QUAD
#define PB_TABLE_QUAD(i) uint4(pb_table(4 * (i)), pb_table(4 * (i) + 1), pb_table(4 * (i) + 2), pb_table(4 * (i) + 3))
#endif
uint4 pb_table_quad(int quad) { return PB_TABLE_QUAD(quad); }

groupshared float4 pb_texels[PB_SHARED_TEXELS];
groupshared uint pb_marked;
static uint pb_thread;
static int pb_weights[24];

void pb_clear_marks() { pb_marked = 0; }
void pb_mark(uint bits) { InterlockedOr(pb_marked, bits); }
uint pb_marks() { return pb_marked; }

@translation@

#ifndef PB_OWN_BINDINGS
cbuffer PbConstants : register(b0) { PbBlit pb_constants; };

[numthreads(128, 1, 1)]
void main(uint3 workgroup : SV_GroupID, uint thread : SV_GroupIndex) {
  pb_thread = thread;
  pb_blit_group(pb_constants, workgroup);
}
#endif
