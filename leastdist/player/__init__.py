"""The player: a run's narration and pictures, recorded as data for `web/` to replay. It knows no host."""
