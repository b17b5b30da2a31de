/* Shrinks an image to 256 pixels wide, then makes its mip chain and encodes each level as BC7.
 *
 *     cc -std=c99 -I/usr/include/stb thumbnail.c $(pkg-config --cflags --libs phaseblit) -lm
 */
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <phaseblit/phaseblit.h>
#include <stb_image.h>
#include <stb_image_write.h>

#include <stdio.h>
#include <stdlib.h>

static const phaseblit_format rgba8_srgb = {PHASEBLIT_SAMPLE_U8, PHASEBLIT_ORDER_RGBA,
                                            PHASEBLIT_TRANSFER_SRGB, PHASEBLIT_ALPHA_STRAIGHT, 0};

static void fail(const char* message) {
  fprintf(stderr, "%s\n", message);
  exit(1);
}

static phaseblit_view allocate(size_t width, size_t height, phaseblit_format format) {
  phaseblit_view view = {.width = width, .height = height, .format = format};
  view.data = malloc(phaseblit_packed_size(&view));
  if (view.data == NULL) {
    fail("out of memory");
  }
  return view;
}

static void encode_levels(const phaseblit_view* image) {
  const phaseblit_mip_options options = {.struct_size = sizeof options,
                                         .threads = PHASEBLIT_ALL_THREADS};
  phaseblit_error error;
  phaseblit_chain* chain = NULL;
  if (phaseblit_make_mipmaps(image, "kaiser", &options, &chain, &error)) {
    fail(error.message);
  }
  phaseblit_format bc7_srgb = rgba8_srgb;
  bc7_srgb.sample = PHASEBLIT_SAMPLE_BC7;
  for (size_t i = 0; i < phaseblit_chain_size(chain); ++i) {
    const phaseblit_view* level = phaseblit_chain_level(chain, i);
    const phaseblit_view blocks = allocate(level->width, level->height, bc7_srgb);
    if (phaseblit_compress(level, &blocks, NULL, &error)) {
      fail(error.message);
    }
    /* A renderer would upload blocks.data here. */
    printf("level %zu: %zu by %zu, in %zu bytes\n", i, level->width, level->height,
           phaseblit_packed_size(&blocks));
    free(blocks.data);
  }
  phaseblit_chain_free(chain);
}

int main(int argc, char** argv) {
  int width = 0;
  int height = 0;
  void* pixels = argc == 3 ? stbi_load(argv[1], &width, &height, NULL, 4) : NULL;
  if (pixels == NULL) {
    fail(argc == 3 ? stbi_failure_reason() : "usage: thumbnail IMAGE OUTPUT.png");
  }
  const phaseblit_view source = {
      .data = pixels, .width = (size_t)width, .height = (size_t)height, .format = rgba8_srgb};
  const phaseblit_view small =
      allocate(256, (256 * source.height + source.width - 1) / source.width, rgba8_srgb);

  phaseblit_error error;
  if (phaseblit_blit(&source, &small, "lanczos", NULL, &error)) {
    fail(error.message);
  }
  if (!stbi_write_png(argv[2], (int)small.width, (int)small.height, 4, small.data, 0)) {
    fail("cannot write the output");
  }
  encode_levels(&small);
  stbi_image_free(pixels);
  free(small.data);
  return 0;
}
