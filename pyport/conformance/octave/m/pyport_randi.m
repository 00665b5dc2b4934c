function drawn = pyport_randi(bounds, varargin)
% randi as pyport draws it, for a release that takes other numbers from the stream.
  kind = 'double';
  if ~isempty(varargin) && ischar(varargin{end})
    kind = varargin{end};
    varargin(end) = [];
  end
  limits = [1, bounds(:)'];
  low = limits(end - 1);
  choices = limits(end) - low + 1;
  drawn = zeros(varargin{:});
  wanted = numel(drawn);
  bucket = floor(2^53 / choices);
  share = bucket * choices / 2^53;
  batch = ceil(wanted / share + 10 * sqrt(wanted / share^2 - wanted / share));
  kept = [];
  while numel(kept) < wanted
    draws = floor(floor(rand(1, batch) * 2^53) / bucket);
    kept = [kept, low + draws(draws < choices)];
  end
  drawn(:) = kept(1:wanted);
  drawn = cast(drawn, kind);
end
