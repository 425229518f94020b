"""The options of a viaduct. Each option is a section for every group of piers, and a set of supports that are fixed."""

import heapq
import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

from pydantic import ValidationError

from pierlib.bridge import cost
from pierlib.bridge.deck import strains_of
from pierlib.bridge.model import SECTION_OPTIONS, Options, Prices, Viaduct, causes_of, pier_of
from pierlib.bridge.support import Support

UNGROUPED = "other piers"  # the group of the piers for which the user names no group
FixedNames = tuple[str, ...]  # the names of the supports to be fixed; empty to leave the bearings as given


class GroupSection(NamedTuple):
    """One candidate section for one group of piers."""

    group: str
    section: dict[str, Any]  # the dimensions and the concrete class, by column
    piers: tuple[Support, ...]  # the group's piers with this section
    cost_lower_bound: float
    fault: str | None = None  # why the section cannot be built, if it cannot


def _group_section(
    viaduct: Viaduct, prices: Prices, group: str, piers: list[Support], section: dict[str, Any]
) -> GroupSection:
    """Return a group of piers with a candidate section applied, and a lower bound of their cost.

    The search for the cheapest viaduct gives all the piers of a group one section, and tries low bounds first.
    Each pier takes only the dimensions that its shape has: a box, for example, ignores a diameter.
    If the section is impossible for a pier, the result holds the cause and an infinite cost.
    """
    resized_piers, lower_bound, strains = [], 0.0, strains_of(viaduct.deck)
    for pier in piers:
        changes = {column: value for column, value in section.items() if getattr(pier, column) is not None}
        try:
            resized = Support.model_validate(pier.given() | changes)
        except ValidationError as error:
            return GroupSection(group, section, (), math.inf, f"{pier.name}, {causes_of(error)[0]}")
        resized_piers.append(resized)
        lower_bound += cost.cost_lower_bound(pier_of(resized, viaduct.deck, strains), prices)
    return GroupSection(group, section, tuple(resized_piers), lower_bound)


def sections_by_group(viaduct: Viaduct, options: Options, prices: Prices) -> list[list[GroupSection]]:
    """Return the candidate sections of each group of piers: every combination of the values that the user allows.

    The search for the cheapest viaduct picks one section from each list, and gives it to all the piers of that group.
    A dimension that no pier of the group has is not varied.
    """
    piers_by_group: dict[str, list[Support]] = {}
    for pier in viaduct.piers:
        piers_by_group.setdefault(pier.group or UNGROUPED, []).append(pier)
    candidates = []
    for group, piers in piers_by_group.items():
        applicable = [column for column in SECTION_OPTIONS if any(getattr(pier, column) is not None for pier in piers)]
        allowed = {column: getattr(options, column) for column in applicable if getattr(options, column)}
        sections = [dict(zip(allowed, values, strict=True)) for values in product(*allowed.values())]
        candidates.append([_group_section(viaduct, prices, group, piers, section) for section in sections])
    return candidates


def _with_chosen_bearing(support: Support, fixed_names: FixedNames) -> Support:
    """Return a support with the bearing that it has if the deck is fixed at the named supports.

    The search for the cheapest viaduct uses this to try the fixed bearings at different supports.
    A named support gets a fixed bearing, and loses the data of any elastomeric pads.
    A support that is fixed in the user's file, but is not named, gets a sliding bearing.
    Any other support is unchanged, and so is every support if no name is given.
    """
    is_chosen, is_fixed = support.name in fixed_names, support.bearing == "fixed"
    if not fixed_names or is_chosen == is_fixed:
        return support
    columns = {name: value for name, value in support.given().items() if not name.startswith("pad_")}
    columns.pop("bearing_stiffness_kN_m", None)
    return Support.model_validate(columns | {"bearing": "fixed" if is_chosen else "sliding"})


class Choice(NamedTuple):
    """One option of a viaduct: the supports that are fixed, and a section for each group of piers.

    A choice may have sections for only some groups. It then stands for the viaduct without the other piers.
    """

    fixed_names: FixedNames
    sections: tuple[GroupSection, ...]

    @property
    def cost_lower_bound(self) -> float:
        """Return a lower bound of the cost of this option's piers, in the currency of the prices.

        The search for the cheapest viaduct designs the options in this order, and skips those whose bound is too high.
        """
        return sum(section.cost_lower_bound for section in self.sections)

    def applied_to(self, viaduct: Viaduct) -> Viaduct:
        """Return a copy of the viaduct with this option's sections and bearings, which can then be designed and priced.

        The piers of a group that has no section in this option are left out, so a group can be designed alone.
        """
        resized = {pier.name: pier for section in self.sections for pier in section.piers}
        supports = tuple(
            _with_chosen_bearing(resized.get(support.name, support), self.fixed_names)
            for support in viaduct.supports
            if support.name in resized or not support.is_pier
        )
        return viaduct.model_copy(update={"supports": supports})

    def as_dict(self, has_groups: bool) -> dict[str, Any]:
        """Return this option as the results report it, such as {"depth_m": 2.1, "fixed_at": "A1"}.

        If the viaduct has several groups of piers, their sections are listed by name under "groups".
        """
        sections = {section.group: dict(section.section) for section in self.sections}
        choice: dict[str, Any] = {"groups": sections} if has_groups else next(iter(sections.values()))
        if self.fixed_names:
            choice["fixed_at"] = self.fixed_names[0] if len(self.fixed_names) == 1 else list(self.fixed_names)
        return choice


def cheapest_first(fixed_names: FixedNames, groups: Sequence[Sequence[GroupSection]]) -> Iterator[Choice]:
    """Yield every option that has one section for each group of piers, in rising order of a lower bound of its cost.

    In this order, the search for the cheapest viaduct can stop as soon as the bound is too high.
    There may be too many options to list, so each is created only when it is needed.
    The first option has every group's cheapest section. A later one moves one group on to its next cheapest section.
    """
    ordered = [sorted(sections, key=lambda section: section.cost_lower_bound) for sections in groups]
    if not all(ordered):
        return

    def choice_at(ranks: tuple[int, ...]) -> Choice:
        """Return the option in which each group has its section of this rank in cost, where 0 is the cheapest."""
        return Choice(fixed_names, tuple(sections[rank] for sections, rank in zip(ordered, ranks, strict=True)))

    cheapest_ranks = (0,) * len(ordered)
    heap = [(choice_at(cheapest_ranks).cost_lower_bound, cheapest_ranks, 0)]
    while heap:
        _, ranks, last_changed_group = heapq.heappop(heap)
        yield choice_at(ranks)
        # No group before the last changed one may change, so that each option is reached only once.
        for group in range(last_changed_group, len(ordered)):
            if ranks[group] + 1 < len(ordered[group]):
                next_ranks = (*ranks[:group], ranks[group] + 1, *ranks[group + 1 :])
                heapq.heappush(heap, (choice_at(next_ranks).cost_lower_bound, next_ranks, group))
