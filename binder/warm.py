"""Use every view once, which leaves its compiled kernels on disk."""

from inkwidgets import FormulaPad, Workbench
from inkwidgets.workbench import TABS

bench = Workbench()
for bench.tab in TABS:
    if bench.view.error:
        raise SystemExit(f"{bench.tab}: {bench.view.error}")
FormulaPad()
