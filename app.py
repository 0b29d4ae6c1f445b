"""The app's entry point: `streamlit run app.py`."""

from leastdist.ui.shell import navigate

navigate()
