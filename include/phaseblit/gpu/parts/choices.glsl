// What a specialised plan fixes when its pipeline is compiled. detail/gpu/choices.hpp says what each
// means. While they are all 0, the shader takes the general path.

#ifndef PB_CHOICE
#extension GL_EXT_control_flow_attributes : require
#define PB_CHOICE(id, name) layout(constant_id = id) const int name = 0
#define PB_UNROLL [[unroll]]
#endif

PB_CHOICE(100, pb_path);
PB_CHOICE(101, pb_fixed_flags);
PB_CHOICE(102, pb_fixed_edges);
PB_CHOICE(103, pb_fixed_mending);
PB_CHOICE(104, pb_fixed_swizzle);
PB_CHOICE(105, pb_fixed_bits);
PB_CHOICE(106, pb_fixed_dither);
PB_CHOICE(107, pb_span_across);
PB_CHOICE(108, pb_step_across);
PB_CHOICE(109, pb_run);
PB_CHOICE(110, pb_span_down);
PB_CHOICE(111, pb_step_down);
PB_CHOICE(112, pb_batches);
PB_CHOICE(113, pb_laps);
PB_CHOICE(114, pb_ratio);
PB_CHOICE(115, pb_has_phases);
PB_CHOICE(116, pb_terms);
PB_CHOICE(117, pb_weight_0); PB_CHOICE(118, pb_weight_1); PB_CHOICE(119, pb_weight_2); PB_CHOICE(120, pb_weight_3);
PB_CHOICE(121, pb_weight_4); PB_CHOICE(122, pb_weight_5); PB_CHOICE(123, pb_weight_6); PB_CHOICE(124, pb_weight_7);
PB_CHOICE(125, pb_weight_8); PB_CHOICE(126, pb_weight_9); PB_CHOICE(127, pb_weight_10); PB_CHOICE(128, pb_weight_11);
PB_CHOICE(129, pb_weight_12); PB_CHOICE(130, pb_weight_13); PB_CHOICE(131, pb_weight_14); PB_CHOICE(132, pb_weight_15);
PB_CHOICE(133, pb_weight_16); PB_CHOICE(134, pb_weight_17); PB_CHOICE(135, pb_weight_18); PB_CHOICE(136, pb_weight_19);
PB_CHOICE(137, pb_weight_20); PB_CHOICE(138, pb_weight_21); PB_CHOICE(139, pb_weight_22); PB_CHOICE(140, pb_weight_23);

// As gpu_path.
const int pb_general = 0, pb_tiled = 1, pb_halves = 2, pb_discs = 3, pb_small = 4;

// The bits of their floats. An array that is filled once compiles sooner than one in each function that needs it.
int pb_weights[24];

void pb_list_weights() {
  pb_weights = int[24](pb_weight_0, pb_weight_1, pb_weight_2, pb_weight_3, pb_weight_4, pb_weight_5, pb_weight_6, pb_weight_7,
                       pb_weight_8, pb_weight_9, pb_weight_10, pb_weight_11, pb_weight_12, pb_weight_13, pb_weight_14, pb_weight_15,
                       pb_weight_16, pb_weight_17, pb_weight_18, pb_weight_19, pb_weight_20, pb_weight_21, pb_weight_22, pb_weight_23);
}
