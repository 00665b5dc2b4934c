function reading = pyport_clock(name, start)
% What the function of this name gives by a clock that moves one tick at each reading.
% pyport's side has the same one, in programs/stand_ins.py.
  persistent seconds = 0;
  persistent started = [];
  mlock();  % or clear all would turn it back
  callers = dbstack(2);
  if isempty(callers) || isempty(regexp(callers(1).file, 'share.octave.[^/\\]*.m[/\\]', 'once'))
    seconds = seconds + 1 / 1024;  % Octave's own functions, such as datestr, do not move it
  end
  switch name
    case 'tic'
      if nargout > 0
        reading = seconds;
      else
        started = seconds;
      end
    case 'toc'
      if nargin < 2
        start = started;
      end
      if isempty(start)
        error('toc: function called before timer initialization with tic()');
      elseif nargout > 0
        reading = seconds - start;
      else
        printf('Elapsed time is %g seconds.\n', seconds - start);
      end
    case 'cputime'
      reading = seconds;
    case 'time'
      reading = 981173106 + seconds;
    case 'clock'
      reading = [2001, 2, 3, 4, 5, 6 + seconds];
    case 'now'
      reading = 730885.1702083333 + seconds / 86400;
    case 'date'
      reading = '03-Feb-2001';
  end
end
