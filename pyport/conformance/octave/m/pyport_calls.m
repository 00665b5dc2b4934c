function pyport_calls(request)
% Make a batch of calls. The journal gets a line for each: its outputs, or its error message.
  request = eval(request);
  if exist('_make_figures')
    % This folder of oct2py's has an input and a pause that outrank the stand-ins, and wait.
    rmpath(fileparts(which('_make_figures')));
  end
  search = path();
  clear -functions
  clear -global
  pyport_enter(request.folders);
  for i = 1:numel(request.calls)
    pyport_record(request.journal, attempt(request.calls{i}));
  end
  cd(pyport_home());
  builtin('path', search);
end

function pyport_outputs = attempt(pyport_call)
% The long names keep these variables from hiding a function that the call names.
  pyport_outputs = cell(1, pyport_call.nargout);
  if pyport_call.nargout > 0
    pyport_call.expression = ['[pyport_outputs{:}] = ' pyport_call.expression];
  end
  try
    evalc([pyport_call.setup pyport_call.expression ';']);
  catch pyport_error
    pyport_outputs = pyport_error.message;
  end
end
