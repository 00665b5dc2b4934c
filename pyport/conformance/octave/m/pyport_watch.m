function varargout = pyport_watch(name, varargin)
% Call Octave's own function of this name, and record its answer for pyport to judge.
% A first call with no name lists the functions, while no stand-in hides them yet.
  persistent originals = struct();
  persistent depth = 0;
  mlock();
  if isempty(name)
    for each = varargin{1}
      if exist(each{1}, 'builtin')  % a handle to one of these would find the stand-in
        originals.(each{1}) = @(varargin) builtin(each{1}, varargin{:});
      else
        originals.(each{1}) = str2func(each{1});
      end
    end
    return
  end
  is_recorded = depth == 0 && ~pyport_is_from_octave(2);
  depth = depth + 1;
  unwind_protect
    [varargout{1:max(nargout, 1)}] = originals.(name)(varargin{:});
  unwind_protect_cleanup
    depth = depth - 1;
  end_unwind_protect
  if is_recorded
    pyport_record([pyport_home() '/offers'], [{name}, varargout(cellfun(@isnumeric, varargout))]);
  end
end
