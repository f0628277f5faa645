"""The automatic choice on textbook families, judged from the exported terms by the benchmark's own code."""

import os
import runpy

import pytest

families = runpy.run_path("benches/families.py")


@pytest.mark.parametrize("family", families["FAMILIES"])
def test_the_automatic_choice_is_right_on_four_qubits_and_no_header_lies(family):
    moqa, right_locality = families["Moqa"](os.environ["MOQA_COMMAND"]), families["right_locality"]
    problems = [families["instance"](moqa, family, 10, seed) for seed in range(1001, 1011)]
    assert sum(right_locality(moqa, problem) <= 4 for problem in problems) >= 9
    assert not all(right_locality(moqa, problem, "-p", 2) <= 4 for problem in problems)
