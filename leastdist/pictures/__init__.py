"""What each picture shows, as arrays of points. The player and the Plotly figures both draw from here."""
