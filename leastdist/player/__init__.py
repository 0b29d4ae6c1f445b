"""The player: a recorded run, and the JavaScript that replays it in the app or in one HTML file."""
