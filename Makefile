# `make lab` opens the course, and `make test` checks everything. run.py lists the tasks.
PYTHON ?= python3
export VENV ?= .venv

TASKS := lab app test pytest quick lint docs bench notebooks manual lowest
.PHONY: $(TASKS)

$(TASKS):
	$(PYTHON) run.py $@
