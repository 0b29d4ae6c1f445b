"""What a page shows, and what its messages do, for any host. Streamlit and the published site only carry these."""
