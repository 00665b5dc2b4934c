"""What is done through a graphics handle: reading, changing, deleting and saving."""

from pyport.migration.emit import styles
from pyport.migration.emit.code import Code, Slot, call, text
from pyport.migration.emit.conversions import as_int
from pyport.migration.emit.library.axes import plain_options, read_limits
from pyport.migration.emit.library.canvas import drawn, handle
from pyport.migration.emit.rules import NO_CODE, Call, rule
from pyport.migration.forms import ROW, SCALAR, TEXT, Form
from pyport.migration.infer.types import FLOAT, Type

_AXES_PROPERTIES = {
    **{f"{axis}{what}": f"{axis}{what}" for axis in "xyz" for what in ("lim", "scale")},
    **{f"{axis}{what}": f"{axis}{what}s" for axis in "xyz" for what in ("tick", "ticklabel")},
}

_LINE_PROPERTIES = styles.LINE | {"xdata": "xdata", "ydata": "ydata"}

_PICTURES = {
    "-dpng": "png",
    "-djpeg": "jpg",
    "-dpdf": "pdf",
    "-dsvg": "svg",
    "-depsc": "eps",
    "-deps": "eps",
    "-dtiff": "tif",
}

_SAVED_AS = {"png", "jpg", "jpeg", "pdf", "svg", "eps", "tif", "tiff", "ps"}


@rule("set", outputs=0, raw=True)
def set_(c: Call) -> Code:
    if not c.args:
        raise c.unclear()
    owner, *pairs = plain_options(c)
    return set_properties(c, owner, tuple(pairs))


def set_properties(c: Call, owner: Code, pairs: tuple[Code, ...]) -> Code:
    kinds = owner.type.graphics
    known = _AXES_PROPERTIES if kinds == {"axes"} else _LINE_PROPERTIES if kinds == {"line"} else {}
    known = styles.WRITING | {"string": "text"} if kinds == {"text"} else known
    if not kinds and owner.constant != 0:
        raise c.unclear(f"of {owner.form.described()}")
    keywords = styles.keywords(c, pairs, known)
    for key in {"xdata", "ydata"} & keywords.keys():
        keywords[key] = f"np.ravel({keywords[key]})"
    keywords = {
        name: "[]" if value == "np.array([])" else value for name, value in keywords.items()
    }
    if not keywords:
        return NO_CODE
    return call(Type(), "plt.setp", owner, **keywords)


@rule("get")
def get(c: Call, owner: Code, name: Code) -> Code:
    if str(owner) == "plt.gca()" and name.word in ("xlim", "ylim"):
        return read_limits(c, name.word)
    if owner.type.graphics == {"axes"} and name.word in ("xlim", "ylim", "zlim"):
        return call(Type(ROW, FLOAT), "np.array", f"{owner.atom}.get_{name.word}()")
    if owner.type.graphics == {"axes"} and name.word in ("xlabel", "ylabel", "zlabel", "title"):
        part = ".title" if name.word == "title" else f".{name.word[0]}axis.label"
        return owner.then(part, handle("text"))
    if owner.type.graphics == {"line"} and name.word in ("xdata", "ydata"):
        return owner.then(f".get_{name.word}()", Type(ROW, FLOAT))
    if name.word in ("screensize", "position", "outerposition"):
        c.cx.leave_out("the sizes of windows")
        return Code("None", handle("size"))
    raise c.unclear("of this property")


@rule("delete", outputs=0)
def delete(c: Call, owner: Code) -> Code:
    if owner.form is not Form.GRAPHIC:
        raise c.unclear("of anything but one part of a plot")
    return (
        call(Type(), "plt.close", owner)
        if owner.type.graphics == {"figure"}
        else owner.then(".remove()", Type())
    )


@rule("saveas exportgraphics print", outputs=0)
def saveas(c: Call, *args: Code) -> Code:
    owner = [each for each in args[:1] if each.form in Form.GRAPHIC | SCALAR]
    words = list(args[len(owner) :])
    flags = [each.word or "" for each in words if (each.word or "").startswith("-")]
    names = [each for each in words if not (each.word or "").startswith("-")]
    if not names or names[0].form is not TEXT:
        raise c.unclear()
    suffix = next((_PICTURES[each] for each in flags if each in _PICTURES), None)
    suffix = suffix or (
        (names[1].word or "png").replace("epsc", "eps")
        if c.name == "saveas" and names[1:]
        else None
    )
    name = _picture_name(c, names[0], suffix if suffix in _SAVED_AS else "png")
    if not owner or str(owner[0]) in ("plt.gcf()", "plt.gca()"):
        return drawn(c, "", "plt.savefig", name)
    sheet = f"plt.figure({as_int(owner[0])})" if owner[0].form is SCALAR else owner[0].atom
    return drawn(c, "", f"{sheet}{'.figure' * (owner[0].type.graphics == {'axes'})}.savefig", name)


def _picture_name(c: Call, name: Code, suffix: str) -> Code:
    *start, last = name.parts or [Slot(name)]
    if not isinstance(last, str):
        return name if suffix == "png" else text(*start, last, f".{suffix}")
    stem, dot, given = last.rpartition(".")
    if dot and given.lower() in _SAVED_AS:
        return name
    if dot and given.lower() in ("fig", "bmp", "emf"):
        c.cx.leave_out(f"the format .{given}, for which it saves .png")
        return text(*start, f"{stem}.png")
    return text(*start, f"{last}.{suffix}")
