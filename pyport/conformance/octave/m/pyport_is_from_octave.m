function is_own = pyport_is_from_octave(depth)
% Whether the function that lies this many calls above the caller is one of Octave's own.
  callers = dbstack(depth + 1);
  is_own = ~isempty(callers) && ~isempty(regexp(callers(1).file, 'share.octave.[^/\\]*.m[/\\]'));
end
