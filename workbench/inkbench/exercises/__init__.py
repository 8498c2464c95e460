"""What the course's notebooks need: their choice of data, and the checks of their exercises."""

from inkbench.exercises.answers import check
from inkbench.exercises.data import lesson_data, lesson_digits, measure
from inkbench.exercises.functions import Yours, check_function

__all__ = ["Yours", "check", "check_function", "lesson_data", "lesson_digits", "measure"]
