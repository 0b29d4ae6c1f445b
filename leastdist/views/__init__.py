"""What a page shows, and what its messages do. Streamlit and the published site only carry the two."""
