function folder = pyport_home()
% The folder where Octave started, which holds pyport's functions and takes its records.
  folder = regexprep(mfilename('fullpath'), '.pyport_home$', '');
end
