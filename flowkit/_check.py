"""`check`, kept apart so that importing flowkit does not load the exercises."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from typing import Any

from flowkit.errors import InputError


def check(name: str, answer: Callable[..., Any], *, seed: int = 0) -> None:
    """Try the function `answer` on the graded exercise `name`, and display the verdict.

    Any correct answer passes. A wrong one raises nothing: the verdict shows the smallest
    instance found on which it fails, and why. It is stopped after ten seconds. Another `seed`
    gives other instances. While a submission is being graded, `check` does nothing.

    >>> import flowkit as fk
    >>> def stranded_supply(net, inside):
    ...     raise NotImplementedError
    >>> fk.check("stranded_supply", stranded_supply)  # doctest: +ELLIPSIS
    stranded_supply: not attempted (0 of ...)
    Replace `raise NotImplementedError` with your code, and run it again.
    """
    if "FLOWKIT_GRADING" in os.environ:
        return
    from difflib import get_close_matches

    from flowkit.exercises.catalogue import all_exercises
    from flowkit.exercises.checker import judge_answer
    from flowkit.exercises.verdict import encodable

    if not isinstance(name, str):
        raise InputError('the name of the exercise comes first, in quotes: check("name", answer)')
    exercises = all_exercises()
    if name not in exercises:
        near = " or ".join(map(repr, get_close_matches(name, exercises, cutoff=0.5)))
        advice = f"did you mean {near}?" if near else "`flowkit exercises` lists them"
        raise InputError(f"there is no exercise named {name!r}; {advice}")
    verdict = judge_answer(exercises[name], answer, seed)
    if "IPython" in sys.modules and sys.modules["IPython"].get_ipython():
        sys.modules["IPython"].display.display(verdict)
    else:
        print(encodable(str(verdict)))
