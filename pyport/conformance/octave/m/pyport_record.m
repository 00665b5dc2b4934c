function pyport_record(journal, value)
% Add a value to a file at once, so that it survives whatever happens to Octave next.
  file = builtin('fopen', journal, 'a');
  fputs(file, [pyport_encode(value) "\n"]);
  fclose(file);
end
