"""sup rho over fixed points by one batched `eigvals` call for each batch of candidates. See bench/kernel.mjs."""

import json
import sys
import time

import numpy as np

BATCH = 50

request = json.load(sys.stdin)
M, diagonals = np.array(request["M"]), np.array(request["diagonals"])
w = np.array(request["points"]) * (-1 if request["equationOrder"] == 2 else -1j)


def radii(d):
    difference = M - d[:, :, None] * np.eye(len(M))
    Z = difference[:, None] / (w[None, :, None] - d[:, None, :])[..., None]
    return np.abs(np.linalg.eigvals(Z)).max(axis=(1, 2))


radii(diagonals[:2])
stride = len(diagonals) // BATCH
indices, values = [], []
began = time.process_time()
while time.process_time() - began < request["seconds"]:
    batch = np.arange(len(indices) // BATCH % stride, len(diagonals), stride)
    values += radii(diagonals[batch]).tolist()
    indices += batch.tolist()
json.dump({"rate": len(values) / (time.process_time() - began), "indices": indices, "values": values}, sys.stdout)
