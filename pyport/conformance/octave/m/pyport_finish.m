function pyport_finish()
% Record the program's variables, once its functions can no longer hide Octave's own.
  builtin('cd', pyport_home());
  builtin('restoredefaultpath');
  evalin('base', 'pyport_names = builtin(''who'');');  % a bare call would overwrite ans
  variables = struct();
  for name = evalin('base', 'pyport_names')'
    variables.(name{1}) = evalin('base', name{1});
  end
  pyport_record('variables', variables);
end
