"""All that differs between the places where this Python runs. Other code asks `host`.

interface   what a host provides
installed/  an ordinary Python, with threads, subprocesses and Wasmtime
javascript  Pyodide in a worker of a browser or of Node; its other half is in runtime/
streams     messages on a pair of byte streams
"""

import sys

from mez.host.interface import Host

_IS_PYODIDE = sys.platform == "emscripten"

host: Host
if _IS_PYODIDE:
    from mez.host import javascript

    host = javascript
else:
    from mez.host import installed

    host = installed
