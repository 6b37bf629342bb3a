from importlib.util import find_spec

import oreform  # noqa: F401  (it starts Sage, before the tests import parts of that)

# The tests in plain/ need no Sage. The goal test-sage fails unless Sage and Dask are there.
collect_ignore_glob = [] if find_spec("sage") else ["test_*.py"]
collect_ignore = [] if find_spec("distributed") else ["plain/test_sweep.py"]
