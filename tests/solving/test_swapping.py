import random
from dataclasses import replace

import numpy as np
import pytest

from gamsgen.audit.audit import audit
from gamsgen.case.definition import StartCost, Unit
from gamsgen.formulation.clusters import group_units
from gamsgen.formulation.stage import Formulation
from gamsgen.solving.schedule import Schedule
from gamsgen.solving.swapping import too_fast, within_ramps
from tests.solving.helpers import case_of

SLOW = Unit("", 100, 10, b=10, e=100, f=0.1, ramp_up=20, ramp_down=20, initial_hours=9)


def _swap(unit, outputs):
    """Returns the case's only cluster, the audit before, and the schedule and audit after."""
    output = np.array(outputs, dtype=float).T
    units = [replace(unit, name=f"U{n}") for n in range(len(outputs))]
    case = case_of(units, output.sum(axis=1).tolist(), valve_point="exact")
    (cluster,) = clusters = group_units(case)
    swapped = within_ramps(Formulation(case, clusters), Schedule(output > 0, output))
    return cluster, audit(case, output, output > 0), swapped, audit(case, swapped.output, swapped.on)


def test_the_unit_that_stops_is_the_one_whose_output_is_not_continued():
    cluster, before, swapped, after = _swap(SLOW, [[90, 90, 20], [20, 20, 0]])
    assert not before.feasible and after.feasible and not too_fast(cluster, swapped)
    assert swapped.output.T.tolist() == [[90, 90, 0], [20, 20, 20]]


def test_a_unit_that_has_just_started_does_not_stop_to_spare_a_ramp():
    outputs = [[20, 20, 20, 0], [0, 0, 90, 20]]
    cluster, _, swapped, _ = _swap(replace(SLOW, min_up=2), outputs)
    assert swapped.output.T.tolist() == outputs
    assert too_fast(cluster, swapped)
    assert _swap(SLOW, outputs)[3].feasible


def test_swaps_keep_the_outputs_the_minimum_times_and_the_start_costs():
    checked = 0
    for seed in range(150):
        rng = random.Random(seed)
        starts = (StartCost(2, 1e6), StartCost(4, 2e6))
        unit = replace(SLOW, min_up=rng.randint(1, 3), min_down=2, start_costs=starts)
        unit = replace(unit, initial_hours=rng.choice([-3, -1, 1, 9]))
        spells = [[rng.random() < 0.6 for _ in range(4)] for _ in range(3)]
        outputs = [[on * rng.randint(10, 100) for on in own for _ in range(3)] for own in spells]
        _, before, swapped, after = _swap(unit, outputs)
        if all("ramp" in each.message for each in before.violations):
            checked += 1
            assert all("ramp" in each.message for each in after.violations)
            assert after.startup_cost <= before.startup_cost
            assert np.sort(swapped.output) == pytest.approx(np.sort(np.array(outputs).T))
    assert checked > 50
