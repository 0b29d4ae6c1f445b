"""One colour for each role. These mid-tones keep 3:1 contrast on both themes: for lines, not text."""

PRIMAL = "#d55e00"  # x, its value, the upper bound
DUAL = "#2b7fd0"  # y, the lower bound
CONE = "#009e73"  # the cone or the feasible set
CORRECTION = "#b85fb0"  # r, u and the line search
NEUTRAL = "#808080"  # data, guides, printed values

# For lines that have no role. Pair each colour with the dash and the marker of the same index.
SERIES = (DUAL, PRIMAL, CONE, CORRECTION, NEUTRAL, "#a68500")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
MARKERS = ("circle", "square", "diamond", "triangle-up", "x", "star")

FONT_SIZE = 15
