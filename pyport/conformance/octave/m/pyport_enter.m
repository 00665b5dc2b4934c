function pyport_enter(folders)
% Make the first folder the current one, and put the rest on the path, ahead of Octave's own.
  crash_dumps_octave_core(false);
  warning('off', 'all');
  addpath(folders{2:end}, pyport_home());
  cd(folders{1});
end
