"""Living in Sage's process: interrupts, limits, threads, forks and `install`."""

import os
import signal
import threading
import time

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.matrix.constructor import matrix
from sage.parallel.decorate import parallel
from sage.rings.fraction_field import FractionField
from sage.rings.rational_field import QQ
from samples import generators, identity, ore_ring, random_matrix, unimodular

import oreform

# Only a missed interrupt reaches this limit, and it then fails the test instead of hanging it.
BACKSTOP = 30


@pytest.fixture(scope="module")
def hard():
    yield random_matrix(ore_ring(), 12, 12, order=5, degree=4)
    small = random_matrix(ore_ring(), 2, 2)
    h, u = oreform.hermite_form(small, True, algorithm="modular")
    assert u * small == h


@pytest.mark.parametrize("algorithm", ["modular", "euclid"])
def test_alarm(hard, algorithm):
    start = time.monotonic()
    try:
        with pytest.raises(AlarmInterrupt):
            alarm(1)
            oreform.hermite_form(hard, True, algorithm=algorithm, time_limit=BACKSTOP)
    finally:
        cancel_alarm()
    assert time.monotonic() - start < BACKSTOP


def test_ctrl_c(hard):
    # The timer's thread can send the signal only if the GIL is free.
    timer = threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT))
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        oreform.hermite_form(hard, True, time_limit=BACKSTOP)
    assert time.monotonic() - start < BACKSTOP


def test_the_gil_is_released(hard):
    def compute():
        with pytest.raises(TimeoutError):
            oreform.hermite_form(hard, True, threads=1, time_limit=2)

    thread, moments = threading.Thread(target=compute), [time.monotonic()]
    thread.start()
    while thread.is_alive():
        time.sleep(0.01)
        moments.append(time.monotonic())
    assert moments[-1] - moments[0] >= 2
    assert max(later - earlier for earlier, later in zip(moments, moments[1:], strict=False)) < 1.9


def test_limits(hard):
    with pytest.raises(TimeoutError):
        oreform.hermite_form(hard, True, time_limit=QQ(1) / 10)
    with pytest.raises(MemoryError):
        oreform.hermite_form(hard, True, memory_limit=2**22, time_limit=BACKSTOP)


def test_an_exception_from_progress_stops_the_work(hard):
    reports = []

    def progress(phase, done, total):
        reports.append((phase, done, total))
        if len({phase for phase, _, _ in reports}) > 1:
            raise LookupError

    with pytest.raises(LookupError):
        oreform.hermite_form(hard, True, progress=progress, time_limit=BACKSTOP)
    assert all(isinstance(phase, str) and (total == 0 or done <= total) for phase, done, total in reports)


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_parallel_after_a_threaded_call():
    def form(seed):
        return oreform.hermite_form(
            random_matrix(ore_ring(), 3, 3, seed, order=2), algorithm="modular", threads=2
        )

    expected = {seed: str(form(seed).list()) for seed in range(3)}
    forked = parallel(ncpus=2)(lambda seed: str(form(seed).list()))
    assert {arguments[0]: value for (arguments, _), value in forked(list(expected))} == expected


def test_install():
    ring, _, D = generators()
    a = random_matrix(ring, 3, 2)
    oreform.install()
    oreform.install()
    assert a.hermite_form() == a.sparse_matrix().hermite_form() == oreform.hermite_form(a)
    assert a.hermite_form(False).nrows() == a.rank() == 2
    h, u = a.hermite_form(transformation=True)
    assert u * a == h
    assert h.is_hermite()
    assert a.popov_form(shifts=[1, 0]).is_popov(shifts=[1, 0])
    assert unimodular(ring, 2).inverse() * unimodular(ring, 2) == identity(ring, 2)
    assert matrix(ring, [[D]]).solve_left([D**2]) == [D]

    other = matrix(FractionField(QQ["t"]), [[1, 2], [2, 4]])
    assert type(other) is type(a)
    assert other.rank() == type(other).rank(other) == 1
    assert not hasattr(other, "popov_form")

    oreform.uninstall()
    oreform.uninstall()
    assert not hasattr(a, "popov_form")
    assert other.rank() == 1
    oreform.install()
    assert a.popov_form().is_popov()
