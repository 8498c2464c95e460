"""The three methods on a part of CROHME, from the strokes and from the true symbols."""

import sys

from measuring import crohme, table

from inkbench.evaluate import FormulaReport, evaluate_formulas
from inkbench.evaluate.formula_errors import tree_mistakes
from inkbench.evaluate.formulas import FormulaResult
from inkbench.formula.reading import METHODS, read_classically


def parsed_again(report, method):
    """What `evaluate_formulas` gives for a classical method, without finding the symbols anew."""
    results = []
    for result in report.results:
        read = read_classically(result.read, method)
        mistakes = tree_mistakes(result.written.symbols, read.symbols)
        results.append(FormulaResult(result.written, read, mistakes))
    return FormulaReport(results, report.options | {"method": method})


data = crohme(sys.argv[1] if sys.argv[1:] else "test2014")
learned = [evaluate_formulas(None, data, true_symbols=given) for given in (False, True)]
row = table("Method", "Expressions", "Within one", "Within two", "Structure", "From true symbols")
for method in METHODS:
    own, given = (each if method == "learned" else parsed_again(each, method) for each in learned)
    rates = [*map(own.within, range(3)), own.structure_rate, given.expression_rate]
    row(method, *(f"{100 * rate:.1f}" for rate in rates))
print("", learned[0], learned[0].confusions().head(12), sep="\n\n")
