// A shader as a user wrote it against 1.1. tests/gpu runs it.
#version 450
#extension GL_GOOGLE_include_directive : require

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 1) readonly buffer Frame { vec4 frame[]; };
layout(binding = 2) readonly buffer History { vec4 history[]; };
layout(binding = 3) readonly buffer Motion { vec2 motion[]; };
layout(binding = 4) writeonly buffer Result { vec4 result[]; };

int frame_width, result_width;
vec4 pb_frame_sample(ivec2 at) { return frame[at.y * frame_width + at.x]; }
vec4 pb_history_texel(ivec2 at) { return history[at.y * result_width + at.x]; }

#include "phaseblit/gpu/temporal.glsl"

layout(binding = 0) uniform Constants { PbTemporal temporal; };

void main() {
  frame_width = temporal.frame_size.x;
  result_width = temporal.result_size.x;
  ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
  int index = pixel.y * result_width + pixel.x;
  if (all(lessThan(pixel, temporal.result_size))) result[index] = pb_accumulate(temporal, pixel, motion[index]);
}
