// Has OpenEXR compress and decompress on the command's own pool, and start no threads of its own.
#pragma once

#include "codecs.hpp"

/// Runs `call`, with as many of `workers` as are free helping it. They must start their tasks in
/// order, as `pb::thread_pool` does.
void with_exr_helpers(const pb::executor& workers, const std::function<void()>& call);

/// For opening a file: how many blocks it may work on at once.
int exr_threads_for(const pb::executor& workers);
