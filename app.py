"""The app's entry point: `streamlit run app.py`."""

from leastdist.hosts.app.shell import navigate

navigate()
