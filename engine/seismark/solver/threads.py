"""Keep the threads of the linear algebra libraries out of the way of a suite's own.

After each product or solution those threads spin for a tenth of a second, waiting for more. A suite has no more for
them, and wants the cores for its records.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any


@cache
def _libraries(*, with_scipy: bool) -> Any:
    """The libraries that are loaded. Finding them is slow, and is done again only once SciPy has loaded its own."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


class _Limit:
    """One limit for the whole process, which holds for as long as any of its threads asks for it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holders = 0
        self._in_force = ExitStack()

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            if not self._holders:
                libraries = _libraries(with_scipy="scipy.linalg" in sys.modules)
                self._in_force.enter_context(libraries.limit(limits=1, user_api="blas"))
            self._holders += 1
        try:
            yield
        finally:
            with self._lock:
                self._holders -= 1
                if not self._holders:
                    self._in_force.close()


algebra_in_one_thread = _Limit().held
