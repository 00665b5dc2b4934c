function varargout = pyport_shaken_call(original, seed, varargin)
% What the function gives, with a few ulps of error.
  [varargout{1:max(nargout, 1)}] = original(varargin{:});
  for i = 1:numel(varargout)
    varargout{i} = pyport_shaken(varargout{i}, seed, true);
  end
end
