// Temporal anti-aliasing and upscaling: accumulate_frame, with radial(jinc_lanczos{}). It works in a
// shader of any stage. Before including it, define:
//
//   vec4 pb_frame_sample(ivec2 at);    a sample of the new frame
//   vec4 pb_history_texel(ivec2 at);   a texel of the last result
//
// Both are in linear light, premultiplied if alpha weighs colour, and `at` is always inside the image.
// Define PB_TEMPORAL_LOBES as 2 for jinc_lanczos{2}, which reads half as many samples.

#ifndef PB_TEMPORAL_LOBES
#define PB_TEMPORAL_LOBES 3
#endif

// The kernel's radius, which is a zero of jinc, and its integral over the plane.
#if PB_TEMPORAL_LOBES == 2
const float pb_jinc_radius = 2.2331306, pb_jinc_volume = 1.301437;
#elif PB_TEMPORAL_LOBES == 3
const float pb_jinc_radius = 3.2383155, pb_jinc_volume = 1.262792;
#else
#error PB_TEMPORAL_LOBES is neither 2 nor 3
#endif

// As jittered_frame and temporal_options. Its layout is the same under std140 and std430.
struct PbTemporal {
  ivec2 frame_size;
  ivec2 result_size;
  vec2 jitter;
  // With 1 the history is not read, so use that for the first frame.
  float blend;
  bool clamps_history;
};

// It tests bits, since a compiler may assume that every float is finite.
bool pb_is_finite(vec4 texel) { return (floatBitsToUint(dot(texel, vec4(0.25))) & 0x7fffffffu) < 0x7f800000u; }

// The kernel with its window, by a Chebyshev fit in the square of the distance. It is within 3e-7.
float pb_jinc_lanczos(float r_squared) {
  float t = min(r_squared * (2 / (pb_jinc_radius * pb_jinc_radius)) - 1, 1);
#if PB_TEMPORAL_LOBES == 2
  float high = (((-0.000541901391 * t + 0.00345548079) * t - 0.0163408052) * t + 0.062122032) * t - 0.17237474;
  return ((((high * t + 0.321666628) * t - 0.352504253) * t + 0.154916137) * t + 0.0417616963) * t - 0.0421603955;
#else
  float high = ((((-0.00123573991 * t + 0.00658349553) * t - 0.0255156346) * t + 0.0859866962) * t - 0.223507941) * t + 0.413225591;
  return (((((high * t - 0.484013408) * t + 0.240561411) * t + 0.150207654) * t - 0.251085937) * t + 0.0840650871) * t + 0.00472864881;
#endif
}

// Where a pixel of the result lies among the samples. It is in two parts, to be as exact far from the origin.
struct PbPlace {
  ivec2 whole;
  vec2 rest;
};

PbPlace pb_place_in_frame(PbTemporal temporal, ivec2 pixel) {
  ivec2 halves = (2 * pixel + 1) * temporal.frame_size;
  ivec2 divisor = 2 * temporal.result_size;
  // The whole part need not be exact, since the rest makes up for it. That saves dividing integers.
  vec2 inverse = 1 / vec2(divisor);
  ivec2 whole = ivec2(vec2(halves) * inverse);
  return PbPlace(whole, vec2(halves - whole * divisor) * inverse - 0.5 - temporal.jitter);
}

// The first and the last of the samples within `reach`.
ivec4 pb_samples_near(PbTemporal temporal, PbPlace place, vec2 reach) {
  ivec2 first = place.whole + ivec2(ceil(place.rest - reach - 1e-6));
  ivec2 last = place.whole + ivec2(floor(place.rest + reach + 1e-6));
  return ivec4(max(first, 0), min(last, temporal.frame_size - 1));
}

// Sums the samples, which lie `spacing` apart under the kernel, and returns their total weight.
float pb_weigh_frame(PbTemporal temporal, PbPlace place, vec2 spacing, out vec4 sum) {
  ivec4 taps = pb_samples_near(temporal, place, pb_jinc_radius / spacing);
  vec4 added = vec4(0), taken = vec4(0);
  float positive = 0, negative = 0;
  for (int y = taps.y; y <= taps.w; ++y) {
    // Only the samples inside the disc are read. The loop has no branch, so their loads can overlap.
    float down = (place.rest.y - float(y - place.whole.y)) * spacing.y;
    float half_chord = sqrt(max(pb_jinc_radius * pb_jinc_radius - down * down, 0)) / spacing.x;
    ivec2 row = pb_samples_near(temporal, place, vec2(half_chord)).xz;
    for (int x = row.x; x <= row.y; ++x) {
      vec4 value = pb_frame_sample(ivec2(x, y));
      float across = (place.rest.x - float(x - place.whole.x)) * spacing.x;
      bool is_finite = pb_is_finite(value);
      float weight = is_finite ? pb_jinc_lanczos(across * across + down * down) : 0;
      value = is_finite ? value : vec4(0);
      added += max(weight, 0) * value;
      taken += max(-weight, 0) * value;
      positive += max(weight, 0);
      negative += max(-weight, 0);
    }
  }
  // A negative total would push the history away from the samples, further at every frame.
  float allowed = positive * 3 / 7;
  float scale = negative > allowed ? allowed / negative : 1;
  sum = added - scale * taken;
  return positive - scale * negative;
}

// Of the nine nearest samples. It returns whether any of them is finite.
bool pb_frame_range(PbTemporal temporal, PbPlace place, out vec4 low, out vec4 high) {
  ivec4 taps = pb_samples_near(temporal, place, vec2(1.5));
  bool is_found = false;
  low = high = vec4(0);
  for (int y = taps.y; y <= taps.w; ++y) {
    for (int x = taps.x; x <= taps.z; ++x) {
      vec4 value = pb_frame_sample(ivec2(x, y));
      if (!pb_is_finite(value)) continue;
      low = is_found ? min(low, value) : value;
      high = is_found ? max(high, value) : value;
      is_found = true;
    }
  }
  return is_found;
}

vec4 pb_catmull_rom(float t) {
  return vec4(((2 - t) * t - 1) * t, (3 * t - 5) * t * t + 2, ((4 - 3 * t) * t + 1) * t, (t - 1) * t * t) / 2;
}

vec4 pb_history_row(ivec4 columns, int y, vec4 weights) {
  return weights.x * pb_history_texel(ivec2(columns.x, y)) + weights.y * pb_history_texel(ivec2(columns.y, y)) +
         weights.z * pb_history_texel(ivec2(columns.z, y)) + weights.w * pb_history_texel(ivec2(columns.w, y));
}

// It returns false if the pixel was off the image, or its history is not finite.
bool pb_read_history(PbTemporal temporal, ivec2 pixel, vec2 motion, out vec4 past) {
  past = vec4(0);
  vec2 centre = vec2(pixel) + 0.5;
  bool is_off = any(greaterThan(motion, centre)) || any(lessThan(motion, centre - vec2(temporal.result_size)));
  if (is_off || !pb_is_finite(motion.xyxy)) return false;
  ivec2 first = pixel + ivec2(floor(-motion)) - 1;
  vec4 across = pb_catmull_rom(fract(-motion.x)), down = pb_catmull_rom(fract(-motion.y));
  ivec4 columns = clamp(first.x + ivec4(0, 1, 2, 3), 0, temporal.result_size.x - 1);
  ivec4 rows = clamp(first.y + ivec4(0, 1, 2, 3), 0, temporal.result_size.y - 1);
  past = down.x * pb_history_row(columns, rows.x, across) + down.y * pb_history_row(columns, rows.y, across) +
         down.z * pb_history_row(columns, rows.z, across) + down.w * pb_history_row(columns, rows.w, across);
  return pb_is_finite(past);
}

// One pixel of the result. `motion` is how far it has moved since the last frame, in the result's pixels.
vec4 pb_accumulate(PbTemporal temporal, ivec2 pixel, vec2 motion) {
  PbPlace place = pb_place_in_frame(temporal, pixel);
  vec2 upscale = vec2(temporal.result_size) / vec2(temporal.frame_size);
  vec4 low, high, past = vec4(0), sum;
  bool was_seen = temporal.blend < 1 && pb_read_history(temporal, pixel, motion, past);
  if (was_seen) {
    if (temporal.clamps_history && pb_frame_range(temporal, place, low, high)) past = clamp(past, low, high);
    // The frame's share goes with the weight that its samples have here, and is at most 1.
    float weight = pb_weigh_frame(temporal, place, upscale, sum);
    float usual = temporal.blend * upscale.x * upscale.y / pb_jinc_volume;
    past += (usual * weight > 1 ? 1 / weight : usual) * (sum - weight * past);
  }
  // Upscaling leaves pixels that no sample weighs. As the blend nears 1, they too must drop their history.
  float forgetting = 2 * temporal.blend - 1;
  if (was_seen && forgetting <= 0) return past;
  float weight = pb_weigh_frame(temporal, place, vec2(1), sum);
  bool is_weighed = weight > 0.05 * pb_jinc_volume;
  if (!is_weighed) pb_frame_range(temporal, place, low, high);
  vec4 alone = is_weighed ? sum / weight : (low + high) / 2;
  return was_seen ? mix(past, alone, forgetting) : alone;
}
