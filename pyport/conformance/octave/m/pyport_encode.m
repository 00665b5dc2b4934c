function text = pyport_encode(value)
% One line of JSON that holds a value's class, size and every bit. Oct2py's own conversion
% cannot tell 1 from true, or one empty shape from another.
  kind = class(value);
  if issparse(value)
    % Each entry as its row, its column and its number: the whole might not fit in memory.
    [rows, cols, entries] = find(value);
    table = [rows(:), cols(:), double(entries(:))].';
    if ~isreal(value)
      kind = ['complex ' kind];
      table = [real(table(:)), imag(table(:))].';
    end
    kind = ['sparse ' kind];
    body = sprintf('"numbers":"%s"', sprintf('%.17g ', table));
  elseif isnumeric(value) && ~isreal(value)
    kind = ['complex ' kind];
    body = sprintf('"numbers":"%s"', sprintf('%.17g ', [real(value(:)), imag(value(:))].'));
  elseif isa(value, 'uint64')
    % %d would round those past the largest int64.
    body = sprintf('"numbers":"%s"', sprintf('%u ', value));
  elseif isinteger(value)
    body = sprintf('"numbers":"%s"', sprintf('%d ', value));
  elseif isnumeric(value) || islogical(value) || ischar(value)
    body = sprintf('"numbers":"%s"', sprintf('%.17g ', full(double(value))));
  elseif iscell(value)
    body = sprintf('"items":[%s]', encode_each(value));
  elseif isstruct(value)
    body = sprintf('"fields":[%s],"items":[%s]', ...
                   encode_each(fieldnames(value)), encode_each(struct2cell(value)));
  elseif any(strcmp(kind, {'function_handle', 'inline'}))
    body = sprintf('"numbers":"%s"', sprintf('%d ', double(formula_of(value))));
    value = 0;
  else
    value = 0;
    body = '"items":[]';
  end
  text = sprintf('{"class":"%s","size":"%s",%s}', kind, sprintf('%d ', size(value)), body);
end

function text = formula_of(value)
  if isa(value, 'inline')
    text = formula(value);
  else
    text = func2str(value);
  end
end

function text = encode_each(items)
  parts = cellfun(@pyport_encode, items, 'UniformOutput', false);
  text = sprintf('%s,', parts{:});
  text = text(1:end - 1);
end
