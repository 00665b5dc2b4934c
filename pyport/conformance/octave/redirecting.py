"""The functions that send Octave's writes to copies. `checking.overlay` does so for pyport."""

from pathlib import Path

from pyport.conformance.octave.installation import write_functions

_CALL = "[varargout{1:nargout}] = builtin('NAME', varargin{:});"
_OPENING = "is_written = nargin > 1 && ischar(varargin{2}) && any(ismember('waWA+', varargin{2}));"
_WRITING = "is_written = true;"
_READING = "is_written = false;"
_REDIRECT = "varargin = pyport_redirect(varargin, is_written);"
# These use the caller's variables, so the call is made there.
_IN_CALLER = (
    "if nargout, " + _CALL + " else, "
    "evalin('caller', 'builtin(''NAME'', pyport_redirect(){:});'); end"
)
# With no name, the diary goes to a file called diary.
_DIARY = (
    "if nargin && ~any(strcmp(varargin{1}, {'on', 'off'})), "
    "varargin = pyport_redirect(varargin, true); "
    "elseif ~strcmp(pyport_redirect({'diary'}, true), 'diary'), "
    "pyport_refuse('it keeps a diary in a folder of yours'); end"
)
_REFUSE = "pyport_refuse('it calls NAME, which could change your files');"
# Octave's own functions need these, as for the text of their help.
_REFUSED_TO_PROGRAMS = "system popen popen2 exec fork rename rmdir link symlink mkfifo audiowrite"
_REFUSED = "unix dos perl python copyfile movefile imwrite zip unzip tar untar gzip gunzip unpack"


def write_stand_ins(folder: Path) -> None:
    def write(names: str, *lines: str) -> None:
        write_functions(folder, names.split(), "\n  ".join(lines))

    write("fopen", _OPENING, _REDIRECT, _CALL)
    write("unlink", _WRITING, _REDIRECT, _CALL)
    write("dlmread", _READING, _REDIRECT, _CALL)
    write("save", _WRITING, _REDIRECT, _IN_CALLER)
    write("load", _READING, _REDIRECT, _IN_CALLER)
    write("__mkdir__", "varargin = pyport_redirect({fullfile(varargin{:})}, true);", _CALL)
    write("diary", _DIARY, _CALL)
    write(_REFUSED_TO_PROGRAMS, f"if ~pyport_is_from_octave(1), {_REFUSE} end", _CALL)
    write(_REFUSED, _REFUSE)
