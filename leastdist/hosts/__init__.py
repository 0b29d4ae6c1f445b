"""The places where views run: the Streamlit app, and a published site."""
