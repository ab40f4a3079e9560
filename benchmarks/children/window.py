"""Opens MODEL in the real window, and ends as soon as that shows the finished picture."""

import os
import sys
from typing import Any
from unittest.mock import patch

from viewer.cli.main import run
from viewer.window.gui.interface import Interface

_frame = Interface.frame


def _frame_until_finished(interface: Interface, screen: Any) -> bool:
    is_new, session = _frame(interface, screen), interface.ui.session
    if session.is_finished or not (session.load or session.scene):
        session.device.ctx.finish()
        # Closing is no part of the wait. With neither a load nor a scene, the model was refused.
        os._exit(0 if session.scene else 1)
    return is_new


if __name__ == "__main__":
    with patch.object(Interface, "frame", _frame_until_finished):
        sys.exit(run(sys.argv[1:]))
