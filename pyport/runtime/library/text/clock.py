"""The clock and dates"""

import re
import sys
import time
from contextlib import suppress
from datetime import datetime, timedelta
from importlib import import_module

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.calls.scope import caller_scope
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    Value,
    as_int,
    as_matrix,
    as_scalar,
    as_text,
    is_text,
    row_vector,
    text,
)
from pyport.runtime.vpa import to_float

_DAY = 86400.0
_DAYS_BEFORE_YEAR_ONE = 366
_MONTHS = "January February March April May June July August September October November December"
_WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"
_FIELD = re.compile("[Yy]{4}|[Yy]{2}|m{1,4}|[Dd]{1,4}|HH|MM|[Ss]{2}|FFF|[AP]M|QQ")
_NUMBERED_FORMS = {
    0: "dd-mmm-yyyy HH:MM:SS",
    1: "dd-mmm-yyyy",
    2: "mm/dd/yy",
    13: "HH:MM:SS",
    14: "HH:MM:SS PM",
    15: "HH:MM",
    16: "HH:MM PM",
    23: "mm/dd/yyyy",
    26: "yyyy/mm/dd",
    29: "yyyy-mm-dd",
    30: "yyyymmddTHHMMSS",
    31: "yyyy-mm-dd HH:MM:SS",
}


_MAKING_ARRAYS = frozenset(
    "zeros ones eye rand randn randi linspace meshgrid repmat diag reshape hilb load".split()  # noqa: SIM905
)


class _Stopwatch:
    started: float | None = None


def _microseconds(name: str) -> float:
    session.current().unrepeatable.add(name)
    return float(time.perf_counter_ns() // 1000)


def _present(name: str) -> datetime:
    session.current().unrepeatable.add(name)
    return datetime.now()


@builtin(quiet=True)
def tic(*, nargout: int = 1) -> Value:
    _load_numpy_if_foreseen()
    if nargout:
        return _microseconds("tic")
    session.current().state(_Stopwatch).started = _microseconds("tic")
    return None


@builtin(quiet=True)
def toc(start: Value = None, *, nargout: int = 1) -> Value:
    started = session.current().state(_Stopwatch).started
    if start is not None:
        started = to_float(as_scalar(start, "toc: the id"))
    if started is None:
        raise MatlabError("toc: function called before timer initialization with tic()")
    seconds = (_microseconds("toc") - started) / 1e6
    if not nargout:
        session.current().write(f"Elapsed time is {seconds:g} seconds.\n")
    return seconds


@builtin()
def cputime() -> Value:
    session.current().unrepeatable.add("cputime")
    return time.process_time()


@builtin("time")
def seconds_since_1970() -> Value:
    return _present("time").timestamp()


@builtin()
def clock() -> Value:
    moment = _present("clock")
    return row_vector(
        [*map(float, moment.timetuple()[:5]), moment.second + moment.microsecond / 1e6]
    )


@builtin()
def now() -> Value:
    elapsed = _present("now") - datetime.min
    return elapsed / timedelta(days=1) + _DAYS_BEFORE_YEAR_ONE + 1


@builtin()
def date() -> Value:
    return text(_written(_present("date"), _NUMBERED_FORMS[1]))


def _seconds(name: str, value: Value) -> float:
    """The seconds since the year 0 of what clock gives, or of a day's number."""
    parts = [to_float(part) for part in as_matrix(value, name).data]
    if len(parts) == 1 and name == "datestr":
        return parts[0] * _DAY
    if len(parts) != 6 or value.rows != 1:
        raise UnsupportedError(f"{name} supports only one time, as clock gives it")
    year, month, day, hours, minutes, seconds = parts
    if not (1 <= year <= 9999 and 1 <= month <= 12) or year % 1 or month % 1:
        raise UnsupportedError(f"{name} supports only the years 1 to 9999 and their twelve months")
    days = datetime(int(year), int(month), 1).toordinal() + _DAYS_BEFORE_YEAR_ONE + day - 1
    return days * _DAY + hours * 3600 + minutes * 60 + seconds


@builtin()
def etime(later: Value, earlier: Value) -> Value:
    return _seconds("etime", later) - _seconds("etime", earlier)


@builtin()
def datestr(when: Value, form: Value = None) -> Value:
    seconds = _seconds("datestr", when) - (_DAYS_BEFORE_YEAR_ONE + 1) * _DAY
    try:
        moment = datetime.min + timedelta(milliseconds=round(seconds * 1000))
    except (OverflowError, ValueError):
        raise UnsupportedError("datestr supports only the years 1 to 9999") from None
    if is_text(form):
        return text(_written(moment, as_text(form, "datestr: the form")))
    at_midnight = not (moment.hour or moment.minute or moment.second)
    number = int(at_midnight) if form is None else as_int(form, "datestr: the form")
    if number not in _NUMBERED_FORMS:
        raise UnsupportedError(f"datestr's form {number} is not supported: spell the form out")
    return text(_written(moment, _NUMBERED_FORMS[number]))


def _written(moment: datetime, form: str) -> str:
    """Names are English whatever the locale."""
    month, weekday = _MONTHS.split()[moment.month - 1], _WEEKDAYS.split()[moment.weekday()]
    twelve_hours = "AM" in form or "PM" in form
    fields = {
        "yyyy": f"{moment.year:04}",
        "yy": f"{moment.year % 100:02}",
        "mmmm": month,
        "mmm": month[:3],
        "mm": f"{moment.month:02}",
        "m": month[0],
        "dddd": weekday,
        "ddd": weekday[:3],
        "dd": f"{moment.day:02}",
        "d": weekday[0],
        "HH": f"{moment.hour % 12 or 12:2}" if twelve_hours else f"{moment.hour:02}",
        "MM": f"{moment.minute:02}",
        "ss": f"{moment.second:02}",
        "FFF": f"{moment.microsecond // 1000:03}",
        "QQ": f"Q{(moment.month + 2) // 3}",
        **dict.fromkeys(("AM", "PM"), "AM" if moment.hour < 12 else "PM"),
    }
    return _FIELD.sub(lambda field: fields.get(field[0]) or fields[field[0].lower()], form)


def _load_numpy_if_foreseen() -> None:
    """Or the first of two methods that a program times would be charged with loading it."""
    if "numpy" not in sys.modules:
        with suppress(UnsupportedError):  # called from Python
            if not _MAKING_ARRAYS.isdisjoint(caller_scope().module):
                import_module("pyport.arithmetic.linear_large")  # and NumPy with it
                import_module("pyport.runtime.algebra.linear")
