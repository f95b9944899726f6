"""The one script behind both programs of the desktop build; its own name says which it is."""

import sys
from pathlib import Path

if Path(sys.executable).stem == "lotstream":
    from lotstream_gui import command

    sys.exit(command.main())

from lotstream_gui import app

sys.exit(app.main())
