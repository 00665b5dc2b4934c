function pyport_begin(folders)
% Prepare for a whole program, whose variables are recorded however it ends.
  facts = pyport_probe();
  pyport_record('probe', facts);
  atexit('pyport_finish');
  if facts.unlike.randi
    folders{end + 1} = [pyport_home() '/older'];
  end
  pyport_enter(folders);
  rand('state', 1);
  randn('state', 1);
  printf('pyport begins\n');
end
