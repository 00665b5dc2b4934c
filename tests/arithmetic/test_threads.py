"""Runs at N digits share mpmath's one precision, and none may hang or lose digits for it."""

import subprocess
import sys
import textwrap

START = """
    import queue, threading
    from concurrent.futures import ThreadPoolExecutor
    import mpmath, pyport

    def root(digits):
        found = pyport.newton(lambda x: x * x - 2, lambda x: 2 * x, 1, digits=digits).x
        assert str(found) == str(ROOTS[digits])
        return found

    ROOTS = {n: pyport.newton("x^2 - 2", "2*x", 1, digits=n).x for n in (5, 20, 90)}
    plain = mpmath.mpf.__float__
"""
END = "\nassert mpmath.mp.prec == 53 and mpmath.mpf.__float__ is plain"


def succeeds(code):
    """In a process of its own, so that a hang ends."""
    program = textwrap.dedent(START) + textwrap.dedent(code) + END
    return subprocess.run([sys.executable, "-c", program], timeout=120).returncode == 0


def test_an_objective_or_callback_may_wait_for_other_threads_runs():
    assert succeeds("""
        def wait(x=None):
            with ThreadPoolExecutor(3) as pool:
                return list(pool.map(root, (5, 20, 90)))[-1]

        found = pyport.parabolic(lambda s: (s - wait()) ** 2, 0, 3, digits=40)
        assert str(found.x) == "1.414213562373095048801688724209698078570"
        assert pyport.minimize("@(x) x(1)^2", [1], "@(x) 2*x", digits=20, callback=wait).success
    """)


def test_it_may_wait_in_any_way():
    assert succeeds("""
        def slope(x):
            box = queue.SimpleQueue()
            threading.Thread(target=lambda: box.put(root(20))).start()
            return x - box.get()

        assert str(pyport.newton(slope, lambda x: 1, 0, digits=10).x) == "1.414213562"
    """)


def test_runs_that_keep_in_step_do_not_hang():
    assert succeeds("""
        barrier = threading.Barrier(2)

        def run(digits):
            def phi(s):
                barrier.wait()
                return s**2 - mpmath.sin(s)

            return str(pyport.golds(phi, 0, 1, 1e-4, 1e-5, digits=digits).s)

        with ThreadPoolExecutor(2) as pool:
            assert list(pool.map(run, (30, 6))) == ["0.450182688272865696286767412560", "0.450183"]
    """)
