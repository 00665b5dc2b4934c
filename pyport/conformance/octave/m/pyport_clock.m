function reading = pyport_clock(name, start)
% What the function of this name gives by a clock that moves one tick at each reading.
% pyport's side has the same one, in checking/clock.py.
  persistent seconds = 0;
  persistent started = [];
  mlock();  % or clear all would turn it back
  if ~pyport_is_from_octave(2)
    seconds = seconds + 1 / 64;  % Octave's own functions, such as datestr, do not move it
  end
  since_1970 = 981173106 + seconds;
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
      reading = since_1970;
    case 'clock'
      t = gmtime(since_1970);
      reading = [t.year + 1900, t.mon + 1, t.mday, t.hour, t.min, t.sec + rem(since_1970, 1)];
    case 'now'
      reading = 719529 + since_1970 / 86400;
    case 'date'
      reading = strftime('%d-%b-%Y', gmtime(since_1970));
  end
end
