function pyport_fail()
% Record the error that has just stopped the program, and the line that its main file was at.
  failure = lasterror();
  lines = [0, failure.stack.line];
  pyport_record([pyport_home() '/error'], {failure.message, max(lines(end), 0)});
end
