/* Written against 1.2, and never to be edited: what that release added to the C API. */
#include <phaseblit/phaseblit.h>

#include <stdio.h>

static int faults = 0;

static void expect(int holds, const char* what) {
  if (!holds) {
    printf("Wrong: %s\n", what);
    ++faults;
  }
}

static int cancel(void* calls, double done) {
  (void)done;
  ++*(int*)calls;
  return 0;
}

int main(void) {
  const phaseblit_format rg = {.sample = PHASEBLIT_SAMPLE_U8, .order = PHASEBLIT_ORDER_RG};
  /* Two planes, each a column of four. */
  unsigned char in[8] = {0, 10, 20, 30, 100, 110, 120, 130};
  unsigned char out[4] = {0};
  const phaseblit_view source = {
      .data = in, .width = 1, .height = 4, .format = rg, .pixel_stride = 1, .row_stride = 1};
  const phaseblit_view destination = {.data = out, .width = 1, .height = 2, .format = rg};
  const phaseblit_colour_map doubling = {{{2, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, 0}};
  phaseblit_pool* pool = phaseblit_make_pool(2);
  phaseblit_blit_options options = {.struct_size = sizeof options,
                                    .edge = {PHASEBLIT_EDGE_DEFAULT, PHASEBLIT_EDGE_CLAMP},
                                    .executor = phaseblit_pool_executor(pool),
                                    .source_channel_stride = 4,
                                    .colour_map = &doubling};
  expect(PHASEBLIT_EDGE_CLAMP == 6 && PHASEBLIT_CANCELLED == 16, "numbers");
  expect(!phaseblit_blit(&source, &destination, "box", &options, NULL) && out[2] == 50 &&
             out[3] == 125,
         "planes, a pool and a colour map");

  options.align_corners = 1;
  expect(!phaseblit_blit(&source, &destination, "nearest", &options, NULL) && out[1] == 100 &&
             out[3] == 130,
         "aligned corners");

  int calls = 0;
  const phaseblit_progress progress = {cancel, &calls};
  options.progress = &progress;
  expect(phaseblit_blit(&source, &destination, NULL, &options, NULL) == PHASEBLIT_CANCELLED &&
             calls == 1,
         "cancelling");
  phaseblit_pool_free(pool);

  phaseblit_plan* plan = NULL;
  const phaseblit_rect region = {0, 1, 1, 1};
  size_t first = 0;
  size_t count = 0;
  expect(!phaseblit_make_plan(&source, &destination, "box", NULL, &plan, NULL) &&
             !phaseblit_plan_source_rows(plan, &region, &first, &count, NULL) && first == 2 &&
             count == 2,
         "the rows of a region");
  phaseblit_view rows = source;
  phaseblit_view part = destination;
  rows.data = in + first;
  rows.height = count;
  part.height = 1;
  const phaseblit_run_options run = {
      .struct_size = sizeof run, .region = &region, .source_channel_stride = 4};
  expect(!phaseblit_plan_run_part(plan, &rows, first, &part, &run, NULL) && out[0] == 25, "a part");
  phaseblit_plan_free(plan);

  phaseblit_gpu_plan* on_gpu = NULL;
  const phaseblit_gpu_options quick = {
      .struct_size = sizeof quick, .may_split = 1, .specialised = 1};
  expect(!phaseblit_make_gpu_plan(&source, &destination, "lanczos", &quick, &on_gpu, NULL),
         "a plan for the GPU");
  const phaseblit_gpu_dispatch* dispatch = phaseblit_gpu_plan_dispatch(on_gpu);
  expect(dispatch && dispatch->table && dispatch->table_size > 0 && dispatch->constants &&
             dispatch->joining_constants && dispatch->constants_size > 0 &&
             dispatch->choice_count > 0 && dispatch->choices[0].name && dispatch->groups[0] > 0,
         "its dispatch");
  phaseblit_gpu_plan_free(on_gpu);
  return faults;
}
