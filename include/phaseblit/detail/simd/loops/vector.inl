// Every vector loop, written once. Each vector layer includes this inside its own namespace.
//
// No lambdas in any of them: compilers do not reliably give those the surrounding instruction set.

#include "colour.inl"
#include "moves.inl"

#include "planes.inl"

#include "curve.inl"
#include "fields.inl"
#include "lobes.inl"
#include "normals.inl"
#include "plane_copies.inl"
#include "recursive.inl"
#include "ringing.inl"
#include "splat.inl"
#include "sums.inl"

#include "alpha.inl"
#include "flows.inl"
#include "footprints.inl"
#include "horizontal.inl"
#include "samples.inl"

#include "slabs.inl"
#include "transpose.inl"
#include "vertical.inl"

#include "byte_ranges.inl"
#include "table.inl"
#include "terms.inl"
#include "weighed_flows.inl"

#include "across.inl"
#include "doubling.inl"
#include "down.inl"
#include "halving.inl"
#include "slide.inl"
#include "two_to_one.inl"

#include "boxes.inl"
#include "row_table.inl"
#include "row_terms.inl"
