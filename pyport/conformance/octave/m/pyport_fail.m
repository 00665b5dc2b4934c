function pyport_fail()
% Record the error that has just stopped the program.
  pyport_record([pyport_home() '/error'], lasterr());
end
