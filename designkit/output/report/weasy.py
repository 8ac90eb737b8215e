"""A program of its own: a page and its pictures on standard input, PDF on standard output.

Each is a line of JSON. The page is parsed and styled while its pictures are still being drawn.

Run apart, WeasyPrint loads and lays out while the run goes on, and a Pango that is missing or
broken, as it often is on Windows, can neither print over the run's messages nor crash it.
"""

import gc
import json
import os
import sys
from functools import cache
from typing import Any

_FAIL_CRITICAL_ERRORS = 1


@cache
def pictures() -> dict[str, str]:
    return json.loads(sys.stdin.buffer.readline())


def main() -> None:
    # Layout keeps nearly all that it makes, so searching it for garbage only costs time.
    gc.disable()
    if sys.platform == "win32":
        import ctypes

        # A DLL of the wrong version must fail, not wait for a click on a message box.
        ctypes.windll.kernel32.SetErrorMode(_FAIL_CRITICAL_ERRORS)
    import weasyprint

    class Fetcher(weasyprint.URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            return super().fetch(pictures().get(url, url), headers)

    html = json.loads(sys.stdin.buffer.readline())
    page = weasyprint.HTML(string=html, url_fetcher=Fetcher(allowed_protocols={"data"}))
    printed = page.write_pdf()
    pictures()  # Even if the page shows none: the run does not read until it has given them.
    sys.stdout.buffer.write(printed)
    sys.stdout.buffer.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
