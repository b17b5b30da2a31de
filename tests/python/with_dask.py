"""Runs the Dask example on a local cluster whose workers could not hold the image."""

import tempfile
import unittest
from pathlib import Path
from typing import Any

import distributed
import numpy as np
from resize_with_dask import open_lazily, resize_lazily

import phaseblit

WORKER_BYTES = 400_000_000


class WithDask(unittest.TestCase):
    def test_bands_join_to_the_whole_result(self) -> None:
        # The tile's height is a prime, so no two bands are alike.
        tile = np.random.default_rng(1).integers(0, 256, (1009, 12000, 3), np.uint8)
        with tempfile.TemporaryDirectory() as folder:
            path = str(Path(folder, "large.npy"))
            np.save(path, np.tile(tile, (13, 1, 1)))
            whole = np.load(path, mmap_mode="r")
            self.assertGreater(whole.nbytes, WORKER_BYTES)
            dask: Any = distributed
            with dask.LocalCluster(n_workers=2, threads_per_worker=1, memory_limit=WORKER_BYTES, host="127.0.0.1",
                                   dashboard_address=None, local_directory=folder) as cluster, dask.Client(cluster):
                made = resize_lazily(open_lazily(path), 1500, 1100, "lanczos", transfer="srgb").compute()
            np.testing.assert_array_equal(made, phaseblit.resize(whole, 1500, 1100, "lanczos", transfer="srgb"))


if __name__ == "__main__":
    unittest.main()
