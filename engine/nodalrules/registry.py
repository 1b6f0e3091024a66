"""Finds plugins through their entry points and files their items by name."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Generic, Protocol, TypeVar

import pluggy

from nodalrules.plugin import (
    Calendar,
    Check,
    Downloader,
    FilingReader,
    Function,
    Reader,
    Solver,
    Writer,
)
from nodalrules.problems import NodalRulesError, Place, error, listing, suggest

hookspec = pluggy.HookspecMarker("nodalrules")


class Hooks:
    """Each hook returns named items, so the order of plugins cannot change a result."""

    @hookspec
    def nodalrules_functions(self) -> list[Function | Calendar | Solver]:
        """What specs may call."""
        raise NotImplementedError

    @hookspec
    def nodalrules_readers(self) -> list[Reader]:
        """What a market's spec may name as its reader."""
        raise NotImplementedError

    @hookspec
    def nodalrules_writers(self) -> list[Writer]:
        """Output formats, by file extension."""
        raise NotImplementedError

    @hookspec
    def nodalrules_checks(self) -> list[Check]:
        """What `validate` checks besides its own list."""
        raise NotImplementedError

    @hookspec
    def nodalrules_downloaders(self) -> list[Downloader]:
        """What a market's spec may name as the client that `fetch` uses."""
        raise NotImplementedError

    @hookspec
    def nodalrules_filing_readers(self) -> list[FilingReader]:
        """Formats of documents in which revision requests are filed."""
        raise NotImplementedError


class Named(Protocol):
    """Any item that a hook returns."""

    @property
    def name(self) -> str: ...

    @property
    def description(self) -> str: ...


Item = TypeVar("Item", bound=Named)


def _broken(plugin: str, fault: str) -> NodalRulesError:
    message = f"The plugin {plugin} {fault}."
    return error("plugin-broken", message, fix="Mend or uninstall it.", subject=[plugin])


def _provided(provider: pluggy.HookImpl, hook: str, types: tuple[type[Item], ...]) -> list[Item]:
    """An item under the wrong hook would never be called, and a check would so seem to pass."""
    plugin = _plugin_name(provider)
    try:
        items: list[Item] = list(provider.function())  # type: ignore[call-overload]
    except Exception as fault:
        raise _broken(plugin, f"failed in {hook}: {fault!r}") from fault
    for item in items:
        if not isinstance(item, types):
            raise _broken(plugin, f"gives a {type(item).__name__} from {hook}, which takes none")
    return items


def _check_hooks(manager: pluggy.PluginManager) -> None:
    """pluggy passes over a hook that is not marked, and over a plugin that has none."""
    for name, plugin in manager.list_name_plugin():
        marked = {hook.name for hook in manager.get_hookcallers(plugin) or ()}
        label = _named(plugin, name)
        for hook in vars(manager.hook).keys() - marked:
            if hasattr(plugin, hook):
                raise _broken(label, f"has {hook} without @hookimpl")
        if not marked:
            raise _broken(label, "is not a module or an object with hooks")


def _named(plugin: object, name: str) -> str:
    """pluggy calls an object that has no name by its address."""
    return type(plugin).__name__ if name == str(id(plugin)) else name


def _plugin_name(provider: pluggy.HookImpl) -> str:
    return _named(provider.plugin, provider.plugin_name)


class Shelf(Generic[Item]):
    """The items of one hook by name, each with the plugin that gave it."""

    def __init__(self, kind: str, hook: pluggy.HookCaller, *types: type[Item]) -> None:
        self.kind = kind
        self.items: dict[str, Item] = {}
        self.owners: dict[str, str] = {}
        giving_way: list[tuple[Item, str]] = []
        for provider in sorted(hook.get_hookimpls(), key=_plugin_name):
            for item in _provided(provider, hook.name, types):
                if isinstance(item, Writer) and item.gives_way:
                    giving_way.append((item, _plugin_name(provider)))
                else:
                    self._add(item, _plugin_name(provider))
        taken = set(self.items)
        for item, owner in giving_way:
            if item.name not in taken:
                self._add(item, owner)

    def _add(self, item: Item, owner: str) -> None:
        if item.name in self.items:
            raise error(
                "plugin-clash",
                f"The plugins {self.owners[item.name]} and {owner} both provide the "
                f"{self.kind} {item.name}.",
                fix="Uninstall one of them, or rename its item.",
            )
        self.items[item.name] = item
        self.owners[item.name] = owner

    def get(self, name: str, place: Place | None = None) -> Item:
        if name not in self.items:
            known = f"Installed: {listing(sorted(self.items), most=20)}."
            raise error(
                f"unknown-{self.kind}",
                f"No plugin provides the {self.kind} {name}.",
                place,
                suggest(name, self.items, known),
            )
        return self.items[name]


@dataclass(frozen=True, eq=False)
class Registry:
    """Everything that the plugins provide, a shelf for each hook."""

    functions: Shelf[Function | Calendar | Solver]
    readers: Shelf[Reader]
    writers: Shelf[Writer]
    checks: Shelf[Check]
    downloaders: Shelf[Downloader]
    filing_readers: Shelf[FilingReader]

    def shelves(self) -> tuple[Shelf[Named], ...]:
        return tuple(vars(self).values())


def load_registry(extra: tuple[object, ...] = ()) -> Registry:
    """The installed plugins, and any `extra` objects or modules that carry hooks."""
    # A cache here would take `load_registry()` and `load_registry(())` for two calls.
    return _loaded(extra)


@cache
def _loaded(extra: tuple[object, ...]) -> Registry:
    manager = pluggy.PluginManager("nodalrules")
    manager.add_hookspecs(Hooks)
    try:
        manager.load_setuptools_entrypoints("nodalrules")
        for plugin in extra:
            manager.register(plugin)
        manager.check_pending()
    except Exception as fault:
        raise error(
            "plugin-broken", f"A plugin failed to load: {fault}.", fix="Mend or uninstall it."
        ) from fault
    _check_hooks(manager)
    return Registry(
        Shelf("function", manager.hook.nodalrules_functions, Function, Calendar, Solver),
        Shelf("reader", manager.hook.nodalrules_readers, Reader),
        Shelf("writer", manager.hook.nodalrules_writers, Writer),
        Shelf("check", manager.hook.nodalrules_checks, Check),
        Shelf("downloader", manager.hook.nodalrules_downloaders, Downloader),
        Shelf("filing-reader", manager.hook.nodalrules_filing_readers, FilingReader),
    )
