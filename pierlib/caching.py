"""The one owner of every result that is kept in memory to save time.

A cache must never change an answer, so there are two rules:
- a function is cached only if its result depends on its arguments alone, and those arguments cannot change;
- nobody changes a result that a cached function has returned.

A result without arguments that belongs to one object may also use `functools.cached_property`, under the same rules.
"""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

_RESULTS_KEPT = 1024  # for each function; the result that was used longest ago goes first
_shared_caches: list[Any] = []


def cached(function: F) -> F:
    """Keep a function's latest results for the whole program. Equal arguments then share one result.

    The arguments must be immutable values, such as numbers, tuples, a `Pier` or a `Material`.
    """
    _shared_caches.append(lru_cache(_RESULTS_KEPT)(function))
    return cast(F, _shared_caches[-1])


def cached_on_object(function: F) -> F:
    """Keep a function's results on its first argument, so that they are freed together with that object.

    The object must be immutable. Any further arguments must be immutable values, and be given by position.
    """

    @wraps(function)
    def with_cache(owner: Any, *arguments: Any) -> Any:
        results, key = owner.__dict__.setdefault("_cached_results", {}), (with_cache, *arguments)
        if key not in results:
            results[key] = function(owner, *arguments)
        return results[key]

    return cast(F, with_cache)


def forget() -> None:
    """Empty every cache of `cached`. The next results are computed afresh."""
    for cache in _shared_caches:
        cache.cache_clear()
