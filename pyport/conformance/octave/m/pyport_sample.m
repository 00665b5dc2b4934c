function drawn = pyport_sample(generator, first, second, varargin)
% Random numbers of the size that is given, or else of the size of the two parameters.
  if isempty(varargin)
    varargin = {size(first + second)};
  end
  drawn = generator(varargin{:});
end
