"""The planner takes few names from the solver, so that either can change without the other."""

import ast

from .helpers import ROOT

ALLOWED = {
    "basestock": {"Model", "Policy", "from_shares", "power", "solve"},
    "basestock.advice": {"Advice"},
    "basestock.bellman.newsvendor": {"Newsvendor"},
    "basestock.bellman.search": {"MAX_PERIODS"},
    "basestock.checks": {"Array", "count", "is_list", "number"},
    "basestock.cli.model_flags": {"MEANINGS", "add_pattern_flags", "pattern"},
    "basestock.cli.output": {"print_json", "tell"},
    "basestock.demand": {"Demand"},
    "basestock.files": {"write_whole"},
    "basestock.lost_sales": {"LostSales"},
    "basestock.numerics.patterns": {"Pattern"},
    "basestock.pattern": {"checked_pattern"},
    "basestock.plots": {"COLOURS", "GREY", "save", "styled"},
    "basestock.solver": {"MAX_PERIODS"},
    "basestock.tables": {"Table", "amount", "brief", "counted", "printable"},
    "basestock.wider.on_hand": {"shortage"},
    "basestock.wider.options": {"MAX_LEAD_TIME"},
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((alias.name, "*") for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from ((node.module, alias.name) for alias in node.names)


def test_only_the_listed_names_come_from_the_solver():
    taken = {
        (module, name)
        for path in (ROOT / "src").rglob("*.py")
        for module, name in imports(path)
        if module.split(".")[0] == "basestock" and not module.startswith("basestock.history")
    }
    allowed = {(module, name) for module, names in ALLOWED.items() for name in names}
    assert taken and taken <= allowed, taken - allowed
