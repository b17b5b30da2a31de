/* Written against 1.1, and never to be edited: every function of the C API, from C99. */
#include <phaseblit/phaseblit.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int faults = 0;

static void expect(int holds, const char* what) {
  if (!holds) {
    printf("Wrong: %s\n", what);
    ++faults;
  }
}

/* Bindings in other languages hold these as numbers. */
static void check_numbers(void) {
  /* Each enum's names in order, then -1. */
  const int names[] = {
      PHASEBLIT_OK, PHASEBLIT_NULL_DATA, PHASEBLIT_INVALID_EXTENT, PHASEBLIT_INVALID_STRIDE,
      PHASEBLIT_INVALID_FORMAT, PHASEBLIT_INVALID_KERNEL, PHASEBLIT_INVALID_OPTION,
      PHASEBLIT_OVERLAP, PHASEBLIT_SHAPE_MISMATCH, PHASEBLIT_SCRATCH_TOO_SMALL,
      PHASEBLIT_LIMIT_EXCEEDED, PHASEBLIT_OUT_OF_MEMORY, -1,
      /* Samples */
      PHASEBLIT_SAMPLE_U8, PHASEBLIT_SAMPLE_U16, PHASEBLIT_SAMPLE_F16, PHASEBLIT_SAMPLE_F32,
      PHASEBLIT_SAMPLE_SNORM8, PHASEBLIT_SAMPLE_SNORM16, PHASEBLIT_SAMPLE_U565,
      PHASEBLIT_SAMPLE_U4444, PHASEBLIT_SAMPLE_U5551, PHASEBLIT_SAMPLE_U1010102,
      PHASEBLIT_SAMPLE_F111110, PHASEBLIT_SAMPLE_F999E5, PHASEBLIT_SAMPLE_BC1, PHASEBLIT_SAMPLE_BC2,
      PHASEBLIT_SAMPLE_BC3, PHASEBLIT_SAMPLE_BC4, PHASEBLIT_SAMPLE_BC4_SNORM, PHASEBLIT_SAMPLE_BC5,
      PHASEBLIT_SAMPLE_BC5_SNORM, PHASEBLIT_SAMPLE_BC6H, PHASEBLIT_SAMPLE_BC6H_SIGNED,
      PHASEBLIT_SAMPLE_BC7, PHASEBLIT_SAMPLE_ETC2, PHASEBLIT_SAMPLE_ETC2_A1,
      PHASEBLIT_SAMPLE_ETC2_A8, PHASEBLIT_SAMPLE_EAC_R11, PHASEBLIT_SAMPLE_EAC_R11_SNORM,
      PHASEBLIT_SAMPLE_EAC_RG11, PHASEBLIT_SAMPLE_EAC_RG11_SNORM, -1,
      /* The rest of a format */
      PHASEBLIT_ORDER_R, PHASEBLIT_ORDER_RG, PHASEBLIT_ORDER_RGB, PHASEBLIT_ORDER_RGBA,
      PHASEBLIT_ORDER_BGR, PHASEBLIT_ORDER_BGRA, PHASEBLIT_ORDER_ARGB, PHASEBLIT_ORDER_ABGR,
      PHASEBLIT_ORDER_RA, PHASEBLIT_ORDER_MANY, -1, PHASEBLIT_TRANSFER_LINEAR,
      PHASEBLIT_TRANSFER_SRGB, PHASEBLIT_TRANSFER_GAMMA22, PHASEBLIT_TRANSFER_BT709,
      PHASEBLIT_TRANSFER_PQ, PHASEBLIT_TRANSFER_HLG, -1, PHASEBLIT_ALPHA_INDEPENDENT,
      PHASEBLIT_ALPHA_STRAIGHT, PHASEBLIT_ALPHA_PREMULTIPLIED, -1,
      /* Options */
      PHASEBLIT_EDGE_DEFAULT, PHASEBLIT_EDGE_REPEAT, PHASEBLIT_EDGE_MIRROR,
      PHASEBLIT_EDGE_MIRROR_ONCE, PHASEBLIT_EDGE_BORDER, PHASEBLIT_EDGE_RENORMALISE,
      PHASEBLIT_EDGE_CLAMP, -1, PHASEBLIT_CHANNEL_SAME, PHASEBLIT_CHANNEL_R, PHASEBLIT_CHANNEL_G,
      PHASEBLIT_CHANNEL_B, PHASEBLIT_CHANNEL_A, PHASEBLIT_CHANNEL_ZERO, PHASEBLIT_CHANNEL_ONE, -1,
      PHASEBLIT_DITHER_NONE, PHASEBLIT_DITHER_ORDERED, PHASEBLIT_DITHER_BLUE_NOISE, -1,
      PHASEBLIT_ROUNDING_FLOOR, PHASEBLIT_ROUNDING_CEIL, PHASEBLIT_ROUNDING_POWER_OF_TWO, -1,
      PHASEBLIT_SLICES_VOLUME, PHASEBLIT_SLICES_ARRAY, PHASEBLIT_SLICES_CUBE, -1,
      PHASEBLIT_EFFORT_NORMAL, PHASEBLIT_EFFORT_FAST, PHASEBLIT_EFFORT_BEST};
  for (size_t i = 1; i < sizeof names / sizeof names[0]; ++i) {
    expect(names[i] == -1 || names[i] == names[i - 1] + 1, "the number of an enum's name");
  }
  expect(names[0] == 0 && PHASEBLIT_ALL_THREADS == -1, "the first number");
}

/* And these as offsets. */
static void check_layouts(void) {
  const size_t word = sizeof(void*);
  expect(sizeof(phaseblit_error) == 256 && sizeof(phaseblit_format) == 20, "the small structs");
  expect(offsetof(phaseblit_view, format) == 4 * word && sizeof(phaseblit_view) == 8 * word + 16 &&
             offsetof(phaseblit_view, row_stride) == 6 * word + 16,
         "a view");
  expect(offsetof(phaseblit_blit_options, threads) == word + 52 &&
             offsetof(phaseblit_blit_options, source) == 2 * word + 56,
         "the options of a blit");
  expect(offsetof(phaseblit_run_options, scratch_size) == 3 * word, "the options of a run");
  expect(offsetof(phaseblit_mip_options, normal_map) == 2 * word + 68 &&
             offsetof(phaseblit_mip_options, output) == 4 * word + 72,
         "the options of a chain");
  expect(offsetof(phaseblit_compress_options, effort) == word + 20 &&
             offsetof(phaseblit_compress_options, alpha_coverage) == word + 24,
         "the options of an encoder");
}

static phaseblit_view gray(void* data, size_t width, size_t height) {
  const phaseblit_view view = {.data = data, .width = width, .height = height};
  return view;
}

static void check_blits(void) {
  unsigned char in[] = {0, 200};
  unsigned char out[4] = {0};
  const phaseblit_view source = gray(in, 2, 1);
  phaseblit_view destination = gray(out, 4, 1);
  phaseblit_error error;
  expect(phaseblit_blit(&source, &destination, "tent", NULL, &error) == PHASEBLIT_OK &&
             memcmp(out, (unsigned char[]){0, 50, 150, 200}, 4) == 0,
         "a tent");

  const phaseblit_window shown = {.x = -1, .y = 0, .width = 4, .height = 1};
  const phaseblit_range range = {.low = 0.2F, .high = 1};
  const phaseblit_blit_options options = {.struct_size = sizeof options,
                                          .edge = {PHASEBLIT_EDGE_BORDER},
                                          .border = {0.4F, 0, 0, 1},
                                          .anti_ringing = 1,
                                          .swizzle = {PHASEBLIT_CHANNEL_R},
                                          .dither = PHASEBLIT_DITHER_NONE,
                                          .threads = PHASEBLIT_ALL_THREADS,
                                          .clamp = &range,
                                          .source = &shown};
  destination.data = out + 3;
  destination.pixel_stride = -1;
  expect(phaseblit_blit(&source, &destination, "box", &options, NULL) == PHASEBLIT_OK &&
             memcmp(out, (unsigned char[]){102, 200, 51, 102}, 4) == 0,
         "a mirrored window with a border");
  expect(phaseblit_blit(&source, &destination, "tnet", NULL, &error) == PHASEBLIT_INVALID_KERNEL &&
             error.code == PHASEBLIT_INVALID_KERNEL && strlen(error.message) > 0,
         "an error");
}

static void check_plans(void) {
  unsigned char in[] = {0, 200};
  unsigned char out[4] = {0};
  const phaseblit_view shapes[] = {gray(NULL, 2, 1), gray(NULL, 4, 1)};
  const phaseblit_view views[] = {gray(in, 2, 1), gray(out, 4, 1)};
  phaseblit_plan* plan = NULL;
  expect(phaseblit_make_plan(&shapes[0], &shapes[1], "tent", NULL, &plan, NULL) == 0, "a plan");
  const phaseblit_rect region = {.x = 1, .y = 0, .width = 2, .height = 1};
  const phaseblit_run_options options = {.struct_size = sizeof options,
                                         .region = &region,
                                         .scratch = malloc(phaseblit_plan_scratch_size(plan)),
                                         .scratch_size = phaseblit_plan_scratch_size(plan)};
  expect(phaseblit_plan_run(plan, &views[0], &views[1], &options, NULL) == 0 &&
             memcmp(out, (unsigned char[]){0, 50, 150, 0}, 4) == 0,
         "a region");
  free(options.scratch);
  phaseblit_plan_free(plan);
}

static void check_textures(void) {
  /* Two layers of 2 by 1: black beside white, and red. */
  unsigned char in[] = {0, 0, 0, 255, 255, 255, 255, 255, 255, 0, 0, 255, 255, 0, 0, 255};
  const phaseblit_format srgb = {.sample = PHASEBLIT_SAMPLE_U8,
                                 .order = PHASEBLIT_ORDER_RGBA,
                                 .transfer = PHASEBLIT_TRANSFER_SRGB,
                                 .alpha = PHASEBLIT_ALPHA_STRAIGHT,
                                 .channel_count = 0};
  const phaseblit_view source = {
      .data = in, .width = 2, .height = 1, .depth = 2, .format = srgb, .slice_stride = 8};
  const float cutoff = 0.5F;
  const phaseblit_mip_options options = {.struct_size = sizeof options,
                                         .rounding = PHASEBLIT_ROUNDING_FLOOR,
                                         .slices = PHASEBLIT_SLICES_ARRAY,
                                         .from_base = 1,
                                         .max_levels = 8,
                                         .alpha_coverage = &cutoff,
                                         .output = &srgb};
  phaseblit_chain* chain = NULL;
  if (phaseblit_make_mipmaps(&source, "box", &options, &chain, NULL) != 0) {
    expect(0, "a chain");
    return;
  }
  const phaseblit_view* last = phaseblit_chain_level(chain, phaseblit_chain_size(chain) - 1);
  const unsigned char* mean = last->data;
  expect(last->width == 1 && last->depth == 2 && last->slice_stride == 4, "the last level");
  expect(mean[0] == 187 || mean[0] == 188, "half of the light");

  unsigned char blocks[32];
  unsigned char decoded[8] = {0};
  phaseblit_view encoded = {.data = blocks, .width = 1, .height = 1, .depth = 2, .format = srgb};
  phaseblit_view plain = encoded;
  encoded.format.sample = PHASEBLIT_SAMPLE_BC3;
  plain.data = decoded;
  const phaseblit_compress_options effort = {
      .struct_size = sizeof effort, .effort = PHASEBLIT_EFFORT_FAST, .alpha_coverage = &cutoff};
  expect(phaseblit_packed_size(&encoded) == sizeof blocks, "the size of two blocks");
  expect(phaseblit_compress(last, &encoded, &effort, NULL) == 0 &&
             phaseblit_blit(&encoded, &plain, NULL, NULL, NULL) == 0 &&
             memcmp(decoded + 4, in + 8, 4) == 0,
         "red, through BC3");
  phaseblit_chain_free(chain);
}

int main(void) {
  char version[32];
  snprintf(version, sizeof version, "%d.%d.%d", PHASEBLIT_VERSION_MAJOR, PHASEBLIT_VERSION_MINOR,
           PHASEBLIT_VERSION_PATCH);
  expect(strcmp(phaseblit_version(), version) == 0 && strlen(phaseblit_simd()) > 0, "the version");
  check_numbers();
  check_layouts();
  check_blits();
  check_plans();
  check_textures();
  return faults;
}
