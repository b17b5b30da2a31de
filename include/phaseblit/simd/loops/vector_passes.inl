// The passes, written once over the vector layer.

#include "sums.inl"

#include "horizontal.inl"
#include "transpose.inl"
#include "vertical.inl"
