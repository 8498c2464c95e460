"""An import-linter contract against circles of modules, within a room as well as across rooms."""

from graphlib import CycleError, TopologicalSorter

from importlinter import Contract, ContractCheck, output


class NoCircles(Contract):
    def check(self, graph, verbose):
        imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
        # The engine's front door hands out every room's names, so only commands may use it.
        for name in graph.find_modules_that_directly_import("inkbench"):
            if name.startswith("inkbench.") and not name.startswith("inkbench.cli"):
                imports["inkbench"].add(name)
        try:
            TopologicalSorter(imports).prepare()
        except CycleError as error:
            return ContractCheck(kept=False, metadata={"circle": error.args[1][::-1]})
        return ContractCheck(kept=True)

    def render_broken_contract(self, check):
        output.print_error(" -> ".join(check.metadata["circle"]))
