"""Calls per CPU second of objective(c, matrices) in a Python file of yours. See bench/fewest.mjs."""

import json
import runpy
import sys
import time

request = json.load(sys.stdin)
objective = runpy.run_path(request["file"])["objective"]
objective(request["c"], request["matrices"])
calls, began = 0, time.process_time()
while time.process_time() - began < request["seconds"]:
    objective(request["c"], request["matrices"])
    calls += 1
json.dump({"rate": calls / (time.process_time() - began)}, sys.stdout)
