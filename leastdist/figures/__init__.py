"""Plotly figures. The only place that imports Plotly."""
