// A whole blit in one compute dispatch. make_gpu_plan, in plan.hpp, gives its numbers.
//
// Before including it, define PB_SHARED_TEXELS, to at least the plan's shared_texels, and:
//
//   uint pb_table(uint index);            a word of the plan's table
//   vec4 pb_load(ivec3 at);               a stored texel, always inside the source; z may be a layer
//   void pb_store(ivec3 at, vec4 texel);
//
// Three more are optional:
//
//   PB_SPECIALISED    declares specialisation constants from 100 on, for the plan's choices
//   PB_TABLE_QUAD(i)  words 4i to 4i + 3 of the table as one uvec4, which is quicker than four loads
//   PB_PARTIAL(i)     element i of a buffer of vec4, for a plan that may be split
//
// Then call pb_blit from every invocation. It declares the size of the workgroup.

const int pb_threads = 128;
layout(local_size_x = pb_threads) in;

shared vec4 pb_texels[PB_SHARED_TEXELS];

#ifdef PB_SPECIALISED
#include "parts/choices.glsl"
#endif
#include "parts/colour.glsl"
#include "parts/table.glsl"
#include "parts/rounding.glsl"
#include "parts/reading.glsl"
#include "parts/mending.glsl"
#include "parts/general.glsl"

void pb_finish(PbBlit blit, ivec3 target, vec4 texel) {
  pb_round_and_store(target, pb_unweigh(texel, blit.flags), blit.flags, true);
}

// blit.comp does more with each output than store it.
#ifndef PB_EMIT
#define PB_EMIT pb_finish
#else
void PB_EMIT(PbBlit blit, ivec3 target, vec4 texel);
#endif

#ifdef PB_SPECIALISED
#include "parts/walks.glsl"
#include "parts/tiles.glsl"
#include "parts/halves.glsl"
#include "parts/discs.glsl"

// The compiler can drop every branch on what this sets.
PbBlit pb_as_chosen(PbBlit blit) {
  if (pb_path != pb_general) {
    blit.flags = pb_fixed_flags;
    blit.edges = pb_fixed_edges;
    blit.mending = pb_fixed_mending;
  }
  return blit;
}
#endif

void pb_make_general_tile(PbBlit blit, int group, int share) {
  ivec3 target;
  vec4 texel;
  if (pb_filter_group(blit, group, share, target, texel)) PB_EMIT(blit, target, texel);
}

// `group` counts the workgroups along x and then y.
void pb_blit_workgroup(PbBlit blit, ivec3 workgroup, int group) {
#ifdef PB_SPECIALISED
  blit = pb_as_chosen(blit);
  if (pb_path == pb_tiled) pb_make_tile(blit, workgroup);
  if (pb_path == pb_halves) pb_make_halves(blit, workgroup);
  if (pb_path == pb_discs) pb_make_discs(blit, workgroup);
  if (pb_path == pb_general) pb_make_general_tile(blit, group, workgroup.z);
#else
  pb_make_general_tile(blit, group, workgroup.z);
#endif
}

int pb_own_group() { return int(gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x); }

// For a plan that is not specialised. It returns whether this invocation has an output.
bool pb_filter_tile(PbBlit blit, out ivec3 target, out vec4 sum) {
  return pb_filter_group(blit, pb_own_group(), int(gl_WorkGroupID.z), target, sum);
}

void pb_blit(PbBlit blit) { pb_blit_workgroup(blit, ivec3(gl_WorkGroupID), pb_own_group()); }
