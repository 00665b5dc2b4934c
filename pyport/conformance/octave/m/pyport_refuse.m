function pyport_refuse(reason)
% Stop a program that could change the user's files. No try of the program's can hide the record.
  pyport_record([pyport_home() '/obstacle'], reason);
  error('%s', reason);
end
