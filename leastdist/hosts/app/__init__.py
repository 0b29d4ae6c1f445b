"""The parts of the app. The only place in the package that imports Streamlit."""
