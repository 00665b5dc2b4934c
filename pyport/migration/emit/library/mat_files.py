"""``load`` and ``save``, on `scipy.io`."""

from dataclasses import replace

from pyport.migration.emit.code import Code, call, listed, quoted
from pyport.migration.emit.conversions import as_2d, as_float
from pyport.migration.emit.library.locations import file_name, name_to_write
from pyport.migration.emit.library.readers import imported_numbers, text_numbers
from pyport.migration.emit.names import field_name
from pyport.migration.emit.rules import Call, rule
from pyport.migration.forms import (
    COLUMN,
    CONTAINER,
    EMPTY,
    MATRIX,
    NUMERIC,
    SCALAR,
    STRUCT,
    TEXT,
    VECTOR,
    Form,
)
from pyport.migration.infer.saved_variables import Loaded, Saved, stored_at
from pyport.migration.infer.types import BOOL, COMPLEX, INT, Type, joined
from pyport.migration.uses import uses_of

_PLAIN = NUMERIC | TEXT | Form.SPARSE | CONTAINER
_FEW = 6  # fields, to be written out


def _is_plain(kind: Type) -> bool:
    """Whether SciPy reads and writes it, with all that is inside it."""
    inner = [each for _, each in kind.fields] + ([kind.item] if kind.item else [])
    return bool(kind) and not kind.graphics and kind.form in _PLAIN and all(map(_is_plain, inner))


def _has_complex(kind: Type) -> bool:
    inner = [each for _, each in kind.fields] + ([kind.item] if kind.item else [])
    return kind.element is COMPLEX or any(map(_has_complex, inner))


def _is_typed(c: Call) -> bool:
    """A file holds whole doubles as bytes. mat_dtype mends that, but drops imaginary parts."""
    return not any(_has_complex(each.type) for each in stored_at(c.node))


def _opened(c: Call) -> Code:
    name = file_name(c, c.cx.value(c.args[0]), ".mat")
    typed = {"mat_dtype": True} if _is_typed(c) else {}
    return call(Type(), "scipy.io.loadmat", name, squeeze_me=True, **typed)


def _variable(c: Call, file: Code, name: str, kind: Type) -> Code:
    if not _is_plain(kind):
        raise c.unclear(f"of {name}, which is {kind.form.described() or 'an object'},")
    code = file.then(f"[{quoted(name)}]", kind)
    if kind.form & CONTAINER or (kind.form is TEXT and kind.maybe_empty):
        return call(kind, "from_mat", code)
    if kind.form is Form.SPARSE:
        return call(kind, "scipy.sparse.csc_array", code)
    if kind.form is EMPTY:
        return code.then(".ravel()", kind)
    if kind.form & MATRIX and kind.form & (VECTOR | SCALAR):
        raise c.unclear(f"of {name}, which is a matrix in one file and not in another,")
    if kind.narrow not in ("", "single"):
        kind = replace(kind, element=INT)
        return replace(code, type=kind) if code.is_scalar else code.then(".astype(int)", kind)
    if _is_typed(c) or kind.element is COMPLEX or kind.form is TEXT:
        return code
    wanted = "bool" if kind.element is BOOL else "float"
    return call(kind, wanted, code) if code.is_scalar else code.then(f".astype({wanted})", kind)


@rule("load", raw=True)
def load(c: Call) -> Code:
    saved = Code(c.cx.fresh("saved", "mat_file"))
    if isinstance(c.node, Loaded):
        kind = joined(each.type for each in c.node.stored)
        return _variable(c, _opened(c) if c.args else saved, c.node.stored[0].name, kind)
    if not c.args:
        raise c.unclear("of no file")
    if all(use.stored is None for use in uses_of(c.node)):
        name = c.cx.value(c.args[0])
        if not uses_of(c.node) and (not c.nargout or ".mat" in str(name)):
            raise c.unclear("of a file that no run read")
        if not c.nargout:
            raise c.unclear("of text into a variable that it does not name")
        return text_numbers(c, name)
    if not c.nargout:
        return Code(f"{saved} = {_opened(c)}")
    new = Type(STRUCT)
    for each in stored_at(c.node):
        new = new.with_field(each.name, each.type)
    names = list(dict.fromkeys(each.name for each in stored_at(c.node)))
    if c.cx.before is None or len(names) > _FEW:
        if not _is_plain(new) or len(c.args) > 1:
            raise c.unclear("of such a file into a struct")
        return call(new, "from_mat", _opened(c))
    file = c.cx.named(_opened(c), str(saved)) if len(names) > 1 else _opened(c)
    fields = {name: _variable(c, file, name, new.field(name)) for name in names}
    new = replace(new, fields=tuple(sorted((name, each.type) for name, each in fields.items())))
    arguments = listed(f"{field_name(name)}={each}" for name, each in fields.items())
    return Code(f"SimpleNamespace({arguments})", new)


@rule("importdata")
def importdata(c: Call, name: Code, *args: Code) -> Code:
    stored = stored_at(c.node)
    if len({each.name for each in stored}) == 1:
        return _variable(c, _opened(c), stored[0].name, joined(each.type for each in stored))
    return load(c) if stored else imported_numbers(c, name, *args)


def _to_save(value: Code) -> Code:
    """SciPy keeps an int an integer, and takes a 1-D array for a row."""
    if value.form & CONTAINER:
        grid = {"has_rows": True} if value.form is Form.CELL_GRID else {}
        return call(value.type, "to_mat", value, **grid)
    if value.form in TEXT | Form.SPARSE:
        return value
    value = as_2d(value) if value.form in COLUMN | EMPTY else value
    if value.type.narrow:
        return call(value.type, f"np.{value.type.narrow}", value)
    return value if value.element is BOOL else as_float(value)


@rule("save", outputs=0)
def save(c: Call, name: Code, *args: Code) -> Code:
    if not isinstance(c.node, Saved):
        raise c.unclear("of these variables")
    at = len(args) - c.node.count
    options = {str(each.word) for each in args[:at]}
    values = {vars(node)["name"]: x for node, x in zip(c.args[at + 1 :], args[at:], strict=True)}
    if "-ascii" in options:
        if len(values) != 1 or "-append" in options:
            raise c.unclear("of several variables as text")
        form = '"%.16e"' if "-double" in options else '"%.8e"'
        tabs = {"delimiter": '"\\t"'} if "-tabs" in options else {}
        return call(Type(), "np.savetxt", name_to_write(c, name), as_2d(args[at]), fmt=form, **tabs)
    for left in [key for key, value in values.items() if not _is_plain(value.type)]:
        if c.node.is_named and not values[left].form & Form.FUNCTION:
            raise c.unclear(f"of {values[left].form.described()}")
        c.cx.leave_out(f"saving {left} ({values[left].form.described()})")
        del values[left]
    name = name_to_write(c, name, ".mat")
    pairs = [f"{quoted(key)}: {_to_save(value)}" for key, value in values.items()]
    if "-append" in options and (not uses_of(c.node) or any(x.is_added for x in uses_of(c.node))):
        older = f"scipy.io.loadmat({name}, mat_dtype=True).items()"
        key, value = c.cx.fresh("name", "key"), c.cx.fresh("value")
        kept = f'{{{key}: {value} for {key}, {value} in {older} if {key}[0] != "_"}}'
        pairs.insert(0, f"**{c.cx.named(Code(kept), 'saved')}")
    return call(Type(), "scipy.io.savemat", name, f"{{{listed(pairs)}}}")
