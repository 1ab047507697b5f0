import sys

from mez.cli import main

sys.exit(main())
