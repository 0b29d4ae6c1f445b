import os
from pathlib import Path

# Where npm fails, `publish` turns to a public mirror. No test may, nor any command that a test starts.
os.environ["LEASTDIST_PYODIDE_MIRROR"] = (Path(__file__).parent / "no-mirror").as_uri()
