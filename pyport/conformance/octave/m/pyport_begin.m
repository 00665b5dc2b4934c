function pyport_begin(folders, trials)
% Prepare for a whole program, whose variables are recorded however it ends.
  optimize_permutation_matrix(false);  % MATLAB has no such type, and prints the P of lu in full
  svd_driver('gesdd');  % NumPy's, which decides the signs of singular vectors
  facts = pyport_probe();
  facts.trials = trials;
  rand('state', 1);
  randi(10, 1, 5);
  facts.randi = rand() ~= 0.65159297272276295;  % what follows in 7.3
  pyport_record('probe', facts);
  atexit('pyport_finish');
  if facts.randi
    folders{end + 1} = [pyport_home() '/older'];
  end
  pyport_enter(folders);
  rand('state', 1);
  randn('state', 1);
  printf('pyport begins\n');
end
