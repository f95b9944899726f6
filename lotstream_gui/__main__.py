import sys

from lotstream_gui.app import main

sys.exit(main())
