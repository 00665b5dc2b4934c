function args = pyport_redirect(args, is_written)
% A function's arguments, with the file that they name replaced by its copy if it is the user's.
% With no arguments, it gives the last answer again.
  persistent latest = {};
  persistent written = {};
  mlock();
  if nargin == 0
    args = latest;
    return
  end
  is_option = strncmp(args, '-', 1);
  at = find(~is_option & ~[false, strcmp(args(1:end - 1), '-struct')], 1);
  if ~isempty(at) && ischar(args{at}) && isrow(args{at}) && ~strncmp(args{at}, '/dev/', 5)
    file = resolved(make_absolute_filename(tilde_expand(args{at})));
    home = [resolved(pyport_home()) filesep];
    copy = [home 'copies' strrep(regexprep(file, '^[A-Za-z]:', ''), pathsep, '(path separator)')];
    if strncmp(file, home, numel(home))
      copy = file;
    elseif any(strcmp(copy, written))
      args{at} = copy;
    elseif is_written
      prepare(copy, file);
      args{at} = copy;
    end
    if is_written && ~any(strcmp(copy, written))
      written{end + 1} = copy;
    end
  end
  latest = args;
end

function file = resolved(file)
% Without links, though its last parts may not exist.
  [found, status] = canonicalize_file_name(file);
  [folder, name, ending] = fileparts(file);
  if status == 0
    file = found;
  elseif ~isempty(folder) && ~strcmp(folder, file)
    file = fullfile(resolved(folder), [name ending]);
  end
end

function prepare(copy, file)
  if isfolder(fileparts(file))
    [~] = mkdir(fileparts(copy));
  end
  if isfile(file)
    source = builtin('fopen', file, 'r');
    target = builtin('fopen', copy, 'w');
    if source < 0 || target < 0
      pyport_refuse(sprintf('it writes to %s, and no copy can be made', file));
    end
    fwrite(target, fread(source, Inf, '*uint8'));
    fclose(source);
    fclose(target);
  end
end
