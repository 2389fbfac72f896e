"""Times OpenBLAS's Cholesky, in place, at the given order. Prints the median seconds as JSON."""
import json
import statistics
import sys
import time

import numpy
from scipy.linalg.lapack import dpotrf

with open("/proc/self/maps") as loaded:
    if "openblas" not in loaded.read():
        sys.exit("SciPy is not using OpenBLAS.")

order = int(sys.argv[1])
index = numpy.arange(order)
matrix = numpy.asfortranarray(1 / (1 + numpy.abs(index[:, None] - index)) + numpy.eye(order))
work = matrix.copy(order="F")
seconds = []
for _ in range(15 if order > 1000 else 201):
    work[:] = matrix
    started = time.perf_counter()
    dpotrf(work, lower=1, clean=0, overwrite_a=1)
    seconds.append(time.perf_counter() - started)
print(json.dumps({"Seconds": statistics.median(seconds)}))
