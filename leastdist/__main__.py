import sys

from leastdist.cli import main

sys.exit(main())
