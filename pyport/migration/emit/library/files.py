"""Folders, and whole files."""

from dataclasses import replace

from pyport.migration.emit.code import Binding, Code, Slot, call, several, text
from pyport.migration.emit.library.locations import file_name, name_to_write
from pyport.migration.emit.library.strings import string
from pyport.migration.emit.rules import NO_CODE, Call, rule
from pyport.migration.forms import TEXT, Form
from pyport.migration.infer.types import COUNT, STRING, TRUTH, Type
from pyport.migration.uses import uses_of
from pyport.runtime.files import is_foreign

_ENTRY = {"name": STRING, "folder": STRING, "bytes": COUNT, "isdir": TRUTH}


def _path(c: Call, name: Code) -> Code:
    """Python takes slashes on every system."""
    if string(c, name).parts is None:
        return name
    return text(*(x.replace("\\", "/") if isinstance(x, str) else x for x in name.parts or ()))


@rule("fullfile")
def fullfile(c: Call, *parts: Code) -> Code:
    return call(STRING, "os.path.join", *(string(c, each) for each in parts))


@rule("filesep")
def filesep(c: Call) -> Code:
    return Code("os.sep", STRING)


@rule("pwd")
def pwd(c: Call) -> Code:
    return call(STRING, "os.getcwd")


@rule("cd")
def cd(c: Call, folder: Code | None = None) -> Code:
    if folder is None:
        return pwd(c)
    if c.nargout:
        old = c.cx.named(pwd(c), "old_folder")
        c.cx.first(f"os.chdir({_path(c, folder)})")
        return old
    if is_foreign(folder.literal or ""):
        c.cx.leave_out("cd to a folder of another machine")
        return NO_CODE
    return call(Type(), "os.chdir", _path(c, folder))


@rule("mfilename")
def mfilename(c: Call, full: Code | None = None) -> Code:
    name = text(c.cx.routine.file.path.stem)
    return name if full is None else call(STRING, "os.path.abspath", name)


@rule("fileparts", outputs=3)
def fileparts(c: Call, path: Code) -> Code:
    """ntpath takes both kinds of slash, as MATLAB does."""
    module = "ntpath" if "\\" in str(path) else "os.path"
    path = c.cx.named(string(c, path), "path") if c.nargout > 1 else string(c, path)
    folder = call(STRING, f"{module}.dirname", path)
    ends = [Code(f"{module}.splitext({module}.basename({path}))[0]", STRING)]
    ends.append(Code(f"{module}.splitext({path})[1]", STRING))
    return several(folder, *ends[: c.nargout - 1]) if c.nargout > 1 else folder


@rule("mkdir", outputs=0)
def mkdir(c: Call, *parts: Code) -> Code:
    folder = _path(c, parts[0]) if len(parts) == 1 else fullfile(c, *parts)
    return call(Type(), "os.makedirs", folder, exist_ok=True)


@rule("isfolder isdir isfile")
def isfolder(c: Call, path: Code) -> Code:
    return call(TRUTH, "os.path.isfile" if c.name == "isfile" else "os.path.isdir", _path(c, path))


@rule("exist")
def exist(c: Call, path: Code, kind: Code) -> Code:
    if kind.word not in ("dir", "file"):
        raise c.unclear()
    path = _path(c, path)
    is_folder = f"7 * os.path.isdir({path})"
    code = is_folder if kind.word == "dir" else f"{is_folder} + 2 * os.path.isfile({path})"
    test = call(TRUTH, "os.path.isdir" if kind.word == "dir" else "os.path.exists", path)
    return Code(f"({code})", COUNT, truth=test)


@rule("fileread")
def fileread(c: Call, name: Code) -> Code:
    return call(STRING, f"Path({file_name(c, name)}).read_text", encoding='"utf-8"')


@rule("type", outputs=0)
def type_(c: Call, name: Code) -> Code:
    return call(Type(), "print", fileread(c, name))


@rule("dir")
def dir_(c: Call, pattern: Code) -> Code:
    new = Type(Form.STRUCTS, fields=tuple(sorted(_ENTRY.items())), is_upright=True)
    if not c.nargout:
        raise c.unclear("that prints")
    names = [use.given for use in uses_of(c.node)] or [str(pattern)]
    if not any("*" in name for name in names):
        return call(new, "listing", _path(c, pattern))
    path = c.cx.fresh("path", "file")
    fields = {
        "name": f"{path}.name",
        "folder": f"str({path}.parent.resolve())",
        "bytes": f"{path}.stat().st_size",
        "isdir": f"{path}.is_dir()",
    }
    found = f"map(Path, sorted(glob.glob({_path(c, pattern)})))"
    return Code(f"[{call(new, 'SimpleNamespace', **fields)} for {path} in {found}]", new)


@rule("delete", outputs=0, of=TEXT | Form.STRINGS)
def delete(c: Call, *names: Code) -> Code:
    lines = []
    for name in names:
        if "*" in str(name.literal):
            path = c.cx.fresh("path", "file")
            lines += [f"for {path} in glob.glob({_path(c, name)}):", f"    os.remove({path})"]
        else:
            lines.append(f"Path({_path(c, name)}).unlink(missing_ok=True)")
    return c.statement(*lines)


@rule("tempdir")
def tempdir(c: Call) -> Code:
    return Code("tempfile.gettempdir() + os.sep", STRING, Binding.SUM)


@rule("tempname")
def tempname(c: Call, folder: Code | None = None) -> Code:
    home = call(STRING, "tempfile.gettempdir") if folder is None else string(c, folder)
    name = text("tp", Slot(Code("uuid.uuid4().hex", STRING)))
    return call(STRING, "os.path.join", home, replace(name, parts=None))


@rule("diary", outputs=0)
def diary(c: Call, word: Code) -> Code:
    return call(Type(), "diary", word if word.word in ("on", "off") else name_to_write(c, word))
