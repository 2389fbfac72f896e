"""Times ruptures' KernelCPD, with a linear kernel and a penalty of 3 log n, on a file of one value a line."""
import json
import sys
import time

import numpy
import ruptures

values = numpy.loadtxt(sys.argv[1]).reshape(-1, 1)
start = time.perf_counter()
ends = ruptures.KernelCPD(kernel="linear").fit(values).predict(pen=3 * numpy.log(len(values)))
print(json.dumps({"Seconds": time.perf_counter() - start, "Changes": len(ends) - 1}))
