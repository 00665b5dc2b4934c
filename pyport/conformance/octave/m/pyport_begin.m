function pyport_begin(folders)
% Prepare for a whole program, whose variables are recorded however it ends.
  pyport_record('probe', pyport_probe());
  atexit('pyport_finish');
  pyport_enter(folders);
end
