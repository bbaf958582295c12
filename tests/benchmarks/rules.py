"""python tests/benchmarks/rules.py [MODULE…]: switches off each condition of the rules in turn, and runs the tests.

It lists the conditions whose loss no example in tests/decide notices. Needs a system that can fork.
"""

import ast
import builtins
import json
import os
import signal
import sys
import time
from collections import Counter, defaultdict
from importlib.machinery import SourceFileLoader
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

RULES = {
    "Fix all": "merge.proposals merge.improvement merge.quality merge.rules text.capitals text.typos sources.ear "
    "sources.candidates sources.references albums.library_fit editing.edits",
    "Every source": "merge.lead merge.whole_albums merge.statuses sources.name sources.album sources.spelling "
    "albums.gaps",
    "A sure album": "albums.evidence albums.comparison albums.findings albums.editions albums.same_lengths"
    " sources.one_album merge.owners_names",
    "A sure song": "songs.matching songs.versions songs.first_release",
    "Tidy": "sources.tidy albums.agreement text.title_parts text.addresses",
    "Duplicates": "upkeep.duplicates upkeep.shelf upkeep.best_copy",
    "Organise": "upkeep.destinations upkeep.editions upkeep.claims albums.grouping",
}
PATIENCE_S = 30  # a switch can make a loop endless, which counts as noticed


class Switches(ast.NodeTransformer):
    """Wraps each part of an `and` or an `or`, and each other condition of an `if`, so that it can be switched off."""

    def __init__(self):
        self.conditions, self.reached, self.off, self._module = {}, set(), None, ""

    def __call__(self, name):
        self.reached.add(name)
        return name == self.off

    def compiled(self, source, path):
        self._module = f"{Path(path).parent.name}.{Path(path).stem}"
        return compile(ast.fix_missing_locations(self.visit(ast.parse(source))), path, "exec")

    def visit_BoolOp(self, node):
        node.values = [self._switched(each, isinstance(node.op, ast.And)) for each in node.values]
        return node

    def visit_If(self, node):
        test, node.test = self._switched_unless_joined(node.test, False), ast.Constant(None)
        self.generic_visit(node).test = test
        return node

    def visit_comprehension(self, node):
        tests, node.ifs = [self._switched_unless_joined(each, True) for each in node.ifs], []
        self.generic_visit(node).ifs = tests
        return node

    def _switched_unless_joined(self, node, value):
        return self.visit(node) if isinstance(node, ast.BoolOp) else self._switched(node, value)

    def _switched(self, node, value):
        name = f"{self._module}.py:{node.lineno}:{node.col_offset}:{node.end_col_offset}"
        self.conditions[name] = ast.unparse(node)
        is_off = ast.Call(ast.Name("__is_off__", ast.Load()), [ast.Constant(name)], [])
        return ast.copy_location(ast.IfExp(is_off, ast.Constant(value), self.visit(node)), node)


def instrument(switches, modules):
    builtins.__is_off__, get_code = switches, SourceFileLoader.get_code

    def switchable(loader, name):
        if name.removeprefix("earmark.decide.") not in modules:
            return get_code(loader, name)
        return switches.compiled(loader.get_source(name), loader.path)

    SourceFileLoader.get_code = switchable


def passes(test):
    for name, module in list(sys.modules.items()):
        for each in vars(module).values() if name.startswith("earmark.decide") else ():
            if hasattr(each, "cache_clear"):  # or a test would not reach what another has asked before
                each.cache_clear()
    return not any(report.failed for report in runtestprotocol(test, log=False))


def in_a_copy(work):
    """What it returns in a forked process; None if that dies."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            with os.fdopen(writing, "w") as pipe:
                print(json.dumps(work()), file=pipe)
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        answer = pipe.readline()
    os.waitpid(child, 0)
    return json.loads(answer or "null")


class Trial:
    def __init__(self, switches):
        self.switches, self.unnoticed = switches, []

    def pytest_runtestloop(self, session):
        tests_for = defaultdict(list)
        for _, number, reached in sorted(in_a_copy(lambda: list(self._survey(session.items)))):
            for name in reached:
                tests_for[name].append(session.items[number])
        for name in self.switches.conditions:
            if in_a_copy(lambda name=name: self._goes_unnoticed(name, tests_for[name])):
                self.unnoticed.append(name)
                print(name.rsplit(":", 2)[0], self.switches.conditions[name][:150], file=sys.__stdout__, flush=True)
        return True

    def _survey(self, tests):
        for number, test in enumerate(tests):
            self.switches.reached.clear()
            began = time.perf_counter()
            assert passes(test), test.nodeid
            yield time.perf_counter() - began, number, sorted(self.switches.reached)

    def _goes_unnoticed(self, name, tests):
        self.switches.off = name
        signal.alarm(PATIENCE_S)
        return all(map(passes, tests))


def main():
    modules = sys.argv[1:] or " ".join(RULES.values()).split()
    instrument(switches := Switches(), modules)
    options = ["-qqs", "--disable-warnings", "-m", "not hypothesis", "-o", "faulthandler_timeout=0"]
    pytest.main(["tests/decide", *options], [trial := Trial(switches)])
    counts = [Counter(name.partition(".py")[0] for name in names) for names in (switches.conditions, trial.unnoticed)]
    for title, names in RULES.items():
        conditions, unnoticed = (sum(each[name] for name in names.split()) for each in counts)
        print(f"{title}: the tests notice {conditions - unnoticed} of {conditions} conditions")


if __name__ == "__main__":
    main()
