"""Sets up .venv, and runs a task in it. It needs only Python, on any system.

python run.py lab        open the course
python run.py app        serve the web page; its options may follow
python run.py test       every check: lint and pytest
python run.py quick      the contract, and the tests from files to recognizers
python run.py docs       build the manual and the lessons as a site, in build/site
python run.py bench      the benchmarks
python run.py notebooks  run the lessons, and save their outputs
python run.py manual     write the API page, and record the manual's pictures
python run.py lowest     the tests, with every library at the lowest version that we allow
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / os.environ.get("VENV", ".venv")
PROJECT = ROOT / "pyproject.toml"
COLAB = ["ipywidgets==7.7.1", "jupyterlab_widgets==1.1.11", "ipython-genutils"]
# Test processes share the cores, so each does its matrix products on one.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
PYTEST = "-m pytest -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder"
EVERYTHING = """--nbval --nbval-current-env --nbval-sanitize-with tests/course/sanitize.cfg
    --doctest-modules tests notebooks workbench --ignore notebooks/solutions
    --ignore tests/benchmarks --ignore tests/manual --ignore tests/released/keep.py"""
QUICK = """test_contract.py test_dataset.py test_ink.py test_labels.py test_lanes.py
    test_practice.py test_storage.py test_symbols.py formats preprocess features decompose vq
    matching hmm nets combine"""
CONTRACT = "from importlinter.cli import lint_imports_command as lint; lint(['--no-logo'])"


def python_in(venv: Path) -> Path:
    return venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def python(words: str, *more: object, venv: Path = VENV, **variables: str) -> None:
    command = [str(python_in(venv)), *words.split(), *map(str, more)]
    environment = os.environ | variables
    # Every kernel and server that a test starts would otherwise compile its modules again.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    if status := subprocess.call(command, cwd=ROOT, env=environment):
        sys.exit(status)


def lowest_versions() -> dict[str, str]:
    """The lower bound of each library that every user needs."""
    needed = PROJECT.read_text("utf-8").split("dependencies = [")[1].split("\n]")[0]
    return dict(re.findall(r'"([\w-]+)>=([\d.]+)', needed))


def install(extra: str = "", venv: Path = VENV, pins: tuple[str, ...] = ()) -> None:
    done = venv / f"installed-{extra}".rstrip("-")
    if done.exists() and done.stat().st_mtime >= PROJECT.stat().st_mtime:
        return
    if not python_in(venv).exists() and subprocess.call([sys.executable, "-m", "venv", venv]):
        sys.exit(f"Could not make {venv}.")
    print(f"Installing into {venv} ...", flush=True)
    pip = "-m pip install --quiet --disable-pip-version-check"
    # Most of the extras' modules are never imported, so Python compiles only those that are.
    wanted = ["--no-compile", "--editable", f".[{extra}]"] if extra else ["--editable", "."]
    python(pip, *wanted, *pins, venv=venv)
    if extra == "dev":  # Old versions, which a few tests put in front of the current ones.
        typer = [f"typer=={lowest_versions()['typer']}", "click"]
        for name, old in {"ipywidgets": COLAB, "typer": typer}.items():
            python(f"{pip} --no-deps --upgrade --target", venv / "old" / name, *old, venv=venv)
    for stamp in (done, venv / "installed"):
        stamp.touch()


def lint() -> None:
    python("-m ruff check .")
    python("-m ruff format --check .")
    python("-c", CONTRACT)
    python("-m mypy")


def pytest(venv: Path = VENV) -> None:
    python(f"{PYTEST} {EVERYTHING}", venv=venv, **ONE_THREAD)


def test() -> None:
    with ThreadPoolExecutor() as pool:  # Side by side, as mypy uses one core.
        for job in [pool.submit(lint), pool.submit(pytest)]:
            job.result()


def quick() -> None:
    python("-m ruff check .")
    python("-c", CONTRACT)
    files = [f"tests/{name}" for name in QUICK.split()]
    python(f"{PYTEST} -q -rfE", *files, CI="", INKBENCH_DATA="", **ONE_THREAD)


def bench() -> None:
    for script in sorted(ROOT.glob("tests/benchmarks/bench_*.py")):
        print(f"\n## {script.name}", flush=True)
        python("", script)


def notebooks() -> None:
    python("tests/course/refresh.py", *sorted(ROOT.glob("notebooks/*.ipynb")))


def manual() -> None:
    python("tests/manual/api_page.py")
    python("tests/manual/record_pictures.py", PYTHONPATH="tests")


def lowest() -> None:
    venv = ROOT / "build" / "lowest"
    install("dev", venv, tuple(f"{name}=={low}" for name, low in lowest_versions().items()))
    pytest(venv)


def main(task: str = "", *options: str) -> None:
    checks = {f.__name__: f for f in (test, pytest, lint, quick, bench, notebooks, manual)}
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Inkbench needs Python 3.11 or later: try python3.11, or on Windows py -3.11")
    if task in ("lab", "app"):
        install()
        python(f"-m inkbench {task}", *options)
    elif task == "docs":
        install("docs")
        python("tests/manual/build_site.py", *options, PYTHONPATH="tests")
    elif task == "lowest":
        lowest()
    elif task in checks and not options:
        install("dev")
        checks[task]()
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
