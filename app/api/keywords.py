"""From a public function's keywords to the declarations that check them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, cast

from cytolayout.runtime.errors import OptionError, did_you_mean
from cytolayout.runtime.options import Options, make_options, options_of


class Keywords:
    """The keywords of one call that are not at their defaults. ``arguments`` are the function's ``locals()``.

    ``others`` are those that its signature does not name: one written with hyphens, as in a flag, or a mistake.
    """

    def __init__(
        self, function: Callable[..., object], arguments: Mapping[str, Any], others: Mapping[str, object]
    ) -> None:
        defaults, self.owner = function.__kwdefaults__ or {}, function.__name__
        self.given = {name: arguments[name] for name, default in defaults.items() if arguments[name] is not default}
        for spelling, value in others.items():
            if (name := spelling.replace("-", "_")) not in defaults:
                raise OptionError(
                    f"{self.owner} has no option {spelling!r}. Its options are {', '.join(defaults)}."
                    + did_you_mean(name, defaults)
                )
            self.given[name] = value

    def checked(self, declaration: type[Options]) -> Options:
        names = {option.name for option in options_of(cast("type", declaration))}
        return make_options(declaration, {name: v for name, v in self.given.items() if name in names}, self.owner)
