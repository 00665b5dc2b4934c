function value = pyport_shaken(value, seed, is_result)
% The value with a few ulps of error, which is the same for equal numbers. A function gets that
% error in its results. Whole numbers may be counts: an array of them moves for even seeds only.
  if isa(value, 'function_handle')
    value = @(varargin) pyport_shaken_call(value, seed, varargin{:});
  elseif isstruct(value) && isscalar(value)
    for name = fieldnames(value)'
      if ~isnumeric(value.(name{1})) || ~isscalar(value.(name{1}))
        value.(name{1}) = pyport_shaken(value.(name{1}), seed);
      end
    end
  elseif isa(value, 'double') && isreal(value) && ~issparse(value)
    is_whole = all(value(:) == round(value(:)));
    if ~is_whole || (nargin < 3 && ~isscalar(value) && mod(seed, 2) == 0)
      moves = isfinite(value) & value ~= 0;
      ulp = eps(value(moves));
      hash = mod(mod(abs(value(moves)) ./ ulp, 99991) * (7919 * seed + 13) + 31 * seed^2, 99991);
      value(moves) = value(moves) + (mod(hash, 9) - 4) .* ulp;
    end
  end
end
